import * as z from 'zod/mini';
import { esoName, readEso, type EsoSignal, type EsoTick } from '../formats/eso';
import type { Design } from '../netlist/design';
import type { NamedNet, Netlist } from '../netlist/netlist';
import { frameOf, type Frame } from '../simulate/frames';
import { Recorder, type RecordedTick } from '../simulate/recorder';
import { inputBits, runDesign, type Stop } from '../simulate/run';
import { error, unreadable, type Diagnostic } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import type { Span } from '../source/source-file';
import { count, listOf, suggestion } from '../source/wording';
import { designReference, job, ticks, type JobContext } from './job';
import { loadDesign } from './load-design';

const PROGRESS_TICKS = 20_000;
const MOST_MISMATCHES = 10;

interface Stimulus {
  inputs: string[];
  expected?: string[];
  span: Span;
}

/** The runs of an .eso file, in the design's own names. */
function readStimulus(path: string, netlist: Netlist, { files }: JobContext): Stimulus[][] {
  const resolver = (ports: NamedNet[], what: string) => {
    const known = new Map(ports.map(({ name }) => [esoName(name), name]));
    return ({ name, span }: EsoSignal): string => {
      const port = known.get(name);
      if (port !== undefined) return port;
      throw unreadable(
        `'${name.slice(0, 80)}' is not an ${what} of ${netlist.name}${suggestion(name, known.keys())}`,
        span,
      );
    };
  };
  const [input, output] = [resolver(netlist.inputs, 'input'), resolver(netlist.outputs, 'output')];
  const stimulus = ({ inputs, outputs, span }: EsoTick): Stimulus => ({
    inputs: inputs.map(input),
    expected: outputs?.map(output),
    span,
  });
  return readEso(files.read(path, LIMITS.dataBytes)).map((run) => run.map(stimulus));
}

function describeStop(netlist: Netlist, stop: Stop, span?: Span): Diagnostic {
  if (stop.kind === 'stuck') return stop.error.diagnostic;
  const declared = netlist.origins[stop.relation.origin ?? -1]?.span;
  const message = `the inputs of tick ${stop.tick + 1} violate the relation ${stop.relation.name}`;
  return span
    ? error(message, span, [{ message: 'the relation; --lax goes on all the same', span: declared }])
    : error(message, declared);
}

function mismatchOf({ expected, span }: Stimulus, { outputs }: RecordedTick, tick: number): Diagnostic | undefined {
  const missing = expected?.filter((name) => !outputs.includes(name)) ?? [];
  const extra = expected ? outputs.filter((name) => !expected.includes(name)) : [];
  const faults = [
    missing.length ? `does not emit ${listOf(missing)}` : '',
    extra.length ? `also emits ${listOf(extra)}` : '',
  ].filter(Boolean);
  return faults.length ? error(`in tick ${tick + 1} the design ${faults.join(', and ')}`, span) : undefined;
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
    trace: z.string(),
    lax: z._default(z.boolean(), false),
    vcd: z._default(z.boolean(), false),
  }),
  (parameters, context): SimulationResult => {
    const design = loadDesign(parameters.design, context);
    const { netlist } = design;
    const recorder = new Recorder(netlist, parameters.vcd);
    const diagnostics = [...design.warnings];
    let mismatches = 0;
    let stop: Stop | undefined;
    for (const run of readStimulus(parameters.trace, netlist, context)) {
      const found: [number, Diagnostic][] = [];
      stop = runDesign(
        design,
        run.map(({ inputs }) => inputBits(netlist, inputs)),
        parameters.lax,
        (values, tick) => {
          const mismatch = mismatchOf(run[tick], recorder.record(values, tick), tick);
          if (mismatch) found.push([tick, mismatch]);
          if (tick % PROGRESS_TICKS === PROGRESS_TICKS - 1) context.progress(`tick ${tick + 1} of ${run.length}`);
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

export function playBack(
  design: Design,
  inputs: string[][],
  from: number,
  lax: boolean,
  { progress }: JobContext,
): Playback {
  const { netlist } = design;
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
      if (tick % 1000 === 999) progress(`tick ${tick + 1} of ${inputs.length}`);
    },
  );
  return {
    frames,
    stop: stop && { diagnostic: describeStop(netlist, stop), cycle: stop.kind === 'stuck' ? stop.error.cycle : [] },
  };
}

/** Every wire in every tick, for the window. */
export const play = job(
  z.strictObject({
    design: designReference,
    ticks,
    from: z._default(z.int().check(z.nonnegative()), 0),
    lax: z._default(z.boolean(), false),
  }),
  ({ design, ticks: inputs, from, lax }, context) => playBack(loadDesign(design, context), inputs, from, lax, context),
);

/** The inputs of each run of a trace file. */
export const readTrace = job(
  z.strictObject({ design: designReference, trace: z.string() }),
  ({ design, trace }, context) =>
    readStimulus(trace, loadDesign(design, context).netlist, context).map((run) => run.map((tick) => tick.inputs)),
);
