import { FALSE } from '../../netlist/literal';
import { listOf } from '../../source/wording';
import type { Proof } from '../certificate';
import type { Invariant } from '../engines/engine';
import { withBads, type SafetyProblem, type Trace } from '../problem';
import type { Reduction } from '../reductions/reduction';
import { retimeForward } from '../reductions/retiming';
import { LocalLane, type Lane, type LaneEvent, type Threads, type Turns } from './lane';
import { reductionTurns, type Plan } from './plan';
import { ENGINES, type Work, type WorkResult } from './work';

export type Finding = { method: string } & (
  { kind: 'safe'; proof: Proof; isChecked: boolean } | { kind: 'unsafe'; trace: Trace }
);

export interface RaceOptions {
  deadline: number;
  threads: Threads;
  plan: Plan;
  onDepth(ticks: number): void;
  /** Ends the race once this many ticks are known to be safe. */
  enoughTicks?: number;
}

/** Most small problems are over before another thread could have started. */
const ALONE_MILLISECONDS = 25;
const ALONE_NODES = 3000;
/** Engines start again on a reduced problem if it has lost this much; less is not worth their progress. */
const WORTH_A_RESTART = 0.75;
const MOST_RETIMING_STEPS = 6;

function titleOf({ merged, problem }: Reduction, before: SafetyProblem): string | undefined {
  if (!merged) return 'retiming';
  if (problem.size === before.size) return undefined;
  return !before.next.length
    ? 'SAT sweeping'
    : `${merged.depth > 1 ? `${merged.depth}-step ` : ''}signal correspondence`;
}

/** One problem, with reductions on this thread and engines on all, until one decides. */
export class Race {
  safeTicks = 0;
  /** The most reduced form so far. Its bad literals are the original's, in order. */
  problem: SafetyProblem;
  private reductions: Reduction[] = [];
  private titles: string[] = [];
  private finding?: Finding;
  private fault?: string;
  private readonly local = new LocalLane((event) => this.receive(event));
  private readonly lanes: Lane[] = [this.local];
  private readonly handlers = new Map<number, { lane: Lane; isEngine: boolean; onResult(result: WorkResult): void }>();
  private enginesProblem?: SafetyProblem;
  private lastId = 0;
  private wake?: () => void;

  constructor(
    problem: SafetyProblem,
    private readonly options: RaceOptions,
  ) {
    this.problem = problem;
  }

  async run(): Promise<Finding | undefined> {
    const { deadline, threads, enoughTicks = Infinity } = this.options;
    const widenAt = Date.now() + (this.problem.size > ALONE_NODES ? 0 : ALONE_MILLISECONDS);
    try {
      this.reduce(0);
      if (Date.now() < widenAt || !threads.spare) this.startEngines();
      while (!this.finding && !this.fault && this.safeTicks < enoughTicks && Date.now() < deadline) {
        if (this.lanes.length === 1 && threads.spare > 0 && Date.now() >= widenAt) this.widen();
        if (!this.handlers.size) break;
        if (this.local.isIdle)
          await threads.idle(new Promise((resolve) => (this.wake = resolve)), deadline - Date.now());
        this.local.turn();
        await threads.breathe();
      }
    } finally {
      for (const lane of this.lanes) lane.close();
      this.handlers.clear();
    }
    if (this.fault) throw new Error(this.fault);
    return this.finding;
  }

  private widen(): void {
    const { threads, plan } = this.options;
    const wanted = Math.min(threads.spare, plan.engines.length - Number(!plan.reductions.length));
    while (this.lanes.length <= wanted) this.lanes.push(threads.open((event) => this.receive(event)));
    if (this.lanes.length > 1 || !this.enginesProblem) this.startEngines();
  }

  private receive(event: LaneEvent): void {
    const handler = this.handlers.get(event.id);
    if (!handler) return;
    if ('fault' in event) this.fault = event.fault;
    else if ('result' in event) this.handlers.delete(event.id) && handler.onResult(event.result);
    else if (event.safeTicks > this.safeTicks) this.options.onDepth((this.safeTicks = event.safeTicks));
    this.wake?.();
  }

  private start(lane: Lane, work: Work, turns: Turns, onResult: (result: WorkResult) => void): void {
    const id = ++this.lastId;
    this.handlers.set(id, { lane, isEngine: 'engine' in work, onResult });
    lane.send({ id, work, turns });
  }

  private conclude(finding: Finding): void {
    if (this.finding && this.finding.kind !== finding.kind)
      this.fault = `${this.finding.method} and ${finding.method} disagree`;
    this.finding ??= finding;
  }

  private startEngines(): void {
    for (const [id, { lane, isEngine }] of this.handlers) if (isEngine && this.handlers.delete(id)) lane.send({ id });
    const { lanes, titles } = this;
    const single = withBads((this.enginesProblem = this.problem), (bads, aig) => [aig.orAll(bads)]);
    const reductions = [...this.reductions, single];
    const { size } = single.problem;
    this.options.plan.engines.forEach(({ name, side, share, headStart = 0 }, k) => {
      const lane = lanes.length === 2 ? lanes[side] : lanes[(k + 1) % lanes.length];
      const { title } = ENGINES[name];
      this.start(
        lane,
        { problem: single.problem, engine: name },
        { share, headStart: headStart * Math.min(size / 1000, 1 + size / 12_000) },
        (result) => {
          if (result.kind === 'unsafe') this.conclude({ kind: 'unsafe', method: title, trace: result.trace });
          if (result.kind === 'safe')
            this.concludeSafe([...titles, title], reductions, result.invariant, result.isChecked);
        },
      );
    });
  }

  private concludeSafe(titles: string[], reductions: Reduction[], invariant: Invariant, isChecked = true): void {
    this.conclude({ kind: 'safe', method: listOf([...new Set(titles)]), proof: { reductions, invariant }, isChecked });
  }

  private adopt(reduction: Reduction): void {
    const title = titleOf(reduction, this.problem);
    if (!title) return;
    this.titles = [...this.titles, title];
    this.reductions = [...this.reductions, reduction];
    this.problem = reduction.problem;
  }

  /** Goes on with the plan's reductions from a step. */
  private reduce(index: number): void {
    if (this.problem.bads.every((bad) => bad === FALSE)) {
      return this.concludeSafe(this.titles.length ? this.titles : ['structural hashing'], this.reductions, {
        clauses: [],
        depth: 1,
      });
    }
    const step = this.options.plan.reductions.at(index);
    if (step === undefined) return;
    if (step === 'retime') {
      for (let steps = 0; steps < MOST_RETIMING_STEPS; steps++) {
        const retimed = retimeForward(this.problem);
        if (!retimed) break;
        this.adopt(retimed);
      }
    }
    if (step === 'retime' || (step.depth > 1 && !this.problem.next.length)) return this.reduce(index + 1);
    this.start(
      this.local,
      { problem: this.problem, correspondence: step },
      reductionTurns(index, this.problem.size),
      (result) => {
        if (result.kind === 'reduced') this.adopt(result.reduction);
        const { problem, enginesProblem = problem } = this;
        const isSmaller =
          problem.next.length < WORTH_A_RESTART * enginesProblem.next.length ||
          (problem.size < WORTH_A_RESTART * enginesProblem.size && problem.next.length <= enginesProblem.next.length);
        if (isSmaller && problem.bads.some((bad) => bad !== FALSE)) this.startEngines();
        this.reduce(index + 1);
      },
    );
  }
}
