import { literalOf, negateIf, type Literal } from '../../netlist/literal';
import { IntList } from '../../solve/arrays';
import { firstAnd, firstRegister, type SafetyProblem } from '../problem';

/**
 * Ternary lifting: which registers may become unknown while some literals keep their values? One pass up the cone
 * gives each node the cost of the dearest register that it needs, and one pass down picks the cheaper controlling
 * operand of each 0 (as ABC's `pdr` does), in place of a three-valued simulation for each register.
 */
export class Lifter {
  private readonly values: Uint8Array;
  private readonly costs: Float64Array;
  private readonly marks: Int32Array;
  private readonly cone = new IntList();
  private mark = 0;

  constructor(private readonly problem: SafetyProblem) {
    this.values = new Uint8Array(problem.size);
    this.costs = new Float64Array(problem.size);
    this.marks = new Int32Array(problem.size);
  }

  /** A sorted cube of registers. Those of low `activity` are dropped first. */
  lift(targets: Literal[], valueOf: (leaf: number) => boolean, activity: Float64Array): Literal[] {
    const { values, costs, marks } = this;
    const { left, right } = this.problem;
    const [registers, ands] = [firstRegister(this.problem), firstAnd(this.problem)];
    const cone = this.coneOf(targets);
    for (let k = 0; k < cone.length; k++) {
      const node = cone[k];
      if (node < ands) {
        values[node] = Number(valueOf(node));
        costs[node] = node < registers ? 0 : 1 / (1 + activity[node]);
        continue;
      }
      const a = values[left[node] >> 1] ^ (left[node] & 1);
      const b = values[right[node] >> 1] ^ (right[node] & 1);
      const costA = costs[left[node] >> 1];
      const costB = costs[right[node] >> 1];
      values[node] = a & b;
      costs[node] = a === b ? (a ? Math.max(costA, costB) : Math.min(costA, costB)) : a ? costB : costA;
    }
    const needed = ++this.mark;
    const cube: Literal[] = [];
    for (const target of targets) marks[target >> 1] = needed;
    for (let k = cone.length - 1; k >= 0; k--) {
      const node = cone[k];
      if (marks[node] !== needed || node < registers) continue;
      if (node < ands) {
        cube.push(negateIf(literalOf(node), !values[node]));
        continue;
      }
      const x = left[node] >> 1;
      const y = right[node] >> 1;
      const a = values[x] ^ (left[node] & 1);
      const b = values[y] ^ (right[node] & 1);
      if (a & b) marks[x] = marks[y] = needed;
      else if (a !== b) marks[a ? y : x] = needed;
      else if (marks[x] !== needed && marks[y] !== needed) marks[costs[x] <= costs[y] ? x : y] = needed;
    }
    return cube.reverse();
  }

  private coneOf(targets: Literal[]): Int32Array {
    const { cone, marks } = this;
    const { left, right } = this.problem;
    const ands = firstAnd(this.problem);
    const mark = (marks[0] = ++this.mark);
    const add = (node: number): void => {
      if (marks[node] !== mark) cone.push(node);
      marks[node] = mark;
    };
    cone.length = 0;
    for (const target of targets) add(target >> 1);
    for (let k = 0; k < cone.length; k++) {
      const node = cone.items[k];
      if (node < ands) continue;
      add(left[node] >> 1);
      add(right[node] >> 1);
    }
    return cone.view().sort();
  }
}
