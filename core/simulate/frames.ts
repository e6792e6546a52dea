/** A frame is one tick's wires as text, `0`, `1` or `x` by gate: small, and the same on every transport. */
import { isNegated, nodeOf, type Literal } from '../netlist/literal';
import type { NamedNet, Netlist } from '../netlist/netlist';

export type Frame = string;
export type Level = '0' | '1' | 'x';

/** A signal that has a waveform: a port, or a local signal with all its incarnations. */
export interface Probe {
  name: string;
  kind: 'input' | 'output' | 'local';
  nets: Literal[];
  origin?: number;
}

export function frameOf(values: Uint8Array): Frame {
  return Array.from(values, (value) => '01x'[value]).join('');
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
    ({ name, net, origin }: NamedNet): Probe => ({ name, kind, nets: [net], origin });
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
