/**
 * A circuit in BDDs. The transition relation stays a list of clusters, and an image quantifies each variable after the
 * last cluster that reads it (Burch, Clarke and Long).
 */
import { LEAF } from '../../netlist/aig';
import { negate, type Literal } from '../../netlist/literal';
import { BddManager } from '../../solve/bdd/manager';
import { OutOfNodes, type Bdd } from '../../solve/bdd/node-table';
import { firstAnd, firstRegister, type SafetyProblem } from '../problem';
import type { Task } from './engine';

const MOST_NODES = 2_000_000;
const CLUSTER_NODES = 1500;

/** A BDD outlives an `attempt` only if it is in `held`, or has been given to `keep`. */
export class SymbolicCircuit {
  protected readonly manager: BddManager;
  protected readonly leafOf: number[] = [];
  /** `work` is overwritten by each image. */
  protected readonly held = { set: 0, work: 0 };
  /** Those that the bad literals, the constraint and the watched literals depend on. A register's next state is the variable after its own. */
  protected readonly registers: { index: number; variable: number }[] = [];
  protected readonly inputs: { index: number; variable: number }[] = [];
  private readonly kept: Bdd[] = [];
  private gates = new Int32Array(0);
  private readonly clusters: Bdd[] = [];
  /** For an image forwards and backwards: what to quantify with each cluster. */
  private readonly schedules: (Bdd[] | undefined)[] = [];
  private reorderAt: number;

  constructor(
    protected readonly problem: SafetyProblem,
    watched: Literal[] = [],
    firstLimit = 20_000,
  ) {
    const { left, right, next } = problem;
    // Depth first from the bad literals, so that variables that meet in the logic start out close.
    const isSeen = new Uint8Array(problem.size).fill(1, 0, 1);
    const roots = [...problem.bads, problem.constraint, ...watched];
    for (const root of roots) {
      const pending = [root >> 1];
      for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
        if (isSeen[node]) continue;
        isSeen[node] = 1;
        const index = node - firstRegister(problem);
        if (left[node] !== LEAF) pending.push(right[node] >> 1, left[node] >> 1);
        else if (index < 0) this.inputs.push({ index: node - 1, variable: this.leafOf.push(node) - 1 });
        else {
          this.registers.push({ index, variable: this.leafOf.push(node, node) - 2 });
          roots.push(next[index]);
        }
      }
    }
    this.manager = new BddManager(this.leafOf.length);
    this.reorderAt = this.manager.limit = firstLimit;
  }

  protected keep(bdd: Bdd): Bdd {
    this.kept.push(bdd);
    return bdd;
  }

  /** Runs an operation, making room for as long as it runs out of nodes. */
  protected *attempt(operation: () => Bdd): Task<Bdd> {
    const { manager } = this;
    for (let failures = 0; ; failures++) {
      yield;
      try {
        return operation();
      } catch (thrown) {
        if (!(thrown instanceof OutOfNodes) || (failures > 0 && manager.limit >= MOST_NODES)) throw thrown;
      }
      const roots = [...this.gates, ...this.clusters, ...this.kept, ...Object.values(this.held)];
      manager.collect(roots);
      if (manager.live > this.reorderAt / 2) {
        yield* manager.reorder(roots);
        this.reorderAt = Math.max(2 * this.reorderAt, 4 * manager.live);
      }
      manager.limit = Math.min(MOST_NODES, Math.max(manager.limit * (failures ? 2 : 1.2), 3 * manager.live));
    }
  }

  /** Builds the relation. Returns, and keeps, where each of these literals and the constraint are 1. */
  protected *build(wanted: Literal[]): Task<Bdd[]> {
    const { manager, problem, held, clusters } = this;
    const { left, right, next } = problem;
    const readers = new Int32Array(problem.size);
    for (let node = firstAnd(problem); node < problem.size; node++)
      for (const operand of [left[node], right[node]]) readers[operand >> 1]++;
    for (const root of [...next, ...wanted, problem.constraint]) readers[root >> 1]++;
    const gates = (this.gates = new Int32Array(problem.size));
    const of = (literal: Literal): Bdd => gates[literal >> 1] ^ (literal & 1);
    for (const { variable } of [...this.inputs, ...this.registers])
      gates[this.leafOf[variable]] = yield* this.attempt(() => manager.literal(variable));
    for (let node = firstAnd(problem); node < problem.size; node++) {
      gates[node] = yield* this.attempt(() => manager.and(of(left[node]), of(right[node])));
      for (const operand of [left[node], right[node]]) if (--readers[operand >> 1] === 0) gates[operand >> 1] = 0;
    }
    const functions: Bdd[] = [];
    for (const literal of wanted)
      functions.push(this.keep(yield* this.attempt(() => manager.and(of(literal), of(problem.constraint)))));
    clusters.push(of(problem.constraint));
    const lowestFirst = [...this.registers].sort((a, b) => manager.levelOf[b.variable] - manager.levelOf[a.variable]);
    for (const { index, variable } of lowestFirst) {
      const value = of(next[index]);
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
    return functions;
  }

  protected cube(variables: number[], levelOf: (k: number) => number = () => 1): Bdd {
    const { manager } = this;
    return variables.reduceRight((cube, variable, k) => manager.and(cube, manager.literal(variable, !levelOf(k))), 1);
  }

  /** One state, over the present variables or, with an offset of 1, over the next ones. */
  protected stateCube(state: Uint8Array, offset: number): Bdd {
    return this.cube(
      this.registers.map(({ variable }) => variable + offset),
      (k) => state[this.registers[k].index],
    );
  }

  /** The states that follow these, which may also restrict the inputs. */
  protected *image(states: Bdd): Task<Bdd> {
    const { held, manager } = this;
    held.work = states;
    yield* this.quantify(0);
    return (held.work = yield* this.attempt(() => manager.rename(held.work, (variable) => variable - 1)));
  }

  /** The states from which some input leads into these. */
  protected *preimage(states: Bdd): Task<Bdd> {
    const { held, manager } = this;
    held.work = states;
    held.work = yield* this.attempt(() => manager.rename(held.work, (variable) => variable + 1));
    yield* this.quantify(1);
    return held.work;
  }

  /** The transitions that meet a condition on present and next variables. It must leave few. */
  protected *transitions(condition: Bdd): Task<Bdd> {
    const { held, manager } = this;
    held.work = condition;
    for (const cluster of this.clusters) held.work = yield* this.attempt(() => manager.and(held.work, cluster));
    return held.work;
  }

  /** One way to satisfy a function other than false. */
  protected pick(bdd: Bdd): { inputs: Uint8Array; state: Uint8Array; next: Uint8Array } {
    const values = this.manager.satisfy(bdd);
    const read = (size: number, leaves: typeof this.inputs, offset: number): Uint8Array => {
      const levels = new Uint8Array(size);
      for (const { index, variable } of leaves) levels[index] = values[variable + offset];
      return levels;
    };
    const { inputCount, next } = this.problem;
    return {
      inputs: read(inputCount, this.inputs, 0),
      state: read(next.length, this.registers, 0),
      next: read(next.length, this.registers, 1),
    };
  }

  /** Joins `held.work` with the relation, without the inputs and the present variables or, with an offset of 1, the next ones. */
  private *quantify(offset: number): Task<void> {
    const { manager, held, clusters } = this;
    const cubes = (this.schedules[offset] ??= yield* this.schedule(offset));
    for (let k = 0; k < clusters.length; k++)
      held.work = yield* this.attempt(() => manager.andExists(held.work, clusters[k], cubes[k]));
  }

  private *schedule(offset: number): Task<Bdd[]> {
    const supports = this.clusters.map((cluster) => this.manager.measure(cluster).support);
    const due = supports.map((): number[] => []);
    const variables = [
      ...this.inputs.map(({ variable }) => variable),
      ...this.registers.map(({ variable }) => variable + offset),
    ];
    for (const variable of variables.sort((a, b) => a - b))
      due[
        Math.max(
          0,
          supports.findLastIndex((support) => support.has(variable)),
        )
      ].push(variable);
    const cubes: Bdd[] = [];
    for (const own of due) cubes.push(this.keep(yield* this.attempt(() => this.cube(own))));
    return cubes;
  }
}
