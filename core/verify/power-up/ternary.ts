import { firstAnd, firstRegister, type SafetyProblem } from '../problem';

/** In a state: the register may be 0 or 1. */
export const OPEN = 2;

/** Runs 32 three-valued traces of a problem at once. */
export class TernarySimulator {
  /** By literal: the traces in which it is known to be 1. */
  private readonly holds: Int32Array;
  /** The same for each register and its negation. */
  readonly state: Int32Array;

  constructor(private readonly problem: SafetyProblem) {
    this.holds = new Int32Array(2 * problem.size).fill(-1, 1, 2);
    this.state = new Int32Array(2 * problem.next.length);
  }

  load(levels: Uint8Array): void {
    levels.forEach((level, k) => this.state.set([level === 1 ? -1 : 0, level === 0 ? -1 : 0], 2 * k));
  }

  /** A word for each input. Without any, the inputs are unknown. */
  tick(inputs?: ArrayLike<number>): void {
    const { holds, state, problem } = this;
    const { left, right, size, next } = problem;
    for (let k = 0; k < problem.inputCount; k++) {
      holds[2 * k + 2] = inputs ? inputs[k] : 0;
      holds[2 * k + 3] = inputs ? ~inputs[k] : 0;
    }
    holds.set(state, 2 * firstRegister(problem));
    for (let node = firstAnd(problem); node < size; node++) {
      holds[2 * node] = holds[left[node]] & holds[right[node]];
      holds[2 * node + 1] = holds[left[node] ^ 1] | holds[right[node] ^ 1];
    }
    for (let k = 0; k < next.length; k++) {
      state[2 * k] = holds[next[k]];
      state[2 * k + 1] = holds[next[k] ^ 1];
    }
  }

  /** In the last tick, in any trace. */
  knows(literal: number): boolean {
    return (this.holds[literal] | this.holds[literal ^ 1]) !== 0;
  }

  levels(trace = 0): Uint8Array {
    const { state } = this;
    return new Uint8Array(state.length / 2).map((_, k) =>
      (state[2 * k] >>> trace) & 1 ? 1 : (state[2 * k + 1] >>> trace) & 1 ? 0 : OPEN,
    );
  }
}

/** By register: whether it ends up at 1 for good, whatever the start and the inputs. */
export function alwaysHigh(problem: SafetyProblem): boolean[] {
  const simulator = new TernarySimulator(problem);
  for (let before = -1, known = 0; known > before;) {
    simulator.tick();
    [before, known] = [known, simulator.state.filter(Boolean).length];
  }
  return Array.from(simulator.levels(), (level) => level === 1);
}
