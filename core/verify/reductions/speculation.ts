import { Aig } from '../../netlist/aig';
import { FALSE, literalOf, translate, TRUE } from '../../netlist/literal';
import { firstAnd, firstRegister, type SafetyProblem } from '../problem';

/**
 * The first ticks of an induction step, in which each candidate is replaced by its representative. The AIG is kept from
 * round to round, so that logic which no split has touched keeps its literals, and with them its proofs.
 */
export class Speculation {
  readonly aig = new Aig();
  /** The leaves: each tick's inputs, with the tick that is proved last, and the state before the first. */
  readonly inputs: Int32Array[];
  readonly start: Int32Array;
  /** By tick and node: its own logic, and what stands in for it. That the two are equal is a hypothesis. */
  readonly own: Int32Array;
  readonly standIn: Int32Array;
  representatives: Int32Array = new Int32Array(0);
  private readonly freeState: Int32Array;

  constructor(
    private readonly problem: SafetyProblem,
    readonly ticks: number,
    isFromReset: boolean,
  ) {
    const leaves = (length: number): Int32Array => new Int32Array(length).map(() => this.aig.leaf());
    this.freeState = isFromReset
      ? Int32Array.from(problem.initial, (initial) => (initial ? TRUE : FALSE))
      : leaves(problem.next.length);
    this.start = this.freeState.slice();
    this.inputs = Array.from({ length: ticks + 1 }, () => leaves(problem.inputCount));
    this.own = new Int32Array(ticks * problem.size);
    this.standIn = new Int32Array(ticks * problem.size);
  }

  /** Builds the ticks for these classes. Returns the state after them. */
  rebuild(representatives: Int32Array): Int32Array {
    const { problem, aig, start } = this;
    const { left, right, size } = problem;
    const [registers, ands] = [firstRegister(problem), firstAnd(problem)];
    this.representatives = representatives;
    let state = this.freeState;
    for (let tick = 0; tick < this.ticks; tick++) {
      const [own, map] = [this.own, this.standIn].map((all) => all.subarray(tick * size, (tick + 1) * size));
      own.set(this.inputs[tick], 1);
      own.set(state, registers);
      for (let node = 1; node < size; node++) {
        if (node >= ands) own[node] = aig.and(translate(map, left[node]), translate(map, right[node]));
        map[node] = representatives[node] === literalOf(node) ? own[node] : translate(map, representatives[node]);
        // A register that is replaced in the first tick is simply not free: that needs no hypothesis.
        if (tick === 0 && node >= registers && node < ands) start[node - registers] = own[node] = map[node];
      }
      state = problem.next.map((next) => translate(map, next));
    }
    return state;
  }

  /** Evaluates one of the ticks on 32 patterns, whose inputs and registers are in `values`. Returns those that break a hypothesis. */
  evaluate(tick: number, values: Int32Array): number {
    let broken = 0;
    const { representatives } = this;
    const { left, right, size } = this.problem;
    const [registers, ands] = [firstRegister(this.problem), firstAnd(this.problem)];
    for (let node = registers; node < size; node++) {
      const word =
        node < ands
          ? values[node]
          : (values[left[node] >> 1] ^ -(left[node] & 1)) & (values[right[node] >> 1] ^ -(right[node] & 1));
      const representative = representatives[node];
      const assumed = representative === node << 1 ? word : values[representative >> 1] ^ -(representative & 1);
      if (tick > 0 || node >= ands) broken |= assumed ^ word;
      values[node] = assumed;
    }
    return broken;
  }
}
