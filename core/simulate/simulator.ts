import { nodeOf, type Literal } from '../netlist/literal';
import { registersOf, type NamedNet, type Netlist } from '../netlist/netlist';
import { scheduleOf, type Cycle, type Schedule } from '../netlist/schedule';

/** ⊥: the wire has no value, and nothing forces one. */
export const UNKNOWN = 2;

export function valueIn(values: Uint8Array, literal: Literal): number {
  const value = values[literal >> 1];
  return value === UNKNOWN ? UNKNOWN : value ^ (literal & 1);
}

const [IS_OR, IS_XOR, IS_INVERTED] = [1, 2, 4];

/** Constructive simulation: each reaction is the least fixpoint of the gates over 0, 1 and ⊥. */
export class Simulator {
  /** By gate. After `react`, the wires of that tick. */
  readonly values: Uint8Array;
  /** After a reaction that got stuck: the first cycle that did. All that it reads has a value. */
  stuckCycle?: Cycle;
  private readonly schedule: Schedule;
  private readonly registers: number[];
  /** The gates, flat. The operands of gate g are `operands[firstOperand[g] .. firstOperand[g + 1]]`. */
  private readonly codes: Uint8Array;
  private readonly firstOperand: Int32Array;
  private readonly operands: Int32Array;

  constructor(readonly netlist: Netlist) {
    this.values = new Uint8Array(netlist.gates.length);
    this.schedule = scheduleOf(netlist.gates);
    this.registers = registersOf(netlist);
    this.codes = new Uint8Array(netlist.gates.length);
    this.firstOperand = new Int32Array(netlist.gates.length + 1);
    this.operands = new Int32Array(netlist.gates.reduce((sum, { fanin }) => sum + fanin.length, 0));
    let end = 0;
    netlist.gates.forEach(({ kind, fanin, isInverted }, id) => {
      this.codes[id] = (kind === 'or' ? IS_OR : kind === 'xor' ? IS_XOR : 0) | (isInverted ? IS_INVERTED : 0);
      for (let k = 0; k < fanin.length; k++) this.operands[end++] = fanin[k];
      this.firstOperand[id + 1] = end;
    });
    this.reset();
  }

  reset(): void {
    for (const register of this.registers) this.values[register] = this.netlist.gates[register].initial ?? 0;
  }

  /** Computes one tick's wires. Returns whether all have a value. */
  react(inputs: ArrayLike<number>): boolean {
    const { values } = this;
    this.netlist.inputs.forEach(({ net }, k) => (values[nodeOf(net)] = inputs[k]));
    this.stuckCycle = undefined;
    for (const step of this.schedule) {
      if (typeof step === 'number') values[step] = this.evaluate(step);
      else if (!this.settle(step)) this.stuckCycle ??= step;
    }
    return !this.stuckCycle;
  }

  /** Moves on to the next tick. */
  clock(): void {
    const next = this.registers.map((register) => valueIn(this.values, this.operands[this.firstOperand[register]]));
    this.registers.forEach((register, k) => (this.values[register] = next[k]));
  }

  outputs(): Uint8Array {
    return Uint8Array.from(this.netlist.outputs, ({ net }) => valueIn(this.values, net));
  }

  violatedConstraint(): NamedNet | undefined {
    return this.netlist.constraints.find(({ net }) => valueIn(this.values, net) === 0);
  }

  private settle({ gates }: Cycle): boolean {
    const { values } = this;
    for (const gate of gates) values[gate] = UNKNOWN;
    let open = gates.length;
    for (let before = Infinity; open > 0 && open < before;) {
      before = open;
      for (const gate of gates)
        if (values[gate] === UNKNOWN && (values[gate] = this.evaluate(gate)) !== UNKNOWN) open--;
    }
    return open === 0;
  }

  private evaluate(id: number): number {
    const { values, operands } = this;
    const code = this.codes[id];
    const controlling = code & IS_OR;
    let result = code & IS_XOR ? 0 : 1 - controlling;
    for (let k = this.firstOperand[id], end = this.firstOperand[id + 1]; k < end; k++) {
      const value = values[operands[k] >> 1];
      if (value === UNKNOWN) result = UNKNOWN;
      else if (code & IS_XOR) result = result === UNKNOWN ? UNKNOWN : result ^ value ^ (operands[k] & 1);
      else if ((value ^ (operands[k] & 1)) === controlling) {
        result = controlling;
        break;
      }
    }
    return code & IS_INVERTED && result !== UNKNOWN ? 1 - result : result;
  }
}
