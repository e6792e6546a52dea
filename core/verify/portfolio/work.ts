/** The pieces of work that a lane can be given. Each is plain data, and checks its own answer before it gives it. */
import { badsAtEnd, isCorrespondence, isInvariant } from '../audit';
import { boundedModelCheck } from '../engines/bmc';
import type { Engine, Observer, Outcome, Task } from '../engines/engine';
import { induction } from '../engines/induction';
import { propertyDirectedReachability } from '../engines/pdr';
import { randomSimulation } from '../engines/random-simulation';
import { reachability } from '../engines/reachability';
import type { SafetyProblem } from '../problem';
import { mergeNodes } from '../reductions/merge';
import { findCorrespondence, type CorrespondenceOptions } from '../reductions/correspondence';
import type { Reduction } from '../reductions/reduction';

/** A new engine is one file, one row here, and a place in `PLAN`. */
export const ENGINES = {
  simulation: { title: 'random simulation', run: randomSimulation },
  bmc: { title: 'bounded model checking', run: boundedModelCheck },
  induction: { title: 'k-induction', run: induction },
  pdr: { title: 'PDR', run: (problem, observer) => propertyDirectedReachability(problem, observer, false) },
  'pdr-ctg': { title: 'PDR', run: (problem, observer) => propertyDirectedReachability(problem, observer, true) },
  bdd: { title: 'BDD reachability', run: reachability },
} satisfies Record<string, { title: string; run: Engine }>;

export type EngineName = keyof typeof ENGINES;

export type Work = { problem: SafetyProblem } & ({ engine: EngineName } | { correspondence: CorrespondenceOptions });

export type WorkResult = (Outcome & { isChecked?: boolean }) | { kind: 'reduced'; reduction: Reduction };

/** A set of reachable states larger than this, in gates, can take a solver far longer to check than it took to find. */
const MOST_CHECKED_GATES = 6000;

function insist(holds: boolean, what: string): void {
  if (!holds) throw new Error(`${what} failed its independent check`);
}

export function* perform(work: Work, observer: Observer): Task<WorkResult> {
  const { problem } = work;
  if ('correspondence' in work) {
    const { depth } = work.correspondence;
    const representatives = yield* findCorrespondence(problem, work.correspondence);
    insist(yield* isCorrespondence(problem, representatives, depth), 'a merge of equal signals');
    return {
      kind: 'reduced',
      reduction: { ...mergeNodes(problem, representatives), merged: { representatives, depth } },
    };
  }
  const { title, run } = ENGINES[work.engine];
  const outcome = yield* run(problem, observer);
  if (outcome.kind === 'unsafe') insist(badsAtEnd(problem, outcome.trace).length > 0, `a counterexample from ${title}`);
  if (outcome.kind !== 'safe') return outcome;
  const { extended = problem } = outcome.invariant;
  const isChecked = extended.size - problem.size <= MOST_CHECKED_GATES;
  if (isChecked) insist(yield* isInvariant(extended, outcome.invariant), `an invariant from ${title}`);
  return { ...outcome, isChecked };
}
