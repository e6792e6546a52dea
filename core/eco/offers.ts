/** What one point of a netlist could mend, judged on the oracle's patterns, and with which function. */
import { literalOf, nodeOf, translate } from '../netlist/literal';
import { substitute, type Expression } from '../synth/expression';
import { fit } from '../synth/fit';
import type { WorkingCopy } from './working-copy';

/** The sinks that a point can put right without harming any that is right, and the values that it must then take. */
export interface Opening {
  node: number;
  mends: number[];
  /** The nodes that depend on it, itself included. */
  dependents: Set<number>;
  on: Int32Array;
  off: Int32Array;
}

const MOST_DIVISORS = 700;

export class Survey {
  /** By sink: the patterns on which it is wrong, if there are any. */
  readonly errors: (Int32Array | undefined)[];
  private readonly cares: Int32Array[];
  private readonly scratch: Int32Array;
  private readonly sinksAt = new Map<number, number[]>();
  /** The nets of outputs that are still wrong. To read one would make it costly to mend. */
  private readonly wrongPorts: Set<number>;
  private readonly places: Int32Array;

  constructor(private readonly copy: WorkingCopy) {
    const { oracle } = copy.specification;
    copy.simulate();
    const { values, words } = copy;
    this.scratch = values.slice();
    this.places = new Int32Array(copy.readers.length);
    copy.order.forEach((node, place) => (this.places[node] = place));
    this.cares = copy.sinks.map(({ care }) => oracle.signature(care));
    this.errors = copy.sinks.map(({ net, wanted }, k) => {
      this.sinksAt.set(nodeOf(net), [...(this.sinksAt.get(nodeOf(net)) ?? []), k]);
      const wrong = oracle
        .signature(wanted)
        .map((word, at) => (word ^ values[nodeOf(net) * words + at] ^ -(net & 1)) & this.cares[k][at]);
      return wrong.some(Boolean) ? wrong : undefined;
    });
    const points = copy.sinks.map(({ net }, k) => (this.errors[k] ? copy.points.get(nodeOf(net)) : undefined));
    this.wrongPorts = new Set(
      points.flatMap((point) => (point?.kind === 'output' && copy.points.has(point.gate) ? point.gate : [])),
    );
  }

  /** Where the sinks disagree on the point, those of lower `rank` have their way. */
  openingAt(node: number, rank: (sink: number) => number): Opening | undefined {
    const { copy, scratch, errors } = this;
    const { values, words } = copy;
    const dependents = new Set([node]);
    for (const member of dependents) for (const reader of copy.readers[member]) dependents.add(reader);
    const own = values.subarray(node * words, (node + 1) * words);
    scratch.set(
      own.map((word) => ~word),
      node * words,
    );
    copy.evaluate(
      scratch,
      [...dependents].slice(1).sort((a, b) => this.places[a] - this.places[b]),
    );
    const [flip, keep] = [new Int32Array(words), new Int32Array(words)];
    const mends: number[] = [];
    const sinks = [...dependents].flatMap((member) => this.sinksAt.get(member) ?? []);
    for (const sink of sinks.sort((a, b) => (errors[a] ? 1 + rank(a) : 0) - (errors[b] ? 1 + rank(b) : 0))) {
      const first = nodeOf(copy.sinks[sink].net) * words;
      const moves = this.cares[sink].map((care, k) => care & (values[first + k] ^ scratch[first + k]));
      const wrong = errors[sink];
      if (wrong?.some((word, k) => word & (~moves[k] | keep[k]) || moves[k] & ~word & flip[k])) continue;
      if (wrong) mends.push(sink);
      for (let k = 0; k < words; k++) {
        flip[k] |= wrong ? wrong[k] : 0;
        keep[k] |= moves[k] & ~flip[k];
      }
    }
    for (const member of dependents) scratch.set(values.subarray(member * words, (member + 1) * words), member * words);
    if (!mends.length) return undefined;
    return {
      node,
      mends,
      dependents,
      on: own.map((word, k) => (word & keep[k]) | (~word & flip[k])),
      off: own.map((word, k) => (~word & keep[k]) | (word & flip[k])),
    };
  }

  /** The nets that the point may read, the nearest first. */
  divisorsFor({ node, dependents }: Opening, most = MOST_DIVISORS): number[] {
    const { copy } = this;
    const near = new Set([node, ...copy.added.keys()]);
    for (const member of near) {
      if (near.size > 2 * most) break;
      for (const operand of copy.operandsOf(member)) near.add(operand);
      for (const reader of copy.readers[member].slice(0, 20)) near.add(reader);
    }
    const all = new Set([...near, ...copy.order]);
    return [...all]
      .filter(
        (other) =>
          !dependents.has(other) && !this.wrongPorts.has(other) && (copy.readable.has(other) || copy.isFresh(other)),
      )
      .slice(0, most);
  }

  /** The cheaper of two functions that fit, of at most so many gates: one made anew, and one that builds on what is there. */
  functionFor(opening: Opening, most: number): Expression | undefined {
    const { copy } = this;
    const { node, on, off } = opening;
    const divisors = [...this.divisorsFor(opening), node];
    const present = copy.opened(copy.functionOf(node) ?? 0);
    const fitted = (amount: number, gates: number): Expression | undefined => {
      const offsets = Int32Array.from(divisors.slice(0, amount), (divisor) => divisor * copy.words);
      const found = fit(on, off, { values: copy.values, offsets, flips: new Int32Array(amount) }, gates);
      return found === undefined
        ? undefined
        : substitute(found, (k) => (k === divisors.length ? present : literalOf(divisors[k - 1])));
    };
    const extended = fitted(divisors.length, most);
    if (extended === undefined) return undefined;
    const cost = copy.costAt(node, extended);
    const fresh = cost > 2 ? fitted(divisors.length - 1, Math.min(most + 2, Math.ceil(cost) - 2)) : undefined;
    return fresh !== undefined && copy.costAt(node, fresh) < cost ? fresh : extended;
  }

  /** The literals of the oracle that the readable nets have. */
  divisorValues(opening: Opening, most?: number) {
    return this.divisorsFor(opening, most).map((node) => ({
      net: literalOf(node),
      value: translate(this.copy.literals, literalOf(node)),
    }));
  }
}
