/**
 * k-induction (Sheeran, Singh and Stålmarck): if no run from any state is good for k ticks and then bad, and the first k
 * ticks from reset are good, all are. Without a constraint that states differ it is incomplete, but it is quick where it
 * works, and those are often the properties on which PDR spends longest.
 */
import { negate, translate } from '../../netlist/literal';
import type { SafetyProblem } from '../problem';
import { Unrolling } from '../unrolling';
import { boundedModelCheck } from './bmc';
import type { Observer, Outcome, Task } from './engine';

const DEEPEST = 64;
const MOST_NODES = 1_000_000;

export function* induction(problem: SafetyProblem, observer: Observer): Task<Outcome> {
  const unrolling = new Unrolling(problem, 'any');
  const { solver } = unrolling;
  for (let depth = 0; depth <= DEEPEST && unrolling.aig.size < MOST_NODES; depth++) {
    const bad = solver.encode(translate(unrolling.addTick(), problem.bads[0]));
    if (depth > 0 && (yield* solver.search({ assumptions: [bad] })) === 'unsat') {
      const base = yield* boundedModelCheck(problem, observer, depth);
      return base.kind === 'unsafe' ? base : { kind: 'safe', invariant: { clauses: [], depth } };
    }
    solver.addClause([negate(bad)]);
    yield;
  }
  return { kind: 'gave up' };
}
