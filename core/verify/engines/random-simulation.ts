/**
 * Random runs, 32 at once. It proves nothing, but finds many faults in large designs before a solver has read them.
 * Runs get longer, and vary how often an input is 1: a reset that comes every second tick would hide all that is deep.
 */
import type { SafetyProblem, Trace } from '../problem';
import { RandomBits, WordSimulator } from '../word-simulator';
import type { Outcome, Task } from './engine';

const LONGEST_RUN = 4096;
const MOST_RUNS = 4000;

/** The inputs of a run, tick by tick. Each lane of each input is fair, mostly 0 or mostly 1. */
function stimulus(run: number, inputCount: number): (words: Int32Array) => void {
  const random = new RandomBits(Math.imul(run + 1, 0x9e3779b1) | 1);
  const isBiased = new Int32Array(inputCount).map(() => (run % 2 ? random.word() : 0));
  const leaning = new Int32Array(inputCount).map(() => random.word());
  return (words) => {
    for (let k = 0; k < inputCount; k++) {
      const word = random.word();
      const rare = isBiased[k] && word & random.word() & random.word() & random.word() & random.word();
      words[1 + k] = (word & ~isBiased[k]) | ((rare ^ leaning[k]) & isBiased[k]);
    }
  };
}

function traceOf(run: number, inputCount: number, ticks: number, lane: number): Trace {
  const next = stimulus(run, inputCount);
  const words = new Int32Array(1 + inputCount);
  return Array.from(
    { length: ticks },
    () => (next(words), Uint8Array.from(words.subarray(1), (word) => (word >>> lane) & 1)),
  );
}

export function* randomSimulation(problem: SafetyProblem): Task<Outcome> {
  const simulator = new WordSimulator(problem);
  for (let run = 0; run < MOST_RUNS; run++) {
    const next = stimulus(run, problem.inputCount);
    // 16, 16, 32, 32, 16, 16, 64, 64, ...: each length gets about the same time.
    const ticks = problem.next.length ? Math.min(LONGEST_RUN, 16 * (((run >> 1) + 1) & -((run >> 1) + 1))) : 16;
    simulator.reset();
    for (let tick = 1, valid = -1; tick <= ticks && valid !== 0; tick++) {
      next(simulator.values);
      simulator.evaluate();
      valid &= simulator.word(problem.constraint);
      const bad = valid & simulator.word(problem.bads[0]);
      if (bad !== 0) return { kind: 'unsafe', trace: traceOf(run, problem.inputCount, tick, 31 - Math.clz32(bad)) };
      simulator.clock();
      yield;
    }
  }
  return { kind: 'gave up' };
}
