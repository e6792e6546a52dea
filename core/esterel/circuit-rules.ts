/**
 * Berry's circuit rules ("The Constructive Semantics of Pure Esterel", chapters 11 to 13).
 *
 * Reincarnation: a statement with state of its own within a tick (a parallel's synchroniser, a trap's kill wire, a
 * local signal, a counter) is built twice if a loop could restart it in the tick in which it ends: a surface copy
 * that only starts, and a full copy that only resumes. The copies share their registers. Everything else is built
 * once, so most programs keep a circuit linear in their text.
 */
import {
  FALSE,
  isConstant,
  isNegated,
  literalOf,
  negate,
  negateIf,
  nodeOf,
  TRUE,
  type Literal,
} from '../netlist/literal';
import type { Completions } from './completion';
import { PAUSE, TERMINATE, type Guard, type Kernel, type KernelOf, type Signal, type Site } from './kernel';
import type { Control, Counter, Wiring } from './wiring';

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
  return ['parallel', 'trap', 'signal', 'repeat'].includes(statement.kind);
}

export class CircuitRules {
  /** The `go` wires, which are kept through sweeping so that a simulation can show what ran. */
  readonly observed: number[] = [];
  private readonly pauses = new Map<Kernel, Register>();
  private readonly selections = new Map<Kernel, Literal>();
  private readonly previous = new Map<Signal, Register>();

  constructor(
    private readonly wiring: Wiring,
    private readonly completions: Completions,
  ) {}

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
    this.wiring.suffix = '_new';
    const surface = this.build(statement, { ...control, resume: FALSE, suspend: FALSE, isSurface: true });
    this.wiring.suffix = '';
    return this.merge(statement.site, [depth, surface]);
  }

  private apply(statement: Kernel, outer: Control): Codes {
    if (statement.kind === 'sequence') return this.sequence(statement, outer);
    const { wiring } = this;
    const go = wiring.gates.mark(wiring.label(statement.site, 'go'), outer.go);
    const control = { ...outer, go };
    this.observed.push(nodeOf(go));
    switch (statement.kind) {
      case 'nothing':
        return only(TERMINATE, go);
      case 'emit':
        wiring.gates.connect(
          wiring.wiresOf(statement.signal).now,
          wiring.gates.mark(wiring.label(statement.site, 'emit'), go),
        );
        return only(TERMINATE, go);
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
        return this.build(statement.body, control);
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
        wiring.gates.or(wiring.label(site, 'join', undefined, codeWord(code)), wires),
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

  private pause(statement: Kernel, control: Control): Codes {
    const { wiring } = this;
    const { site } = statement;
    const register = this.pauseRegister(statement);
    const resumed = this.resumed(statement, register.value, control);
    const isHalt = statement.kind === 'halt';
    const pauses = wiring.gates.or(wiring.label(site, 'pause', undefined, 'waits'), [
      control.go,
      isHalt ? resumed : FALSE,
    ]);
    register.set(wiring.survivor(wiring.label(site, 'pause', undefined, 'set'), pauses, register.value, control));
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
    const { gates } = wiring;
    const { site, parts } = statement;
    const label = (word: string) => wiring.label(site, 'join', undefined, word);
    const threads = parts.map((part) => this.build(part, control));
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
      const wire = gates.and(label(word), [gates.or(label(`any_${word}`), wires), ...atMost]);
      result.set(code, code === TERMINATE ? gates.mark(wiring.label(site, 'done', undefined, 'joined'), wire) : wire);
    }
    return result;
  }

  private loop(statement: KernelOf<'loop' | 'repeat'>, control: Control): Codes {
    const { wiring } = this;
    const { site, body } = statement;
    if (!this.completions.liveParts(statement).length) return only(TERMINATE, control.go);
    if (control.isSurface || !this.completions.ever(body).has(TERMINATE)) return this.build(body, control);
    const go = wiring.gates.add('or', wiring.label(site, 'go', undefined, 'turn'), [control.go]);
    const codes = this.build(body, { ...control, go, mayRestart: true });
    const ended = wiring.gates.mark(wiring.label(site, 'done', undefined, 'ended'), take(codes, TERMINATE));
    if (statement.kind === 'loop') {
      wiring.gates.connect(go, ended);
      return codes;
    }
    const counter = wiring.counter(site, site.head, statement.count, ended, control);
    wiring.gates.connect(go, counter.more);
    counter.close(codes.get(PAUSE) ?? FALSE);
    return codes.set(TERMINATE, counter.last);
  }

  /** Splits a control wire by a test. */
  private fork(site: Site, guard: Guard, wire: Literal, prefix = ''): { then: Literal; otherwise: Literal } {
    if (wire === FALSE) return { then: FALSE, otherwise: FALSE };
    const { wiring } = this;
    const { gates } = wiring;
    const label = (role: 'test' | 'then' | 'else') => wiring.label(site, role, guard.span, prefix + role);
    const value = wiring.value(guard.test, label('test'));
    const holds = isConstant(value)
      ? value
      : negateIf(
          gates.mark(wiring.label(site, 'test', guard.span, 'reads'), literalOf(nodeOf(value))),
          isNegated(value),
        );
    return {
      then: gates.add('and', label('then'), [wire, holds]),
      otherwise: holds === TRUE ? FALSE : gates.add('and', label('else'), [wire, negate(holds)]),
    };
  }

  private present({ site, cases, otherwise }: KernelOf<'present'>, control: Control): Codes {
    let { go } = control;
    const results = cases.map(({ guard, body }) => {
      const wires = this.fork(site, guard, go);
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
    const counters: Counter[] = [];
    const handlers = this.completions.liveCases(statement).map(({ guard, body: handler }) => {
      const atStart = this.fork(site, guard, guard.immediate ? go : FALSE, 'now_');
      if (guard.immediate) go = atStart.otherwise;
      const later = this.fork(site, guard, resume);
      const counter = wiring.counter(site, guard.span, later.then === FALSE ? 1 : guard.count, later.then, control);
      counters.push(counter);
      resume = wiring.gates.or(wiring.label(site, 'else', guard.span, 'goes_on'), [later.otherwise, counter.more]);
      const fires = wiring.gates.or(wiring.label(site, 'then', guard.span, 'fires'), [atStart.then, counter.last]);
      return this.build(handler, { ...control, go: fires, mayRestart: control.mayRestart && guard.immediate });
    });
    const codes = this.build(body, { ...control, go, resume, selected });
    for (const counter of counters) counter.close(codes.get(PAUSE) ?? FALSE);
    return this.merge(site, [codes, ...handlers]);
  }

  private suspend(statement: KernelOf<'suspend'>, control: Control): Codes {
    const { site, body, guard } = statement;
    const selected = this.selection(body);
    const { then, otherwise } = this.fork(site, guard, this.resumed(statement, selected, control));
    const suspend = this.wiring.gates.or(this.wiring.label(site, 'suspend'), [control.suspend, then]);
    return this.merge(site, [
      this.build(body, { ...control, resume: otherwise, suspend, selected }),
      only(PAUSE, then),
    ]);
  }

  private trap(statement: KernelOf<'trap'>, control: Control): Codes {
    const { wiring } = this;
    const { site, body, trap, handler } = statement;
    if (!this.completions.ever(body).has(trap.code)) return this.build(body, control);
    const kill = wiring.gates.add('or', wiring.label(site, 'kill'), [control.kill]);
    const codes = this.build(body, { ...control, kill });
    const exited = wiring.gates.mark(wiring.label(site, 'exit', undefined, 'exited'), take(codes, trap.code));
    wiring.gates.connect(kill, exited);
    return this.merge(site, [codes, this.build(handler, { ...control, go: exited })]);
  }

  /** `pre` of a local signal is 0 in the first tick of its scope, and skips the ticks in which the scope is suspended. */
  private signal({ signals, body }: KernelOf<'signal'>, control: Control): Codes {
    const { wiring, previous } = this;
    for (const signal of signals) {
      const pre = (): Literal => {
        if (control.isSurface) return FALSE;
        const register = previous.get(signal) ?? wiring.register(signal.site, 'pre', 'pre');
        previous.set(signal, register);
        return register.value;
      };
      wiring.signals.set(signal, { now: wiring.signalWire(signal), pre });
    }
    const codes = this.build(body, control);
    // The full copy is always built first, so by now it is known whether anything reads the register.
    for (const signal of signals) {
      const register = previous.get(signal);
      if (!register) continue;
      const label = (word: string) => wiring.label(signal.site, 'pre', undefined, word);
      const lasts = wiring.gates.and(label('lasts'), [codes.get(PAUSE) ?? FALSE, wiring.wiresOf(signal).now]);
      register.set(wiring.survivor(label('pre_set'), lasts, register.value, control));
    }
    return codes;
  }
}
