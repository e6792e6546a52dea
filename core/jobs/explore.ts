/** What a design can reach: its coverage by runs, and its state graph. */
import * as z from 'zod/mini';
import { writeEsoTick } from '../formats/eso';
import { hasData } from '../netlist/netlist';
import { Coverage, type CoveredGoal } from '../simulate/coverage';
import { tickRecorder } from '../simulate/recorder';
import { inputsOf, runDesign } from '../simulate/run';
import { stateGraphOf, type StateGraph } from '../simulate/state-graph';
import { warning, type Diagnostic } from '../source/diagnostic';
import { count } from '../source/wording';
import { designReference, job, ticks, timeout } from './job';
import { loadDesign } from './load-design';
import { requireConstructive, requireModelled, unknownStart } from './preconditions';
import { describeStop } from './run-faults';
import { readStimulus, runsOf } from './stimulus';

export interface CoverageReport {
  goals: CoveredGoal[];
  /** The inputs of the generated runs, and the same as a trace file with their outputs. */
  generated: string[][][];
  eso: string;
  diagnostics: Diagnostic[];
}

/** The goals that the given runs and trace files reach; with `generate`, also runs for the others. */
export const cover = job(
  z.strictObject({
    design: designReference,
    runs: z._default(z.array(ticks), []),
    traces: z._default(z.array(z.string()), []),
    generate: z._default(z.boolean(), false),
    lax: z._default(z.boolean(), false),
    timeout,
  }),
  async (parameters, context): Promise<CoverageReport> => {
    const deadline = Date.now() + 1000 * parameters.timeout;
    const design = await loadDesign(parameters.design, context);
    const { netlist } = design;
    requireModelled(design, 'simulated');
    const coverage = new Coverage(design, parameters.lax);
    const diagnostics = [...design.warnings, ...unknownStart(design)];
    const given = [
      ...parameters.runs.map((run) => ({ run, from: 'a run' })),
      ...parameters.traces.flatMap((trace) =>
        runsOf(readStimulus({ trace }, netlist, context)).map((run, k) => ({ run, from: `run ${k + 1} of ${trace}` })),
      ),
    ];
    given.forEach(({ run, from }, k) => {
      const { stop } = coverage.play(run, 'covered', k);
      const fault = stop && describeStop(netlist, stop);
      if (fault)
        diagnostics.push({
          ...fault,
          severity: 'warning',
          message: `${from} counts only up to where it stops: ${fault.message}`,
        });
    });
    if (parameters.generate) {
      await requireConstructive(design, parameters.timeout, context);
      await coverage.generate(deadline, context, (open) => context.progress(`${count(open, 'goal')} to go`));
      if (coverage.isBlocked)
        diagnostics.push(warning('no run reaches what is not covered without a run-time error or host code first'));
    }
    const [recordTick, hasValues] = [tickRecorder(netlist), hasData(netlist)];
    let eso = '';
    for (const run of coverage.generated)
      runDesign(
        design,
        inputsOf(netlist, run),
        'hardware',
        (_values, tick, wires) => (eso += writeEsoTick(recordTick(wires), tick === 0, hasValues)),
      );
    return { goals: coverage.goals, generated: coverage.generated, eso, diagnostics };
  },
);

export const states = job(
  z.strictObject({ design: designReference, most: z.optional(z.int().check(z.positive())), timeout }),
  async (parameters, context): Promise<StateGraph & { isControlOnly: boolean; diagnostics: Diagnostic[] }> => {
    const design = await loadDesign(parameters.design, context);
    requireModelled(design, 'explored');
    await requireConstructive(design, parameters.timeout, context);
    const { netlist } = design;
    return {
      ...stateGraphOf(netlist, parameters.most),
      isControlOnly: hasData(netlist),
      diagnostics: [...design.warnings, ...unknownStart(design)],
    };
  },
);
