import type { CorrespondenceOptions } from '../reductions/correspondence';
import type { Turns } from './lane';
import type { EngineName } from './work';

export interface Plan {
  /** Applied in order on the job's own thread, for as long as there is no verdict. */
  reductions: (CorrespondenceOptions | 'retime')[];
  /** With two threads, `side` 0 shares the job's own and 1 has the other. With more, they are dealt out. Head starts grow with the problem. */
  engines: ({ name: EngineName; side: 0 | 1 } & Turns)[];
}

/** The first reduction decides most comparisons, so it has its thread almost to itself. */
export const reductionTurns = (step: number, nodes: number): Turns =>
  step === 0 ? { share: 40, headStart: nodes / 15 } : { share: step < 3 ? 10 : 3 };

export const PLAN: Plan = {
  reductions: [
    { depth: 1, conflicts: 1000 },
    'retime',
    { depth: 1, conflicts: 1000 },
    { depth: 2, conflicts: 1000 },
    { depth: 4, conflicts: 1000 },
    { depth: 1, conflicts: 30_000 },
  ],
  engines: [
    { name: 'simulation', share: 0.5, headStart: 60, side: 0 },
    { name: 'bmc', share: 4, headStart: 400, side: 1 },
    { name: 'pdr', share: 4, side: 1 },
    { name: 'induction', share: 1.5, side: 0 },
    { name: 'pdr-ctg', share: 3, side: 0 },
    { name: 'bdd', share: 1, side: 0 },
  ],
};

/** For a job that asks many small questions, most of which end in a proof. */
export const EVEN_PLAN: Plan = {
  ...PLAN,
  engines: PLAN.engines.map(({ headStart = 0, ...engine }) => ({ ...engine, headStart: headStart / 40 })),
};
