/**
 * Forward reachability with BDDs. The transition relation stays a list of clusters, and an image quantifies each
 * variable after the last cluster that reads it (Burch, Clarke and Long). It wins where few registers count for many
 * ticks, which is where the SAT-based engines are at their worst.
 */
import { LEAF } from '../../netlist/aig';
import { FALSE, literalOf, negate, type Literal } from '../../netlist/literal';
import { BddManager } from '../../solve/bdd/manager';
import { OutOfNodes, type Bdd } from '../../solve/bdd/node-table';
import { extendProblem, firstAnd, firstRegister, type SafetyProblem, type Trace } from '../problem';
import type { Invariant, Observer, Outcome, Task } from './engine';

const MOST_VARIABLES = 900;
const MOST_NODES = 2_000_000;
const CLUSTER_NODES = 1500;

class Reachability {
  private readonly manager: BddManager;
  /** By input or register node. A register's next state is the variable after its own. */
  private readonly variableOf = new Map<number, number>();
  private readonly leafOf: number[] = [];
  /** All that must outlive a collection. */
  private gates = new Int32Array(0);
  private clusters: Bdd[] = [];
  private cubes: Bdd[] = [];
  private readonly rings: Bdd[] = [];
  private readonly held = { bad: 0, reached: 0, work: 0 };
  private reorderAt: number;

  constructor(
    private readonly problem: SafetyProblem,
    firstLimit: number,
    watched: Literal[] = [],
  ) {
    const { left, right, next } = problem;
    // Depth first from the bad literal, so that variables that meet in the logic start out close.
    const isSeen = new Uint8Array(problem.size).fill(1, 0, 1);
    const roots = [problem.bads[0], problem.constraint, ...watched];
    for (const root of roots) {
      const pending = [root >> 1];
      for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
        if (isSeen[node]) continue;
        isSeen[node] = 1;
        if (left[node] !== LEAF) pending.push(right[node] >> 1, left[node] >> 1);
        else this.variableOf.set(node, this.leafOf.push(node) - 1);
        if (this.isRegister(node)) this.leafOf.push(node) && roots.push(next[node - firstRegister(problem)]);
      }
    }
    this.manager = new BddManager(this.leafOf.length);
    this.reorderAt = this.manager.limit = firstLimit;
  }

  *run(observer: Observer): Task<Outcome> {
    const { manager, held, rings, problem } = this;
    if (manager.variables > MOST_VARIABLES) return { kind: 'gave up' };
    yield* this.buildRelation();
    rings.push(
      (held.reached = yield* this.attempt(() =>
        this.stateCube((node) => problem.initial[node - firstRegister(problem)], 0),
      )),
    );
    for (;;) {
      const frontier = rings[rings.length - 1];
      held.work = yield* this.attempt(() => manager.and(frontier, held.bad));
      if (held.work !== 0) return { kind: 'unsafe', trace: yield* this.traceBack() };
      observer.safeFor(rings.length);
      held.work = frontier;
      for (let k = 0; k < this.clusters.length; k++)
        held.work = yield* this.attempt(() => manager.andExists(held.work, this.clusters[k], this.cubes[k]));
      held.work = yield* this.attempt(() =>
        manager.and(
          manager.rename(held.work, (variable) => variable - 1),
          negate(held.reached),
        ),
      );
      if (held.work === 0) return { kind: 'safe', invariant: this.invariant() };
      rings.push(held.work);
      held.reached = yield* this.attempt(() => manager.or(held.reached, held.work));
    }
  }

  private isRegister(node: number): boolean {
    return node >= firstRegister(this.problem) && node < firstAnd(this.problem);
  }

  /** Runs an operation, making room for as long as it runs out of nodes. */
  private *attempt(operation: () => Bdd): Task<Bdd> {
    const { manager } = this;
    for (let failures = 0; ; failures++) {
      yield;
      try {
        return operation();
      } catch (thrown) {
        if (!(thrown instanceof OutOfNodes) || (failures > 0 && manager.limit >= MOST_NODES)) throw thrown;
      }
      const roots = [...this.gates, ...this.clusters, ...this.cubes, ...this.rings, ...Object.values(this.held)];
      manager.collect(roots);
      if (manager.live > this.reorderAt / 2) {
        yield* manager.reorder(roots);
        this.reorderAt = Math.max(2 * this.reorderAt, 4 * manager.live);
      }
      manager.limit = Math.min(MOST_NODES, Math.max(manager.limit * (failures ? 2 : 1.2), 3 * manager.live));
    }
  }

  private *buildRelation(): Task<void> {
    const { manager, problem, held } = this;
    const { left, right, next } = problem;
    const readers = new Int32Array(problem.size);
    for (let node = firstAnd(problem); node < problem.size; node++)
      for (const operand of [left[node], right[node]]) readers[operand >> 1]++;
    for (const root of [...next, problem.bads[0], problem.constraint]) readers[root >> 1]++;
    const gates = (this.gates = new Int32Array(problem.size));
    const of = (literal: Literal): Bdd => gates[literal >> 1] ^ (literal & 1);
    for (const [node, variable] of this.variableOf) gates[node] = yield* this.attempt(() => manager.literal(variable));
    for (let node = firstAnd(problem); node < problem.size; node++) {
      gates[node] = yield* this.attempt(() => manager.and(of(left[node]), of(right[node])));
      for (const operand of [left[node], right[node]]) if (--readers[operand >> 1] === 0) gates[operand >> 1] = 0;
    }
    held.bad = yield* this.attempt(() => manager.and(of(problem.bads[0]), of(problem.constraint)));
    const { clusters } = this;
    clusters.push(of(problem.constraint));
    const registers = [...this.variableOf].filter(([node]) => this.isRegister(node));
    for (const [node, variable] of registers.sort((a, b) => manager.levelOf[b[1]] - manager.levelOf[a[1]])) {
      const value = of(next[node - firstRegister(problem)]);
      held.work = yield* this.attempt(() => manager.choose(manager.literal(variable + 1), value, negate(value)));
      const last = clusters.length - 1;
      const joined =
        manager.measure(clusters[last]).size > CLUSTER_NODES / 2
          ? -1
          : yield* this.attempt(() => manager.and(clusters[last], held.work));
      if (joined >= 0 && manager.measure(joined).size <= CLUSTER_NODES) clusters[last] = joined;
      else clusters.push(held.work);
    }
    this.gates = new Int32Array(0);
    const supports = clusters.map((cluster) => manager.measure(cluster).support);
    const lastUse = (variable: number): number =>
      Math.max(
        0,
        supports.findLastIndex((support) => support.has(variable)),
      );
    for (let k = 0; k < clusters.length; k++) {
      const variables = [...this.variableOf.values()].filter((variable) => lastUse(variable) === k);
      this.cubes.push(
        yield* this.attempt(() =>
          variables.reduce((cube, variable) => manager.and(cube, manager.literal(variable)), 1),
        ),
      );
    }
  }

  /** One state, over the present variables or, with an offset of 1, over the next ones. */
  private stateCube(valueOf: (node: number) => number, offset: number): Bdd {
    const { manager } = this;
    const registers = [...this.variableOf].filter(([node]) => this.isRegister(node));
    return registers.reduceRight(
      (cube, [node, variable]) => manager.and(cube, manager.literal(variable + offset, !valueOf(node))),
      1,
    );
  }

  /** From the bad states in `held.work`, back through the rings. */
  private *traceBack(): Task<Trace> {
    const { manager, held, rings } = this;
    const trace: Trace = [];
    for (let ring = rings.length - 1; ;) {
      const values = manager.satisfy(held.work);
      const valueOf = (node: number): number => values[this.variableOf.get(node) ?? -1] ?? 0;
      trace.push(new Uint8Array(this.problem.inputCount).map((_, k) => valueOf(1 + k)));
      if (--ring < 0) return trace.reverse();
      held.work = yield* this.attempt(() => manager.and(rings[ring], this.stateCube(valueOf, 1)));
      for (const cluster of this.clusters) held.work = yield* this.attempt(() => manager.and(held.work, cluster));
    }
  }

  private invariant(): Invariant {
    let reached = 0;
    const extended = extendProblem(this.problem, (and) => {
      reached = this.manager.fold(this.held.reached, (variable, low, high) => {
        const select = literalOf(this.leafOf[variable]);
        return negate(and(negate(and(select, high)), negate(and(negate(select), low))));
      });
    });
    return { clauses: [[reached]], depth: 1, extended };
  }
}

export function* reachability(
  problem: SafetyProblem,
  observer: Observer,
  firstLimit = 20_000,
  watched?: Literal[],
): Task<Outcome> {
  try {
    return yield* new Reachability(problem, firstLimit, watched).run(observer);
  } catch (thrown) {
    if (thrown instanceof OutOfNodes) return { kind: 'gave up' };
    throw thrown;
  }
}

/** The reachable states of a circuit, as an invariant of one literal; nothing if the BDDs grow too large. */
export function* reachableSet(problem: SafetyProblem): Task<Invariant | undefined> {
  const { bads, next } = problem;
  const watched = [...bads, ...next.map((_, k) => literalOf(firstRegister(problem) + k))];
  const outcome = yield* reachability(
    { ...problem, bads: Int32Array.of(FALSE) },
    { safeFor: () => undefined },
    undefined,
    watched,
  );
  return outcome.kind === 'safe' ? outcome.invariant : undefined;
}
