import type { SafetyProblem, Trace } from './problem';
import { WordSimulator } from './word-simulator';

/** Node evaluations that minimising one trace may cost. */
const EFFORT = 2e7;

/** The lanes in which the trace, with each lane's own `cleared` bits, keeps the constraint and ends bad. */
function survivingLanes(problem: SafetyProblem, simulator: WordSimulator, trace: Trace, cleared: Int32Array[]): number {
  let valid = -1;
  let bad = 0;
  simulator.reset();
  trace.forEach((inputs, tick) => {
    inputs.forEach((bit, k) => (simulator.values[1 + k] = -bit & ~cleared[tick][k]));
    simulator.evaluate();
    valid &= simulator.word(problem.constraint);
    bad = problem.bads.reduce((lanes, literal) => lanes | simulator.word(literal), 0);
    simulator.clock();
  });
  return valid & bad;
}

/** Turns off the inputs that a counterexample does not need. Lane k of each run tries the next k + 1 of them at once. */
export function minimiseTrace(problem: SafetyProblem, given: Trace): Trace {
  const trace = given.map((inputs) => inputs.slice());
  const simulator = new WordSimulator(problem);
  const cleared = trace.map((inputs) => new Int32Array(inputs.length));
  let runs = EFFORT / (problem.size * trace.length);
  for (let isSmaller = true; isSmaller;) {
    isSmaller = false;
    const present = trace.flatMap((inputs, tick) => Array.from(inputs).flatMap((bit, k) => (bit ? [[tick, k]] : [])));
    for (let at = 0; at < present.length && runs-- > 0;) {
      const batch = present.slice(at, at + 32);
      batch.forEach(([tick, k], lane) => (cleared[tick][k] = -1 << lane));
      const dropped = Math.min(batch.length, 32 - Math.clz32(survivingLanes(problem, simulator, trace, cleared)));
      for (const [tick, k] of batch) cleared[tick][k] = 0;
      for (const [tick, k] of batch.slice(0, dropped)) trace[tick][k] = 0;
      isSmaller ||= dropped > 0;
      at += dropped === 32 ? dropped : dropped + 1;
    }
  }
  return trace;
}
