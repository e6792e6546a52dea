/** Berkeley's BLIF, with `.subckt`, `.gate` and `.exdc`. */
import { assemble, type Assembled, type Assembler } from '../import/assembler';
import { placeCell, type CellLibrary } from '../import/cells';
import { chooseTop } from '../import/hierarchy';
import { negateIf, type Literal } from '../netlist/literal';
import { unreadable, type Diagnostic } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/source-file';
import { suggestion } from '../source/wording';
import { parseBlif, type BlifModel, type Command } from './blif-syntax';
import { quoted } from './lines';

const EXDC_UNUSED = "the .exdc don't cares are not used: outputs must agree there too";
const LATCH_TYPES = ['re', 'fe', 'ah', 'al', 'as'];

/** One model being placed: the top, or a `.subckt`. */
class Scope {
  private readonly instanceCounts = new Map<string, number>();
  /** By the name of an output or of a latch's input: the net that is 1 where its value does not matter. */
  private readonly freedoms = new Map<string, Literal>();

  constructor(
    private readonly assembler: Assembler,
    private readonly library: { models: Map<string, BlifModel>; cells: CellLibrary },
    private readonly place = { instance: 0, prefix: '' },
    private readonly nets = new Map<string, Literal>(),
  ) {}

  netOf(name: string, span: Span): Literal {
    let net = this.nets.get(name);
    if (net === undefined) this.nets.set(name, (net = this.assembler.net(this.place.prefix + name, span)));
    return net;
  }

  /** Adds the tables of an `.exdc` section, which read this model's nets and drive nets of their own. */
  addDontCares(tables: Command[]): void {
    const driven = new Set(tables.map(({ words }) => words[words.length - 1]));
    const inner = new Scope(this.assembler, this.library, { instance: 0, prefix: 'exdc.' });
    for (const { words, span } of tables) {
      for (const name of words) {
        if (driven.has(name)) this.freedoms.set(name, inner.netOf(name, span));
        else inner.nets.set(name, this.netOf(name, span));
      }
    }
    for (const table of tables) inner.table(table);
  }

  /** A net as an output or a latch takes it. */
  loosened(name: string, span: Span): Literal {
    const { assembler } = this;
    const [net, isFree] = [this.netOf(name, span), this.freedoms.get(name)];
    if (isFree === undefined) return net;
    const logic = assembler.logic(`exdc.${name}`, assembler.origin(span, 0, `.exdc ${name}`));
    return logic.mux(isFree, assembler.unknown(EXDC_UNUSED), net);
  }

  build({ commands }: BlifModel): void {
    for (const command of commands) {
      if (command.kind === '.names') this.table(command);
      else if (command.kind === '.latch') this.latch(command);
      else this.instance(command);
    }
  }

  private table({ words, cubes, isOffSet = false, span }: Command): void {
    const { assembler } = this;
    const nets = words.map((name) => this.netOf(name, span));
    const target = nets[nets.length - 1];
    const origin = assembler.origin(span, this.place.instance, `.names ${words[words.length - 1]}`);
    const products = cubes.map((cube) => {
      const literals: Literal[] = [];
      for (let k = 0; k < cube.length; k++) if (cube[k] !== '-') literals.push(negateIf(nets[k], cube[k] === '0'));
      return literals;
    });
    // Most tables are one gate, which then needs no helper to be merged away again.
    const [only] = products;
    if (products.length === 1 && only.length === 2 && only[0] !== only[1])
      return assembler.primitive(target, 'and', [only[0], only[1]], origin, isOffSet);
    const logic = assembler.logic(assembler.nameOf(target), origin);
    assembler.assign(target, negateIf(logic.or(products.map((literals) => logic.and(literals))), isOffSet), origin);
  }

  private latch({ words, span }: Command): void {
    const [input, output, ...rest] = words;
    const value = rest.length % 2 ? rest.pop() : '3';
    const [type, control] = rest;
    if (!/^[0-3]$/.test(value ?? '') || rest.length > 2 || (rest.length && !LATCH_TYPES.includes(type))) {
      throw unreadable(
        'expected .latch INPUT OUTPUT, then optionally re, fe, ah, al or as with a clock, and an initial value from 0 to 3',
        span,
      );
    }
    const origin = this.assembler.origin(span, this.place.instance, `.latch ${output}`);
    const [next, net] = [this.loosened(input, span), this.netOf(output, span)];
    const clock = rest.length && control !== 'NIL' ? this.netOf(control, span) : undefined;
    if (type?.startsWith('a'))
      return this.assembler.opaque(
        'a level-sensitive latch',
        [net],
        clock === undefined ? [next] : [next, clock],
        origin,
      );
    const initial = value === '0' ? 0 : value === '1' ? 1 : undefined;
    this.assembler.flipFlop(
      net,
      { next, initial, clock: clock === undefined ? undefined : negateIf(clock, type === 'fe') },
      origin,
    );
  }

  private instance({ words: [type, ...bindings], span, kind, name: given }: Command): void {
    const { assembler, library, place } = this;
    const nets = new Map<string, Literal>();
    for (const binding of bindings) {
      const [, pin, actual] = /^([^=]+)=(.*)$/.exec(binding) ?? [];
      if (!pin || nets.has(pin))
        throw unreadable(
          pin ? `the pin '${pin}' is connected twice` : `expected PIN=NET, found ${quoted(binding)}`,
          span,
        );
      if (actual) nets.set(pin, this.netOf(actual, span));
    }
    const ordinal = (this.instanceCounts.get(type) ?? 0) + 1;
    this.instanceCounts.set(type, ordinal);
    const name = given ?? `${type}_${ordinal}`;
    const [model, cell] = [library.models.get(type), library.cells(type)];
    if (model && !model.isBlackBox) {
      const pins = new Set([...model.inputs, ...model.outputs, ...model.clocks].map((port) => port.name));
      const stray = [...nets.keys()].find((pin) => !pins.has(pin));
      if (stray !== undefined)
        throw unreadable(`the model '${type}' has no port '${stray}'${suggestion(stray, pins)}`, span);
      return new Scope(assembler, library, assembler.enter(place.instance, name, type), nets).build(model);
    }
    const origin = assembler.origin(span, place.instance, `${kind} ${type}`);
    if (cell) placeCell(assembler, cell, { name: place.prefix + name, span, origin, nets });
    else assembler.blackBox(type, [...nets.values()], origin);
  }
}

function assembleModel(
  top: BlifModel,
  ports: Pick<BlifModel, 'inputs' | 'outputs' | 'clocks'>,
  models: Map<string, BlifModel>,
  cells: CellLibrary,
): Assembled {
  return assemble(top.name, (assembler) => {
    const scope = new Scope(assembler, { models, cells });
    const clocks = ports.clocks.filter((clock) => !ports.inputs.some(({ name }) => name === clock.name));
    for (const { name, span } of [...ports.inputs, ...clocks]) assembler.input(name, scope.netOf(name, span), span);
    if (top.dontCares) assembler.unknown(EXDC_UNUSED);
    if (top.dontCares && assembler.keepsX)
      scope.addDontCares(top.dontCares.commands.filter(({ kind }) => kind === '.names'));
    for (const { name, span } of ports.outputs) assembler.output(name, scope.loosened(name, span), span);
    scope.build(top);
  });
}

export function readBlif(source: SourceFile, cells: CellLibrary, main?: string): Assembled & { modules: string[] } {
  const warnings: Diagnostic[] = [];
  const all = parseBlif(source, warnings);
  const models = new Map<string, BlifModel>();
  for (const model of all) {
    if (models.has(model.name)) throw unreadable(`the model '${model.name}' is defined twice`, model.span);
    models.set(model.name, model);
  }
  // In BLIF the first model is the top.
  const top = chooseTop(all, models, main ?? all[0].name, warnings);
  const { netlist, warnings: more, withDontCares } = assembleModel(top, top, models, cells);
  const { dontCares } = top;
  if (dontCares) {
    const tables = new Set(dontCares.commands.map(({ words }) => words.at(-1)));
    const ports = { inputs: top.inputs, clocks: [], outputs: top.outputs.filter(({ name }) => tables.has(name)) };
    netlist.dontCares = assembleModel(
      { ...dontCares, commands: dontCares.commands.filter(({ kind }) => kind === '.names') },
      ports,
      models,
      cells,
    ).netlist;
  }
  return { netlist, withDontCares, warnings: [...warnings, ...more], modules: [...models.keys()] };
}
