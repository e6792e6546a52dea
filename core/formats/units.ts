/** A netlist cut into one unit for each module, for HDL that keeps the design's hierarchy. */
import { FALSE, literalOf, nodeOf, type Literal } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import { instanceOf, type Gate, type NamedNet, type Netlist } from '../netlist/netlist';
import { clockPortOf } from './net-names';
import { legaliseVhdl } from './vhdl-names';

/** An instance of one unit in another: the nets on its inputs, and the `opaque` gates that its outputs drive. */
export interface Placement {
  name: string;
  unit: Unit;
  inputs: Literal[];
  outputs: number[];
}

export interface Unit extends Netlist {
  /** Absent in a flat design. */
  placements?: Placement[];
}

const CONTROL_PORTS = ['go', 'resume', 'suspend', 'kill', 'done', 'paused', 'selected'];

class Splitter {
  readonly units: Unit[] = [];
  private readonly owners: number[];
  /** By instance: its own gates, the nets that come in and go out, and the instances inside it. */
  private readonly parts: {
    gates: number[];
    inputs: Set<number>;
    outputs: Set<number>;
    children: number[];
    depth: number;
  }[] = [];
  private readonly names: NamePool;
  private readonly byContent = new Map<string, Unit>();

  constructor(private readonly netlist: Netlist) {
    const { gates, instances } = netlist;
    this.names = new NamePool([netlist.name], (name) => legaliseVhdl(name).toLowerCase());
    instances.forEach(({ parent }, id) => {
      this.parts.push({
        gates: [],
        inputs: new Set(),
        outputs: new Set(),
        children: [],
        depth: (this.parts[parent]?.depth ?? -1) + 1,
      });
      this.parts[parent]?.children.push(id);
    });
    // What stands for an input of an instance is a net of the caller's.
    this.owners = gates.map(({ kind }, id) =>
      kind === 'input'
        ? 0
        : this.roleOf(id) === 'inport'
          ? instances[instanceOf(netlist, id)].parent
          : instanceOf(netlist, id),
    );
    gates.forEach(({ fanin }, id) => {
      if (id > 0) this.parts[this.owners[id]].gates.push(id);
      for (const operand of fanin) this.route(nodeOf(operand), this.owners[id]);
      if (this.roleOf(id) === 'inport') this.route(id, instanceOf(netlist, id));
      if (this.roleOf(id) === 'outport') this.route(id, instances[this.owners[id]].parent);
    });
    for (const { net } of netlist.outputs) this.route(nodeOf(net), 0);
  }

  /** An instance's unit, and the design's gates that are on its ports. */
  build(instance: number): { unit: Unit; inputs: number[]; outputs: number[] } {
    const { netlist } = this;
    const part = this.parts[instance];
    const { path, module } = netlist.instances[instance];
    const local = (name: string): string => {
      const own = path && name.startsWith(`${path}.`) ? name.slice(path.length + 1) : name;
      return own.replace(/\]/g, '').replace(/[.[]/g, '_');
    };
    const gates: Gate[] = [netlist.gates[0]];
    const map = new Map([[0, FALSE]]);
    const add = (id: number, form: Partial<Gate> = {}): Literal => {
      const gate = netlist.gates[id];
      const name = instance === 0 && this.owners[id] === 0 && !gate.name.includes('.') ? gate.name : local(gate.name);
      map.set(id, literalOf(gates.push({ ...gate, name, ...form }) - 1));
      return literalOf(gates.length - 1);
    };
    const rank = (id: number): string => {
      const name = local(netlist.gates[id].name);
      return CONTROL_PORTS.includes(name) ? String(CONTROL_PORTS.indexOf(name)) : `:${name}`;
    };
    const [inputs, outputs] = [part.inputs, part.outputs].map((ids) =>
      [...ids].sort((a, b) => (rank(a) < rank(b) ? -1 : 1)),
    );
    const outside = { fanin: [], origins: [], operator: undefined, isInverted: undefined };
    for (const id of inputs) add(id, { ...outside, kind: 'input' });
    const own = part.gates.filter((id) => this.roleOf(id) !== 'inport');
    for (const id of own) add(id);
    const children = part.children.map((child) => ({
      ...this.build(child),
      name: local(netlist.instances[child].path),
    }));
    for (const id of children.flatMap((child) => child.outputs)) add(id, { ...outside, kind: 'opaque' });
    const moved = (literal: Literal): Literal =>
      (map.get(nodeOf(literal)) ?? moved(netlist.gates[nodeOf(literal)].fanin[0])) ^ (literal & 1);
    for (const id of own) gates[nodeOf(moved(literalOf(id)))].fanin = netlist.gates[id].fanin.map(moved);
    const placements = children
      .filter(({ unit }) => unit.gates.length > 1)
      .map(({ name, unit, ...ports }) => ({
        name,
        unit,
        inputs: ports.inputs.map((id) => moved(literalOf(id))),
        outputs: ports.outputs.map((id) => nodeOf(moved(literalOf(id)))),
      }));
    const port = (id: number): NamedNet => ({
      name: local(netlist.gates[id].name),
      net: moved(literalOf(id)),
      type: netlist.gates[id].type,
    });
    const ports =
      instance === 0
        ? {
            inputs: netlist.inputs.map((given) => ({ ...given, net: moved(given.net) })),
            outputs: netlist.outputs.map((given) => ({ ...given, net: moved(given.net) })),
          }
        : { inputs: inputs.map(port), outputs: outputs.map(port), constraints: [] };
    const name = clockPortOf(netlist);
    const clock = name === undefined ? undefined : { name, isFalling: netlist.clock?.isFalling ?? false };
    const unit: Unit = { ...netlist, ...ports, gates, locals: [], clock, placements };
    return { unit: instance === 0 ? unit : this.shared(unit, module), inputs, outputs };
  }

  /** Instances of a module share a unit, unless what they are given makes their gates differ. */
  private shared(unit: Unit, module: string): Unit {
    const { gates, inputs, outputs, placements = [] } = unit;
    const content = JSON.stringify([
      module,
      gates.map((gate) => ({ ...gate, origins: undefined })),
      inputs,
      outputs,
      placements.map((placement) => ({ ...placement, unit: placement.unit.name })),
    ]);
    const known = this.byContent.get(content) ?? {
      ...unit,
      name: gates.length > 1 ? this.names.claim(module) : module,
    };
    if (!this.byContent.has(content) && gates.length > 1) this.units.push(known);
    this.byContent.set(content, known);
    return known;
  }

  private roleOf(id: number): string | undefined {
    return this.netlist.origins[this.netlist.gates[id].origins[0]]?.role;
  }

  /** Takes a net out of the instances around its gate, and into those around its reader. */
  private route(id: number, reader: number): void {
    const { parts, netlist } = this;
    for (let [from, to] = [this.owners[id], reader]; id > 0 && from !== to;) {
      if (parts[from].depth > parts[to].depth) from = (parts[from].outputs.add(id), netlist.instances[from].parent);
      else to = (parts[to].inputs.add(id), netlist.instances[to].parent);
    }
  }
}

/** The units of an acyclic netlist, each after those that it uses. */
export function unitsOf(netlist: Netlist): Unit[] {
  const splitter = new Splitter(netlist);
  const { unit } = splitter.build(0);
  return [...splitter.units, unit];
}
