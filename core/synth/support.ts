/**
 * The cheapest signals that a function can be built from. A set is enough if no point of the on-set agrees on it with a
 * point of the off-set, which a solver with two copies of the logic decides (Dao and others, "Efficient computation of
 * ECO patch functions"). Each such pair of points shows signals of which one is needed, so the cheapest set that meets
 * all those found so far is the next one to try.
 */
import { Aig, LEAF } from '../netlist/aig';
import { negate, translate, type Literal } from '../netlist/literal';
import { CircuitSolver } from '../solve/circuit-solver';
import type { Answer } from '../solve/solver';
import { finished, type Oracle } from './oracle';
import { SetCover } from './set-cover';
import type { Target } from './synthesise';

const CONFLICTS = 8000;
/** The search ends after this many tries in a row that find nothing cheaper. */
const PATIENCE = 4000;

class Pairs {
  private readonly solver: CircuitSolver;
  private readonly aig = new Aig();
  private readonly copies: Int32Array[];
  private readonly selectors: Literal[] = [];

  constructor(
    oracle: Oracle,
    { on, off }: Target,
    private readonly signals: Literal[],
    private readonly deadline: number,
    /** That no point is on both sides. Being told so makes some problems much easier, and others harder. */
    knowsDisjoint: boolean,
  ) {
    const { left, right, size } = oracle.aig;
    const isUsed = new Uint8Array(size);
    for (const literal of [on, off, ...signals]) isUsed[literal >> 1] = 1;
    for (let node = size - 1; node > 0; node--)
      if (isUsed[node] && left[node] !== LEAF) isUsed[left[node] >> 1] = isUsed[right[node] >> 1] = 1;
    this.solver = new CircuitSolver(this.aig);
    this.copies = [on, off].map((side) => {
      const map = new Int32Array(size);
      for (let node = 1; node < size; node++)
        if (isUsed[node])
          map[node] =
            left[node] === LEAF
              ? this.aig.leaf()
              : this.aig.and(translate(map, left[node]), translate(map, right[node]));
      const facts = knowsDisjoint ? [side, negate(side === on ? off : on)] : [side];
      for (const literal of facts) this.solver.addClause([this.solver.encode(translate(map, literal))]);
      return map;
    });
  }

  /** After `unsat`, `core` is the part of the signals that is enough. */
  suffice(chosen: number[]): { answer: Answer; core: number[] } {
    const { solver } = this;
    const assumptions = chosen.map((k) => (this.selectors[k] ??= this.selector(k)));
    const answer = finished(solver.search({ assumptions }, CONFLICTS), this.deadline) ?? 'unknown';
    const core = new Set(solver.core);
    return { answer, core: chosen.filter((_, k) => core.has(assumptions[k])) };
  }

  /** After `sat`: the signals that tell the two points apart. */
  differing(): number[] {
    const { left, right, size } = this.aig;
    const levels = new Uint8Array(size);
    const levelOf = (literal: Literal): number => levels[literal >> 1] ^ (literal & 1);
    for (let node = 1; node < size; node++)
      levels[node] =
        left[node] === LEAF ? Number(this.solver.leafValue(node)) : levelOf(left[node]) & levelOf(right[node]);
    const found: number[] = [];
    this.signals.forEach(
      (signal, k) =>
        levelOf(translate(this.copies[0], signal)) !== levelOf(translate(this.copies[1], signal)) && found.push(k),
    );
    return found;
  }

  private selector(k: number): Literal {
    const { solver } = this;
    const [a, b] = this.copies.map((map) => solver.encode(translate(map, this.signals[k])));
    const selector = solver.encode(this.aig.leaf());
    solver.addClause([negate(selector), negate(a), b]);
    solver.addClause([negate(selector), a, negate(b)]);
    return selector;
  }
}

/** Indices into `signals`, the cheapest first; nothing if even all of them are not enough, or that is not known in time. */
export function cheapestSupport(
  oracle: Oracle,
  target: Target,
  signals: Literal[],
  costs: number[],
  deadline: number,
  improveUntil = deadline,
): number[] | undefined {
  const solvers = [false, true].map((knowsDisjoint) => new Pairs(oracle, target, signals, deadline, knowsDisjoint));
  const cover = new SetCover(costs);
  const byCost = (chosen: number[]): number[] => chosen.toSorted((a, b) => costs[a] - costs[b]);
  const test = (chosen: number[]): number[] | undefined => {
    let { answer, core } = solvers[0].suffice(chosen);
    if (answer === 'unknown') ({ answer, core } = solvers.reverse()[0].suffice(chosen));
    if (answer === 'sat') cover.add(solvers[0].differing());
    return answer === 'unsat' ? core : undefined;
  };
  const minimal = (enough: number[]): number[] =>
    enough
      .toReversed()
      .reduce(
        (kept, k) =>
          kept.includes(k) && Date.now() < improveUntil ? (test(kept.filter((other) => other !== k)) ?? kept) : kept,
        enough,
      );

  // The shortest run of the cheapest signals that is enough gives a first answer.
  const all = byCost([...costs.keys()]);
  let best: number[] | undefined;
  for (let length = 8; !best && length < 2 * all.length + 8; length *= 2) best = test(all.slice(0, length));
  if (!best) return undefined;
  best = minimal(best);
  for (let idle = 0; idle < PATIENCE && Date.now() < improveUntil; idle++) {
    const cheaper = cover.cheaperThan(best.reduce((sum, k) => sum + costs[k], 0));
    if (!cheaper) break;
    const enough = test(byCost(cheaper));
    if (enough) [best, idle] = [minimal(enough), 0];
  }
  return best;
}
