import { nodeOf, type Literal } from '../netlist/literal';
import { registersOf, type NamedNet, type Netlist } from '../netlist/netlist';
import { scheduleOf, type Cycle, type Schedule } from '../netlist/schedule';

/** ⊥: the wire has no value, and nothing forces one. */
export const UNKNOWN = 2;

export function valueIn(values: Uint8Array, literal: Literal): number {
  const value = values[literal >> 1];
  return value === UNKNOWN ? UNKNOWN : value ^ (literal & 1);
}

/** Constructive simulation: each reaction is the least fixpoint of the gates over 0, 1 and ⊥. */
export class Simulator {
  /** By gate. After `react`, the wires of that tick. */
  readonly values: Uint8Array;
  /** After a reaction that got stuck: the first cycle that did. All that it reads has a value. */
  stuckCycle?: Cycle;
  private readonly schedule: Schedule;
  private readonly registers: number[];

  constructor(readonly netlist: Netlist) {
    this.values = new Uint8Array(netlist.gates.length);
    this.schedule = scheduleOf(netlist.gates);
    this.registers = registersOf(netlist);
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
    const next = this.registers.map((register) => valueIn(this.values, this.netlist.gates[register].fanin[0]));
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
    const { kind, fanin } = this.netlist.gates[id];
    const controlling = kind === 'or' ? 1 : 0;
    let result = kind === 'xor' ? 0 : 1 - controlling;
    for (let k = 0; k < fanin.length; k++) {
      const value = valueIn(this.values, fanin[k]);
      if (kind !== 'xor' && value === controlling) return value;
      if (value === UNKNOWN || result === UNKNOWN) result = UNKNOWN;
      else if (kind === 'xor') result ^= value;
    }
    return result;
  }
}
