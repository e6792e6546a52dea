import { FALSE, isNegated, negate, negateIf, nodeOf, translate, type Literal } from '../netlist/literal';
import type { Oracle } from './oracle';

const MOST_CANDIDATES = 300;
const MOST_PROOFS = 4;

/** Builds ANDs in an oracle, and gives an earlier node where one is proved equal. That keeps later questions easy. */
export class Sweeper {
  private readonly classes = new Map<number, Literal[]>();
  private readonly merged: Literal[] = [];

  constructor(
    private readonly oracle: Oracle,
    private readonly deadline: number,
  ) {
    for (const leaf of [FALSE, ...oracle.leaves]) this.merged[nodeOf(leaf)] = this.leaderOf(leaf);
  }

  and(a: Literal, b: Literal): Literal {
    const literal = this.oracle.aig.and(a, b);
    this.merged[nodeOf(literal)] ??= this.leaderOf(literal & ~1);
    return translate(this.merged, literal);
  }

  private leaderOf(positive: Literal): Literal {
    const { oracle } = this;
    const steady = oracle.signature(positive).subarray(0, oracle.steadyWords);
    const own = positive ^ (steady[0] & 1);
    const key = steady.reduce(
      (hash, word) => Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + (word ^ -(steady[0] & 1)),
      1,
    );
    const members = this.classes.get(key) ?? [];
    let proofs = 0;
    for (const other of [...members.slice(0, 1), ...members.slice(1).slice(-MOST_CANDIDATES)]) {
      if (oracle.isSeen(own, negate(other)) || oracle.isSeen(negate(own), other)) continue;
      if (proofs++ >= MOST_PROOFS || Date.now() > this.deadline) break;
      if (oracle.areEqual(own, other)) return negateIf(other, isNegated(own));
    }
    this.classes.set(key, members);
    members.push(own);
    return positive;
  }
}
