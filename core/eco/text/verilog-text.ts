import { verilogIdentifier } from '../../formats/verilog-names';
import { isConstant, isNegated, literalOf, negateIf, nodeOf } from '../../netlist/literal';
import type { Netlist } from '../../netlist/netlist';
import { unreadable } from '../../source/diagnostic';
import type { SourceFile, Span } from '../../source/source-file';
import type { Insertion, Range } from '../../source/text-edits';
import type { Expression as Form } from '../../synth/expression';
import { parseVerilog } from '../../verilog/parser';
import { NotStructural } from '../../verilog/scanner';
import type { Expression, Item, Statement, VerilogModule } from '../../verilog/syntax';
import type { Formula } from '../equations';
import { pinReading, withLines, type Additions, type Driver, type NetlistText, type Pin } from './netlist-text';

type Net = Expression & { kind: 'net' };
type Store = Statement & { kind: 'store' };

const OPERATORS = { and: '&', or: '|', xor: '^' };

function netsIn(expression?: Expression): Net[] {
  switch (expression?.kind) {
    case 'net':
      return [expression];
    case 'concatenation':
      return expression.parts.flatMap(netsIn);
    case 'unary':
      return netsIn(expression.operand);
    case 'binary':
      return expression.operands.flatMap(netsIn);
    case 'choice':
      return [expression.condition, expression.then, expression.otherwise].flatMap(netsIn);
    default:
      return [];
  }
}

function statementsIn(statement?: Statement): Statement[] {
  if (statement?.kind === 'block') return statement.parts.flatMap(statementsIn);
  if (statement?.kind === 'if')
    return [statement, ...statementsIn(statement.then), ...statementsIn(statement.otherwise)];
  return statement ? [statement] : [];
}

class VerilogText implements NetlistText {
  readonly names = new Set<string>();
  private readonly spellings = new Map<string, string>();
  private readonly drivers = new Map<string, Driver>();
  private readonly reads = new Map<string, Range[] | undefined>();
  private readonly gates: Map<string, number>;
  /** By where they start. */
  private readonly holders = new Map<number, Item | (Store & { isAlways: boolean })>();

  constructor(
    private readonly source: SourceFile,
    private readonly netlist: Netlist,
    private readonly top: VerilogModule,
    private readonly modules: VerilogModule[],
    private readonly style: 'assignments' | 'primitives',
  ) {
    this.gates = new Map(netlist.gates.map(({ name }, id) => [name, id]));
    for (const name of top.declarations.keys()) this.bitsOf({ name });
    for (const item of top.items) {
      this.holders.set(item.span.start, item);
      if (item.kind === 'instance') this.instance(item);
      else if (item.kind === 'always') this.block(item);
      else if (item.kind === 'assign') {
        const before = /\bassign\s+$/.exec(source.text.slice(Math.max(0, item.span.start - 80), item.span.start));
        this.read([item.value]);
        // In `wire n = …`, the name is the declaration too.
        if (before || !this.isDeclaration(item.span))
          this.drive([item.target], before ? this.statementOf(item.span, before[0].length) : undefined, true);
      }
    }
  }

  hasNet(name: string): boolean {
    return this.spellings.has(name) && this.gates.has(name);
  }

  driverOf(name: string): Driver | undefined {
    return this.drivers.get(name);
  }

  readsOf(name: string): Range[] | undefined {
    return this.reads.has(name) ? this.reads.get(name) : [];
  }

  spell(name: string): string {
    return this.spellings.get(name) ?? verilogIdentifier(name);
  }

  pinOf(register: number): Pin | undefined {
    const { netlist } = this;
    const { origins, fanin } = netlist.gates[register];
    const { span } = netlist.origins[origins[0]];
    const holder = span.file === this.source.path ? this.holders.get(span.start) : undefined;
    const reading = (value: Expression | undefined, text?: Range): Pin | undefined => {
      const isInverted = value?.kind === 'unary' && /^[~!]$/.test(value.operator);
      const net = isInverted ? value.operand : value;
      if (net?.kind !== 'net' || this.bitsOf(net).length > 1) return undefined;
      const pin = pinReading(
        netlist,
        register,
        (name) => this.spellings.has(name),
        this.gates.get(this.bitsOf(net)[0]),
        text ?? net,
      );
      return pin && { ...pin, value: negateIf(pin.value, isInverted && text !== undefined) };
    };
    if (holder?.kind === 'instance') {
      const pins = holder.connections
        .filter(({ pin }) => pin === undefined || /^d(ata)?$/i.test(pin))
        .flatMap(({ value }) => reading(value) ?? []);
      return pins.length === 1 ? pins[0] : undefined;
    }
    if (holder?.kind !== 'store' || holder.target.kind !== 'net' || this.bitsOf(holder.target).length > 1)
      return undefined;
    const lead = /^\s*<=\s*(#\s*[\d.]+\s*)?/.exec(this.source.text.slice(holder.target.end, span.end));
    const text = lead ? { start: holder.target.end + lead[0].length, end: span.end } : undefined;
    return (
      text && (holder.isAlways ? { text, reader: register, operand: 0, value: fanin[0] } : reading(holder.value, text))
    );
  }

  add({ nets, registers, wires, fresh }: Additions): Insertion[] {
    const { clock, inputs } = this.netlist;
    const clockName = clock?.name ?? inputs.find(({ name }) => name === 'clk')?.name;
    if (registers.length && clockName === undefined)
      throw unreadable(`the patch needs a register, and ${this.source.path} has no clock`);
    const declared = [...wires, ...nets.filter(({ isNew }) => isNew).map(({ name }) => name)];
    const inner = (stem: string): string => declared[declared.push(fresh(stem)) - 1];
    const statements = [
      ...nets.flatMap(({ name, formula }) =>
        this.style === 'primitives' ? this.primitives(name, formula, inner) : this.assignment(name, formula),
      ),
      ...registers.map(
        ({ name, next }) =>
          `always @(${clock?.isFalling ? 'negedge' : 'posedge'} ${this.spell(clockName ?? '')}) ${this.spell(name)} <= ${this.spell(next)};`,
      ),
    ];
    const declarations = [
      ...declared.map((name) => `wire ${this.spell(name)};`),
      ...registers.map(
        ({ name, initial }) => `reg ${this.spell(name)}${initial === undefined ? '' : ` = 1'b${initial}`};`,
      ),
    ];
    const block = (lines: string[]): string =>
      lines.length ? ['// ECO', ...lines].map((line) => `  ${line}\n`).join('') : '';
    const [start, end] = this.top.body;
    const lead = (at: number): string => (this.source.text[at - 1] === '\n' ? '' : '\n');
    const first = start + (/^[ \t]*(\/\/.*)?\n/.exec(this.source.text.slice(start, start + 200))?.[0].length ?? 0);
    return [[first, block(declarations)] as const, [end, block(statements)] as const].flatMap(([at, text]) =>
      text ? [{ at, text: lead(at) + text }] : [],
    );
  }

  private assignment(name: string, { value, names }: Formula): string[] {
    const text = (form: Form, isInner: boolean): string => {
      if (typeof form === 'number')
        return isConstant(form) ? `1'b${form}` : `${isNegated(form) ? '~' : ''}${this.spell(names[nodeOf(form) - 1])}`;
      const joined = form.operands.map((operand) => text(operand, true)).join(` ${OPERATORS[form.kind]} `);
      return isInner ? `(${joined})` : joined;
    };
    return [`assign ${this.spell(name)} = ${text(value, false)};`];
  }

  private primitives(name: string, { value, names }: Formula, inner: (stem: string) => string): string[] {
    const lines: string[] = [];
    const inverses = new Map<number, string>();
    const operandOf = (form: Form): string => {
      if (typeof form !== 'number') return write(inner(`${name}_eco`), form);
      if (isConstant(form) || !isNegated(form))
        return isConstant(form) ? `1'b${form}` : this.spell(names[nodeOf(form) - 1]);
      return inverses.get(form) ?? inverses.set(form, write(inner(`${name}_eco`), form)).get(form) ?? '';
    };
    const write = (target: string, form: Form): string => {
      const { kind, operands } = typeof form === 'number' ? { kind: 'buf', operands: [form] } : form;
      const isDual =
        kind !== 'xor' &&
        operands.every((operand) => typeof operand === 'number' && !isConstant(operand) && isNegated(operand));
      const terminals = operands.map((operand) =>
        operandOf(isDual && typeof operand === 'number' ? literalOf(nodeOf(operand)) : operand),
      );
      const type = isDual ? ({ and: 'nor', or: 'nand' }[kind] ?? 'not') : kind;
      // Not every tool takes an XOR of more than two.
      while (kind === 'xor' && terminals.length > 2) {
        const joined = this.spell(inner(`${name}_eco`));
        lines.push(`xor ( ${[joined, ...terminals.splice(0, 2, joined)].join(' , ')} );`);
      }
      lines.push(`${type} ( ${[this.spell(target), ...terminals].join(' , ')} );`);
      return this.spell(target);
    };
    write(name, value);
    return lines;
  }

  private bitsOf({ name, range }: Pick<Net, 'name' | 'range'>): string[] {
    const declared = this.top.declarations.get(name)?.range;
    const isBus = declared !== undefined && declared[0] !== declared[1];
    const [low, high] = isBus ? [...(range ?? declared)].sort((a, b) => a - b) : [0, 0];
    this.names.add(name);
    return Array.from({ length: high - low + 1 }, (_, k) => {
      const index = isBus ? `[${low + k}]` : '';
      this.names.add(name + index);
      this.spellings.set(name + index, verilogIdentifier(name) + index);
      return name + index;
    });
  }

  private read(expressions: (Expression | undefined)[]): void {
    for (const net of expressions.flatMap(netsIn)) {
      const bits = this.bitsOf(net);
      for (const bit of bits)
        if (bits.length > 1 || !this.reads.has(bit)) this.reads.set(bit, bits.length > 1 ? undefined : []);
      this.reads.get(bits[0])?.push(net);
    }
  }

  private drive(targets: Expression[], statement: Range | undefined, isEquation: boolean): void {
    const nets = targets.flatMap(netsIn);
    for (const net of nets) {
      const bits = this.bitsOf(net);
      const isAlone = nets.length === 1 && statement !== undefined;
      if (bits.length === 1)
        this.drivers.set(bits[0], {
          name: net,
          statement: isAlone ? statement : undefined,
          isEquation: isEquation && isAlone,
        });
    }
  }

  private isDeclaration({ start }: Span): boolean {
    const { text } = this.source;
    return /\b(wire|tri|supply[01]|output)\b/.test(text.slice(text.lastIndexOf(';', start) + 1, start));
  }

  /** With its keyword and its semicolon, unless it is one of a list or has an attribute. */
  private statementOf(span: Span, lead: number): Range | undefined {
    const { text } = this.source;
    const [start, tail] = [span.start - lead, /^\s*;/.exec(text.slice(span.end, span.end + 80))];
    const isAlone = tail && !/(,|\*\))\s*$/.test(text.slice(Math.max(0, start - 80), start));
    return isAlone ? withLines(text, { start, end: span.end + tail[0].length }, /\/\/.*/) : undefined;
  }

  private instance({ type, name = '', connections, span }: Item & { kind: 'instance' }): void {
    const { netlist } = this;
    const child = this.modules.find((module) => module.name === type);
    const isMadeHere = (net: Net): boolean =>
      netlist.gates[this.gates.get(this.bitsOf(net)[0]) ?? 0].origins.some(
        (origin) => netlist.origins[origin].span.start === span.start,
      );
    const driven = connections.filter(({ pin, value }, k) =>
      child ? child.declarations.get(pin ?? child.ports[k])?.direction === 'output' : netsIn(value).some(isMadeHere),
    );
    this.names.add(name);
    this.read(connections.filter((connection) => !driven.includes(connection)).map(({ value }) => value));
    this.drive(
      driven.flatMap(({ value }) => value ?? []),
      this.statementOf(span, 0),
      false,
    );
  }

  private block({ body }: Item & { kind: 'always' }): void {
    const outermost = new Set(body.kind === 'block' ? body.parts : [body]);
    const statements = statementsIn(body);
    const stores = new Map<string, number>();
    const targetsOf = (statement: Statement): string[] =>
      statement.kind === 'store' ? netsIn(statement.target).flatMap((net) => this.bitsOf(net)) : [];
    for (const bit of statements.flatMap(targetsOf)) stores.set(bit, (stores.get(bit) ?? 0) + 1);
    for (const statement of statements) {
      if (statement.kind === 'block') continue;
      this.read([statement.kind === 'if' ? statement.condition : statement.value]);
      if (statement.kind === 'store')
        this.holders.set(statement.span.start, {
          ...statement,
          isAlways: outermost.has(statement) && stores.get(targetsOf(statement)[0]) === 1,
        });
    }
  }
}

/** New logic is written as primitives where the file has no other kind of statement. */
export function verilogText(source: SourceFile, netlist: Netlist, style?: 'primitives'): NetlistText {
  try {
    const modules = parseVerilog(source);
    const top = modules.find(({ name }) => name === netlist.name) ?? modules[0];
    const hasPrimitives =
      top.items.some((item) => item.kind === 'instance' && item.isPrimitive) &&
      top.items.every(({ kind }) => kind !== 'assign');
    return new VerilogText(source, netlist, top, modules, style ?? (hasPrimitives ? 'primitives' : 'assignments'));
  } catch (thrown) {
    if (!(thrown instanceof NotStructural)) throw thrown;
    throw unreadable(
      'only structural Verilog can be patched, and this is RTL; export or optimize makes a netlist of it',
      thrown.span,
    );
  }
}
