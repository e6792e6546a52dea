import { FALSE } from '../../netlist/literal';
import { LIMITS } from '../../source/limits';
import { badsAtEnd } from '../audit';
import type { Proof } from '../certificate';
import { minimiseTrace } from '../minimise-trace';
import { withBads, type SafetyProblem, type Trace } from '../problem';
import { ONE_THREAD, type Threads } from './lane';
import { PLAN, type Plan } from './plan';
import { Race } from './race';

export interface ProofOptions {
  seconds?: number;
  threads?: Threads;
  plan?: Plan;
  /** After a first counterexample, use the whole budget to make it a shortest one and to decide the other bad literals. */
  isThorough?: boolean;
  /** Whether any counterexample will do as it is found. */
  isBrief?: boolean;
  /** Called as the number of ticks known to be safe grows. */
  onDepth?: (ticks: number) => void;
}

export type BadStatus = 'safe' | 'unsafe' | 'undecided';

export type Decision = { bads: BadStatus[] } & (
  | { kind: 'safe'; method: string; proof: Proof; isChecked: boolean }
  | { kind: 'unsafe'; method: string; trace: Trace; isShortest: boolean }
  | { kind: 'undecided'; safeTicks: number }
);

/** What is spent, unasked, on each of the two refinements of a counterexample: enough for a design written by hand. */
const SMALL_NODES = 1500;
const GRACE_MILLISECONDS = { small: 600, large: 30 };

const SHORTENING: Plan = { reductions: [], engines: [{ name: 'bmc', share: 1, side: 0 }] };

/** Decides whether any bad literal can become 1. Every answer has been checked; running out of time is `undecided`. */
export async function decide(problem: SafetyProblem, options: ProofOptions = {}): Promise<Decision> {
  const { threads = ONE_THREAD, plan = PLAN, isThorough = false, onDepth = () => undefined } = options;
  const deadline = Date.now() + 1000 * (options.seconds ?? LIMITS.proofSeconds);
  const race = new Race(problem, { deadline, threads, plan, onDepth });
  const finding = await race.run();
  if (finding?.kind === 'safe') return { ...finding, bads: Array.from(problem.bads, () => 'safe') };
  const bads = Array.from(race.problem.bads, (bad): BadStatus => (bad === FALSE ? 'safe' : 'undecided'));
  if (!finding) return { kind: 'undecided', safeTicks: race.safeTicks, bads };

  const grace = options.isBrief ? 0 : GRACE_MILLISECONDS[problem.size <= SMALL_NODES ? 'small' : 'large'];
  const refinement = () => ({
    deadline: isThorough ? deadline : Math.min(deadline, Date.now() + grace),
    threads: isThorough ? threads : { ...threads, spare: 0 },
    onDepth: () => undefined,
  });
  const record = (trace: Trace): void => {
    const reached = badsAtEnd(problem, trace);
    if (!reached.length || reached.some((k) => bads[k] === 'safe'))
      throw new Error('a counterexample does not hold on the original problem');
    for (const k of reached) bads[k] = 'unsafe';
  };
  let { trace } = finding;
  let { safeTicks } = race;
  if (trace.length > safeTicks + 1) {
    const shortening = new Race(race.problem, { ...refinement(), plan: SHORTENING, enoughTicks: trace.length - 1 });
    const shorter = await shortening.run();
    if (shorter?.kind === 'unsafe' && shorter.trace.length <= trace.length) trace = shorter.trace;
    safeTicks = Math.max(safeTicks, shortening.safeTicks);
  }
  trace = minimiseTrace(problem, trace);
  if (trace.length <= safeTicks) throw new Error('two engines disagree on how soon a bad state is reached');
  record(trace);

  const others = refinement();
  for (
    let rest = race.problem;
    bads.includes('undecided') && Date.now() < others.deadline && (isThorough || problem.size <= SMALL_NODES);
  ) {
    const again = new Race(
      withBads(rest, (all) => all.map((bad, k) => (bads[k] === 'undecided' ? bad : FALSE))).problem,
      { ...others, plan },
    );
    const next = await again.run();
    rest = again.problem;
    rest.bads.forEach(
      (bad, k) => bads[k] === 'undecided' && (bad === FALSE || next?.kind === 'safe') && (bads[k] = 'safe'),
    );
    if (next?.kind !== 'unsafe') break;
    record(next.trace);
  }
  return { kind: 'unsafe', method: finding.method, trace, isShortest: trace.length === safeTicks + 1, bads };
}
