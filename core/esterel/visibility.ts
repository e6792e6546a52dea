/**
 * Sequential constructiveness (Schulz-Rosengarten and others, §2.4): a test sees the emissions before it in its tick,
 * which come down the sequential environment Es, and those of concurrent threads, which come across by Ec.
 *
 * The paper blocks Es by control at every statement, to keep loops from closing cycles. Here loops are built twice, which
 * also cures their parallels, so Es is a plain OR of what comes before. It then has a value whenever Berry's wire has.
 * Only a signal that is unemitted needs to know which way control came.
 */
import type { Label } from '../netlist/builder';
import { FALSE, negate, TRUE, type Literal } from '../netlist/literal';
import type { Span } from '../source/source-file';
import { answering, isWithin, type Edge, type Incarnation, type Point, type StepPoint, type Stretch } from './history';
import type { Kernel, Signal, Site } from './kernel';
import type { SignalWires, Wiring } from './wiring';

/** One copy of a parallel, with its threads so far. */
export interface Fork {
  threads: Stretch[];
  /** The Ec wires that have been read, to be connected once all threads are built. */
  wanted: { life: Life; thread: number; wire: Literal }[];
}

/** One incarnation of a signal. */
export interface Life {
  signal: Signal;
  /** The first point at which it exists. */
  since: number;
  input: Literal;
  emissions: StepPoint[];
  before(point?: Point): Literal;
}

/** One copy of one signal's name in a test. */
export interface Reading {
  life: Life;
  site: Site;
  span: Span;
  point?: Point;
  incarnation?: Incarnation;
  threads: { fork: Fork; thread: number }[];
}

export function concurrentEmissions(life: Life, { threads }: Fork, thread: number): StepPoint[] {
  const all = { first: threads[0].first, end: threads[threads.length - 1].end };
  return life.emissions.filter((step) => isWithin(step, all) && !isWithin(step, threads[thread]));
}

export class Visibility {
  readonly readings: Reading[] = [];
  private readonly lives = new Map<SignalWires, Life>();
  private readonly open: Fork[] = [];

  constructor(
    private readonly wiring: Wiring,
    private readonly unemitted: Set<Signal>,
  ) {}

  declare(signal: Signal, wires: SignalWires, input: Literal): void {
    const since = this.wiring.history.serial;
    const life: Life = { signal, since, input, emissions: [], before: () => FALSE };
    life.before = answering(
      {
        atStart: () => input,
        needs: (point) =>
          point.kind === 'step'
            ? [point.from]
            : point.kind === 'exit'
              ? [this.unemitted.has(signal) ? point.entry : point.from]
              : edgesInto(point).map((edge) => edge.point),
        at: (point, earlier) => this.sequential(life, point, earlier),
      },
      since,
    );
    this.lives.set(wires, life);
  }

  /** An `emit` or a `weak unemit` on a wire of its own. */
  step(statement: Kernel & { signal: Signal }, wire: Literal, from: Literal): void {
    const life = this.lives.get(this.wiring.wiresOf(statement.signal));
    if (!life || wire === FALSE) return void this.wiring.history.follow(wire, from);
    const step = this.wiring.history.step(wire, from, statement, life, statement.kind === 'emit' ? TRUE : FALSE);
    if (statement.kind === 'emit') life.emissions.push(step);
  }

  /** The status that a test on the wire `at` sees; nothing for a trap's signal, which keeps Berry's meaning. */
  read(signal: Signal, site: Site, span: Span, at: Literal): Literal | undefined {
    const { gates, history } = this.wiring;
    const life = this.lives.get(this.wiring.wiresOf(signal));
    if (!life) return undefined;
    const threads = this.open.map((fork) => ({ fork, thread: fork.threads.length - 1 }));
    this.readings.push({ life, site, span, point: history.at(at), incarnation: history.incarnation, threads });
    const across = threads.map(({ fork, thread }) => {
      const known = fork.wanted.findLast((other) => other.life === life && other.thread === thread);
      const wire = known?.wire ?? gates.add('or', this.label(signal, 'concurrent'));
      if (!known) fork.wanted.push({ life, thread, wire });
      return wire;
    });
    return gates.or(this.label(signal, 'seen'), [life.before(history.at(at)), ...across]);
  }

  /** Builds the threads of a parallel by `build`, which adds each to the fork as it starts. */
  inFork<Result>(fork: Fork, build: () => Result): Result {
    this.open.push(fork);
    const result = build();
    this.open.pop();
    for (const { life, thread, wire } of fork.wanted)
      for (const emission of concurrentEmissions(life, fork, thread)) this.wiring.gates.connect(wire, emission.wire);
    return result;
  }

  private label({ site }: Signal, word: string): Label {
    return this.wiring.label(site, 'signal', undefined, word);
  }

  private sequential(life: Life, point: Point, earlier: (point?: Point) => Literal): Literal {
    const { gates } = this.wiring;
    const label = this.label(life.signal, 'before');
    const isUnemitted = this.unemitted.has(life.signal);
    if (point.kind === 'step') {
      if (point.subject !== life) return earlier(point.from);
      return isUnemitted ? (point.value ?? FALSE) : gates.or(label, [earlier(point.from), point.wire]);
    }
    if (point.kind === 'exit') {
      if (!isUnemitted) return earlier(point.from);
      // An exit passes on all that the trap's body emitted, whatever was unemitted there.
      const inside = life.emissions.filter((step) => isWithin(step, point.body));
      return gates.or(label, [earlier(point.entry), ...inside.map(({ wire }) => wire)]);
    }
    const edges = edgesInto(point);
    const values = edges.map((edge) => earlier(edge.point));
    if (point.kind === 'merge' && !point.isExhaustive) {
      if (!isUnemitted) return gates.or(label, [life.input, ...values]);
      const none = gates.and(label, [life.input, ...edges.map(({ wire }) => negate(wire))]);
      return gates.or(label, [none, ...edges.map(({ wire }, k) => gates.and(label, [wire, values[k]]))]);
    }
    if (!isUnemitted || values.every((value) => value === values[0])) return gates.or(label, values);
    return gates.or(
      label,
      edges.map(({ wire }, k) => gates.and(label, [wire, values[k]])),
    );
  }
}

export function edgesInto(point: Point & { kind: 'merge' | 'join' }): Edge[] {
  return point.kind === 'merge' ? point.from : point.threads.flatMap(({ ends }) => ends);
}
