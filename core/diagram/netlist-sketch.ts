/** A view of a netlist as shapes and wires, left to right. */
import { formatValue, isWide, typeName } from '../netlist/data';
import { isNegated, nodeOf } from '../netlist/literal';
import type { Netlist, Output } from '../netlist/netlist';
import { count } from '../source/wording';
import { ancestryOf, groupingOf, type Grouping } from './groups';
import { layoutGraph, type Link } from './netlist-graph';
import { busBitOf, busName, gateShape, giveSize, groupShape, LONGEST_NAME, portShape } from './netlist-shapes';
import { BEYOND, contentsOf, forEachCrossing, type Contents, type Crossing, type NetlistView } from './netlist-view';
import { shorten, type Pin, type Shape, type Sketch } from './scene';

/** A net with more readers than this is drawn as a label at each. */
const MOST_WIRED_READERS = 6;
/** Unless the picture is there to show its fan-out. */
const MOST_IN_CONE = 60;
/** A block with more pins than this gets one wire for all the nets that go to another. */
const MOST_PINS = 22;
const MOST_PINNED_BLOCKS = 8;
const MOST_LISTED_NETS = 400;
/** Of those wires, each block keeps so many of its widest on each side. */
const WIDEST_BUNDLES = 2;

interface Terminal {
  shape: Shape;
  pin: Pin;
}

class NetlistSketcher {
  private readonly contents: Contents;
  private readonly shapes = new Map<string, Shape>();
  private readonly gateShapes = new Map<number, Shape>();
  private readonly blockPins = new Map<string, Pin>();
  /** Each net that is drawn by itself, with a pin that reads it. */
  private readonly reads: { net: number; reader: Terminal }[] = [];
  private readonly links: Link[] = [];
  private readonly signals = new Map<number, string[]>();
  private readonly prefix: string;
  private omitted = 0;

  constructor(
    private readonly netlist: Netlist,
    private readonly grouping: Grouping,
    private readonly view: NetlistView,
  ) {
    this.contents = contentsOf(netlist, grouping, view);
    this.prefix = view.cone ? '' : this.prefixOf(view.scope);
    for (const { name, nets } of netlist.locals)
      for (const net of nets)
        if (!isNegated(net)) this.signals.set(nodeOf(net), [...(this.signals.get(nodeOf(net)) ?? []), name]);
  }

  sketch(): Sketch {
    const { gates, regions, blocks } = this.contents;
    const { groups, groupOf } = this.grouping;
    const within = (group: number): string | undefined => (regions.includes(group) ? `r${group}` : undefined);
    for (const id of [...regions, ...blocks])
      this.add({ ...groupShape(id, groups[id], regions.includes(id)), parent: within(groups[id].parent) });
    for (const id of gates) this.addGate(id, within(groupOf[id]));
    this.addCrossings();
    this.connect();
    const shapes = [...this.shapes.values()];
    for (const shape of shapes) if (shape.kind !== 'instance') this.finish(shape);
    const note = this.omitted ? `Without ${count(this.omitted, 'narrower connection')}` : undefined;
    return { shapes, ...layoutGraph(shapes, this.links), note };
  }

  private add(shape: Shape): Shape {
    if (!this.shapes.has(shape.id)) this.shapes.set(shape.id, shape);
    return this.shapes.get(shape.id) ?? shape;
  }

  /** What the names of a group's gates start with. */
  private prefixOf(group: number): string {
    const instance = ancestryOf(this.grouping, group).findLast((id) => id < this.netlist.instances.length) ?? 0;
    return instance ? `${this.netlist.instances[instance].path}.` : '';
  }

  private netName(id: number, prefix = this.prefix): string {
    const { operator, type = 'boolean', value = 0, name } = this.netlist.gates[id];
    const full = operator === 'literal' ? formatValue(type, value) : (id > 0 && this.signals.get(id)?.[0]) || name;
    const known = [prefix, this.prefix].find((start) => full.startsWith(start)) ?? '';
    return full.slice(known.length);
  }

  /** The same for all the wires of a bus. */
  private keyOf(id: number): string {
    const bit = busBitOf(this.netlist.gates[id].name);
    return bit ? `b ${bit[0]}` : String(id);
  }

  /** A constant stands as a label wherever it is read. */
  private isConstant(id: number): boolean {
    return id === 0 || this.netlist.gates[id].operator === 'literal';
  }

  /** The registers of one bus are one shape, except in a cone. */
  private addGate(id: number, parent?: string): void {
    const gate = this.netlist.gates[id];
    const prefix = parent ? this.prefixOf(this.grouping.groupOf[id]) : this.prefix;
    const local = (name: string): string => (name.startsWith(prefix) ? name.slice(prefix.length) : name);
    const isBanked =
      gate.kind === 'register' &&
      !this.view.cone &&
      gate.fanin.length === 1 &&
      !isNegated(gate.fanin[0]) &&
      busBitOf(gate.name) !== undefined;
    const cell = gate.kind === 'opaque' ? this.netlist.origins[gate.origins[0]].statement : undefined;
    const signal = this.signals.get(id)?.map(local).join(', ') ?? cell;
    const own = gateShape(id, gate, local(gate.name));
    const shape = this.add({
      ...own,
      id: isBanked ? `q${parent} ${this.keyOf(id)}` : own.id,
      parent,
      signal: signal && shorten(signal, LONGEST_NAME),
    });
    this.gateShapes.set(id, shape);
    if (isBanked) (shape.bits ??= []).push(id);
    gate.fanin.forEach((operand, k) =>
      this.reads.push({ net: nodeOf(operand), reader: { shape, pin: (shape.pins ?? [])[k] } }),
    );
  }

  private blockTerminal(end: number, side: Pin['side'], net: number, key = this.keyOf(net)): Terminal {
    const shape = this.shapes.get(`i${~end}`) as Shape;
    const known = this.blockPins.get(`${end} ${side} ${key}`);
    const pin = known ?? { side, y: 0, gate: net, isWired: true, text: net < 0 ? undefined : '' };
    if (!known) shape.pins?.push(pin);
    this.blockPins.set(`${end} ${side} ${key}`, pin);
    return { shape, pin };
  }

  private portTerminal(shape: Shape): Terminal {
    const known = this.add(shape);
    return { shape: known, pin: (known.pins ?? [])[0] };
  }

  private addOutput({ name, net, origin }: Output): void {
    const key = isNegated(net) ? undefined : busBitOf(name)?.[0];
    const reader = this.portTerminal(
      portShape(
        key === undefined ? `o ${name}` : `ob ${key}`,
        'output',
        name,
        nodeOf(net),
        origin === undefined ? [] : [origin],
      ),
    );
    reader.pin.isNegated = isNegated(net);
    if (key !== undefined) (reader.shape.names ??= []).push(name);
    this.reads.push({ net: nodeOf(net), reader });
  }

  /** The outputs, and the nets that enter or leave a block or the picture. */
  private addCrossings(): void {
    const { netlist, contents, view } = this;
    const isPort = new Set(netlist.outputs.map(({ net }) => nodeOf(net)));
    const bundles = new Map<number, { from: number; to: number; width: number }>();
    const listed = new Map<number, Crossing[]>(contents.blocks.map((block) => [~block, []]));
    const others: Crossing[] = [];
    const visit = (net: number, from: number, to: number): void => {
      if (this.isConstant(net)) return;
      if (from > 0 || to > 0) others.push({ net, from, to });
      else {
        const bundle = bundles.get(from * 2 ** 22 + to) ?? { from, to, width: 0 };
        if (!bundle.width++) bundles.set(from * 2 ** 22 + to, bundle);
      }
      for (const own of [listed.get(from), listed.get(to)])
        if (own && own.length <= MOST_LISTED_NETS) own.push({ net, from, to });
    };
    forEachCrossing(netlist, contents, (net, from, to) =>
      to === BEYOND && isPort.has(net) ? undefined : visit(net, from, to),
    );
    for (const net of isPort) if (contents.endOf(net) < 0) visit(net, contents.endOf(net), BEYOND);
    const pinsOf = (end: number, own: Crossing[]): number =>
      new Set(own.map(({ net, to }) => `${to === end} ${this.keyOf(net)}`)).size;
    const crowded = new Set(
      [...listed]
        .filter(
          ([end, own]) =>
            listed.size > MOST_PINNED_BLOCKS || own.length > MOST_LISTED_NETS || pinsOf(end, own) > MOST_PINS,
        )
        .map(([end]) => end),
    );
    const isBundled = ({ from, to }: Pick<Crossing, 'from' | 'to'>): boolean =>
      from <= 0 && to <= 0 && (crowded.has(from) || crowded.has(to));

    const between = [...listed].flatMap(([end, own]) =>
      own.filter((crossing) => (crossing.to || crossing.from) === end && crossing.from <= 0 && !isBundled(crossing)),
    );
    for (const { net, to } of [...others, ...between]) {
      if (to < 0) this.reads.push({ net, reader: this.blockTerminal(to, 'in', net) });
      else if (to === BEYOND && !isPort.has(net))
        this.reads.push({
          net,
          reader: this.portTerminal(portShape(`x${this.keyOf(net)}`, 'output', this.netName(net), net)),
        });
    }
    const isWhole = !view.cone && view.scope === 0;
    for (const output of netlist.outputs) {
      const from = contents.endOf(nodeOf(output.net));
      if (from === BEYOND ? isWhole && !crowded.size : !isBundled({ from, to: BEYOND })) this.addOutput(output);
    }
    for (const id of view.cone ?? [])
      if (id && contents.endOf(id) === BEYOND && !this.isConstant(id)) this.sourceOf(id);
    this.addBundles([...bundles.values()].filter(isBundled), isWhole);
  }

  private addBundles(bundles: { from: number; to: number; width: number }[], isWhole: boolean): void {
    const kept = new Map<string, number>();
    for (const { from, to, width } of bundles.sort((a, b) => b.width - a.width)) {
      const sides = [`${from} out`, `${to} in`];
      const room = (side: string, end: number): boolean =>
        (kept.get(side) ?? 0) < (end === BEYOND ? 0 : WIDEST_BUNDLES);
      if (!(room(sides[0], from) && room(sides[1], to)) && sides.every((side) => kept.has(side))) {
        this.omitted++;
        continue;
      }
      for (const side of sides) kept.set(side, (kept.get(side) ?? 0) + 1);
      const source = from
        ? this.blockTerminal(from, 'out', -1, `to ${to}`)
        : this.portTerminal(portShape('inputs', 'input', isWhole ? 'inputs' : 'from outside'));
      const reader = to
        ? this.blockTerminal(to, 'in', -1, `from ${from}`)
        : this.portTerminal(portShape('outputs', 'output', isWhole ? 'outputs' : 'to outside'));
      source.pin.isWide = reader.pin.isWide = true;
      this.links.push({ source, reader, width, isWide: true, isBundle: true });
    }
  }

  private sourceOf(net: number): Terminal {
    const [shape, end] = [this.gateShapes.get(net), this.contents.endOf(net)];
    if (shape) return { shape, pin: (shape.pins ?? []).at(-1) as Pin };
    if (end < 0) return this.blockTerminal(end, 'out', net);
    return this.portTerminal(
      portShape(`p${this.keyOf(net)}`, 'input', this.netName(net), net, this.netlist.gates[net].origins),
    );
  }

  /** One wire between two pins, however many nets it carries. */
  private connect(): void {
    const { gates } = this.netlist;
    const readers = new Map<number, Set<Pin>>();
    const carried = new Map<Pin, Set<number>>();
    const carry = (pin: Pin, net: number): void =>
      void carried.set(pin, (carried.get(pin) ?? new Set<number>()).add(net));
    for (const { net, reader } of this.reads) {
      readers.set(net, (readers.get(net) ?? new Set<Pin>()).add(reader.pin));
      carry(reader.pin, net);
    }
    for (const [id, { bits, pins = [] }] of this.gateShapes) if (bits) carry(pins[1], id);
    const links = new Map<Pin, Map<Pin, Link>>();
    for (const { net, reader } of this.reads) {
      const source = this.isConstant(net) ? undefined : this.sourceOf(net);
      const isAlone = carried.get(reader.pin)?.size === 1;
      if (source) carry(source.pin, net);
      if (
        isAlone &&
        (!source ||
          (readers.get(net)?.size ?? 0) >
            (this.view.cone && this.gateShapes.has(net) ? MOST_IN_CONE : MOST_WIRED_READERS))
      )
        Object.assign(reader.pin, { isWired: false, text: shorten(this.netName(net), LONGEST_NAME) });
      else if (source) {
        const own = links.get(reader.pin) ?? new Map<Pin, Link>();
        const link = own.get(source.pin) ?? { source, reader, width: 0, gate: net, isWide: isWide(gates[net].type) };
        links.set(reader.pin, own.set(source.pin, link));
        if (++link.width > 1) Object.assign(link, { isWide: true, gate: undefined });
      }
    }
    for (const [pin, nets] of carried) {
      const bits = [...nets].sort((a, b) => (busBitOf(gates[a].name)?.[1] ?? 0) - (busBitOf(gates[b].name)?.[1] ?? 0));
      Object.assign(pin, {
        isWide: bits.length > 1 || isWide(gates[bits[0]].type),
        bits: bits.length > 1 ? bits : undefined,
      });
    }
    for (const link of [...links.values()].flatMap((own) => [...own.values()])) {
      const { source, reader, gate } = link;
      if (source.pin.bits && gate !== undefined && !reader.pin.bits && reader.shape.kind !== 'block')
        reader.pin.index = `[${busBitOf(gates[gate].name)?.[1]}]`;
      this.links.push(link);
    }
  }

  /** Names what has turned out to be a bus. */
  private finish(shape: Shape): void {
    const { kind, pins = [], instance = 0, gate = 0 } = shape;
    const nameOf = ({ bits, gate: own }: Pin, prefix?: string): string =>
      shorten(busName((bits ?? [own]).map((id) => this.netName(id, prefix))), LONGEST_NAME);
    const last = pins.at(-1);
    if (kind === 'block') for (const pin of pins) if (pin.gate >= 0) pin.text = nameOf(pin, this.prefixOf(instance));
    if (kind !== 'block' && last?.bits)
      Object.assign(shape, {
        bits: last.bits,
        text: shape.names
          ? shorten(busName(shape.names), LONGEST_NAME)
          : nameOf(last, shape.parent && this.prefixOf(this.grouping.groupOf[gate])),
      });
    else shape.bits = undefined;
    const { type } = this.netlist.gates[gate];
    if (isWide(type) && type && (kind === 'input' || kind === 'output'))
      shape.text += type === 'integer' ? '[31:0]' : ` : ${typeName(type)}`;
    giveSize(shape);
  }
}

export function sketchNetlist(
  netlist: Netlist,
  view: NetlistView = { scope: 0 },
  grouping = groupingOf(netlist),
): Sketch {
  return new NetlistSketcher(netlist, grouping, view).sketch();
}
