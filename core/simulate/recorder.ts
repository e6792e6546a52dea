import { writeEso } from '../formats/eso';
import { writeVcd, type WaveScope } from '../formats/vcd-writer';
import { literalOf, type Literal } from '../netlist/literal';
import { registersOf, type NamedNet, type Netlist } from '../netlist/netlist';
import { probesOf } from './frames';
import { valueIn } from './simulator';

export interface RecordedTick {
  inputs: string[];
  outputs: string[];
}

/** Keeps what a run's .eso and VCD need, and not the rest of its wires. */
export class Recorder {
  readonly runs: RecordedTick[][] = [];
  private readonly waves: { name: string; nets: Literal[]; levels: string[] }[];

  constructor(
    readonly netlist: Netlist,
    keepsWaves: boolean,
  ) {
    const inputs = new Set(netlist.inputs.map((port) => port.name));
    const probes = probesOf(netlist).map(({ name, kind, nets }) => ({
      name: kind === 'output' && inputs.has(name) ? `${name}_out` : name,
      nets,
    }));
    const signals = new Set(probes.map(({ name }) => name));
    const registers = registersOf(netlist)
      .filter((id) => !signals.has(netlist.gates[id].name))
      .map((id) => ({ name: netlist.gates[id].name, nets: [literalOf(id)] }));
    this.waves = keepsWaves ? [...probes, ...registers].map((wave) => ({ ...wave, levels: [] })) : [];
  }

  /** Tick 0 starts a new run. */
  record(values: Uint8Array, tick: number): RecordedTick {
    const present = (ports: NamedNet[]): string[] =>
      ports.filter(({ net }) => valueIn(values, net) === 1).map((port) => port.name);
    const recorded = { inputs: present(this.netlist.inputs), outputs: present(this.netlist.outputs) };
    if (tick === 0) this.runs.push([]);
    this.runs[this.runs.length - 1].push(recorded);
    for (const { nets, levels } of this.waves) {
      const seen = nets.map((net) => valueIn(values, net));
      levels.push(seen.includes(1) ? '1' : seen.some(Boolean) ? 'x' : '0');
    }
    return recorded;
  }

  get ticks(): number {
    return this.runs.reduce((sum, run) => sum + run.length, 0);
  }

  scope(name = this.netlist.name): WaveScope {
    const waves = this.waves.map((wave) => ({ name: wave.name, values: wave.levels.join('') }));
    const starts = this.runs.map((run) => '1'.padEnd(run.length, '0')).join('');
    return { name, waves: this.runs.length > 1 ? [...waves, { name: 'run_start', values: starts }] : waves };
  }

  eso(): string {
    return writeEso(this.runs);
  }

  vcd(): string {
    return writeVcd([this.scope()], this.ticks, this.netlist.clock);
  }
}
