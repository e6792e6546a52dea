import * as z from 'zod/mini';
import { writeEsoTick } from '../formats/eso';
import { VcdWriter } from '../formats/vcd-writer';
import { bitLevel } from '../netlist/bit-level';
import type { Design } from '../netlist/design';
import { hardwareOf } from '../netlist/hardware';
import { startingHigh } from '../netlist/netlist';
import { isCyclic } from '../netlist/schedule';
import { tickReader } from '../netlist/ticks';
import { withBreakpoints } from '../simulate/breakpoints';
import { STREAM_GROUPS, STREAMS } from '../simulate/compiled/compiled-simulator';
import { anyOf, FastRunner, firstStream, listFeed, randomFeed, RandomStreams, type Feed } from '../simulate/fast-run';
import { tickRecorder, waveScope, wavesOf, type RecordedTick } from '../simulate/recorder';
import { activeChecks, type Inputs, type Stop } from '../simulate/run';
import { Signature } from '../simulate/signature';
import type { Wires } from '../simulate/simulator';
import { unreadable, type Diagnostic } from '../source/diagnostic';
import { count } from '../source/wording';
import { breakpoints, designReference, job, timeout, type JobContext, type Sink } from './job';
import { loadDesign } from './load-design';
import { requireConstructive, requireModelled, unknownStart } from './preconditions';
import { describeStop, mismatchFinder } from './run-faults';
import { readStimulus, stimulusParameters, type StimulusTick } from './stimulus';

const MOST_MISMATCHES = 10;
const PROGRESS_TICKS = 1024;

export interface SimulationResult {
  verdict: 'completed' | 'mismatch' | 'stopped' | 'break';
  /** Of all runs and streams. */
  ticks: number;
  /** A hash of the outputs in every tick of the run, or of the first stream. */
  signature: string;
  runs: RecordedTick[][];
  mismatches: number;
  diagnostics: Diagnostic[];
  eso: string;
  vcd?: string;
}

const parametersSchema = z.strictObject({
  design: designReference,
  ...stimulusParameters,
  trace: z.optional(z.string()),
  /** In place of a trace. With `isParallel`, 128 runs are tried for one that stops, and only that is recorded. */
  random: z.optional(
    z.strictObject({ ticks: z.int().check(z.positive()), seed: z.int(), isParallel: z._default(z.boolean(), false) }),
  ),
  breakpoints,
  lax: z._default(z.boolean(), false),
  /** What goes into the result. */
  eso: z._default(z.boolean(), true),
  runs: z._default(z.boolean(), true),
  vcd: z._default(z.boolean(), false),
  /** What is written as the run goes on, in bounded memory. */
  esoFile: z.optional(z.string()),
  vcdFile: z.optional(z.string()),
  timeout,
});

type Parameters = z.output<typeof parametersSchema>;

/** One run. `current` is the tick of a trace file that was fed last. */
interface Run {
  feed(): Feed;
  current?(): StimulusTick;
}

function* mapped<From, To>(items: Iterable<From>, map: (item: From) => To): Generator<To> {
  for (const item of items) yield map(item);
}

/** The runs of a trace. The first call of a run's `feed` reads on in the file; a later one finds the run again. */
function* traceRuns(ticks: () => Iterable<StimulusTick>, read: (entries: string[]) => Inputs): Generator<Run> {
  const rest = ticks()[Symbol.iterator]();
  let [next, position] = [rest.next(), 0];
  while (!next.done) {
    const first = position;
    let current = next.value;
    const onwards = function* (): Generator<Inputs> {
      do {
        if (next.done) return;
        [current, next] = [next.value, rest.next()];
        position++;
        yield read(current.inputs);
      } while (!next.done && !next.value.startsRun);
    };
    const again = function* (skipped = 0): Generator<Inputs> {
      for (const { inputs } of ticks()) if (skipped++ >= first) yield read(inputs);
    };
    yield { feed: () => listFeed(position === first ? onwards() : again()), current: () => current };
  }
}

/** Tries all streams. Returns the inputs of the first that stops, if any does. */
async function searchStreams(design: Design, { random, lax, timeout: seconds }: Parameters, context: JobContext) {
  const { ticks = 0, seed = 0 } = random ?? {};
  await requireConstructive(design, seconds, context);
  const checked = { ...design.netlist, checks: activeChecks(design.netlist, lax) };
  const words = bitLevel(checked, 'simulated in parallel streams');
  const netlist = isCyclic(words.gates) ? hardwareOf(words, 'simulated') : words;
  const [alarms, outputs] = [netlist.checks ?? [], netlist.outputs].map((nets) => nets.map(({ net }) => net));
  const streams = new RandomStreams(netlist, [...alarms, ...outputs]);
  const { simulator, alive } = streams;
  const [located, signature] = [simulator.locate(alarms), new Signature(simulator)];
  let [total, found] = [0, undefined as (() => Iterable<string[]>) | undefined];
  streams.run(seed, ticks, (tick) => {
    signature.add();
    if (tick % PROGRESS_TICKS === 0) context.progress(`tick ${tick + 1} of ${ticks}, in ${STREAMS} streams`);
    for (let group = 0; group < STREAM_GROUPS; group++) {
      if (alive[group] === -1) total += 32;
      else for (let left = alive[group]; left; left &= left - 1) total++;
      const stopped = anyOf(simulator, located, group) & alive[group];
      if (stopped) found ??= () => streams.ticksOf(seed, firstStream(stopped, group), tick + 1);
    }
    return found !== undefined;
  });
  return { total, found, signature: signature.text() };
}

function record(
  design: Design,
  runs: Iterable<Run>,
  hasSeveral: boolean,
  parameters: Parameters,
  sinks: { eso?: Sink; vcd?: Sink },
  context: JobContext,
): SimulationResult {
  const { netlist } = design;
  const result: SimulationResult = {
    verdict: 'completed',
    ticks: 0,
    signature: '',
    runs: [],
    mismatches: 0,
    diagnostics: [],
    eso: '',
  };
  const keepsWaves = parameters.vcd || sinks.vcd;
  const runner = new FastRunner(design, parameters.lax, keepsWaves ? wavesOf(netlist).flatMap(({ nets }) => nets) : []);
  const { simulator } = runner;
  const [recordTick, findMismatch, signature] = [
    tickRecorder(netlist),
    mismatchFinder(netlist),
    new Signature(simulator),
  ];
  const hasValues = [...netlist.inputs, ...netlist.outputs].some(({ type }) => type);
  const needsNames = parameters.eso || parameters.runs || sinks.eso || parameters.trace !== undefined;
  let [now, shown] = [0, simulator as Wires];
  const scope = waveScope(netlist.name, netlist, () => shown);
  if (hasSeveral) scope.waves.push({ name: 'run_start', read: () => Number(now === 0) });
  const writeWaves = (text: string): void => {
    sinks.vcd?.write(text);
    if (parameters.vcd) result.vcd = (result.vcd ?? '') + text;
  };
  const waves = keepsWaves ? new VcdWriter(writeWaves, [scope], netlist.clock) : undefined;

  // A tick that fails shows in the waveforms. It has no outputs, so each tick is told only once it is known to be good.
  let pending: { recorded: RecordedTick; given?: StimulusTick; tick: number } | undefined;
  const tell = (): void => {
    if (!pending) return;
    const { recorded, given, tick } = pending;
    const mismatch = given && findMismatch(given, recorded.outputs, tick);
    if (mismatch && ++result.mismatches <= MOST_MISMATCHES) result.diagnostics.push(mismatch);
    if (parameters.runs) result.runs.at(-1)?.push(recorded);
    const text = parameters.eso || sinks.eso ? writeEsoTick(recorded, tick === 0, hasValues) : '';
    sinks.eso?.write(text);
    if (parameters.eso) result.eso += text;
    pending = undefined;
  };
  let stop: Stop | undefined;
  for (const { feed, current } of runs) {
    if (parameters.runs) result.runs.push([]);
    let given: StimulusTick | undefined;
    stop = runner.run(feed, (tick, wires) => {
      tell();
      now = tick;
      shown = wires;
      given = current?.();
      if (needsNames) pending = { recorded: recordTick(wires), given, tick };
      signature.add();
      waves?.tick();
      if (++result.ticks % PROGRESS_TICKS === 0) context.progress(`${count(result.ticks, 'tick')} so far`);
    });
    const isBreak = stop?.kind === 'check' && stop.check.kind === 'break';
    // A file keeps the inputs of the tick that failed, so that it shows the failure again.
    if (stop && !isBreak && pending)
      sinks.eso?.write(writeEsoTick({ inputs: pending.recorded.inputs }, stop.tick === 0, hasValues));
    if (!stop || isBreak) tell();
    if (!stop) continue;
    result.diagnostics.push(describeStop(netlist, stop, given?.span?.()));
    result.verdict = isBreak ? 'break' : 'stopped';
    break;
  }
  waves?.close();
  if (result.mismatches && result.verdict !== 'stopped') result.verdict = 'mismatch';
  return { ...result, signature: signature.text() };
}

/** Runs a trace file and compares the outputs with those that it expects, or runs random inputs. */
export const simulate = job(parametersSchema, async (parameters, context): Promise<SimulationResult> => {
  const { trace, random, esoFile, vcdFile } = parameters;
  if ((trace === undefined) === !random) throw unreadable('a simulation takes either a trace or random inputs');
  const loaded = await loadDesign(parameters.design, context);
  requireModelled(loaded, 'simulated');
  const stimulus = trace === undefined ? undefined : readStimulus({ ...parameters, trace }, loaded.netlist, context);
  const { startHigh, warnings = [] } = stimulus ?? {};
  const netlist = withBreakpoints(startingHigh(loaded.netlist, startHigh ?? []), loaded.path, parameters.breakpoints);
  const design = { ...loaded, netlist };
  const read = tickReader(netlist.inputs);
  // The whole trace is read once before it is run, so that a fault in it leaves nothing half written.
  let starts = 0;
  for (const { startsRun } of stimulus?.ticks() ?? []) starts += Number(startsRun);
  const search = random?.isParallel ? await searchStreams(design, parameters, context) : undefined;
  const found = search?.found;
  const runs: Iterable<Run> = stimulus
    ? traceRuns(stimulus.ticks, read)
    : found
      ? [{ feed: () => listFeed(mapped(found(), read)) }]
      : random && !search
        ? [{ feed: () => randomFeed(netlist, random.seed, random.ticks) }]
        : [];

  const sinks: { eso?: Sink; vcd?: Sink } = {};
  try {
    for (const [kind, file] of [
      ['eso', esoFile],
      ['vcd', vcdFile],
    ] as const) {
      if (file !== undefined && !context.create) throw unreadable('files cannot be written from here');
      if (file !== undefined && (found || !search)) sinks[kind] = context.create?.(file);
    }
    const result = search && !found ? undefined : record(design, runs, starts > 1, parameters, sinks, context);
    for (const sink of Object.values(sinks)) sink.close();
    const { diagnostics = [] } = result ?? {};
    return {
      ...(result ?? { verdict: 'completed', runs: [], mismatches: 0, eso: '' }),
      ticks: search?.total ?? result?.ticks ?? 0,
      signature: search?.signature ?? result?.signature ?? '',
      diagnostics: [...loaded.warnings, ...(startHigh ? [] : unknownStart(loaded)), ...warnings, ...diagnostics],
    };
  } finally {
    for (const sink of Object.values(sinks)) sink.discard();
  }
});
