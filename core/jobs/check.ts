import * as z from 'zod/mini';
import type { ControlFlow } from '../diagram/control-flow';
import { groupingOf, type Grouping } from '../diagram/groups';
import type { Statechart } from '../diagram/statechart';
import type { Design } from '../netlist/design';
import { sizeOf, type NetlistSize } from '../netlist/netlist';
import { packNetlist, type PackedNetlist } from '../netlist/packed';
import { isCyclic } from '../netlist/schedule';
import { Failure, unreadable, type Diagnostic } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { count } from '../source/wording';
import { DESIGN_FORMATS, formatOf } from './formats';
import { designReference, job, timeout, type DesignReference, type JobContext } from './job';
import { loadDesign } from './load-design';
import { obstacleWarnings, proveConstructive, undecidedConstructiveness } from './preconditions';

export interface Analysis {
  netlist: PackedNetlist;
  grouping: Grouping;
  size: NetlistSize;
  /** Only a program has one. */
  controlFlow?: ControlFlow;
  statechart?: Statechart;
  files: string[];
  /** The text of each of those files that the caller did not say it knows, unless it is too large to edit. */
  texts: { path: string; text: string }[];
  modules: string[];
  warnings: Diagnostic[];
  /** For a design without cycles, which needs no proof and so no second reading. */
  checked?: CheckResult;
}

/** What the window draws. It involves no proof, so it can follow the user's typing. */
export const analyse = job(
  z.strictObject({ design: designReference, known: z._default(z.array(z.string()), []) }),
  async (parameters, context): Promise<Analysis> => {
    const design = await loadDesign(parameters.design, context);
    const { netlist, sources, modules } = design;
    if (netlist.gates.length > LIMITS.displayedGates) {
      throw unreadable(
        `the window shows designs of up to ${count(LIMITS.displayedGates, 'gate')}; the command line takes this one`,
      );
    }
    return {
      netlist: packNetlist(netlist),
      grouping: groupingOf(netlist),
      size: sizeOf(netlist),
      controlFlow: design.controlFlow?.(),
      statechart: design.statechart?.(),
      files: [...new Set([design.path, ...sources.map(({ path }) => path)])],
      texts: sources
        .filter(({ path, text }) => !parameters.known.includes(path) && text.length <= LIMITS.editedBytes)
        .map(({ path, text }) => ({ path, text })),
      modules,
      warnings: [...design.warnings, ...obstacleWarnings(design)],
      checked: isCyclic(netlist.gates) ? undefined : await checkLoaded(design, 1, context),
    };
  },
);

export interface CheckResult {
  verdict: 'accepted' | 'rejected' | 'undecided';
  diagnostics: Diagnostic[];
  /** These are there once the design has compiled. */
  module?: string;
  size?: NetlistSize;
  isCyclic?: boolean;
  /** What the acceptance rests on; absent for a design that can only be drawn. */
  method?: string;
  /** For a causality error: the inputs that lead there, and the origins around the cycle. */
  ticks?: string[][];
  cycle?: number[];
  /** Berry's semantics rejects it, and the sequential one does not. */
  isSequentiallyConstructive?: boolean;
}

/** The second opinion is a courtesy, and gets no more time than this. */
const HINT_SECONDS = 5;

async function checkDesign(reference: DesignReference, seconds: number, context: JobContext): Promise<CheckResult> {
  let design: Design;
  try {
    design = await loadDesign(reference, context);
  } catch (thrown) {
    if (thrown instanceof Failure && thrown.kind === 'rejected')
      return { verdict: 'rejected', diagnostics: thrown.diagnostics };
    throw thrown;
  }
  return checkLoaded(design, seconds, context);
}

async function checkLoaded(design: Design, seconds: number, context: JobContext): Promise<CheckResult> {
  const { netlist, warnings } = design;
  const facts = { module: netlist.name, size: sizeOf(netlist), isCyclic: isCyclic(netlist.gates) };
  if (netlist.obstacles?.length)
    return { verdict: 'accepted', diagnostics: [...warnings, ...obstacleWarnings(design)], ...facts };
  const result = await proveConstructive(design, seconds, context);
  switch (result.verdict) {
    case 'constructive':
      return { verdict: 'accepted', diagnostics: warnings, ...facts, method: result.method };
    case 'undecided':
      return {
        verdict: 'undecided',
        diagnostics: [...warnings, undecidedConstructiveness(design, result.safeTicks)],
        ...facts,
      };
    case 'not-constructive':
      return {
        verdict: 'rejected',
        diagnostics: [...warnings, result.diagnostic],
        ...facts,
        ticks: result.ticks,
        cycle: result.cycle,
      };
  }
}

export const check = job(
  z.strictObject({ design: designReference, timeout }),
  async ({ design, timeout: seconds }, context): Promise<CheckResult> => {
    const result = await checkDesign(design, seconds, context);
    const last = result.diagnostics.at(-1);
    const mayDiffer = result.cycle !== undefined || last?.message.includes('the sequential semantics');
    if (!last || !mayDiffer || design.semantics === 'sequential' || formatOf(DESIGN_FORMATS, design.file) !== 'esterel')
      return result;
    const other = await checkDesign({ ...design, semantics: 'sequential' }, Math.min(seconds, HINT_SECONDS), context);
    if (other.verdict !== 'accepted') return result;
    const message =
      "the program is sequentially constructive: --semantics sequential accepts it, and 'latchwork ssa' rewrites it as classic Esterel";
    const hinted = { ...last, notes: [...(last.notes ?? []), { message }] };
    return { ...result, diagnostics: [...result.diagnostics.slice(0, -1), hinted], isSequentiallyConstructive: true };
  },
);

export const readNetlist = job(z.strictObject({ design: designReference }), async ({ design }, context) =>
  packNetlist((await loadDesign(design, context)).netlist),
);
