import { GateBuilder, type Label } from '../netlist/builder';
import { FALSE, negate, negateIf, TRUE, type Literal } from '../netlist/literal';
import type { LocalSignal, Role } from '../netlist/netlist';
import type { Span } from '../source/source-file';
import { OriginTable, type Signal, type Site, type Test } from './kernel';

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
interface SignalWires {
  now: Literal;
  /** Makes the `pre` register on first use. */
  pre(): Literal;
}

/** The state that a counted delay or a `repeat` keeps: how many occurrences have gone by. 0 while it is not running. */
export interface Counter {
  /** The occurrence that ends the count, and one that does not. */
  last: Literal;
  more: Literal;
  /** Completes the registers, given the wire that says that the counted statement goes on into the next tick. */
  close(stays: Literal): void;
}

/** The gates under the circuit rules: labels, signals, tests, registers and counters. */
export class Wiring {
  readonly gates = new GateBuilder();
  readonly table = new OriginTable();
  readonly locals = new Map<Signal, LocalSignal>();
  /** The incarnation that each signal in scope has now. */
  readonly signals = new Map<Signal, SignalWires>();
  /** Set while a surface copy is built, so that the full copy keeps the plain names. */
  suffix = '';
  boot: Literal = FALSE;

  label(site: Site, role: Role, span?: Span, word: string = role): Label {
    return { name: `${site.name}_${word}${this.suffix}`, origin: this.table.of(site, role, span) };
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

  /** The literals whose conjunction is the test, so that a plain `and` needs no gate of its own. */
  factors(test: Test, label: Label): Literal[] {
    return test.kind === 'and'
      ? test.operands.flatMap((operand) => this.factors(operand, label))
      : [this.value(test, label)];
  }

  value(test: Test, label: Label): Literal {
    switch (test.kind) {
      case 'tick':
        return TRUE;
      case 'pre tick':
        return negate(this.boot);
      case 'now':
        return this.wiresOf(test.signal).now;
      case 'pre':
        return this.wiresOf(test.signal).pre();
      case 'not':
        return negate(this.value(test.operand, label));
      case 'and':
        return this.gates.and(label, this.factors(test, label));
      case 'or':
        return this.gates.or(
          label,
          test.operands.map((operand) => this.value(operand, label)),
        );
    }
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
