import { firstAnd, firstRegister, type SafetyProblem } from './problem';
import type { Literal } from '../netlist/literal';

/** Xorshift: fast, and seeded, so that runs repeat. */
export class RandomBits {
  constructor(private state = 0x2545f491) {}

  word(): number {
    let x = this.state;
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    this.state = x;
    return Math.imul(x, 0x9e3779b1) ^ (x >>> 16);
  }
}

/** Runs 32 traces of a problem at once, one in each bit of a word. */
export class WordSimulator {
  /** By node. The caller writes the inputs, and may write the registers. */
  readonly values: Int32Array;
  private readonly latched: Int32Array;

  constructor(private readonly problem: SafetyProblem) {
    this.values = new Int32Array(problem.size);
    this.latched = new Int32Array(problem.next.length);
    this.reset();
  }

  reset(): void {
    const first = firstRegister(this.problem);
    this.problem.initial.forEach((initial, k) => (this.values[first + k] = -initial));
  }

  /** In half the traces an input changes seldom, which takes a design further than noise does. */
  randomiseInputs(random: RandomBits): void {
    for (let node = 1; node <= this.problem.inputCount; node++)
      this.values[node] ^= random.word() & ((random.word() & random.word() & random.word()) | 0xffff);
  }

  evaluate(): void {
    const { values } = this;
    const { left, right, size } = this.problem;
    for (let node = firstAnd(this.problem); node < size; node++) {
      const a = left[node];
      const b = right[node];
      values[node] = (values[a >> 1] ^ -(a & 1)) & (values[b >> 1] ^ -(b & 1));
    }
  }

  word(literal: Literal): number {
    return this.values[literal >> 1] ^ -(literal & 1);
  }

  clock(): void {
    const { next } = this.problem;
    for (let k = 0; k < next.length; k++) this.latched[k] = this.word(next[k]);
    this.values.set(this.latched, firstRegister(this.problem));
  }
}
