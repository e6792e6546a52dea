/** Long runs, on compiled code and in bounded memory. */
import type { Design } from '../netlist/design';
import { negate, type Literal } from '../netlist/literal';
import type { Check, Netlist } from '../netlist/netlist';
import { CompiledSimulator, STREAM_GROUPS } from './compiled/compiled-simulator';
import { RandomInputs } from './random-inputs';
import { activeChecks, failedCheck, runDesign, violatedRelation, type Inputs, type Stop } from './run';
import type { Wires } from './simulator';

/** Sets the inputs of the next tick, or returns false at the end. With `again`, those of the same tick anew, if it can. */
export type Feed = (simulator: CompiledSimulator, again: boolean) => boolean;

/** How often random inputs are drawn for a tick, where only trying tells whether they meet a constraint. */
const MOST_DRAWS = 4096;

/** Whether any of the located wires is 1, as a bit for each stream of a group. */
export function anyOf(
  { cells }: CompiledSimulator,
  wires: { cells: Int32Array; flips: Int32Array },
  group = 0,
): number {
  let any = 0;
  for (let k = 0; k < wires.cells.length; k++) any |= cells[wires.cells[k] + group] ^ wires.flips[k];
  return any;
}

export class FastRunner {
  readonly simulator: CompiledSimulator;
  private readonly checks: Check[];
  private readonly alarms: { cells: Int32Array; flips: Int32Array };

  constructor(
    private readonly design: Design,
    private readonly lax: boolean,
    watched: Literal[],
  ) {
    const { netlist } = design;
    this.checks = activeChecks(netlist, lax);
    const alarms = [
      ...this.checks.map(({ net }) => net),
      ...(lax ? [] : netlist.constraints.map(({ net }) => negate(net))),
    ];
    this.simulator = new CompiledSimulator(netlist, [...alarms, ...netlist.outputs.map(({ net }) => net), ...watched]);
    this.alarms = this.simulator.locate(alarms);
  }

  /** One run from reset. `feed` starts it over each time that it is called, since a stuck run is explained on a replay. Breakpoints count from the tick `breaksFrom`. */
  run(feed: () => Feed, visit: (tick: number, wires: Wires) => void, breaksFrom = 0): Stop | undefined {
    const { simulator, alarms, lax } = this;
    const { netlist } = this.design;
    simulator.reset();
    const next = feed();
    for (let tick = 0; next(simulator, false); tick++) {
      let settles = simulator.react();
      if (settles && !anyOf(simulator, alarms)) {
        visit(tick, simulator);
        simulator.clock();
        continue;
      }
      let violated = lax ? undefined : violatedRelation(netlist, simulator);
      for (let draws = 0; violated && draws < MOST_DRAWS && next(simulator, true); draws++) {
        settles = simulator.react();
        violated = violatedRelation(netlist, simulator);
      }
      // Compiled code does not keep which wires are ⊥.
      if (!violated && !settles)
        return runDesign(
          this.design,
          this.replay(feed(), tick + 1),
          'hardware',
          (_values, at, wires) => at === tick && visit(tick, wires),
        );
      visit(tick, simulator);
      const cause = violated ?? failedCheck(this.checks, simulator);
      if (cause && (tick >= breaksFrom || cause.kind !== 'check' || cause.check.kind !== 'break'))
        return { ...cause, tick };
      simulator.clock();
    }
    return undefined;
  }

  private replay(next: Feed, ticks: number): Inputs[] {
    const { simulator } = this;
    return Array.from(
      { length: ticks },
      () => (next(simulator, false), simulator.netlist.inputs.map(({ net }) => simulator.read(net))),
    );
  }
}

export function listFeed(ticks: Iterator<Inputs>): Feed {
  return (simulator, again) => {
    const next = again ? undefined : ticks.next();
    if (!next || next.done) return false;
    for (let input = 0; input < next.value.length; input++) simulator.setInput(input, next.value[input]);
    return true;
  };
}

export function randomFeed(netlist: Netlist, seed: number, ticks: number): Feed {
  const random = new RandomInputs(netlist, seed);
  const hasWords = netlist.inputs.some(({ type }) => type);
  return (simulator, again) => {
    if (!again && ticks-- <= 0) return false;
    random.draw();
    const { cells, inputCells } = simulator;
    if (hasWords) for (let k = 0; k < inputCells.length; k++) simulator.setInput(k, random.value(k, 0));
    else for (let k = 0; k < inputCells.length; k++) cells[inputCells[k]] = -(random.bits[k] & 1);
    return true;
  };
}

/** 128 random runs at once, of an acyclic netlist without data. A run that violates a constraint drops out. */
export class RandomStreams {
  readonly simulator: CompiledSimulator;
  /** For each group, the streams that are still in. */
  readonly alive = new Int32Array(STREAM_GROUPS);
  private readonly violations: { cells: Int32Array; flips: Int32Array };

  constructor(
    private readonly netlist: Netlist,
    watched: Literal[],
    private readonly leans = false,
  ) {
    const violations = netlist.constraints.map(({ net }) => negate(net));
    this.simulator = new CompiledSimulator(netlist, [...violations, ...watched], STREAM_GROUPS);
    this.violations = this.simulator.locate(violations);
  }

  /** Runs from reset until `visit` returns true. */
  run(seed: number, ticks: number, visit: (tick: number) => boolean): void {
    const { simulator, alive } = this;
    const { cells, inputCells } = simulator;
    const groups = Array.from(alive, (_, group) => this.inputs(seed, group));
    simulator.reset();
    alive.fill(-1);
    for (let tick = 0; tick < ticks; tick++) {
      for (let group = 0; group < groups.length; group++) {
        const random = groups[group];
        random.draw();
        for (let k = 0; k < inputCells.length; k++) cells[inputCells[k] + group] = random.bits[k];
      }
      simulator.react();
      for (let group = 0; group < groups.length; group++) alive[group] &= ~anyOf(simulator, this.violations, group);
      if (visit(tick)) return;
      simulator.clock();
    }
  }

  /** The inputs that were 1 in each tick of one stream. */
  *ticksOf(seed: number, stream: number, ticks: number): Generator<string[]> {
    const random = this.inputs(seed, stream >> 5);
    while (ticks-- > 0) {
      random.draw();
      yield this.netlist.inputs.flatMap(({ name }, k) => (random.value(k, stream & 31) ? [name] : []));
    }
  }

  private inputs(seed: number, group: number): RandomInputs {
    return new RandomInputs(this.netlist, seed + Math.imul(group, 0x632be5ab), this.leans);
  }
}

/** The lowest stream in a group's word that is not 0. */
export const firstStream = (word: number, group: number): number => 32 * group + 31 - Math.clz32(word & -word);
