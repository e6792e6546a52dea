import { formatValue, isWide } from '../netlist/data';
import type { NamedNet } from '../netlist/netlist';
import type { CompiledSimulator } from './compiled/compiled-simulator';

/** A hash of a run's outputs, by which two long runs can be compared: each tick's wires are mixed in 32 at a time, and then its words. */
export class Signature {
  private hash = 0x811c9dc5 | 0;
  private readonly wires: { cells: Int32Array; flips: Int32Array };
  private readonly words: NamedNet[];

  constructor(private readonly simulator: CompiledSimulator) {
    const { outputs } = simulator.netlist;
    this.wires = simulator.locate(outputs.filter(({ type }) => !isWide(type)).map(({ net }) => net));
    this.words = outputs.filter(({ type }) => isWide(type));
  }

  /** Adds the tick that has just been computed, of the first stream. */
  add(): void {
    const { cells, flips } = this.wires;
    const memory = this.simulator.cells;
    for (let first = 0; first < cells.length; first += 32) {
      let word = 0;
      for (let k = first, end = Math.min(cells.length, first + 32); k < end; k++)
        word |= ((memory[cells[k]] ^ flips[k]) & 1) << k;
      this.mix(word);
    }
    for (const { net, type = 'integer' } of this.words) {
      const value = this.simulator.read(net);
      if (type === 'integer') this.mix(Number(value));
      else for (const letter of formatValue(type, value)) this.mix(letter.charCodeAt(0));
    }
  }

  text(): string {
    return (this.hash >>> 0).toString(16).padStart(8, '0');
  }

  private mix(word: number): void {
    // Multiplying carries a change only upwards, so the high half is folded down.
    const product = Math.imul(this.hash ^ word, 0x01000193);
    this.hash = product ^ (product >>> 16);
  }
}
