import type { ElkExtendedEdge, ElkNode } from 'elkjs/lib/elk-api';
import { formatValue, isHostOperator, isWide, typeName } from '../netlist/data';
import { isNegated, nodeOf, type Literal } from '../netlist/literal';
import { fanoutsOf, instanceOf, type Gate, type Netlist } from '../netlist/netlist';
import { count } from '../source/wording';
import { instanceTitle, neighbourhood, OUTSIDE, representatives } from './detail';
import { flowOrder } from './flow-order';
import { ROOT_COORDINATES, shorten, textWidth, type Pin, type Shape, type Sketch, type Wire } from './scene';

/** A net with more readers than this is drawn as a label at each. */
const MOST_WIRED_READERS = 6;
export const SYMBOL_WIDTH = 36;
export const CAPTION_HEIGHT = 15;
const PIN_PITCH = 13;
const BLOCK_HEADER = 26;
const LONGEST_NAME = 26;

const LAYOUT = {
  ...ROOT_COORDINATES,
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.spacing.nodeNode': '14',
  'elk.spacing.edgeNode': '8',
  'elk.spacing.edgeEdge': '7',
  'elk.layered.spacing.nodeNodeBetweenLayers': '14',
  'elk.layered.spacing.edgeNodeBetweenLayers': '9',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '7',
  'elk.layered.thoroughness': '4',
  'elk.layered.cycleBreaking.strategy': 'MODEL_ORDER',
};

const pinY = (height: number, index: number, pins: number): number => height / 2 + (index - (pins - 1) / 2) * PIN_PITCH;

const SYMBOLS: Record<string, string> = {
  '-': '−',
  negate: '−',
  '*': '×',
  '/': '÷',
  '<>': '≠',
  '<=': '≤',
  '>=': '≥',
  after: 'wait',
};

/** A choice has a shape of its own, and no symbol. */
function symbolOf({ operator }: Gate): string | undefined {
  return !operator || operator === 'select'
    ? undefined
    : isHostOperator(operator)
      ? 'host'
      : (SYMBOLS[operator] ?? operator);
}

class NetlistSketcher {
  private readonly shapes: Shape[] = [];
  private readonly fanouts: number[][];
  private readonly owners: number[];
  private readonly drawn: Set<number>;
  private readonly total: number;
  private readonly signals = new Map<number, string[]>();
  private readonly prefix: string;

  constructor(
    private readonly netlist: Netlist,
    private readonly scope: number,
    focus: number[],
  ) {
    const { gates, instances } = netlist;
    const instanceOfGate = gates.map((_, id) => instanceOf(netlist, id));
    const shownAs = representatives(instances, scope, instanceOfGate);
    this.owners = instanceOfGate.map((instance, id) =>
      gates[id].fanin.length || gates[id].kind === 'opaque' ? shownAs[instance] : OUTSIDE,
    );
    this.fanouts = fanoutsOf(netlist);
    this.prefix = instances[scope].path && `${instances[scope].path}.`;
    const own = this.owners.flatMap((owner, id) => (owner === scope ? [id] : []));
    const seeds = focus.some((id) => this.owners[id] === scope)
      ? focus
      : netlist.outputs
          .filter(({ net }) => this.owners[nodeOf(net)] === scope)
          .slice(0, 1)
          .map(({ net }) => nodeOf(net));
    this.drawn = neighbourhood(own, seeds, (id) => [
      ...gates[id].fanin.map(nodeOf),
      ...this.fanouts[id].slice(0, MOST_WIRED_READERS),
    ]);
    this.total = own.length;
    for (const { name, nets } of netlist.locals) {
      for (const net of nets)
        if (!isNegated(net))
          this.signals.set(nodeOf(net), [...(this.signals.get(nodeOf(net)) ?? []), this.local(name)]);
    }
  }

  sketch(): Sketch {
    for (const id of this.drawn) this.addGate(id);
    if (this.drawn.size === this.total) this.addBlocks();
    this.addOutputs();
    const readers = new Map<number, number>();
    for (const pin of this.shapes.flatMap((shape) => shape.pins ?? [])) {
      if (pin.side === 'in') readers.set(pin.gate, (readers.get(pin.gate) ?? 0) + 1);
    }
    this.addInputs(readers);
    for (const shape of this.shapes) this.labelAndSize(shape, readers);
    const note =
      this.drawn.size < this.total
        ? `${count(this.drawn.size, 'gate')} of ${this.total}, around the selection`
        : undefined;
    return { shapes: this.shapes, ...this.connect(), note };
  }

  private local(name: string): string {
    return name.startsWith(this.prefix) ? name.slice(this.prefix.length) : name;
  }

  private netName(id: number): string {
    const { operator, type = 'boolean', value = 0 } = this.netlist.gates[id];
    if (operator === 'literal') return shorten(formatValue(type, value), LONGEST_NAME);
    return shorten((id > 0 && this.signals.get(id)?.[0]) || this.local(this.netlist.gates[id].name), LONGEST_NAME);
  }

  /** A constant stands as a label wherever it is read. */
  private isConstant(id: number): boolean {
    return id === 0 || this.netlist.gates[id].operator === 'literal';
  }

  /** Whether the gate is drawn, by itself or within a block. */
  private isShown(id: number): boolean {
    return this.owners[id] === this.scope
      ? this.drawn.has(id)
      : this.owners[id] !== OUTSIDE && this.drawn.size === this.total;
  }

  private add(shape: Omit<Shape, 'x' | 'y' | 'width'>): void {
    this.shapes.push({ ...shape, x: 0, y: 0, width: 0 });
  }

  private addGate(id: number): void {
    const { kind, name, fanin, origins, isInverted, type } = this.netlist.gates[id];
    const height = Math.max(kind === 'register' ? 38 : 28, PIN_PITCH * fanin.length + 4);
    const pins = fanin.map((operand, k): Pin => ({
      side: 'in',
      y: kind === 'register' && k === 1 ? height - 7 : pinY(height, k, fanin.length),
      gate: nodeOf(operand),
      isNegated: isNegated(operand),
      isWired: true,
    }));
    pins.push({ side: 'out', y: height / 2, gate: id, isNegated: isInverted, isWired: true });
    const cell = kind === 'opaque' ? shorten(this.netlist.origins[origins[0]].statement, LONGEST_NAME) : undefined;
    const signal = this.signals.has(id) ? shorten(this.signals.get(id)?.join(', ') ?? '', LONGEST_NAME) : cell;
    this.add({
      id: `g${id}`,
      kind,
      text: shorten(this.local(name), LONGEST_NAME),
      signal,
      type,
      symbol: symbolOf(this.netlist.gates[id]),
      origins,
      gate: id,
      pins,
      height: height + CAPTION_HEIGHT,
    });
  }

  private addBlocks(): void {
    const { netlist, owners, fanouts } = this;
    const members = new Map<number, number[]>();
    owners.forEach(
      (owner, id) =>
        owner !== OUTSIDE && owner !== this.scope && !members.get(owner)?.push(id) && members.set(owner, [id]),
    );
    const isPort = new Set(netlist.outputs.map(({ net }) => nodeOf(net)));
    for (const [instance, gates] of members) {
      const read = new Set(
        gates
          .flatMap((id) => netlist.gates[id].fanin.map(nodeOf))
          .filter((id) => !this.isConstant(id) && owners[id] !== instance),
      );
      const driven = gates.filter((id) => isPort.has(id) || fanouts[id].some((reader) => owners[reader] !== instance));
      const pin =
        (side: Pin['side']) =>
        (gate: number, k: number): Pin => {
          const text = this.netName(gate).replace(`${instanceTitle(netlist.instances[instance])}.`, '');
          return { side, y: BLOCK_HEADER + 8 + PIN_PITCH * k, gate, text, isWired: true };
        };
      this.add({
        id: `i${instance}`,
        kind: 'block',
        text: instanceTitle(netlist.instances[instance]),
        origins: gates.flatMap((id) => netlist.gates[id].origins),
        instance,
        pins: [...[...read].map(pin('in')), ...driven.map(pin('out'))],
        height: BLOCK_HEADER + 6 + PIN_PITCH * Math.max(read.size, driven.length),
      });
    }
  }

  /** The design's outputs, and the nets that something outside the picture reads. */
  private addOutputs(): void {
    const { netlist } = this;
    const port = (id: string, text: string, net: Literal, origins: number[]): void => {
      const pins: Pin[] = [{ side: 'in', y: 10, gate: nodeOf(net), isNegated: isNegated(net), isWired: true }];
      this.add({ id, kind: 'output', text: shorten(text, LONGEST_NAME), origins, gate: nodeOf(net), pins, height: 20 });
    };
    const isPort = new Set(netlist.outputs.map(({ net }) => nodeOf(net)));
    const isWhole = this.scope === 0 && this.drawn.size === this.total;
    netlist.outputs.forEach(({ name, net, origin }, k) => {
      if (isWhole || this.isShown(nodeOf(net))) port(`o${k}`, name, net, origin === undefined ? [] : [origin]);
    });
    this.owners.forEach((_, id) => {
      if (this.isShown(id) && !isPort.has(id) && this.fanouts[id].some((reader) => !this.isShown(reader)))
        port(`x${id}`, this.netName(id), id << 1, []);
    });
  }

  private addInputs(readers: Map<number, number>): void {
    for (const id of [...readers.keys()].sort((a, b) => a - b)) {
      if (this.isConstant(id) || this.isShown(id)) continue;
      const pins: Pin[] = [{ side: 'out', y: 10, gate: id, isWired: true }];
      this.add({
        id: `g${id}`,
        kind: 'input',
        text: this.netName(id),
        origins: this.netlist.gates[id].origins,
        gate: id,
        pins,
        height: 20,
      });
    }
  }

  private labelAndSize(shape: Shape, readers: Map<number, number>): void {
    const pins = shape.pins ?? [];
    for (const pin of pins) {
      pin.isWide = isWide(this.netlist.gates[pin.gate].type);
      if (pin.side === 'out' || (!this.isConstant(pin.gate) && (readers.get(pin.gate) ?? 0) <= MOST_WIRED_READERS))
        continue;
      pin.isWired = false;
      pin.text ??= this.netName(pin.gate);
    }
    const widest = (side: Pin['side']): number =>
      pins.reduce((most, pin) => Math.max(most, pin.side === side ? textWidth(pin.text ?? '') : 0), 0);
    const { type } = this.netlist.gates[shape.gate ?? 0];
    if (isWide(type) && type && (shape.kind === 'input' || shape.kind === 'output'))
      shape.text += type === 'integer' ? '[31:0]' : ` : ${typeName(type)}`;
    const caption = textWidth(shape.signal ?? shape.text);
    if (shape.kind === 'block') shape.width = Math.max(caption + 40, widest('in') + widest('out') + 30);
    else if (shape.kind === 'input') shape.width = caption + 22;
    else if (shape.kind === 'output') shape.width = (shape.inset = widest('in') + 10) + caption + 22;
    else {
      const margin = Math.max(8, (caption - SYMBOL_WIDTH) / 2);
      shape.inset = Math.max(margin, widest('in') && widest('in') + 14);
      shape.width = shape.inset + SYMBOL_WIDTH + margin;
    }
  }

  private connect(): Pick<Sketch, 'graph' | 'wires'> {
    const sources = new Map<number, { shape: string; port: string }>();
    const children = this.shapes.map(({ id, width, height, pins = [] }): ElkNode => {
      pins.forEach((pin, k) => pin.side === 'out' && sources.set(pin.gate, { shape: id, port: `${id}.${k}` }));
      const ports = pins.map(({ side, y }, k) => ({
        id: `${id}.${k}`,
        x: side === 'in' ? 0 : width,
        y,
        layoutOptions: { 'elk.port.side': side === 'in' ? 'WEST' : 'EAST' },
      }));
      return { id, width, height, ports, layoutOptions: { 'elk.portConstraints': 'FIXED_POS' } };
    });
    const edges: ElkExtendedEdge[] = [];
    const wires: Wire[] = [];
    for (const shape of this.shapes) {
      shape.pins?.forEach(({ side, gate, isWired, isWide: wide }, k) => {
        const source = side === 'in' && isWired ? sources.get(gate) : undefined;
        if (!source) return;
        const id = `w${wires.length}`;
        edges.push({ id, sources: [source.port], targets: [`${shape.id}.${k}`] });
        wires.push({
          id,
          kind: 'net',
          from: source.shape,
          to: shape.id,
          gate,
          isWide: wide,
          points: [],
          junctions: [],
        });
      });
    }
    // ELK turns back the edges that go against the order of the nodes. Those should be the wires into registers.
    const ranks = new Map(
      this.shapes.map(({ id, kind }) => [
        id,
        kind === 'register' ? 0 : kind === 'block' ? 1 : kind === 'output' ? 3 : 2,
      ]),
    );
    const places = new Map(
      flowOrder([...ranks.keys()], wires, (id) => ranks.get(id) ?? 0).map((id, place) => [id, place]),
    );
    children.sort((a, b) => (places.get(a.id) ?? 0) - (places.get(b.id) ?? 0));
    return { graph: { id: 'root', layoutOptions: LAYOUT, children, edges }, wires };
  }
}

/** The gates of one instance, left to right. If they are too many, those around `focus`. */
export function sketchNetlist(netlist: Netlist, scope: number, focus: number[] = []): Sketch {
  return new NetlistSketcher(netlist, scope, focus).sketch();
}
