import { GateBuilder, type Label } from '../netlist/builder';
import type { DataType, Operator, Value } from '../netlist/data';
import { FALSE, negate, negateIf, nodeOf, type Literal } from '../netlist/literal';
import type { Check, LocalSignal, Role } from '../netlist/netlist';
import type { Span } from '../source/source-file';
import type { History } from './history';
import { OriginTable, type Callable, type Signal, type Site } from './kernel';

/** Berry's input wires of a statement, and which copy of it is being built. */
export interface Control {
  go: Literal;
  resume: Literal;
  suspend: Literal;
  kill: Literal;
  /** A selection wire that `resume` already includes, so that it need not be tested again. */
  selected: Literal;
  /** A surface copy only starts the statement. The one full copy also resumes it. */
  isSurface: boolean;
  /** Whether a loop could start the statement in a tick in which it is also resumed. */
  mayRestart: boolean;
}

/** One incarnation of a signal. */
export interface SignalWires {
  status(): Literal;
  /** Makes the `pre` register on first use. */
  pre(): Literal;
  /** `?S`, or `pre(?S)`; and whether there is one. */
  value(isNow: boolean): Literal;
  isSet(isNow: boolean): Literal;
  emit(wire: Literal, value: Literal, site: Site): void;
}

/** What a valued signal keeps between ticks. */
export interface Memory {
  value: Literal;
  wasSet(): Literal;
  keep(go: Literal, value: Literal, isSet: () => Literal): void;
  close(): void;
}

const OPERATOR_WORDS: Partial<Record<Operator, string>> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '=': 'eq',
  '<>': 'ne',
  '<': 'lt',
  '<=': 'le',
  '>': 'gt',
  '>=': 'ge',
};

/** The state that a counted delay or a `repeat` keeps: how many occurrences have gone by. 0 while it is not running. */
export interface Counter {
  /** The occurrence that ends the count, and one that does not. */
  last: Literal;
  more: Literal;
  /** Completes the registers, given the wire that says that the counted statement goes on into the next tick. */
  close(stays: Literal): void;
}

/** The gates under the circuit rules: labels, signals, registers, operators and counters. */
export class Wiring {
  readonly gates = new GateBuilder();
  readonly table = new OriginTable();
  readonly locals = new Map<Signal, LocalSignal>();
  /** The incarnation that each signal in scope has now. */
  readonly signals = new Map<Signal, SignalWires>();
  /** Set while a surface copy is built, so that the full copy keeps the plain names. */
  suffix = '';
  boot: Literal = FALSE;
  /** The variables and the values of local signals, for waveforms. */
  readonly words: LocalSignal[] = [];
  readonly memories = new Map<Signal, Memory>();
  readonly checks: Check[] = [];

  constructor(
    readonly history: History,
    readonly showsInputValues = false,
  ) {}

  label(site: Site, role: Role, span?: Span, word: string = role): Label {
    return { name: `${site.name}_${word}${this.suffix}`, origin: this.table.of(site, role, span) };
  }

  /** A control wire with one more meaning. */
  mark(label: Label, wire: Literal): Literal {
    return this.history.follow(this.gates.mark(label, wire), wire);
  }

  /** The control wire that is 1 when one of these is. */
  either(label: Label, wires: Literal[]): Literal {
    return this.history.merge(this.gates.or(label, wires), wires);
  }

  /** A register that is 0 after reset, and is set by an OR whose terms `set` adds. */
  register(site: Site, role: Role, word: string, span?: Span): { value: Literal; set(term: Literal): void } {
    const origin = this.table.of(site, role, span);
    const value = this.gates.register({ name: `${site.name}_${word}`, origin }, 0);
    const next = this.gates.add('or', {
      name: `${site.name}_${word}_next`,
      origin: role === 'pause' ? this.table.of(site, 'next') : origin,
    });
    this.gates.connect(value, next);
    return { value, set: (term) => this.gates.connect(next, term) };
  }

  /** What a register takes from one copy: `value`, or its own while suspended, unless the copy is killed. */
  survivor(label: Label, value: Literal, held: Literal, control: Control): Literal {
    const { gates } = this;
    const kept = gates.and({ ...label, name: `${label.name}_held` }, [control.suspend, held]);
    return gates.and(label, [gates.or({ ...label, name: `${label.name}_any` }, [value, kept]), negate(control.kill)]);
  }

  /** A new wire for a signal, to which its emitters are connected. */
  signalWire(signal: Signal, word = ''): Literal {
    const origin = this.table.of(signal.site, 'signal');
    const wire = this.gates.add('or', { name: signal.site.name + word + this.suffix, origin });
    if (signal.kind !== 'local') return wire;
    const local = this.locals.get(signal) ?? { name: signal.site.name, nets: [], origin };
    this.locals.set(signal, local);
    local.nets.push(wire);
    return wire;
  }

  wiresOf(signal: Signal): SignalWires {
    const wires = this.signals.get(signal);
    if (!wires) throw new Error(`'${signal.text}' is out of scope`);
    return wires;
  }

  /** A register of data, or without a type of a bit that only checks read. Its next value is connected later. */
  dataRegister(label: Label, type?: DataType): Literal {
    return this.typed(this.gates.register(label, 0), type);
  }

  typed(gate: Literal, type?: DataType): Literal {
    if (type) this.gates.gates[nodeOf(gate)].type = type;
    return gate;
  }

  operator(label: Label, operator: Operator, type: DataType | undefined, fanin: Literal[], value?: Value): Literal {
    const gate = this.gates.add('operator', label, fanin);
    Object.assign(this.gates.gates[nodeOf(gate)], { type, operator, value });
    return gate;
  }

  /** A choice between words, or without a type between bits. */
  select(label: Label, type: DataType | undefined, choice: Literal, ifHigh: Literal, ifLow: Literal): Literal {
    if (choice === FALSE || ifHigh === ifLow) return ifLow;
    if (type) return this.operator(label, 'select', type, [choice, ifHigh, ifLow]);
    const { gates } = this;
    return gates.or(label, [gates.and(label, [choice, ifHigh]), gates.and(label, [negate(choice), ifLow])]);
  }

  /** An operator or a host function, with its checks. `runs` is 1 in the ticks in which the program applies it. */
  apply(site: Site, span: Span, callable: Callable, type: DataType, operands: Literal[], runs: Literal): Literal {
    if (typeof callable !== 'string') {
      this.check('host', runs, `the function '${callable.name}' is host code`, site, span);
      return this.operator(
        this.label(site, 'data', span, callable.name),
        'function',
        type,
        [runs, ...operands],
        callable.name,
      );
    }
    const divisor = callable === '/' || callable === 'mod' ? this.gates.gates[nodeOf(operands[1])] : undefined;
    if (divisor && !(divisor.operator === 'literal' && divisor.value)) {
      const label = this.label(site, 'check', span, 'by_zero');
      const isZero = this.operator(label, '=', 'boolean', [operands[1], FALSE]);
      this.check('division by zero', this.gates.and(label, [runs, isZero]), 'there is a division by zero', site, span);
    }
    return this.operator(
      this.label(site, 'data', span, OPERATOR_WORDS[callable] ?? callable),
      callable,
      type,
      operands,
    );
  }

  check(kind: Check['kind'], net: Literal, message: string, site: Site, span?: Span): void {
    if (net !== FALSE) this.checks.push({ kind, net, message, origin: this.table.of(site, 'check', span) });
  }

  /** A port of a module instance: a buffer that sweeping leaves, so that the module's gates do not depend on its caller's. */
  port(role: 'inport' | 'outport', module: Site, name: string, net: Literal, type?: DataType): Literal {
    const label = { name: module.name + name + this.suffix, origin: this.table.of(module, role) };
    return this.history.follow(this.typed(this.gates.add('buffer', label, [net]), type), net);
  }

  /** A binary counter that tells the `count`th `occurs` from those before it. */
  counter(site: Site, span: Span, count: number, occurs: Literal, control: Control): Counter {
    if (count <= 1) return { last: occurs, more: FALSE, close: () => undefined };
    const { gates } = this;
    const label = (word: string): Label => this.label(site, 'count', span, word);
    const bits = Array.from({ length: 32 - Math.clz32(count - 1) }, (_, k) =>
      this.register(site, 'count', `count${k}`, span),
    );
    const isFull = gates.and(
      label('full'),
      bits.map((bit, k) => negateIf(bit.value, !(((count - 1) >> k) & 1))),
    );
    const more = gates.and(label('more'), [occurs, negate(isFull)]);
    // Not `occurs and isFull`: as in v5, a count decides nothing until the occurrence itself is known.
    const last = gates.and(label('last'), [occurs, negate(more)]);
    const close = (stays: Literal): void => {
      let carry = more;
      bits.forEach((bit, k) => {
        const sum = gates.add('xor', label(`sum${k}`), [bit.value, carry]);
        bit.set(this.survivor(label(`set${k}`), gates.and(label(`keep${k}`), [stays, sum]), bit.value, control));
        carry = gates.and(label(`carry${k}`), [carry, bit.value]);
      });
    };
    return { last, more, close };
  }
}
