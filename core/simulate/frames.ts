/** A frame is one tick's wires as text, `0`, `1` or `x` by gate: small, and the same on every transport. The values of words follow, on a line of JSON. */
import { formatValue, isWide, type DataType } from '../netlist/data';
import { isNegated, nodeOf, type Literal } from '../netlist/literal';
import type { NamedNet, Netlist } from '../netlist/netlist';
import type { Wires } from './simulator';

export type Frame = string;
export type Level = '0' | '1' | 'x';

/** A signal that has a waveform: a port, or a local signal with all its incarnations. */
export interface Probe {
  name: string;
  kind: 'input' | 'output' | 'local';
  nets: Literal[];
  origin?: number;
  type?: DataType;
}

export function framer({ gates }: Netlist): (values: Uint8Array, wires: Wires) => Frame {
  const words = gates.flatMap(({ type }, id) => (type && isWide(type) ? [{ id, type }] : []));
  return (values, wires) => {
    const levels = Array.from(values, (value) => '01x'[value]).join('');
    const texts = words.map(({ id, type }) => [id, formatValue(type, wires.read(id << 1))]);
    return texts.length ? `${levels}\n${JSON.stringify(Object.fromEntries(texts))}` : levels;
  };
}

/** A net of that type as a trace spells it, or `x`. */
export function wordOf(frame: Frame, literal: Literal, type: DataType): string {
  const level = levelOf(frame, literal);
  if (level === 'x') return level;
  if (!isWide(type) || literal === 0) return formatValue(type, Number(level));
  // No key can stand inside a value, where quotes are escaped.
  const [, text = '"x"'] = new RegExp(`[{,]"${nodeOf(literal)}":("(?:[^"\\\\]|\\\\.)*")`).exec(frame) ?? [];
  return JSON.parse(text) as string;
}

export function levelOf(frame: Frame, literal: Literal): Level {
  const level = frame[nodeOf(literal)] as Level;
  return level === 'x' || !isNegated(literal) ? level : level === '0' ? '1' : '0';
}

/** A signal is present if it is in any incarnation. */
export function probeLevel(frame: Frame, nets: Literal[]): Level {
  const levels = nets.map((net) => levelOf(frame, net));
  return levels.includes('1') ? '1' : levels.includes('x') ? 'x' : '0';
}

export function probesOf(netlist: Netlist): Probe[] {
  const port =
    (kind: Probe['kind']) =>
    ({ name, net, origin, type }: NamedNet): Probe => ({ name, kind, nets: [net], origin, type });
  return [
    ...netlist.inputs.map(port('input')),
    ...netlist.outputs.map(port('output')),
    ...netlist.locals.map((local): Probe => ({ ...local, kind: 'local' })),
  ];
}

/** The origins of the gates that have this level. */
export function originsAt(netlist: Netlist, frame: Frame, level: Level): Set<number> {
  return new Set(netlist.gates.flatMap((gate, id) => (frame[id] === level ? gate.origins : [])));
}
