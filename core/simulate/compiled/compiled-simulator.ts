import { isWide, type DataType, type Value } from '../../netlist/data';
import { nodeOf, type Literal } from '../../netlist/literal';
import { registersOf, type Netlist } from '../../netlist/netlist';
import type { Wires } from '../simulator';
import { generate, NOWHERE } from './generate';
import { instantiate } from './wasm';

/** The streams that run side by side in a netlist without data, in groups of one 32-bit word. */
export const STREAMS = 128;
export const STREAM_GROUPS = STREAMS / 32;

/** Runs a netlist as compiled code. After a reaction it can tell the inputs, the registers and the `watched` nets. */
export class CompiledSimulator implements Wires {
  /** Moves on to the next tick. */
  readonly clock: () => void;
  /** For each input, the index of its first word in `cells`. */
  readonly inputCells: Int32Array;
  readonly cells: Int32Array;
  private readonly floats: Float32Array;
  private readonly doubles: Float64Array;
  private readonly run: () => void;
  private readonly addresses: Int32Array;
  private readonly isFlipped: Uint8Array;
  private readonly stuckCell: number;
  private readonly strings = [''];
  private readonly stringNumbers = new Map([['', 0]]);

  constructor(
    readonly netlist: Netlist,
    watched: Literal[],
    readonly groups: 1 | typeof STREAM_GROUPS = 1,
  ) {
    const generated = generate(netlist, watched, groups === 1 ? 'i32' : 'v128', (type, value) =>
      this.numberOf(type, value),
    );
    const { react, clock, memory } = instantiate(generated.functions, generated.entries, generated.memoryBytes);
    [this.run, this.clock] = [react, clock];
    this.cells = new Int32Array(memory.buffer);
    this.floats = new Float32Array(memory.buffer);
    this.doubles = new Float64Array(memory.buffer);
    this.addresses = generated.addresses;
    this.isFlipped = generated.isFlipped;
    this.stuckCell = generated.stuck >> 2;
    this.inputCells = Int32Array.from(netlist.inputs, ({ net }) => this.cellOf(net));
    this.reset();
  }

  reset(): void {
    this.cells.fill(0);
    for (const id of registersOf(this.netlist)) {
      const cell = this.addresses[id] >> 2;
      if (this.netlist.gates[id].initial) this.cells.fill(-1, cell, cell + this.groups);
    }
  }

  /** For one stream. */
  setInput(input: number, value: Value): void {
    const { type } = this.netlist.inputs[input];
    const cell = this.inputCells[input];
    if (type === 'double') this.doubles[cell >> 1] = Number(value);
    else (type === 'float' ? this.floats : this.cells)[cell] = this.numberOf(type, value);
  }

  /** Computes one tick's wires. Returns whether all have a value in the first group of streams. */
  react(): boolean {
    this.run();
    return this.cells[this.stuckCell] === 0;
  }

  /** Where a wire is in `cells`, and what to XOR that with. For loops that cannot afford a call for each wire. */
  locate(literals: Literal[]): { cells: Int32Array; flips: Int32Array } {
    return {
      cells: Int32Array.from(literals, (literal) => this.cellOf(literal)),
      flips: Int32Array.from(literals, (literal) => -((literal & 1) ^ this.isFlipped[nodeOf(literal)])),
    };
  }

  sampler(literals: Literal[]): (levels: Uint8Array) => void {
    const [{ cells, flips }, memory] = [this.locate(literals), this.cells];
    return (levels) => {
      for (let k = 0; k < cells.length; k++) levels[k] = (memory[cells[k]] ^ flips[k]) & 1;
    };
  }

  /** In the first stream. */
  read(literal: Literal): Value {
    const id = nodeOf(literal);
    const { type } = this.netlist.gates[id];
    const cell = this.cellOf(literal);
    if (!isWide(type)) return (this.cells[cell] ^ literal ^ this.isFlipped[id]) & 1;
    if (type === 'string') return this.strings[this.cells[cell]];
    return type === 'double' ? this.doubles[cell >> 1] : (type === 'float' ? this.floats : this.cells)[cell];
  }

  private cellOf(literal: Literal): number {
    const address = this.addresses[nodeOf(literal)];
    if (address === NOWHERE) throw new Error('a net that is not watched was read');
    return address >> 2;
  }

  private numberOf(type: DataType | undefined, value: Value): number {
    if (!isWide(type)) return -value || 0;
    if (typeof value === 'number') return value;
    if (!this.stringNumbers.has(value)) this.stringNumbers.set(value, this.strings.push(value) - 1);
    return this.stringNumbers.get(value) ?? 0;
  }
}
