import * as z from 'zod/mini';
import { firstCause, listChanges, type GateChange } from '../eco/changes';
import type { Design } from '../netlist/design';
import type { Netlist } from '../netlist/netlist';
import type { Frame } from '../simulate/frames';
import { presentNames } from '../simulate/run';
import { Failure, warning, type Diagnostic } from '../source/diagnostic';
import { count } from '../source/wording';
import { checkEquivalence } from '../verify/equivalence';
import { designReference, job, timeout } from './job';
import { loadDesign, requireConstructive } from './load-design';
import { playBack } from './simulate';

export interface Comparison {
  verdict: 'equivalent' | 'different' | 'undecided';
  /** The engine that decided. */
  method?: string;
  /** When undecided: no run of this many ticks differs. */
  safeTicks?: number;
  /** The relations that the inputs were taken to keep. */
  assumptions: string[];
  inputs: string[];
  difference?: { ticks: string[][]; outputs: string[]; isShortest: boolean; cause?: GateChange };
  changes: GateChange[];
  diagnostics: Diagnostic[];
  /** For the window: the old version's netlist and text. */
  earlier?: { netlist: Netlist; texts: { path: string; text: string }[] };
}

function unassumedRelations(before: Design, after: Design): Diagnostic[] {
  const assumed = new Set(before.netlist.constraints.map(({ name }) => name));
  return after.netlist.constraints
    .filter(({ name }) => !assumed.has(name))
    .map(({ name, origin }) =>
      warning(
        `the relation ${name} is not assumed: only the first design's relations are`,
        after.netlist.origins[origin ?? -1]?.span,
      ),
    );
}

export const equiv = job(
  z.strictObject({ before: designReference, after: designReference, timeout, earlier: z._default(z.boolean(), false) }),
  (parameters, context): Comparison => {
    const deadline = Date.now() + 1000 * parameters.timeout;
    const secondsLeft = (): number => (deadline - Date.now()) / 1000;
    const designs = { before: loadDesign(parameters.before, context), after: loadDesign(parameters.after, context) };
    const { before, after } = designs;
    const common = {
      assumptions: before.netlist.constraints.map(({ name }) => name),
      earlier: parameters.earlier
        ? { netlist: before.netlist, texts: before.sources.map(({ path, text }) => ({ path, text })) }
        : undefined,
      inputs: before.netlist.inputs.map(({ name }) => name),
      diagnostics: [...before.warnings, ...after.warnings, ...unassumedRelations(before, after)],
    };
    try {
      for (const design of [before, after]) requireConstructive(design, secondsLeft(), context);
    } catch (thrown) {
      if (!(thrown instanceof Failure) || thrown.kind !== 'undecided') throw thrown;
      return { verdict: 'undecided', safeTicks: 0, ...common, diagnostics: thrown.diagnostics, changes: [] };
    }
    const onDepth = (depth: number): void => context.progress(`no difference in ${count(depth, 'tick')} so far`);
    const result = checkEquivalence(before, after, { seconds: secondsLeft(), onDepth });
    if (result.verdict !== 'different') return { ...result, ...common, changes: listChanges(designs) };

    const ticks = result.trace.map((bits) => presentNames(before.netlist.inputs, bits));
    const framesOf = (design: Design): Frame[] => playBack(design, ticks, 0, true, context).frames;
    const frames = { before: framesOf(before), after: framesOf(after) };
    const changes = listChanges(designs, frames);
    const difference = { ticks, outputs: result.outputs, isShortest: result.isShortest, cause: firstCause(changes) };
    return { verdict: 'different', method: result.method, ...common, difference, changes };
  },
);
