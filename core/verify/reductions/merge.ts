import { literalOf, translate } from '../../netlist/literal';
import { firstAnd, firstRegister, ProblemBuilder, type SafetyProblem } from '../problem';
import type { Reduction } from './reduction';

/** The problem with each node replaced by its representative. */
export function mergeNodes(problem: SafetyProblem, representatives: Int32Array): Reduction {
  const builder = new ProblemBuilder();
  const map = new Int32Array(problem.size);
  const [registers, ands] = [firstRegister(problem), firstAnd(problem)];
  const kept: number[] = [];
  for (let node = 1; node < problem.size; node++) {
    if (node < registers) map[node] = builder.input();
    else if (representatives[node] !== literalOf(node)) map[node] = translate(map, representatives[node]);
    else if (node >= ands)
      map[node] = builder.aig.and(translate(map, problem.left[node]), translate(map, problem.right[node]));
    else {
      map[node] = builder.register(problem.initial[node - registers]).value;
      kept.push(node - registers);
    }
  }
  builder.registers.forEach((register, k) => (register.next = translate(map, problem.next[kept[k]])));
  const finished = builder.finish(
    problem.bads.map((bad) => translate(map, bad)),
    translate(map, problem.constraint),
  );
  return {
    problem: finished.problem,
    registers: Int32Array.from(finished.registers, (k) => literalOf(registers + kept[k])),
  };
}
