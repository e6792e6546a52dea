/** AIGER witnesses: `1`, the properties that fail, the latches' initial values, each tick's inputs, and a `.`. */
import { registersOf, type Netlist } from '../netlist/netlist';
import { unreadable } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/source-file';
import { linesOf, spanOfLine } from './lines';

export function writeWitness(netlist: Netlist, ticks: Uint8Array[], failing: number[]): string {
  const initial = registersOf(netlist).map((id) => netlist.gates[id].initial ?? 0);
  return `${['1', failing.map((k) => `b${k}`).join(' '), initial.join(''), ...ticks.map((inputs) => inputs.join('')), '.'].join('\n')}\n`;
}

export interface Witness {
  /** The registers without an initial value that start at 1. */
  startHigh: string[];
  ticks: { inputs: string[]; span: Span }[];
}

export function readWitness(source: SourceFile, netlist: Netlist): Witness {
  const [status, properties] = linesOf(source);
  if (status?.words.join() !== '1' || !properties)
    throw unreadable("expected '1' and the properties that fail", source.span(0, 1));
  let line = source.lineAt(properties.start);
  let offset = source.text.indexOf('\n', properties.start) + 1;
  // A vector of no bits is an empty line, so these are read one by one.
  const vector = (width: number, what: string): { bits: string; span: Span } | undefined => {
    const text = ++line <= source.lineCount ? source.lineText(line) : undefined;
    const span = source.span(offset, offset + (text?.length ?? 0));
    offset += (text?.length ?? 0) + 1;
    const bits = text?.replace(/#.*/, '').trim();
    if (bits === '.') return undefined;
    if (bits?.length !== width || /[^01x]/.test(bits))
      throw unreadable(
        `expected a value for each of the ${width} ${what}, or '.'`,
        text === undefined ? spanOfLine(source, properties) : span,
      );
    return { bits, span };
  };
  const registers = registersOf(netlist).map((id) => netlist.gates[id]);
  const start = vector(registers.length, 'latches');
  const clash = registers.find(({ initial }, k) => initial !== undefined && start?.bits[k] === String(1 - initial));
  if (clash) throw unreadable(`the latch '${clash.name}' cannot start at this value`, start?.span);
  const witness: Witness = {
    startHigh: registers
      .filter(({ initial }, k) => initial === undefined && start?.bits[k] === '1')
      .map(({ name }) => name),
    ticks: [],
  };
  for (
    let tick = start && vector(netlist.inputs.length, 'inputs');
    tick;
    tick = vector(netlist.inputs.length, 'inputs')
  ) {
    const { bits, span } = tick;
    witness.ticks.push({ inputs: netlist.inputs.filter((_, k) => bits[k] === '1').map(({ name }) => name), span });
  }
  return witness;
}
