/**
 * Berry's circuit rules ("The Constructive Semantics of Pure Esterel", chapters 11 to 13).
 *
 * Reincarnation: a statement with state of its own within a tick (a parallel's synchroniser, a trap's kill wire, a
 * local signal, a counter) is built twice if a loop could restart it in the tick in which it ends: a surface copy
 * that only starts, and a full copy that only resumes. The copies share their registers. Everything else is built
 * once, so most programs keep a circuit linear in their text. A loop whose steps have an order in a tick (assignments,
 * or any under the sequential semantics) is built twice as a whole; see `history.ts`.
 */
import { FALSE, negate, nodeOf, type Literal } from '../netlist/literal';
import type { Completions } from './completion';
import { DataRules } from './data-rules';
import { History, type Stretch } from './history';
import {
  kernelsIn,
  partsOf,
  PAUSE,
  TERMINATE,
  type Guard,
  type Kernel,
  type KernelOf,
  type Program,
  type Semantics,
  type Signal,
  type Site,
} from './kernel';
import { incarnate, throughPorts } from './signal-rules';
import { TestRules } from './test-rules';
import { Visibility, type Fork } from './visibility';
import { Wiring, type Control, type Counter } from './wiring';

export interface CircuitOptions {
  semantics?: Semantics;
  /** Whether each module instance keeps its ports, for modular export. */
  keepsPorts?: boolean;
}

/** The wire for each completion code that a statement can give. */
type Codes = Map<number, Literal>;
type Register = ReturnType<Wiring['register']>;

const only = (code: number, wire: Literal): Codes => new Map([[code, wire]]);

function take(codes: Codes, code: number): Literal {
  const wire = codes.get(code) ?? FALSE;
  codes.delete(code);
  return wire;
}

function codeWord(code: number): string {
  return code === TERMINATE ? 'done' : code === PAUSE ? 'paused' : 'exit';
}

function hasTickState(statement: Kernel): boolean {
  if (statement.kind === 'abort') return statement.cases.some(({ guard }) => guard.count > 1);
  return ['parallel', 'trap', 'signal', 'repeat', 'automaton'].includes(statement.kind);
}

export class CircuitRules {
  /** The `go` wires, which are kept through sweeping so that a simulation can show what ran. */
  readonly observed: number[] = [];
  private readonly pauses = new Map<Kernel, Register>();
  private readonly selections = new Map<Kernel, Literal>();
  private readonly previous = new Map<Signal, Register>();

  private readonly assigns = new Map<Kernel, boolean>();
  readonly wiring: Wiring;
  readonly data: DataRules;
  readonly visibility?: Visibility;
  private readonly tests: TestRules;

  constructor(
    program: Program,
    private readonly completions: Completions,
    private readonly options: CircuitOptions,
  ) {
    const isSequential = options.semantics === 'sequential';
    this.wiring = new Wiring(new History(isSequential || program.hasVariables));
    this.data = new DataRules(this.wiring);
    if (isSequential) {
      const unemitted = kernelsIn(program.body).flatMap((statement) =>
        statement.kind === 'unemit' ? [statement.signal] : [],
      );
      this.visibility = new Visibility(this.wiring, new Set(unemitted));
    }
    this.tests = new TestRules(this.wiring, this.data, this.visibility);
  }

  /** Berry's SEL: whether the statement holds control from the last tick. */
  selection(statement: Kernel): Literal {
    const known = this.selections.get(statement);
    if (known !== undefined) return known;
    const { gates, table } = this.wiring;
    const { site } = statement;
    let wire: Literal;
    if (statement.kind === 'pause' || statement.kind === 'halt') wire = this.pauseRegister(statement).value;
    else {
      const parts = this.completions.liveParts(statement).map((part) => this.selection(part));
      wire = gates.or({ name: `${site.name}_select`, origin: table.of(site, 'select') }, parts);
      if (statement.kind === 'instance' && this.options.keepsPorts && wire !== FALSE)
        wire = gates.add(
          'buffer',
          { name: `${statement.module.name}selected`, origin: table.of(statement.module, 'outport') },
          [wire],
        );
    }
    this.selections.set(statement, wire);
    return wire;
  }

  build(statement: Kernel | undefined, control: Control): Codes {
    if (!statement) return only(TERMINATE, control.go);
    const resumes = !control.isSurface && this.selection(statement) !== FALSE;
    if (control.go === FALSE && !resumes) return new Map();
    if (!resumes || !control.mayRestart || !hasTickState(statement)) return this.apply(statement, control);
    const depth = this.apply(statement, { ...control, go: FALSE, mayRestart: false });
    return this.merge(statement.site, [depth, this.surface(statement, control, control.go)]);
  }

  /** A copy that only starts. */
  private surface(statement: Kernel, control: Control, go: Literal): Codes {
    const { suffix } = this.wiring;
    this.wiring.suffix = '_new';
    const codes = this.build(statement, { ...control, go, resume: FALSE, suspend: FALSE, isSurface: true });
    this.wiring.suffix = suffix;
    return codes;
  }

  /** Builds one of the two copies of what a loop or an automaton runs again. */
  private incarnation(loop: Kernel, isSurface: boolean, build: () => Codes): Codes {
    const { history } = this.wiring;
    const outer = history.incarnation;
    history.incarnation = { loop, isSurface, outer };
    const codes = build();
    history.incarnation = outer;
    return codes;
  }

  /** Whether it matters what comes before what in a tick. */
  private isOrdered(statement: Kernel): boolean {
    if (this.visibility || !this.wiring.history.isKept) return this.wiring.history.isKept;
    const known =
      this.assigns.get(statement) ??
      (['assign', 'call', 'finish'].includes(statement.kind) ||
        partsOf(statement).some((part) => this.isOrdered(part)));
    this.assigns.set(statement, known);
    return known;
  }

  private apply(statement: Kernel, outer: Control): Codes {
    if (statement.kind === 'sequence') return this.sequence(statement, outer);
    const { wiring } = this;
    const go = wiring.mark(wiring.label(statement.site, 'go'), outer.go);
    const control = { ...outer, go };
    this.observed.push(nodeOf(go));
    switch (statement.kind) {
      case 'nothing':
        return only(TERMINATE, go);
      case 'emit':
      case 'unemit':
        return only(TERMINATE, this.emit(statement, go));
      case 'assign':
        return only(TERMINATE, this.data.assign(statement, go));
      case 'call':
        return only(TERMINATE, this.data.call(statement, go));
      case 'start':
      case 'finish':
        return only(TERMINATE, this.data.task(statement, go));
      case 'automaton':
        return this.automaton(statement, control);
      case 'exit':
        return only(statement.trap.code, go);
      case 'pause':
      case 'halt':
        return this.pause(statement, control);
      case 'parallel':
        return this.parallel(statement, control);
      case 'loop':
      case 'repeat':
        return this.loop(statement, control);
      case 'present':
        return this.present(statement, control);
      case 'abort':
        return this.abort(statement, control);
      case 'suspend':
        return this.suspend(statement, control);
      case 'trap':
        return this.trap(statement, control);
      case 'signal':
        return this.signal(statement, control);
      case 'instance':
        return this.instance(statement, control);
    }
  }

  private merge(site: Site, alternatives: Codes[]): Codes {
    const terms = new Map<number, Literal[]>();
    for (const [code, wire] of alternatives.flatMap((codes) => [...codes])) {
      if (wire !== FALSE && !terms.get(code)?.push(wire)) terms.set(code, [wire]);
    }
    const { wiring } = this;
    return new Map(
      [...terms].map(([code, wires]) => [
        code,
        wiring.either(wiring.label(site, 'join', undefined, codeWord(code)), wires),
      ]),
    );
  }

  private pauseRegister(statement: Kernel): Register {
    const register = this.pauses.get(statement) ?? this.wiring.register(statement.site, 'pause', 'reg');
    this.pauses.set(statement, register);
    return register;
  }

  /** RES and SEL: the statement is resumed in this tick. */
  private resumed(statement: Kernel, selection: Literal, control: Control): Literal {
    if (control.isSurface || selection === FALSE) return FALSE;
    const operands = selection === control.selected ? [control.resume] : [control.resume, selection];
    return operands.includes(FALSE)
      ? FALSE
      : this.wiring.gates.add('and', this.wiring.label(statement.site, 'resume'), operands);
  }

  private pause(statement: KernelOf<'nothing' | 'pause' | 'halt'>, control: Control): Codes {
    const { wiring } = this;
    const { site } = statement;
    const register = this.pauseRegister(statement);
    const resumed = this.resumed(statement, register.value, control);
    const isHalt = statement.kind === 'halt';
    const pauses = wiring.either(wiring.label(site, 'pause', undefined, 'waits'), [
      control.go,
      isHalt ? resumed : FALSE,
    ]);
    register.set(wiring.survivor(wiring.label(site, 'pause', undefined, 'set'), pauses, register.value, control));
    for (const task of statement.tasks ?? []) this.data.awaitTask(task, control, resumed, register.value);
    return only(PAUSE, pauses).set(TERMINATE, isHalt ? FALSE : resumed);
  }

  private sequence(statement: KernelOf<'sequence' | 'parallel'>, control: Control): Codes {
    let { go, mayRestart } = control;
    const results = this.completions.liveParts(statement).map((part) => {
      const codes = this.build(part, { ...control, go, mayRestart });
      go = take(codes, TERMINATE);
      mayRestart &&= this.completions.atStart(part).has(TERMINATE);
      return codes;
    });
    return this.merge(statement.site, [...results, only(TERMINATE, go)]);
  }

  /** The synchroniser gives the highest code of the threads, once each has given one or has ended earlier. */
  private parallel(statement: KernelOf<'sequence' | 'parallel'>, control: Control): Codes {
    const { wiring } = this;
    const { gates, history } = wiring;
    const { site, parts } = statement;
    const label = (word: string) => wiring.label(site, 'join', undefined, word);
    const fork: Fork = { threads: [], wanted: [] };
    const buildThreads = (): Codes[] =>
      parts.map((part) => {
        const stretch: Stretch = { first: history.serial, end: 0 };
        fork.threads.push(stretch);
        const codes = this.build(part, control);
        stretch.end = history.serial;
        return codes;
      });
    const threads = this.visibility?.inFork(fork, buildThreads) ?? buildThreads();
    const atMost = parts.map((part, k) =>
      control.isSurface || !this.completions.ever(part).has(TERMINATE)
        ? FALSE
        : gates.and(label(`ended${k + 1}`), [this.selection(statement), negate(this.selection(part))]),
    );
    const result: Codes = new Map();
    for (const code of [...new Set(threads.flatMap((codes) => [...codes.keys()]))].sort((a, b) => a - b)) {
      const word = codeWord(code);
      const wires = threads.map((codes) => codes.get(code) ?? FALSE);
      wires.forEach((wire, k) => (atMost[k] = gates.or(label(`${word}${k + 1}`), [atMost[k], wire])));
      let wire = gates.and(label(word), [gates.or(label(`any_${word}`), wires), ...atMost]);
      if (code === TERMINATE) wire = gates.mark(wiring.label(site, 'done', undefined, 'joined'), wire);
      else if (history.isKept) wire = gates.mark(label(word), wire);
      if (history.isKept && wire !== FALSE) {
        const startsOnly = this.startsOnly(statement, control);
        const joined = threads.map((codes, k) => {
          const ends = [...codes].flatMap(([own, end]) => (own <= code && end !== FALSE ? [end] : []));
          return {
            ...fork.threads[k],
            ends: ends.map((end) => history.edge(end)),
            point: history.merged(ends, startsOnly),
          };
        });
        history.add(wire, { kind: 'join', entry: history.merged([control.go], startsOnly), threads: joined });
      }
      result.set(code, wire);
    }
    return result;
  }

  private startsOnly(statement: Kernel, control: Control): boolean {
    return control.isSurface || this.selection(statement) === FALSE;
  }

  private loop(statement: KernelOf<'loop' | 'repeat'>, outer: Control): Codes {
    const { site, body } = statement;
    if (!this.completions.liveParts(statement).length) return only(TERMINATE, outer.go);
    if (statement.kind === 'loop' || !statement.countBy || outer.go === FALSE)
      return this.turns(statement, body, outer);
    const { go, isPositive } = this.data.startCount(site, statement.countBy, outer.go);
    if (statement.positive) return this.turns(statement, body, { ...outer, go });
    const { then, otherwise } = this.tests.split(site, statement.countBy.span, go, isPositive());
    return this.merge(site, [this.turns(statement, body, { ...outer, go: then }), only(TERMINATE, otherwise)]);
  }

  private turns(statement: KernelOf<'loop' | 'repeat'>, body: Kernel, control: Control): Codes {
    const { wiring } = this;
    const { site } = statement;
    if (control.isSurface || !this.completions.ever(body).has(TERMINATE))
      return this.incarnation(statement, true, () => this.build(body, control));
    const isOrdered = this.isOrdered(body);
    const go = wiring.gates.add('or', wiring.label(site, 'go', undefined, 'turn'), [control.go]);
    if (!isOrdered) wiring.history.merge(go, [control.go], false);
    let codes = this.incarnation(statement, false, () =>
      this.build(body, isOrdered ? { ...control, go: FALSE, mayRestart: false } : { ...control, go, mayRestart: true }),
    );
    const ended = wiring.mark(wiring.label(site, 'done', undefined, 'ended'), take(codes, TERMINATE));
    const counter =
      statement.kind === 'repeat' ? this.counter(site, { ...statement, span: site.head }, ended, control) : undefined;
    const again = counter?.more ?? ended;
    wiring.gates.connect(go, again);
    if (isOrdered) {
      wiring.history.merge(go, [control.go, again]);
      codes = this.merge(site, [codes, this.incarnation(statement, true, () => this.surface(body, control, go))]);
    }
    counter?.close(codes.get(PAUSE) ?? FALSE);
    return counter ? codes.set(TERMINATE, counter.last) : codes;
  }

  private counter(
    site: Site,
    { count, countBy, span }: Pick<Guard, 'count' | 'countBy' | 'span'>,
    occurs: Literal,
    control: Control,
  ): Counter {
    const { wiring } = this;
    const counter = countBy
      ? this.data.countDown(site, countBy, occurs)
      : wiring.counter(site, span, occurs === FALSE ? 1 : count, occurs, control);
    for (const wire of [counter.last, counter.more]) wiring.history.follow(wire, occurs);
    return counter;
  }

  /** Each state is built once to resume and once to start, so one tick may leave it and enter it again. */
  private automaton(statement: KernelOf<'automaton'>, control: Control): Codes {
    const { wiring } = this;
    const { gates } = wiring;
    const { order } = this.completions.entryOrder(statement);
    const entries = new Map(order.map(({ trap }): [number, Literal[]] => [trap.code, []]));
    entries.get(statement.states[0].trap.code)?.push(control.go);
    const results: Codes[] = [];
    const add = ({ site, body }: (typeof order)[number], codes: Codes, own: Control): void => {
      for (const code of codes.keys()) entries.get(code)?.push(take(codes, code));
      const label = wiring.label(site, 'state', undefined, 'stays');
      const stays = wiring.survivor(
        label,
        codes.get(PAUSE) ?? FALSE,
        own.isSurface ? FALSE : this.selection(body),
        own,
      );
      this.observed.push(nodeOf(gates.mark(label, stays)));
      results.push(codes);
    };
    const resuming = { ...control, go: FALSE, mayRestart: false };
    for (const state of order)
      add(
        state,
        this.incarnation(statement, false, () => this.build(state.body, resuming)),
        resuming,
      );
    for (const state of order) {
      const from = entries.get(state.trap.code) ?? [];
      const go = wiring.either(wiring.label(state.site, 'go', undefined, 'enter'), from);
      add(
        state,
        this.incarnation(statement, true, () => this.surface(state.body, control, go)),
        { ...control, isSurface: true },
      );
    }
    return this.merge(statement.site, results);
  }

  private emit(statement: KernelOf<'emit' | 'unemit'>, start: Literal): Literal {
    const { wiring } = this;
    const { site, signal, value } = statement;
    const { values, go } = this.data.evaluate(site, value ? [value] : [], start);
    const wire = wiring.gates.mark(wiring.label(site, statement.kind === 'emit' ? 'emit' : 'done'), go);
    if (statement.kind === 'emit') wiring.wiresOf(signal).emit(wire, values.at(0) ?? FALSE, site);
    this.visibility?.step(statement, wire, go);
    return this.visibility ? wire : go;
  }

  private instance({ body, module, formals }: KernelOf<'instance'>, control: Control): Codes {
    if (!this.options.keepsPorts) return this.build(body, control);
    const { wiring } = this;
    const inner = { ...control, selected: FALSE };
    const holds = this.selection(body) !== FALSE;
    const wires = [
      control.go !== FALSE && 'go',
      ...(holds && !control.isSurface ? (['resume', 'suspend'] as const) : []),
      holds && 'kill',
    ] as const;
    for (const name of wires) if (name) inner[name] = wiring.port('inport', module, name, control[name]);
    // Under the sequential semantics what a test sees depends on where the module runs, so signals cross as they are.
    const given = [...(this.visibility ? [] : formals)].map(([signal, formal]) => {
      const outer = wiring.wiresOf(signal);
      return { signal, outer, own: throughPorts(wiring, signal, outer, module, formal) };
    });
    for (const { signal, own } of given) wiring.signals.set(signal, own);
    const codes = this.build(body, inner);
    for (const { signal, outer, own } of given) {
      own.close();
      wiring.signals.set(signal, outer);
    }
    return new Map(
      [...codes].map(([code, wire]) => [
        code,
        wire === FALSE ? FALSE : wiring.port('outport', module, codeWord(code), wire),
      ]),
    );
  }

  private present({ site, cases, otherwise }: KernelOf<'present'>, control: Control): Codes {
    let { go } = control;
    const results = cases.map(({ guard, body }) => {
      const wires = this.tests.fork(site, guard, go);
      go = wires.otherwise;
      return this.build(body, { ...control, go: wires.then });
    });
    return this.merge(site, [...results, this.build(otherwise, { ...control, go })]);
  }

  private abort(statement: KernelOf<'abort'>, control: Control): Codes {
    const { wiring } = this;
    const { site, body } = statement;
    const selected = this.selection(body);
    let { go } = control;
    let resume = this.resumed(statement, selected, control);
    const cases = this.completions.liveCases(statement);
    for (const { guard } of cases) if (guard.countBy) go = this.data.startCount(site, guard.countBy, go).go;
    const counters: Counter[] = [];
    const handlers = cases.map(({ guard, body: handler }) => {
      const atStart = this.tests.fork(site, guard, guard.immediate ? go : FALSE, 'now_');
      if (guard.immediate) go = atStart.otherwise;
      const later = this.tests.fork(site, guard, resume);
      const counter = this.counter(site, guard, later.then, control);
      counters.push(counter);
      resume = wiring.gates.or(wiring.label(site, 'else', guard.span, 'goes_on'), [later.otherwise, counter.more]);
      const fires = wiring.either(wiring.label(site, 'then', guard.span, 'fires'), [atStart.then, counter.last]);
      return this.build(handler, { ...control, go: fires, mayRestart: control.mayRestart && guard.immediate });
    });
    const codes = this.build(body, { ...control, go, resume, selected });
    for (const counter of counters) counter.close(codes.get(PAUSE) ?? FALSE);
    return this.merge(site, [codes, ...handlers]);
  }

  private suspend(statement: KernelOf<'suspend'>, control: Control): Codes {
    const { site, body, guard } = statement;
    const selected = this.selection(body);
    const { then, otherwise } = this.tests.fork(site, guard, this.resumed(statement, selected, control));
    const suspend = this.wiring.gates.or(this.wiring.label(site, 'suspend'), [control.suspend, then]);
    return this.merge(site, [
      this.build(body, { ...control, resume: otherwise, suspend, selected }),
      only(PAUSE, then),
    ]);
  }

  private trap(statement: KernelOf<'trap'>, control: Control): Codes {
    const { wiring } = this;
    const { history } = wiring;
    const { site, body, trap, handler } = statement;
    if (!this.completions.ever(body).has(trap.code)) return this.build(body, control);
    const kill = wiring.gates.add('or', wiring.label(site, 'kill'), [control.kill]);
    const first = history.serial;
    const codes = this.build(body, { ...control, kill });
    const exited = wiring.mark(wiring.label(site, 'exit', undefined, 'exited'), take(codes, trap.code));
    wiring.gates.connect(kill, exited);
    if (this.visibility && exited !== FALSE) {
      const stretch = { first, end: history.serial };
      const entry = history.merged([control.go], this.startsOnly(body, control));
      history.add(exited, { kind: 'exit', entry, body: stretch, from: history.at(exited) });
      const ended = codes.get(TERMINATE) ?? FALSE;
      const marked = wiring.gates.mark(wiring.label(site, 'done'), ended);
      if (marked !== FALSE) codes.set(TERMINATE, history.step(marked, ended, statement, statement).wire);
    }
    return this.merge(site, [codes, this.build(handler, { ...control, go: exited })]);
  }

  /** `pre` of a local signal is 0 in the first tick of its scope, and skips the ticks in which the scope is suspended. */
  private signal({ site, signals, body }: KernelOf<'signal'>, control: Control): Codes {
    const { wiring, previous } = this;
    const { values, go } = this.data.evaluate(
      site,
      signals.flatMap(({ initial }) => initial ?? []),
      control.go,
    );
    const resumes = !this.startsOnly(body, control);
    const incarnations = signals.map((signal) => {
      const pre = (): Literal => {
        if (control.isSurface) return FALSE;
        const register = previous.get(signal) ?? wiring.register(signal.site, 'pre', 'pre');
        previous.set(signal, register);
        return register.value;
      };
      const wires = incarnate(wiring, signal, {
        go: control.go,
        resumes,
        initial: (signal.initial && values.shift()) ?? FALSE,
        pre,
      });
      wiring.signals.set(signal, wires);
      if (signal.kind === 'local') this.visibility?.declare(signal, wires, FALSE);
      return wires;
    });
    const codes = this.build(body, { ...control, go });
    for (const wires of incarnations) wires.close();
    // The full copy is always built first, so by now it is known whether anything reads the register.
    for (const signal of signals) {
      const register = previous.get(signal);
      if (!register) continue;
      const label = (word: string) => wiring.label(signal.site, 'pre', undefined, word);
      const lasts = wiring.gates.and(label('lasts'), [codes.get(PAUSE) ?? FALSE, wiring.wiresOf(signal).status()]);
      register.set(wiring.survivor(label('pre_set'), lasts, register.value, control));
    }
    return codes;
  }
}
