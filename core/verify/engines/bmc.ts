/** Bounded model checking: tick by tick from the initial state, so the first counterexample is a shortest one. */
import { negate, translate } from '../../netlist/literal';
import type { SafetyProblem } from '../problem';
import { Unrolling } from '../unrolling';
import type { Observer, Outcome, Task } from './engine';

/** Bounds the memory of the unrolling. */
const MOST_NODES = 4_000_000;
const MOST_TICKS = 200_000;

export function* boundedModelCheck(problem: SafetyProblem, observer: Observer, ticks = MOST_TICKS): Task<Outcome> {
  const unrolling = new Unrolling(problem, 'initial');
  const { solver } = unrolling;
  for (let tick = 1; tick <= ticks && unrolling.aig.size < MOST_NODES; tick++) {
    const bad = solver.encode(translate(unrolling.addTick(), problem.bads[0]));
    if ((yield* solver.search({ assumptions: [bad] })) === 'sat') return { kind: 'unsafe', trace: unrolling.trace() };
    solver.addClause([negate(bad)]);
    observer.safeFor(tick);
    yield;
  }
  return { kind: 'gave up' };
}
