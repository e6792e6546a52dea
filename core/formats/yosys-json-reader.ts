/** Yosys's JSON netlists, with word-level cells and hierarchy. `src` attributes become origins. */
import { assemble, type Assembled, type Assembler } from '../import/assembler';
import { placeCell, type CellLibrary } from '../import/cells';
import { chooseTop, type ModuleOutline } from '../import/hierarchy';
import { resize, type Word } from '../import/logic';
import { FALSE, negateIf, TRUE, type Literal } from '../netlist/literal';
import { unreadable, type Diagnostic } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/source-file';
import type { WordCell } from '../yosys/cell';
import { computeCell } from '../yosys/operators';
import {
  bitsOfValue,
  numberOfValue,
  parseYosysJson,
  spanOfKey,
  type JsonBits,
  type JsonCell,
  type JsonModule,
} from '../yosys/schema';
import { isFlipFlop, placeFlipFlop, placeMemory } from '../yosys/storage';

export interface JsonOptions {
  cells: CellLibrary;
  main?: string;
  /** Inner wires, or bits of them, to make outputs of, by their names from the top. */
  watched?: string[];
  /** The file that a `src` attribute names, if it is to be had. */
  sourceOf(name: string): SourceFile | undefined;
  /** The place of what has no `src`. By default, its place in the JSON. */
  fallback?: Span;
}

type Module = ModuleOutline & JsonModule;

/** They compute nothing. */
const PASSIVE = /^\$(scopeinfo|print|specify[23]|specrule|assert|cover|check)$/;
const CONSTRUCTS: [RegExp, string][] = [
  [/^\$(a?dlatch|dlatchsr|sr)$/, 'a level-sensitive latch'],
  [/^\$tribuf$/, 'a tri-state driver'],
];

function bitNames(
  name: string,
  { bits, offset = 0, upto }: { bits: JsonBits; offset?: number; upto?: number },
): string[] {
  return bits.map((_, k) => (bits.length === 1 ? name : `${name}[${offset + (upto ? bits.length - 1 - k : k)}]`));
}

/** One module instance. */
class Scope {
  private readonly names = new Map<number, { name: string; isHidden: boolean; attributes?: Record<string, unknown> }>();
  private readonly initials = new Map<Literal, 0 | 1>();
  private cursor: number;

  constructor(
    private readonly file: {
      source: SourceFile;
      assembler: Assembler;
      modules: Map<string, Module>;
      options: JsonOptions;
    },
    private readonly module: Module,
    private readonly place = { instance: 0, prefix: '' },
    private readonly nets = new Map<number, Literal>(),
  ) {
    this.cursor = module.span.start;
    // A net may have several names. A port's is best, then one that the user wrote.
    const wires = [...(module.netnames ?? [])].map(([name, wire]) => ({
      name,
      wire,
      isHidden: wire.hide_name === 1 || name.startsWith('$'),
      attributes: wire.attributes,
    }));
    const ports = [...(module.ports ?? [])].map(([name, wire]) => ({
      name,
      wire,
      isHidden: false,
      attributes: module.netnames?.get(name)?.attributes,
      isInput: wire.direction === 'input',
    }));
    for (const { name, wire, isHidden, attributes } of [
      ...ports.sort((a, b) => Number(b.isInput) - Number(a.isInput)),
      ...wires.filter((wire) => !wire.isHidden),
    ]) {
      bitNames(name, wire).forEach((bitName, k) => {
        const bit = wire.bits[k];
        if (typeof bit === 'number' && !this.names.has(bit))
          this.names.set(bit, { name: bitName, isHidden, attributes });
      });
    }
  }

  /** Of the places in a `src` attribute, the narrowest. */
  spanOf(attributes: Record<string, unknown> | undefined, key?: string): Span {
    const { options, source } = this.file;
    const spans = String(attributes?.src ?? '')
      .split('|')
      .flatMap((place) => {
        const [, name, ...numbers] = /^(.*):(\d+)(?:\.(\d+)-(\d+)\.(\d+))?$/.exec(place) ?? [];
        const [line, column, endLine, endColumn] = numbers.map((number) =>
          number === undefined ? undefined : Number(number),
        );
        return (line && options.sourceOf(name)?.spanOfLines(line, column, endLine, endColumn)) || [];
      });
    if (spans.length)
      return spans.reduce((best, span) => (span.end - span.start < best.end - best.start ? span : best));
    if (options.fallback || key === undefined) return options.fallback ?? this.module.span;
    const span = spanOfKey(source, key, this.cursor);
    this.cursor = span.start;
    return span;
  }

  word(bits: JsonBits, span: Span): Word {
    const { assembler } = this.file;
    return bits.map((bit) => {
      if (bit === 'z') assembler.obstacle('a tri-state driver', span);
      if (typeof bit === 'string') return bit === '1' ? TRUE : bit === 'x' ? assembler.unknown() : FALSE;
      const known = this.names.get(bit);
      const net =
        this.nets.get(bit) ??
        assembler.net(
          this.place.prefix + (known?.name ?? `$${bit}`),
          known ? this.spanOf(known.attributes) : span,
          !known,
        );
      this.nets.set(bit, net);
      return net;
    });
  }

  build(): void {
    for (const { attributes, bits } of this.module.netnames?.values() ?? []) {
      const initial = attributes?.init === undefined ? '' : bitsOfValue(attributes.init, bits.length);
      bits.forEach(
        (bit, k) =>
          /[01]/.test(initial[k] ?? '') &&
          this.initials.set(this.word([bit], this.module.span)[0], initial[k] === '1' ? 1 : 0),
      );
    }
    const { assembler, options } = this.file;
    for (const [own, wire] of options.watched ? (this.module.netnames ?? []) : []) {
      const [name, span] = [this.place.prefix + own, this.module.span];
      const names = bitNames(name, wire);
      names.forEach((bit, k) => {
        if (options.watched?.some((wanted) => wanted === name || wanted === bit))
          assembler.output(bit, this.word([wire.bits[k]], span)[0], span, names.length > 1 ? k : undefined);
      });
    }
    let count = 0;
    for (const [name, cell] of this.module.cells ?? []) {
      // Such a label matches nothing, but Yosys has dropped the later arms that it would cover as a wildcard.
      if (/_CMP\d+$/.test(name) && cell.connections?.get('B')?.some((bit) => bit === 'x' || bit === 'z'))
        this.file.assembler.obstacle(
          'a case label with x or z that is no wildcard',
          this.spanOf(cell.attributes, name),
        );
      if (!PASSIVE.test(cell.type))
        this.placeCell(
          name.startsWith('$') ? `${cell.type.replace(/\W/g, '')}${++count}` : name,
          cell,
          this.spanOf(cell.attributes, name),
        );
    }
  }

  private placeCell(name: string, json: JsonCell, span: Span): void {
    const { assembler, modules, options } = this.file;
    const { type } = json;
    const origin = assembler.origin(span, this.place.instance, `${type} ${name}`);
    const ports = new Map([...(json.connections ?? [])].map(([port, bits]) => [port, this.word(bits, span)]));
    const [module, libraryCell] = [modules.get(type), options.cells(type)];
    if (module && !numberOfValue(module.attributes?.blackbox))
      return this.placeModule(name, module, ports, origin, span);
    if (libraryCell) {
      const nets = new Map(
        [...ports].flatMap(([pin, [net]]): [string, Literal][] => (net === undefined ? [] : [[pin, net]])),
      );
      return placeCell(assembler, libraryCell, {
        name: this.place.prefix + name,
        span,
        origin,
        nets,
        initial: this.initials.get(nets.get('Q') ?? -1),
      });
    }
    if (/^\$(eq|ne)x$/.test(type) && [...(json.connections?.values() ?? [])].flat().includes('x'))
      assembler.obstacle('a comparison with x', span);
    // Only a directive lets the selects of RTL overlap, and those are taken out before Yosys sees them.
    if (type === '$pmux' && !options.fallback)
      assembler.assumptions.add('where several selects of a $pmux are 1, its cases are ORed');
    const cell = this.wordCell(name, json, ports, origin, span);
    if (isFlipFlop(type)) return placeFlipFlop(cell);
    if (type === '$mem' || type === '$mem_v2')
      return placeMemory(cell, String(json.parameters?.MEMID ?? name).replace(/^\\/, ''));
    const results = type.startsWith('$') ? computeCell(cell) : undefined;
    for (const [port, word] of Object.entries(results ?? {})) {
      const nets = ports.get(port) ?? [];
      resize(word, nets.length).forEach((bit, k) => assembler.assign(nets[k], bit, origin));
    }
    if (results) return;
    const construct = CONSTRUCTS.find(([pattern]) => pattern.test(type))?.[1];
    const isOutput = (port: string): boolean => port === 'Q' || port === 'Y';
    const netsWhere = (wanted: boolean): Word =>
      [...ports].flatMap(([port, nets]) => (isOutput(port) === wanted ? nets : []));
    if (construct) assembler.opaque(construct, netsWhere(true), netsWhere(false), origin);
    else
      assembler.blackBox(
        type,
        [...ports.values()].flat(),
        origin,
        [...ports].flatMap(([port, nets]) => (json.port_directions?.[port] === 'input' ? nets : [])),
      );
  }

  private wordCell(
    name: string,
    { type, parameters = {} }: JsonCell,
    ports: Map<string, Word>,
    origin: number,
    span: Span,
  ): WordCell {
    const { assembler } = this.file;
    const cell: WordCell = {
      type,
      name,
      assembler,
      origin,
      logic: assembler.logic(this.place.prefix + name, origin),
      fail: (message) => unreadable(`the ${type} cell cannot be read: ${message}`, span),
      has: (port) => ports.has(port),
      port(port, width) {
        const word = ports.get(port) ?? (width === 0 ? [] : undefined);
        if (!word || word.length !== (width ?? word.length))
          throw cell.fail(`its port ${port} ${word ? `should have ${width} bits` : 'is missing'}`);
        return word;
      },
      bits: (parameter, width) => bitsOfValue(parameters[parameter], width),
      number: (parameter, fallback) => numberOfValue(parameters[parameter], fallback),
      constant: (parameter, width) =>
        Array.from(cell.bits(parameter, width).slice(0, width), (bit) =>
          bit === '1' ? TRUE : bit === '0' ? FALSE : assembler.unknown(),
        ),
      control: (port) => negateIf(cell.port(port, 1)[0], !cell.number(`${port}_POLARITY`, 1)),
      net: (own) => assembler.net(this.place.prefix + own, span),
      initialOf: (net) => this.initials.get(net),
    };
    return cell;
  }

  /** The child's port bits become the parent's nets. One that is a constant, or another port's too, is copied. */
  private placeModule(name: string, module: Module, connections: Map<string, Word>, origin: number, span: Span): void {
    const { assembler } = this.file;
    const ports = [...(module.ports ?? [])];
    const bound = new Map<number, Literal>();
    const copies: [Literal, JsonBits[number]][] = [];
    const resolved = [...connections].map(([pin, nets]) => {
      const port = module.ports?.get(pin) ?? ports[Number(/^\$(\d+)$/.exec(pin)?.[1]) - 1]?.[1];
      if (!port) throw unreadable(`the module '${module.name}' has no port '${pin}'`, span);
      return { port, nets };
    });
    for (const { port, nets } of resolved.sort(
      (a, b) => Number(b.port.direction === 'input') - Number(a.port.direction === 'input'),
    )) {
      port.bits.slice(0, nets.length).forEach((bit, k) => {
        if (typeof bit === 'number' && !bound.has(bit)) bound.set(bit, nets[k]);
        else if (
          port.direction === 'input'
            ? typeof bit === 'number' && bound.get(bit) !== nets[k]
            : port.direction === 'inout'
        )
          assembler.obstacle(`ports of '${module.name}' that are wired together`, span);
        else if (port.direction === 'output') copies.push([nets[k], bit]);
      });
    }
    const inner = new Scope(this.file, module, assembler.enter(this.place.instance, name, module.name), bound);
    inner.build();
    for (const [net, bit] of copies) {
      const [value] = inner.word([bit], span);
      if (value !== net) assembler.assign(net, value, origin);
    }
  }
}

function placeTop(scope: Scope, top: Module, assembler: Assembler): void {
  const ports = [...(top.ports ?? [])].flatMap(([name, port]) => {
    const span = scope.spanOf(top.netnames?.get(name)?.attributes, name);
    const names = bitNames(name, port);
    return scope.word(port.bits, span).map((net, k) => ({
      name: names[k],
      net,
      span,
      direction: port.direction,
      position: names.length > 1 ? k : undefined,
    }));
  });
  for (const { name, net, span, direction, position } of ports) {
    if (direction === 'input' && assembler.isDriven(net)) assembler.obstacle('inputs that are wired together', span);
    else if (direction !== 'inout') assembler[direction](name, net, span, position);
  }
  scope.build();
  for (const { name, net, span, direction, position } of ports)
    if (direction === 'inout') assembler.bidirectional(name, net, span, position);
}

export function readYosysJson(source: SourceFile, options: JsonOptions): Assembled & { modules: string[] } {
  const modules = new Map<string, Module>();
  for (const [name, module] of parseYosysJson(source)) {
    const span = options.fallback ?? spanOfKey(source, name);
    modules.set(name, {
      ...module,
      name,
      span,
      size: module.cells?.size ?? 0,
      children: Array.from(module.cells?.values() ?? [], ({ type }) => ({ type, span })),
    });
  }
  const warnings: Diagnostic[] = [];
  const solid = [...modules.values()].filter(({ attributes }) => !numberOfValue(attributes?.blackbox));
  const marked = solid.find(({ attributes }) => numberOfValue(attributes?.top))?.name;
  const top = chooseTop(solid.length ? solid : [...modules.values()], modules, options.main ?? marked, warnings);
  const assembled = assemble(top.name, (assembler) =>
    placeTop(new Scope({ source, assembler, modules, options }, top), top, assembler),
  );
  return {
    ...assembled,
    warnings: [...warnings, ...assembled.warnings],
    modules: solid.map(({ name }) => name),
  };
}
