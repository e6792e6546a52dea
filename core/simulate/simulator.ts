import { applyOperator, isHostOperator, isWide, zeroOf, type Value } from '../netlist/data';
import { nodeOf, type Literal } from '../netlist/literal';
import { registersOf, type NamedNet, type Netlist } from '../netlist/netlist';
import { scheduleOf, type Cycle, type Schedule } from '../netlist/schedule';

/** ⊥: the wire has no value, and nothing forces one. */
export const UNKNOWN = 2;

export function valueIn(values: Uint8Array, literal: Literal): number {
  const value = values[literal >> 1];
  return value === UNKNOWN ? UNKNOWN : value ^ (literal & 1);
}

/** The nets of the tick that has just been computed. */
export interface Wires {
  /** A word, or a wire's 0, 1 or `UNKNOWN`. */
  read(literal: Literal): Value;
  /** Reads many wires at once, each time that the result is called. */
  sampler(literals: Literal[]): (levels: Uint8Array) => void;
}

const [IS_OR, IS_XOR, IS_INVERTED, IS_WORD] = [1, 2, 4, 8];

/** Constructive simulation: each reaction is the least fixpoint of the gates over 0, 1 and ⊥. */
export class Simulator implements Wires {
  /** By gate. After `react`, the wires of that tick. A word that has a value is 0 here, and is in `words`. */
  readonly values: Uint8Array;
  private readonly words: Value[] = [];
  /** After a reaction that got stuck: the first cycle that did. All that it reads has a value. */
  stuckCycle?: Cycle;
  private readonly schedule: Schedule;
  private readonly registers: number[];
  private readonly unknowns: number[] = [];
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
    netlist.gates.forEach(({ kind, fanin, isInverted, isUnknown, type }, id) => {
      if (isUnknown) this.unknowns.push(id);
      this.codes[id] = (kind === 'or' ? IS_OR : kind === 'xor' ? IS_XOR : 0) | (isInverted ? IS_INVERTED : 0);
      if (kind === 'operator' || isWide(type)) this.codes[id] = IS_WORD;
      for (let k = 0; k < fanin.length; k++) this.operands[end++] = fanin[k];
      this.firstOperand[id + 1] = end;
    });
    this.reset();
  }

  reset(): void {
    for (const register of this.registers)
      this.values[register] = this.store(register, this.netlist.gates[register].initial ?? 0);
    for (const id of this.unknowns) this.values[id] = UNKNOWN;
  }

  read(literal: Literal): Value {
    const { type } = this.netlist.gates[nodeOf(literal)];
    return isWide(type) ? (this.words[nodeOf(literal)] ?? zeroOf(type)) : valueIn(this.values, literal);
  }

  sampler(literals: Literal[]): (levels: Uint8Array) => void {
    return (levels) => literals.forEach((literal, k) => (levels[k] = valueIn(this.values, literal)));
  }

  /** Computes one tick's wires. Returns whether all have a value, or may lack one for an `x`. */
  react(inputs: ArrayLike<Value>): boolean {
    const { values } = this;
    this.netlist.inputs.forEach(({ net }, k) => (values[nodeOf(net)] = this.store(nodeOf(net), inputs[k])));
    this.stuckCycle = undefined;
    for (const step of this.schedule) {
      if (typeof step === 'number') values[step] = this.evaluate(step);
      else if (!this.settle(step) && !this.unknowns.length) this.stuckCycle ??= step;
    }
    return !this.stuckCycle;
  }

  /** Moves on to the next tick. */
  clock(): void {
    const next = this.registers.map((register) => this.read(this.operands[this.firstOperand[register]]));
    this.registers.forEach((register, k) => (this.values[register] = this.store(register, next[k])));
  }

  outputs(): Uint8Array {
    return Uint8Array.from(this.netlist.outputs, ({ net }) => valueIn(this.values, net));
  }

  violatedConstraint(): NamedNet | undefined {
    return this.netlist.constraints.find(({ net }) => valueIn(this.values, net) === 0);
  }

  /** Keeps a gate's value if it is a word, and returns what `values` is to hold. */
  private store(id: number, value: Value): number {
    if (!(this.codes[id] & IS_WORD) || !isWide(this.netlist.gates[id].type)) return Number(value);
    this.words[id] = value;
    return 0;
  }

  /** Host code gives zeros: a check stops the run where that would matter. */
  private evaluateWord(id: number): number {
    const { operator = 'wait', type, value = 0, fanin } = this.netlist.gates[id];
    const isKnown = (operand: Literal): boolean => this.values[nodeOf(operand)] !== UNKNOWN;
    const [first, second] = fanin;
    if (operator === 'literal') return this.store(id, value);
    if (!isKnown(first)) return UNKNOWN;
    if (operator === 'select') {
      const picked = fanin[this.read(first) ? 1 : 2];
      return isKnown(picked) ? this.store(id, this.read(picked)) : UNKNOWN;
    }
    const waits = operator === 'wait' || operator === 'after';
    if (waits && !type && this.read(first) === 0) return 0;
    if (!fanin.every(isKnown)) return UNKNOWN;
    if (waits) return this.store(id, this.read(first));
    return this.store(
      id,
      isHostOperator(operator) ? 0 : applyOperator(operator, type, this.read(first), this.read(second ?? first)),
    );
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
    if (code & IS_WORD) return this.evaluateWord(id);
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
