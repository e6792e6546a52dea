/**
 * Looks for inputs that leave as few registers as possible dependent on how they powered up. It only guesses: what a
 * sequence does is then computed exactly. Three-valued simulation tries random inputs, SAT finds those that chance
 * misses, and runs from sample states take over where three values are too coarse, as for `x or not x`.
 */
import { Aig } from '../../netlist/aig';
import { FALSE, negate, nodeOf, TRUE, type Literal } from '../../netlist/literal';
import { CircuitSolver } from '../../solve/circuit-solver';
import { firstAnd, firstRegister, type Trace } from '../problem';
import { RandomBits, WordSimulator } from '../word-simulator';
import type { Machine } from './machine';
import { OPEN, TernarySimulator } from './ternary';

/** How far each try looks ahead. */
const TERNARY_DEPTHS = [1, 1, 2, 4, 4, 16, 16, 64, 256];
const SAMPLED_DEPTHS = [1, 1, 1, 1, 1, 1, 2, 2, 4, 4, 4, 4, 16, 16, 16, 16, 64, 64, 256];
const SAT_DEPTH = 24;
const SAT_NODES = 400_000;
const SAT_CONFLICTS = 3000;
/** Gates to evaluate in one try, and in making the sequence plain. */
const TRY_GATES = 10_000_000;
const TIDYING_GATES = 100_000_000;

const wordsOf = (inputs: Uint8Array): Int32Array => Int32Array.from(inputs, (level) => -level);

class Search {
  /** By register: whether anything that was tried gave it a value. */
  readonly wasSettled: Uint8Array;
  private readonly random = new RandomBits();
  private readonly ternary: TernarySimulator;
  private readonly sampled: WordSimulator;
  private readonly isAvoided: Uint8Array;
  private readonly samples: Int32Array;

  constructor(
    private readonly machine: Machine,
    private readonly deadline: number,
  ) {
    const { problem, powerUp, avoided } = machine;
    this.ternary = new TernarySimulator(problem);
    this.sampled = new WordSimulator(problem);
    this.wasSettled = new Uint8Array(powerUp.length);
    this.isAvoided = new Uint8Array(powerUp.length);
    for (const k of avoided) this.isAvoided[k] = 1;
    this.samples = Int32Array.from(powerUp, (level) => (level === OPEN ? this.random.word() : 0));
  }

  run(): Trace {
    let sequence: Trace = [];
    for (let levels = this.machine.powerUp; this.openIn(levels) && Date.now() < this.deadline;) {
      const more = this.guess(levels) ?? this.solve(levels);
      if (!more) break;
      sequence.push(...more);
      levels = this.levelsAfter(more, levels);
    }
    for (let words = this.wordsAfter(sequence); Date.now() < this.deadline;) {
      const more = this.merge(words);
      if (!more) break;
      sequence = [...sequence, ...more];
      words = this.wordsAfter(more, words);
    }
    return this.tidied(sequence);
  }

  /** By register: whether the samples disagree on it after a sequence. */
  unsettled(sequence: Trace): boolean[] {
    return Array.from(this.wordsAfter(sequence), (word) => word !== 0 && word !== -1);
  }

  private openIn(levels: Uint8Array): number {
    return levels.filter((level, k) => level === OPEN || level & this.isAvoided[k]).length;
  }

  private levelsAfter(sequence: Trace, levels = this.machine.powerUp): Uint8Array {
    this.ternary.load(levels);
    for (const inputs of sequence) this.ternary.tick(wordsOf(inputs));
    return this.ternary.levels();
  }

  private depths(all: number[]): number[] {
    return all.filter((depth) => depth === 1 || depth * this.machine.problem.size <= TRY_GATES);
  }

  /** The best start of 32 random sequences, in each of which some inputs stay as they are. */
  private guess(levels: Uint8Array): Trace | undefined {
    const { random, ternary, isAvoided } = this;
    const { state } = ternary;
    for (const depth of this.depths(TERNARY_DEPTHS)) {
      ternary.load(levels);
      const changing = new Int32Array(this.machine.problem.inputCount).map(() => (random.word() | 0xff) & 0xffffff);
      const history: Int32Array[] = [];
      let best = { open: this.openIn(levels), ticks: 0, trace: 0 };
      for (let words = changing.map(() => random.word()); history.length < depth && best.open > 0;) {
        history.push((words = words.map((word, k) => word ^ (random.word() & changing[k]))));
        ternary.tick(words);
        const counts = new Int32Array(32);
        for (let k = 0; k < levels.length; k++) {
          let open = isAvoided[k] ? ~state[2 * k + 1] : ~(state[2 * k] | state[2 * k + 1]);
          if (open !== -1) this.wasSettled[k] = 1;
          for (; open; open &= open - 1) counts[31 - Math.clz32(open & -open)]++;
        }
        const open = Math.min(...counts);
        if (open < best.open) best = { open, ticks: history.length, trace: counts.indexOf(open) };
      }
      if (best.ticks)
        return history.slice(0, best.ticks).map((words) => Uint8Array.from(words, (word) => (word >>> best.trace) & 1));
    }
    return undefined;
  }

  /** Inputs after which three-valued simulation knows all that it did, and one register more. */
  private solve(levels: Uint8Array): Trace | undefined {
    const { problem } = this.machine;
    const { left, right, size, next } = problem;
    const aig = new Aig();
    const solver = new CircuitSolver(aig);
    const holds = new Int32Array(2 * size).fill(TRUE, 1, 2);
    const inputs: Literal[][] = [];
    let state = [...levels].flatMap((level) => [level === 1 ? TRUE : FALSE, level === 0 ? TRUE : FALSE]);
    const wasOpen = [...levels].map((level, k) => level === OPEN || (level & this.isAvoided[k]) === 1);
    while (inputs.length < SAT_DEPTH && aig.size < SAT_NODES && Date.now() < this.deadline) {
      const free = Array.from({ length: problem.inputCount }, () => aig.leaf());
      inputs.push(free);
      holds.set([...free.flatMap((input) => [input, negate(input)]), ...state], 2);
      for (let node = firstAnd(problem); node < size; node++) {
        holds[2 * node] = aig.and(holds[left[node]], holds[right[node]]);
        holds[2 * node + 1] = aig.or(holds[left[node] ^ 1], holds[right[node] ^ 1]);
      }
      state = [...next].flatMap((literal) => [holds[literal], holds[literal ^ 1]]);
      const known = wasOpen.map((_, k) => aig.or(this.isAvoided[k] ? FALSE : state[2 * k], state[2 * k + 1]));
      const gains = aig.orAll(known.filter((_, k) => wasOpen[k]));
      if (gains === FALSE) continue;
      const goal = aig.and(gains, aig.andAll(known.filter((_, k) => !wasOpen[k])));
      const answer = solver.solve({ assumptions: [solver.encode(goal)] }, SAT_CONFLICTS);
      if (answer === 'unknown') break;
      if (answer === 'sat')
        return inputs.map((tick) => Uint8Array.from(tick, (input) => Number(solver.leafValue(nodeOf(input)))));
    }
    return undefined;
  }

  private wordsAfter(sequence: Trace, words = this.samples): Int32Array {
    const { sampled } = this;
    const { problem } = this.machine;
    sampled.values.set(words, firstRegister(problem));
    for (const inputs of sequence) {
      sampled.values.set(wordsOf(inputs), 1);
      sampled.evaluate();
      sampled.clock();
    }
    return sampled.values.slice(firstRegister(problem), firstAnd(problem));
  }

  private disagreements(words: Int32Array): number {
    let open = 0;
    words.forEach((word, k) => (word === 0 || (word === -1 && !this.isAvoided[k]) ? (this.wasSettled[k] = 1) : open++));
    return open;
  }

  /** Random inputs after which the samples agree on more registers. */
  private merge(start: Int32Array): Trace | undefined {
    const { random } = this;
    const open = this.disagreements(start);
    for (const depth of open ? this.depths(SAMPLED_DEPTHS) : []) {
      const changing = new Uint8Array(this.machine.problem.inputCount).map(() => Number((random.word() & 3) > 0));
      const tried: Trace = [];
      let best = { open, ticks: 0 };
      for (
        let [words, inputs] = [start, changing.map(() => random.word() & 1)];
        tried.length < depth && best.open > 0;
      ) {
        tried.push((inputs = inputs.map((level, k) => level ^ (random.word() & changing[k]))));
        const left = this.disagreements((words = this.wordsAfter([inputs], words)));
        if (left < best.open) best = { open: left, ticks: tried.length };
      }
      if (best.ticks) return tried.slice(0, best.ticks);
    }
    return undefined;
  }

  /** Without the first ticks, and with an input at 0 throughout, wherever the sequence does as well without. */
  private tidied(given: Trace): Trace {
    const { size, inputCount } = this.machine.problem;
    const scoreOf = (trace: Trace) => [
      this.openIn(this.levelsAfter(trace)),
      this.disagreements(this.wordsAfter(trace)),
    ];
    const score = scoreOf(given);
    let [sequence, budget] = [given, TIDYING_GATES];
    const adopt = (other: Trace): boolean => {
      budget -= 2 * size * other.length;
      return budget > 0 && scoreOf(other).every((part, k) => part <= score[k]) && Boolean((sequence = other));
    };
    for (let step = given.length >> 1; step > 0; step >>= 1)
      while (sequence.length > step && adopt(sequence.slice(step)));
    const lower = (from: number, to: number): void => {
      if (!sequence.some((inputs) => inputs.subarray(from, to).includes(1))) return;
      if (adopt(sequence.map((inputs) => inputs.slice().fill(0, from, to))) || to - from < 2) return;
      lower(from, (from + to) >> 1);
      lower((from + to) >> 1, to);
    };
    lower(0, inputCount);
    return sequence;
  }
}

export interface Synchronisation {
  sequence: Trace;
  /** By register: whether nothing was found to give it a value; or, if each can be given one, whether the sequence does not. */
  isUnreset: boolean[];
}

export function synchronise(machine: Machine, deadline: number): Synchronisation {
  const search = new Search(machine, deadline);
  const sequence = search.run();
  const unsettled = search.unsettled(sequence);
  const never = unsettled.map((isOpen, k) => isOpen && !search.wasSettled[k]);
  return { sequence, isUnreset: never.includes(true) ? never : unsettled };
}
