/** What a run's .eso and VCD take from its wires. */
import type { WaveScope } from '../formats/vcd-writer';
import { isWide } from '../netlist/data';
import { literalOf, type Literal } from '../netlist/literal';
import { registersOf, type Netlist } from '../netlist/netlist';
import { tickWriter } from '../netlist/ticks';
import { probesOf, type Probe } from './frames';
import { UNKNOWN, type Wires } from './simulator';

export interface RecordedTick {
  inputs: string[];
  outputs: string[];
}

export function tickRecorder({ inputs, outputs }: Netlist): (wires: Wires) => RecordedTick {
  const [given, emitted] = [tickWriter(inputs), tickWriter(outputs)];
  return (wires) => ({
    inputs: given((k) => wires.read(inputs[k].net)),
    outputs: emitted((k) => wires.read(outputs[k].net)),
  });
}

/** The ports, the local signals and variables, and the registers of control. */
export function wavesOf(netlist: Netlist): Pick<Probe, 'name' | 'nets' | 'type'>[] {
  const inputs = new Set(netlist.inputs.map((port) => port.name));
  const probes = probesOf(netlist).map(({ name, kind, nets, type }) => ({
    name: kind === 'output' && inputs.has(name) ? `${name}_out` : name,
    nets,
    type,
  }));
  const signals = new Set(probes.map(({ name }) => name));
  const registers = registersOf(netlist).filter((id) => {
    const { name, type, origins } = netlist.gates[id];
    return !signals.has(name) && !type && netlist.origins[origins[0]]?.role !== 'check';
  });
  return [...probes, ...registers.map((id) => ({ name: netlist.gates[id].name, nets: [literalOf(id)] }))];
}

/** A signal is present if it is in any incarnation. */
function anyLevel(wires: Wires, nets: Literal[]): number {
  const levels = nets.map((net) => wires.read(net));
  return levels.includes(1) ? 1 : levels.includes(UNKNOWN) ? UNKNOWN : 0;
}

/** `current` gives the wires of the tick to be written. */
export function waveScope(name: string, netlist: Netlist, current: () => Wires): WaveScope {
  const wires: Literal[] = [];
  const waves = wavesOf(netlist).map(({ nets, ...wave }) => {
    if (nets.length === 1 && !isWide(wave.type)) return (wires.push(nets[0]), wave);
    return { ...wave, read: nets.length === 1 ? () => current().read(nets[0]) : () => anyLevel(current(), nets) };
  });
  const samplers = new Map<Wires, (levels: Uint8Array) => void>();
  const sample = (levels: Uint8Array): void => {
    const source = current();
    if (!samplers.has(source)) samplers.set(source, source.sampler(wires));
    samplers.get(source)?.(levels);
  };
  return { name, waves, sample };
}
