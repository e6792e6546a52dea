/** Simulation for the window, which looks at every wire of a short run. */
import * as z from 'zod/mini';
import { readVcd } from '../formats/vcd-reader';
import type { Netlist } from '../netlist/netlist';
import { tickReader } from '../netlist/ticks';
import { withBreakpoints } from '../simulate/breakpoints';
import { FastRunner, listFeed, randomFeed, type Feed } from '../simulate/fast-run';
import { framer, type Frame } from '../simulate/frames';
import { tickRecorder } from '../simulate/recorder';
import { inputsOf, runDesign } from '../simulate/run';
import { Simulator, UNKNOWN } from '../simulate/simulator';
import { unreadable, type Diagnostic } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { count } from '../source/wording';
import { packDump } from '../waves/dump-waves';
import { breakpoints, designReference, job, ticks } from './job';
import { loadDesign, replayed } from './load-design';
import { requireModelled } from './preconditions';
import { describeStop } from './run-faults';
import { readStimulus, runsOf, stimulusParameters } from './stimulus';

export interface Playback {
  /** The frames of the ticks from `from` on. */
  frames: Frame[];
  /** Why the last frame is the last, if the inputs go on or that tick failed. */
  stop?: { diagnostic: Diagnostic; cycle: number[] };
}

const tickIndex = z._default(z.int().check(z.nonnegative()), 0);

/** Tick after tick, marks the nets of a netlist that are `x` in its twin with don't cares. Helper gates have no twins. */
function unknownsOver(
  netlist: Netlist,
  loose: Netlist,
  ticks: string[][],
): (values: Uint8Array, tick: number) => Uint8Array {
  if (loose === netlist) return (values) => values;
  const [simulator, inputs] = [new Simulator(loose), inputsOf(loose, ticks)];
  const named = new Map(loose.gates.map(({ name }, id) => [name, id]));
  const twins = netlist.gates.map(({ name }) => (/\$\d+$/.test(name) ? 0 : (named.get(name) ?? 0)));
  netlist.outputs.forEach(({ net }, k) => net >> 1 && (twins[net >> 1] ||= loose.outputs[k].net >> 1));
  return (values, tick) => {
    if (tick) simulator.clock();
    simulator.react(inputs[tick]);
    return values.map((level, id) => (simulator.values[twins[id]] === UNKNOWN ? UNKNOWN : level));
  };
}

/** Every wire in every tick. With `lax` it goes on as the gates do, whatever rule the run breaks. */
export const play = job(
  z.strictObject({ design: designReference, ticks, from: tickIndex, lax: z._default(z.boolean(), false) }),
  async ({ ticks: inputs, from, lax, ...parameters }, context): Promise<Playback> => {
    const design = await loadDesign(parameters.design, context);
    const { netlist } = design;
    requireModelled(design, 'simulated');
    if (inputs.length * netlist.gates.length > LIMITS.displayedValues) {
      throw unreadable(
        `${count(inputs.length, 'tick')} of this design pass the limit of ${count(LIMITS.displayedValues, 'wire value')} on display`,
      );
    }
    const [frames, frameOf] = [[] as Frame[], framer(netlist)];
    const withX = unknownsOver(netlist, replayed(design, parameters.design), inputs);
    const goesOn = lax || parameters.design.powerUp !== undefined;
    const stop = runDesign(design, inputsOf(netlist, inputs), goesOn && 'hardware', (values, tick, wires) => {
      const shown = withX(values, tick);
      if (tick >= from) frames.push(frameOf(shown, wires));
      context.progress(`tick ${tick + 1} of ${inputs.length}`);
    });
    return {
      frames,
      stop: stop && { diagnostic: describeStop(netlist, stop), cycle: stop.kind === 'stuck' ? stop.error.cycle : [] },
    };
  },
);

/**
 * Runs on from the tick `from`, for `most` ticks or up to a breakpoint: through the given ticks, and then with the
 * `held` inputs or with random ones. Returns the inputs up to where it stopped.
 */
export const advance = job(
  z.strictObject({
    design: designReference,
    ticks,
    from: tickIndex,
    most: z.int().check(z.positive(), z.lte(100_000)),
    held: z.array(z.string()),
    seed: z.optional(z.int()),
    breakpoints,
  }),
  async (
    { ticks: given, from, most, held, seed, ...parameters },
    context,
  ): Promise<{ ticks: string[][]; hit?: Diagnostic }> => {
    const design = await loadDesign(parameters.design, context);
    requireModelled(design, 'simulated');
    const netlist = withBreakpoints(design.netlist, design.path, parameters.breakpoints);
    const end = Math.min(from + most, Math.max(from + 1, Math.floor(LIMITS.displayedValues / netlist.gates.length)));
    const read = tickReader(netlist.inputs);
    const feed = (): Feed => {
      const known = listFeed(given.map(read).values());
      const onwards =
        seed === undefined
          ? listFeed(Array.from({ length: end }, () => read(held)).values())
          : randomFeed(netlist, seed, end);
      let tick = -1;
      return (simulator, again) =>
        (again ? tick : ++tick) < end && (tick < given.length ? known : onwards)(simulator, again);
    };
    const runner = new FastRunner({ ...design, netlist }, false, []);
    const [recordTick, inputs] = [tickRecorder(netlist), [] as string[][]];
    const stop = runner.run(feed, (tick) => inputs.push(given[tick] ?? recordTick(runner.simulator).inputs), from);
    return {
      ticks: inputs,
      hit: stop?.kind === 'check' && stop.check.kind === 'break' ? describeStop(netlist, stop) : undefined,
    };
  },
);

/** The inputs of each run of a trace file. */
export const readTrace = job(
  z.strictObject({ design: designReference, ...stimulusParameters }),
  async (parameters, context) => {
    const stimulus = readStimulus(parameters, (await loadDesign(parameters.design, context)).netlist, context);
    return { runs: runsOf(stimulus), startHigh: stimulus.startHigh, warnings: stimulus.warnings ?? [] };
  },
);

/** A value change dump by itself, to be looked at. */
export const readDump = job(z.strictObject({ file: z.string() }), ({ file }, { files }) =>
  readVcd(files.read(file, LIMITS.dataBytes)),
);

/** The same, for the window. */
export const readWaves = job(readDump.parameters, async (parameters, context) =>
  packDump(await readDump.run(parameters, context)),
);
