import { LIMITS } from '../source/limits';
import { isCorrespondence, isCounterexample, isInvariant } from './audit';
import { boundedModelCheck } from './engines/bmc';
import type { Engine, Observer, Outcome, Task } from './engines/engine';
import { propertyDirectedReachability } from './engines/pdr';
import { withBads, type SafetyProblem, type Trace } from './problem';
import { findCorrespondence, mergeNodes } from './reductions/correspondence';

export interface ProofOptions {
  seconds?: number;
  /** Called as the number of ticks known to be safe grows. */
  onDepth?: (ticks: number) => void;
}

export type Decision =
  | { kind: 'safe'; method: string }
  | { kind: 'unsafe'; method: string; trace: Trace; isShortest: boolean }
  | { kind: 'undecided'; safeTicks: number };

export interface PortfolioEntry {
  method: string;
  engine: Engine;
  /** Runs on the problem with its equal signals merged. */
  merges: boolean;
}

/** A new engine is one file and one row. */
export const PORTFOLIO: PortfolioEntry[] = [
  { method: 'bounded model checking', engine: boundedModelCheck, merges: false },
  { method: 'PDR', engine: propertyDirectedReachability, merges: false },
  { method: 'signal correspondence and PDR', engine: propertyDirectedReachability, merges: true },
];

const SLICE_MILLISECONDS = 5;

function* audited(
  { method, engine, merges }: PortfolioEntry,
  original: SafetyProblem,
  observer: Observer,
): Task<Outcome> {
  let problem = original;
  let holds = true;
  if (merges) {
    const representatives = yield* findCorrespondence(problem, { depth: 1, conflicts: 1000 });
    holds = yield* isCorrespondence(problem, representatives, 1);
    problem = mergeNodes(problem, representatives);
  }
  const outcome = yield* engine(problem, observer);
  if (outcome.kind === 'safe') holds &&= yield* isInvariant(problem, outcome.invariant);
  if (outcome.kind === 'unsafe') holds &&= isCounterexample(original, outcome.trace);
  if (!holds) throw new Error(`the answer of ${method} failed its independent check`);
  return outcome;
}

/** Gives each task equal time until one decides. Returns its index and outcome, or nothing at the deadline. */
function race(tasks: Task<Outcome>[], deadline: number): [number, Outcome] | undefined {
  const running = tasks.map((task, index) => ({ task, index, spent: 0 }));
  for (let now = Date.now(); running.length && now < deadline;) {
    const [turn] = running.sort((a, b) => a.spent - b.spent);
    const started = now;
    let step = turn.task.next();
    while ((now = Date.now()) - started < SLICE_MILLISECONDS && !step.done) step = turn.task.next();
    turn.spent += now - started;
    if (!step.done) continue;
    if (step.value.kind !== 'gave up') return [turn.index, step.value];
    running.shift();
  }
  return undefined;
}

/** Decides whether any bad literal can become 1. Every answer has been checked; running out of time is `undecided`. */
export function decide(given: SafetyProblem, options: ProofOptions = {}, portfolio = PORTFOLIO): Decision {
  const deadline = Date.now() + 1000 * (options.seconds ?? LIMITS.proofSeconds);
  const { problem } = withBads(given, (bads, aig) => [aig.orAll(bads)]);
  let safeTicks = 0;
  const observer: Observer = {
    safeFor(ticks) {
      if (ticks > safeTicks) options.onDepth?.((safeTicks = ticks));
    },
  };
  const winner = race(
    portfolio.map((entry) => audited(entry, problem, observer)),
    deadline,
  );
  if (!winner) return { kind: 'undecided', safeTicks };
  const [index, outcome] = winner;
  const { method } = portfolio[index];
  if (outcome.kind !== 'unsafe') return { kind: 'safe', method };
  let { trace } = outcome;
  if (trace.length > safeTicks + 1) {
    const engine: Engine = (same) => boundedModelCheck(same, observer, trace.length - 1);
    const [, shorter] = race([audited({ method, engine, merges: false }, problem, observer)], deadline) ?? [];
    if (shorter?.kind === 'unsafe') trace = shorter.trace;
  }
  if (trace.length <= safeTicks) throw new Error('two engines disagree on how soon a bad state is reached');
  return { kind: 'unsafe', method, trace, isShortest: trace.length === safeTicks + 1 };
}
