/** Checks what the engines claim, with fresh solvers and none of their state. A failed check is a fault of the product. */
import { Aig } from '../netlist/aig';
import { FALSE, literalOf, negate, translate, TRUE, type Literal } from '../netlist/literal';
import { CircuitSolver } from '../solve/circuit-solver';
import type { Invariant, Task } from './engines/engine';
import { firstAnd, firstRegister, type SafetyProblem, type Trace } from './problem';
import { Unrolling } from './unrolling';
import { WordSimulator } from './word-simulator';

/** The indices of the bad literals that are 1 in the last tick; none if the trace breaks the constraint. */
export function badsAtEnd(problem: SafetyProblem, trace: Trace): number[] {
  const simulator = new WordSimulator(problem);
  for (let tick = 0; tick < trace.length; tick++) {
    if (tick > 0) simulator.clock();
    simulator.values.set(trace[tick], 1);
    simulator.evaluate();
    if (!(simulator.word(problem.constraint) & 1)) return [];
  }
  return trace.length ? Array.from(problem.bads.keys()).filter((k) => simulator.word(problem.bads[k]) & 1) : [];
}

/** Whether the clauses and "nothing is bad" hold in the first ticks, and in any tick that follows such ticks. */
export function* isInvariant(problem: SafetyProblem, { clauses, depth }: Invariant): Task<boolean> {
  const claims = [...clauses, ...Array.from(problem.bads, (bad) => [negate(bad)])];
  for (const start of ['initial', 'any'] as const) {
    const unrolling = new Unrolling(problem, start);
    const { solver } = unrolling;
    for (let tick = 0; tick < (start === 'any' ? depth + 1 : depth); tick++) {
      const map = unrolling.addTick();
      for (const claim of claims) {
        const clause = claim.map((literal) => solver.encode(translate(map, literal)));
        const isGoal = start === 'initial' || tick === depth;
        if (isGoal && (yield* solver.search({ assumptions: clause.map(negate) })) !== 'unsat') return false;
        solver.addClause(clause);
        yield;
      }
    }
  }
  return true;
}

/** Whether each node equals its representative in every reachable state, by induction over `depth` ticks. */
export function* isCorrespondence(problem: SafetyProblem, representatives: Int32Array, depth: number): Task<boolean> {
  const { left, right, size } = problem;
  const [registers, ands] = [firstRegister(problem), firstAnd(problem)];
  if (representatives.some((literal, node) => literal > literalOf(node))) return false;
  for (const fromReset of problem.next.length ? [true, false] : [true]) {
    const aig = new Aig();
    const solver = new CircuitSolver(aig);
    let state = Int32Array.from(problem.initial, (initial): Literal =>
      fromReset ? (initial ? TRUE : FALSE) : aig.leaf(),
    );
    for (let tick = 0; tick < (fromReset ? depth : depth + 1); tick++) {
      const map = new Int32Array(size);
      for (let node = 1; node < size; node++) {
        const own =
          node < registers
            ? aig.leaf()
            : node < ands
              ? state[node - registers]
              : aig.and(translate(map, left[node]), translate(map, right[node]));
        // Each pair is assumed or proved before a later node reads the representative in the node's place.
        map[node] = representatives[node] === literalOf(node) ? own : translate(map, representatives[node]);
        if (map[node] === own) continue;
        const [a, b] = [solver.encode(own), solver.encode(map[node])];
        for (const assumptions of [
          [a, negate(b)],
          [negate(a), b],
        ]) {
          const isGoal = fromReset || tick === depth;
          // `unsat` within the cone is `unsat`; `sat` may just have missed a hypothesis outside it.
          if (isGoal && (yield* solver.searchCone(assumptions)) !== 'unsat') {
            if ((yield* solver.search({ assumptions })) !== 'unsat') return false;
          }
          solver.addClause(assumptions.map(negate));
        }
        yield;
      }
      state = problem.next.map((next) => translate(map, next));
    }
  }
  return true;
}
