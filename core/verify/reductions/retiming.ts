/**
 * Forward retiming: logic that reads only registers moves in front of them. Two circuits that differ by a retiming
 * have the same most-forward form, so their registers then correspond, and induction needs no more than one tick.
 */
import { literalOf, translate } from '../../netlist/literal';
import { firstAnd, firstRegister, ProblemBuilder, type SafetyProblem } from '../problem';
import { WordSimulator } from '../word-simulator';
import type { Reduction } from './reduction';

/** One step forward; nothing if no gate reads only registers. */
export function retimeForward(problem: SafetyProblem): Reduction | undefined {
  const { left, right, size } = problem;
  const [registers, ands] = [firstRegister(problem), firstAnd(problem)];
  const isState = new Uint8Array(size).fill(1, registers, ands);
  for (let node = ands; node < size; node++) isState[node] = isState[left[node] >> 1] & isState[right[node] >> 1];
  if (!isState.includes(1, ands)) return undefined;
  const simulator = new WordSimulator(problem);
  simulator.evaluate();

  // Every such node becomes a register. Those that only other such nodes read drop out with the unused logic.
  const builder = new ProblemBuilder();
  const now = new Int32Array(size);
  const sources: number[] = [];
  for (let node = 1; node < size; node++) {
    if (node < registers) now[node] = builder.input();
    else if (!isState[node]) now[node] = builder.aig.and(translate(now, left[node]), translate(now, right[node]));
    else {
      now[node] = builder.register(simulator.values[node] & 1).value;
      sources.push(node);
    }
  }
  const next = new Int32Array(size);
  problem.next.forEach((literal, k) => (next[registers + k] = translate(now, literal)));
  for (const node of sources)
    if (node >= ands) next[node] = builder.aig.and(translate(next, left[node]), translate(next, right[node]));
  builder.registers.forEach((register, k) => (register.next = next[sources[k]]));
  const finished = builder.finish(
    problem.bads.map((bad) => translate(now, bad)),
    translate(now, problem.constraint),
  );
  return { problem: finished.problem, registers: Int32Array.from(finished.registers, (k) => literalOf(sources[k])) };
}
