import { unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { count } from '../source/wording';
import { FALSE, literalOf, nodeOf, TRUE, type Literal } from './literal';
import { NamePool } from './names';
import type { Gate, GateKind } from './netlist';

/** The name that a gate would like, and where it comes from. */
export interface Label {
  name: string;
  origin?: number;
}

/**
 * The operands of an AND or an OR without constants and repeats, or the one literal that the gate equals.
 * These rules hold in three-valued logic too; `x and not x = 0` does not, and would hide a causality error.
 */
export function foldOperands(kind: 'and' | 'or', operands: readonly Literal[]): Literal[] | Literal {
  const [neutral, dominant] = kind === 'and' ? [TRUE, FALSE] : [FALSE, TRUE];
  if (operands.includes(dominant)) return dominant;
  const distinct = operands.length > 8 ? [...new Set(operands)] : operands;
  const kept = distinct.filter(
    (operand, k) => operand !== neutral && (operands.length > 8 || operands.indexOf(operand) === k),
  );
  return kept.length > 1 ? kept : (kept[0] ?? neutral);
}

/** Collects uniquely named gates. It shares no logic, so that each gate belongs to one place in the source. */
export class GateBuilder {
  readonly gates: Gate[] = [{ kind: 'constant', name: '0', fanin: [], origins: [] }];
  private readonly names = new NamePool(['0']);

  /** A gate exactly as asked for. One with no fan-in yet can be read now and given operands by `connect`. */
  add(kind: GateKind, label: Label, fanin: Literal[] = []): Literal {
    if (this.gates.length > LIMITS.gates) {
      throw unreadable(`the design expands to more than the limit of ${count(LIMITS.gates, 'gate')}`);
    }
    const origins = label.origin === undefined ? [] : [label.origin];
    // With every field there from the start, all gates share one shape, which the loops over them are compiled for.
    return literalOf(
      this.gates.push({
        kind,
        name: this.names.claim(label.name),
        fanin,
        origins,
        isInverted: undefined,
        initial: undefined,
      }) - 1,
    );
  }

  register(label: Label, initial: 0 | 1): Literal {
    const register = this.add('register', label);
    this.gates[nodeOf(register)].initial = initial;
    return register;
  }

  connect(gate: Literal, operand: Literal): void {
    this.gates[nodeOf(gate)].fanin.push(operand);
  }

  /** A buffer that gives a net one more meaning. Sweeping removes the buffer and keeps the meaning. */
  mark(label: Label, net: Literal): Literal {
    return net === FALSE ? FALSE : this.add('buffer', label, [net]);
  }

  and(label: Label, operands: readonly Literal[]): Literal {
    return this.folded('and', label, operands);
  }

  or(label: Label, operands: readonly Literal[]): Literal {
    return this.folded('or', label, operands);
  }

  private folded(kind: 'and' | 'or', label: Label, operands: readonly Literal[]): Literal {
    const folded = foldOperands(kind, operands);
    return typeof folded === 'number' ? folded : this.add(kind, label, folded);
  }
}
