/** Which goals runs reach, and runs for those that they do not: first at random, then from the proof engines. */
import type { Aig } from '../netlist/aig';
import { bitLevel } from '../netlist/bit-level';
import type { Design, Goal } from '../netlist/design';
import { hardwareOf } from '../netlist/hardware';
import { FALSE, literalOf, negate, negateIf, translate, type Literal } from '../netlist/literal';
import { registersOf, type Gate, type Netlist } from '../netlist/netlist';
import { isCyclic } from '../netlist/schedule';
import { readableTicks, tickReader } from '../netlist/ticks';
import { Failure } from '../source/diagnostic';
import { embed } from '../verify/embed';
import { ticksOf } from '../verify/equivalence';
import { decide, type Decision, type ProofOptions } from '../verify/portfolio/decide';
import { ProblemBuilder } from '../verify/problem';
import { STREAM_GROUPS } from './compiled/compiled-simulator';
import { FastRunner, firstStream, listFeed, randomFeed, RandomStreams } from './fast-run';
import { tickRecorder } from './recorder';
import { activeChecks } from './run';

export type GoalStatus = 'covered' | 'generated' | 'unreachable' | 'open';

export interface CoveredGoal extends Goal {
  status: GoalStatus;
  /** Where it is first reached: a run among those given, or among those generated, and a tick of it, both from 0. */
  run?: number;
  tick?: number;
}

const RANDOM_TICKS = 300;
/** Random search ends after this many rounds in a row that find nothing. */
const IDLE_ROUNDS = 3;
/** Up to this many goals go straight to the engines, whose traces are short and have no needless inputs. */
const FEW_GOALS = 60;

/** A netlist has no statements: its outputs should be 1, and its registers should change. */
function netlistGoals(netlist: Netlist): [Goal, Literal][] {
  const placed = (kind: Goal['kind'], text: string, origin?: number): Goal => {
    const { span, instance = 0 } = netlist.origins[origin ?? -1] ?? {};
    return {
      kind,
      text,
      span,
      instance: netlist.instances[instance]?.path ?? '',
      origins: origin === undefined ? [] : [origin],
    };
  };
  return [
    ...registersOf(netlist).map((id): [Goal, Literal] => {
      const { name, initial = 0, origins } = netlist.gates[id];
      return [placed('state', `${name} = ${1 - initial}`, origins[0]), negateIf(literalOf(id), initial === 1)];
    }),
    ...netlist.outputs.map(({ name, net, origin }): [Goal, Literal] => [placed('emission', name, origin), net]),
  ];
}

export class Coverage {
  readonly goals: CoveredGoal[];
  readonly generated: string[][][] = [];
  /** Whether the open goals are known to lie at or behind a failing check. */
  isBlocked = false;
  /** The design with a net for each goal. */
  private readonly netlist: Netlist;
  private readonly nets: Literal[];
  private readonly runner: FastRunner;

  constructor(
    design: Design,
    private readonly lax: boolean,
  ) {
    const gates: Gate[] = [...design.netlist.gates];
    const gatesOf = new Map<number, Literal[]>();
    gates.forEach(({ origins }, id) =>
      origins.forEach((origin) => gatesOf.get(origin)?.push(literalOf(id)) ?? gatesOf.set(origin, [literalOf(id)])),
    );
    const netOf = ({ origins }: Goal): Literal => {
      const fanin = origins.flatMap((origin) => gatesOf.get(origin) ?? []).filter((net) => net !== FALSE);
      return fanin.length
        ? literalOf(gates.push({ kind: 'or', name: `(goal ${gates.length})`, fanin, origins: [] }) - 1)
        : FALSE;
    };
    const pairs = design.goals?.().map((goal): [Goal, Literal] => [goal, netOf(goal)]) ?? netlistGoals(design.netlist);
    this.goals = pairs.map(([goal, net]) => ({ ...goal, status: net === FALSE ? 'unreachable' : 'open' }));
    this.nets = pairs.map(([, net]) => net);
    this.netlist = { ...design.netlist, gates };
    this.runner = new FastRunner({ ...design, netlist: this.netlist }, lax, this.nets);
  }

  /** Marks what a run reaches before any error. Returns the error, and how many ticks it took to reach all that is new. */
  play(ticks: string[][], status: GoalStatus, run: number) {
    const { simulator } = this.runner;
    const inputs = ticks.map(tickReader(this.netlist.inputs));
    const reached = new Map<number, number>();
    let open = this.open();
    const stop = this.runner.run(
      () => listFeed(inputs.values()),
      (tick) => (open = open.filter((k) => !(simulator.read(this.nets[k]) === 1 && reached.set(k, tick)))),
    );
    let length = 0;
    for (const [k, tick] of reached) {
      if (tick === stop?.tick) continue;
      Object.assign(this.goals[k], { status, run, tick });
      length = Math.max(length, tick + 1);
    }
    return { stop, length };
  }

  /** The design must be constructive. */
  async generate(deadline: number, options: ProofOptions, progress: (open: number) => void): Promise<void> {
    await this.search(deadline, options, progress);
    // A later run often passes through all that an earlier, shorter one was for.
    for (const goal of this.goals) if (goal.status === 'generated') goal.status = 'open';
    for (const run of this.generated.splice(0).sort((a, b) => b.length - a.length)) this.keep(run);
  }

  private async search(deadline: number, { threads }: ProofOptions, progress: (open: number) => void): Promise<void> {
    const wires = this.inWires(true);
    const decideOn = (netlist: Netlist, badsOf: (goals: Literal[], aig: Aig) => Literal[]): Promise<Decision> => {
      const builder = new ProblemBuilder();
      const { map, constraint } = embed(
        builder,
        netlist,
        netlist.inputs.map(() => builder.input()),
      );
      const bads = badsOf(
        this.open().map((k) => translate(map, netlist.outputs[k].net)),
        builder.aig,
      );
      return decide(builder.finish(bads, constraint).problem, {
        seconds: (deadline - Date.now()) / 1000,
        threads,
        isThorough: bads.length > 1,
      });
    };
    if (!wires || this.open().length > FEW_GOALS) this.searchAtRandom(wires, deadline, progress);
    while (wires && this.open().length && Date.now() < deadline) {
      progress(this.open().length);
      const decision = await decideOn(wires, (goals, aig) => [aig.orAll(goals)]);
      if (decision.kind === 'safe') {
        // A goal is unreachable only if no failing check is all that keeps runs from it.
        const unchecked = activeChecks(this.netlist, this.lax).length ? this.inWires(false) : undefined;
        const { bads = [] } = unchecked ? await decideOn(unchecked, (goals) => goals) : {};
        this.open().forEach(
          (goal, k) => (!unchecked || bads[k] === 'safe') && (this.goals[goal].status = 'unreachable'),
        );
        this.isBlocked = this.open().length > 0;
      }
      if (decision.kind !== 'unsafe') return;
      if (
        !this.keep(
          ticksOf(
            decision.trace,
            wires.inputs.map(({ name }) => name),
            new Map(),
          ),
        )
      )
        throw new Error('a generated trace did not replay on the design');
    }
  }

  private open(): number[] {
    return this.goals.flatMap(({ status }, k) => (status === 'open' ? [k] : []));
  }

  /** Adds a run, cut after the last goal that it is the first to reach. Returns whether there is one. */
  private keep(ticks: string[][]): boolean {
    const { length } = this.play(ticks, 'generated', this.generated.length);
    if (length) this.generated.push(readableTicks(this.netlist.inputs, ticks.slice(0, length)));
    return length > 0;
  }

  /** With the goals for outputs, and if wanted no failing check as a constraint. Nothing if it needs data that has no gates. */
  private inWires(heedsChecks: boolean): Netlist | undefined {
    const { netlist } = this;
    const passes = (heedsChecks ? activeChecks(netlist, this.lax) : []).map(({ message, net }) => ({
      name: message,
      net: negate(net),
    }));
    const outputs = this.nets.map((net, k) => ({ name: `(goal ${k})`, net }));
    try {
      const wires = bitLevel(
        { ...netlist, outputs, constraints: [...netlist.constraints, ...passes], checks: undefined },
        'covered',
      );
      return isCyclic(wires.gates) ? hardwareOf(wires, 'covered') : wires;
    } catch (thrown) {
      if (thrown instanceof Failure) return undefined;
      throw thrown;
    }
  }

  private searchAtRandom(wires: Netlist | undefined, deadline: number, progress: (open: number) => void): void {
    const streams =
      wires &&
      new RandomStreams(
        wires,
        wires.outputs.map(({ net }) => net),
        true,
      );
    const located = streams?.simulator.locate(wires?.outputs.map(({ net }) => net) ?? []);
    const patience = streams ? IDLE_ROUNDS : 100 * IDLE_ROUNDS;
    for (let seed = 1, idle = 0; idle < patience && this.open().length && Date.now() < deadline; seed++) {
      progress(this.open().length);
      const runs = streams && located ? this.promising(streams, located, seed) : [this.randomRun(seed)];
      idle = runs.filter((ticks) => this.keep(ticks)).length ? 0 : idle + 1;
    }
  }

  /** The streams that are the first to reach an open goal, the longest first. */
  private promising(
    streams: RandomStreams,
    { cells, flips }: { cells: Int32Array; flips: Int32Array },
    seed: number,
  ): string[][][] {
    const lengths = new Map<number, number>();
    let open = this.open();
    streams.run(seed, RANDOM_TICKS, (tick) => {
      open = open.filter((k) => {
        for (let group = 0; group < STREAM_GROUPS; group++) {
          const reached = (streams.simulator.cells[cells[k] + group] ^ flips[k]) & streams.alive[group];
          if (reached) return !lengths.set(firstStream(reached, group), tick + 1);
        }
        return true;
      });
      return !open.length;
    });
    return [...lengths]
      .sort((a, b) => b[1] - a[1])
      .map(([stream, length]) => [...streams.ticksOf(seed, stream, length)]);
  }

  private randomRun(seed: number): string[][] {
    const [ticks, recordTick] = [[] as string[][], tickRecorder(this.netlist)];
    this.runner.run(
      () => randomFeed(this.netlist, seed, RANDOM_TICKS),
      (_tick, wires) => ticks.push(recordTick(wires).inputs),
    );
    return ticks;
  }
}
