import * as z from 'zod/mini';
import { readVcd } from '../formats/vcd-reader';
import { startingHigh, type Netlist } from '../netlist/netlist';
import { frameOf, type Frame } from '../simulate/frames';
import { Recorder, type RecordedTick } from '../simulate/recorder';
import { inputBits, runDesign, type Stop } from '../simulate/run';
import { error, unreadable, type Diagnostic } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import type { Span } from '../source/source-file';
import { count, listOf } from '../source/wording';
import { designReference, job, ticks } from './job';
import { loadDesign } from './load-design';
import { requireModelled, unknownStart } from './preconditions';
import { readStimulus, stimulusParameters, type StimulusTick } from './stimulus';

const MOST_MISMATCHES = 10;

function describeStop(netlist: Netlist, stop: Stop, span?: Span): Diagnostic {
  if (stop.kind === 'stuck') return stop.error.diagnostic;
  const declared = netlist.origins[stop.relation.origin ?? -1]?.span;
  const rule = netlist.isImported ? 'constraint' : 'relation';
  const message = `the inputs of tick ${stop.tick + 1} violate the ${rule} ${stop.relation.name}`;
  return span
    ? error(message, span, [{ message: `the ${rule}; --lax goes on all the same`, span: declared }])
    : error(message, declared);
}

function mismatchOf(
  { expected, known, span, time }: StimulusTick,
  recorded: RecordedTick,
  tick: number,
): Diagnostic | undefined {
  if (!expected) return undefined;
  const [wanted, actual, isKnown] = [new Set(expected), new Set(recorded.outputs), known && new Set(known)];
  const missing = expected.filter((name) => !actual.has(name));
  const extra = recorded.outputs.filter((name) => !wanted.has(name) && (isKnown?.has(name) ?? true));
  const faults = [
    missing.length ? `does not emit ${listOf(missing)}` : '',
    extra.length ? `also emits ${listOf(extra)}` : '',
  ].filter(Boolean);
  return faults.length
    ? error(
        `in tick ${tick + 1}${time === undefined ? '' : `, at time ${time},`} the design ${faults.join(', and ')}`,
        span,
      )
    : undefined;
}

export interface SimulationResult {
  verdict: 'completed' | 'mismatch' | 'stopped';
  runs: RecordedTick[][];
  mismatches: number;
  diagnostics: Diagnostic[];
  eso: string;
  vcd?: string;
}

/** Runs a trace file, and compares the outputs with those that it expects. */
export const simulate = job(
  z.strictObject({
    design: designReference,
    ...stimulusParameters,
    lax: z._default(z.boolean(), false),
    vcd: z._default(z.boolean(), false),
  }),
  async (parameters, context): Promise<SimulationResult> => {
    const loaded = await loadDesign(parameters.design, context);
    requireModelled(loaded, 'simulated');
    const { runs, startHigh, warnings = [] } = readStimulus(parameters, loaded.netlist, context);
    const netlist = startingHigh(loaded.netlist, startHigh ?? []);
    const recorder = new Recorder(netlist, parameters.vcd);
    const diagnostics = [...loaded.warnings, ...(startHigh ? [] : unknownStart(loaded)), ...warnings];
    let mismatches = 0;
    let stop: Stop | undefined;
    for (const run of runs) {
      const found: [number, Diagnostic][] = [];
      stop = runDesign(
        { ...loaded, netlist },
        run.map(({ inputs }) => inputBits(netlist, inputs)),
        parameters.lax,
        (values, tick) => {
          const mismatch = mismatchOf(run[tick], recorder.record(values, tick), tick);
          if (mismatch) found.push([tick, mismatch]);
          context.progress(`tick ${tick + 1} of ${run.length}`);
        },
      );
      for (const [tick, mismatch] of found)
        if (tick !== stop?.tick && ++mismatches <= MOST_MISMATCHES) diagnostics.push(mismatch);
      if (!stop) continue;
      diagnostics.push(describeStop(netlist, stop, run[stop.tick].span));
      break;
    }
    // The waveforms show the tick that failed; the printed run ends before it, since it has no outputs.
    const vcd = parameters.vcd ? recorder.vcd() : undefined;
    if (stop) recorder.runs.at(-1)?.pop();
    const verdict = stop ? 'stopped' : mismatches ? 'mismatch' : 'completed';
    return { verdict, runs: recorder.runs, mismatches, diagnostics, eso: recorder.eso(), vcd };
  },
);

export interface Playback {
  /** The frames of the ticks from `from` on. */
  frames: Frame[];
  /** Why the last frame is the last, if the inputs go on or that tick failed. */
  stop?: { diagnostic: Diagnostic; cycle: number[] };
}

/** Every wire in every tick, for the window. */
export const play = job(
  z.strictObject({
    design: designReference,
    ticks,
    from: z._default(z.int().check(z.nonnegative()), 0),
    lax: z._default(z.boolean(), false),
  }),
  async ({ ticks: inputs, from, lax, ...parameters }, context): Promise<Playback> => {
    const design = await loadDesign(parameters.design, context);
    const { netlist } = design;
    requireModelled(design, 'simulated');
    if (inputs.length * netlist.gates.length > LIMITS.displayedValues) {
      throw unreadable(
        `${count(inputs.length, 'tick')} of this design pass the limit of ${count(LIMITS.displayedValues, 'wire value')} on display`,
      );
    }
    const frames: Frame[] = [];
    const stop = runDesign(
      design,
      inputs.map((names) => inputBits(netlist, names)),
      lax,
      (values, tick) => {
        if (tick >= from) frames.push(frameOf(values));
        context.progress(`tick ${tick + 1} of ${inputs.length}`);
      },
    );
    return {
      frames,
      stop: stop && { diagnostic: describeStop(netlist, stop), cycle: stop.kind === 'stuck' ? stop.error.cycle : [] },
    };
  },
);

/** The inputs of each run of a trace file. */
export const readTrace = job(
  z.strictObject({ design: designReference, ...stimulusParameters }),
  async (parameters, context) => {
    const {
      runs,
      startHigh,
      warnings = [],
    } = readStimulus(parameters, (await loadDesign(parameters.design, context)).netlist, context);
    return { runs: runs.map((run) => run.map((tick) => tick.inputs)), startHigh, warnings };
  },
);

/** A value change dump by itself, to be looked at. */
export const readDump = job(z.strictObject({ file: z.string() }), ({ file }, { files }) =>
  readVcd(files.read(file, LIMITS.dataBytes)),
);
