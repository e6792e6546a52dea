/**
 * A netlist as straight-line WebAssembly. A wire is a word of equal bits, or of one bit for each stream. Only a cycle
 * is iterated, with a second word for each of its gates that tells whether it has a value yet. The code is made of
 * numbers alone, so nothing that a user names can become part of it.
 */
import { isWide, type DataType, type Value } from '../../netlist/data';
import { negate, nodeOf, type Literal } from '../../netlist/literal';
import { isLogic, registersOf, type Gate, type Netlist } from '../../netlist/netlist';
import type { Cycle } from '../../netlist/schedule';
import { pastBuffers, stepsFor } from './order';
import { BYTES, Code, Op, type ValueType } from './wasm';
import { machineType, pushWord } from './word-code';

/** In longer functions V8 spills more than shorter ones pass through memory. */
const GATES_PER_FUNCTION = 60;

const BITWISE = {
  i32: { and: [0x71], or: [0x72], xor: [0x73], not: [0x41, 0x7f, 0x73], any: [0x45, 0x45] },
  v128: { and: [0xfd, 0x4e], or: [0xfd, 0x50], xor: [0xfd, 0x51], not: [0xfd, 0x4d], any: [0xfd, 0x53] },
};

export const NOWHERE = -1;

export interface Generated {
  functions: Code[];
  entries: { react: number; clock: number };
  memoryBytes: number;
  /** By gate: where its value is after `react`, or `NOWHERE`; and whether it is kept inverted. */
  addresses: Int32Array;
  isFlipped: Uint8Array;
  /** A word with a 1 for each stream whose reaction got stuck. */
  stuck: number;
}

class Generator {
  private readonly gates: Gate[];
  private readonly functions: Code[] = [];
  private readonly addresses: Int32Array;
  private readonly isFlipped: Uint8Array;
  /** By gate: the local that holds it, in the function of `localOwner`. */
  private readonly locals: Int32Array;
  private readonly localOwner: Int32Array;
  private readonly ops: (typeof BITWISE)['i32'];
  private memoryBytes = 0;
  private code = new Code();

  constructor(
    private readonly netlist: Netlist,
    private readonly wire: 'i32' | 'v128',
    private readonly numberOf: (type: DataType | undefined, value: Value) => number,
  ) {
    const { length } = (this.gates = pastBuffers(netlist.gates));
    this.addresses = new Int32Array(length).fill(NOWHERE);
    this.isFlipped = new Uint8Array(length);
    this.locals = new Int32Array(length);
    this.localOwner = new Int32Array(length).fill(NOWHERE);
    this.ops = BITWISE[wire];
  }

  generate(watched: Literal[]): Generated {
    const { gates, addresses, wire } = this;
    const registers = registersOf(this.netlist);
    addresses[0] = this.allocate('v128');
    const state = this.memoryBytes;
    for (const id of registers) this.place(id);
    const stateBytes = this.allocate('v128') - state;
    const next = this.memoryBytes;
    this.memoryBytes += stateBytes;
    const stuck = this.allocate(wire);
    gates.forEach((gate, id) => isLogic(gate) || this.place(id));

    const steps = stepsFor(gates, [...watched, ...registers.map((id) => gates[id].fanin[0])]);
    const owners = new Int32Array(gates.length).fill(NOWHERE);
    const batches: (number[] | Cycle)[] = [];
    for (const step of steps) {
      const last = batches.at(-1);
      if (typeof step !== 'number') batches.push(step);
      else if (Array.isArray(last) && last.length < GATES_PER_FUNCTION) last.push(step);
      else batches.push([step]);
      if (typeof step === 'number') owners[step] = batches.length;
      else for (const id of step.gates) this.place(id);
    }
    for (const id of steps.flatMap((step) => (typeof step === 'number' ? step : step.gates)))
      for (const operand of gates[id].fanin) if (owners[nodeOf(operand)] !== owners[id]) this.place(nodeOf(operand));
    for (const literal of watched) this.place(nodeOf(literal));

    // A register's next value is stored by the function that computes it.
    const fed = new Map<number, number[]>();
    for (const id of registers) {
      const owner = owners[nodeOf(gates[id].fanin[0])];
      if (!fed.get(owner)?.push(id)) fed.set(owner, [id]);
    }
    const storeNext = (id: number): void =>
      void this.code.store(this.typeOf(id), next + addresses[id] - state, () =>
        this.push(gates[id].fanin[0], this.typeOf(id)),
      );
    const react = new Code();
    react.store(wire, stuck, () => react.constant(wire, 0));
    batches.forEach((batch, k) => {
      if (!Array.isArray(batch)) return this.iterate(batch, react, stuck);
      for (const id of batch) this.compute(id);
      fed.get(k + 1)?.forEach(storeNext);
      react.call(this.finish());
    });
    this.inFunctions(fed.get(NOWHERE) ?? [], react, storeNext);
    const clock = new Code().constant('i32', state).constant('i32', next).constant('i32', stateBytes).bytes(Op.copy);
    const entries = { react: this.functions.push(react) - 1, clock: this.functions.push(clock) - 1 };
    return {
      functions: this.functions,
      entries,
      memoryBytes: this.memoryBytes,
      addresses,
      isFlipped: this.isFlipped,
      stuck,
    };
  }

  private typeOf(id: number): ValueType {
    return this.gates[id].type ? machineType(this.gates[id].type) : this.wire;
  }

  private allocate(type: ValueType): number {
    const address = Math.ceil(this.memoryBytes / BYTES[type]) * BYTES[type];
    this.memoryBytes = address + BYTES[type];
    return address;
  }

  private place(id: number): void {
    if (this.addresses[id] === NOWHERE) this.addresses[id] = this.allocate(this.typeOf(id));
  }

  private finish(): number {
    const index = this.functions.push(this.code) - 1;
    this.code = new Code();
    return index;
  }

  private inFunctions(ids: number[], caller: Code, write: (id: number) => void): void {
    for (let first = 0; first < ids.length; first += GATES_PER_FUNCTION) {
      ids.slice(first, first + GATES_PER_FUNCTION).forEach(write);
      caller.call(this.finish());
    }
  }

  private isInverted(literal: Literal): boolean {
    return ((literal & 1) ^ this.isFlipped[nodeOf(literal)]) === 1;
  }

  private readonly push = (literal: Literal, type: ValueType = this.wire): void => {
    const id = nodeOf(literal);
    if (id === 0) return void this.code.constant(type, -literal || 0);
    if (this.localOwner[id] === this.functions.length) this.code.get(this.locals[id]);
    else this.code.load(this.typeOf(id), this.addresses[id]);
    if (this.isInverted(literal)) this.code.bytes(this.ops.not);
  };

  private pushAll(op: 'and' | 'or' | 'xor', operands: Literal[], push: (operand: Literal) => void = this.push): void {
    operands.forEach((operand, k) => {
      push(operand);
      if (k) this.code.bytes(this.ops[op]);
    });
  }

  /** Leaves a gate on the stack, or its negation where that takes fewer inversions, and returns which. */
  private pushGate(gate: Gate): boolean {
    const { kind, fanin, isInverted = false } = gate;
    if (kind === 'operator' || isWide(gate.type)) {
      pushWord({ code: this.code, gates: this.gates, push: this.push, numberOf: this.numberOf }, gate);
      return false;
    }
    const inverted = fanin.filter((operand) => this.isInverted(operand)).length;
    if (kind === 'xor') {
      this.pushAll(
        'xor',
        fanin.map((operand) => (this.isInverted(operand) ? negate(operand) : operand)),
      );
      return (inverted % 2 === 1) !== isInverted;
    }
    const isDual = 2 * inverted > fanin.length;
    this.pushAll((kind === 'or') !== isDual ? 'or' : 'and', isDual ? fanin.map(negate) : fanin);
    return isDual !== isInverted;
  }

  private compute(id: number): void {
    const { code } = this;
    const type = this.typeOf(id);
    this.isFlipped[id] = Number(this.pushGate(this.gates[id]));
    this.locals[id] = code.keep(type);
    this.localOwner[id] = this.functions.length;
    if (this.addresses[id] !== NOWHERE) code.store(type, this.addresses[id], () => code.get(this.locals[id]));
  }

  /**
   * Leaves on the stack whether a gate of a cycle has a value. Its value needs no such care: an operand that decides
   * an AND or an OR decides it whatever the others hold.
   */
  private pushKnown({ kind, operator, type, fanin }: Gate, flags: Map<number, number>): void {
    const { code, ops, wire } = this;
    const known = (operand: Literal): void => {
      const flag = flags.get(nodeOf(operand));
      if (flag === undefined) code.constant(wire, -1);
      else code.load(wire, flag);
    };
    const knownToBe = (operand: Literal): void => (known(operand), this.push(operand), void code.bytes(ops.and));
    if (operator === 'select') {
      const [choice, ifHigh, ifLow] = fanin;
      return this.pushAll(
        'or',
        [choice, negate(choice)],
        (side) => (knownToBe(side), known(side === choice ? ifHigh : ifLow), code.bytes(ops.and)),
      );
    }
    this.pushAll('and', fanin, known);
    const waits = !type && (operator === 'wait' || operator === 'after');
    const deciding = kind === 'or' ? fanin : kind === 'and' ? fanin.map(negate) : waits ? [negate(fanin[0])] : [];
    for (const operand of deciding) {
      knownToBe(operand);
      code.bytes(ops.or);
    }
  }

  /** Each pass settles another cut, or none ever will; one more settles the rest. */
  private iterate({ gates: members, cuts }: Cycle, react: Code, stuck: number): void {
    const { wire, ops } = this;
    const flags = new Map(members.map((id) => [id, this.allocate(wire)]));
    const all = this.allocate(wire);
    const first = flags.get(members[0]) ?? all;
    react
      .constant('i32', first)
      .constant('i32', 0)
      .constant('i32', all - first)
      .bytes(Op.fill);
    const passes = react.constant('i32', cuts.length + 1).keep('i32');
    react.bytes(Op.loop).store(wire, all, () => react.constant(wire, -1));
    this.inFunctions(members, react, (id) => {
      const { code } = this;
      const flag = flags.get(id) ?? all;
      code.store(this.typeOf(id), this.addresses[id], () => this.pushGate(this.gates[id]) && code.bytes(ops.not));
      code.store(wire, flag, () => this.pushKnown(this.gates[id], flags));
      code.store(wire, all, () => code.load(wire, all).load(wire, flag).bytes(ops.and));
    });
    react.get(passes).constant('i32', 1).bytes(Op.subtract).set(passes);
    react.get(passes).constant('i32', 0).load(wire, all).bytes(ops.not).bytes(ops.any).bytes(Op.select);
    react.bytes(Op.repeatIf).bytes(Op.end);
    react.store(wire, stuck, () => react.load(wire, stuck).load(wire, all).bytes(ops.not).bytes(ops.or));
  }
}

/** With `v128` wires the netlist must have no data. `numberOf` gives the number that stands for a literal value. */
export function generate(
  netlist: Netlist,
  watched: Literal[],
  wire: 'i32' | 'v128',
  numberOf: (type: DataType | undefined, value: Value) => number,
): Generated {
  return new Generator(netlist, wire, numberOf).generate(watched);
}
