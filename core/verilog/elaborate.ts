import type { Assembler } from '../import/assembler';
import { placeCell, type CellLibrary } from '../import/cells';
import { resize, type Word } from '../import/logic';
import { FALSE, type Literal } from '../netlist/literal';
import { unreadable, warning } from '../source/diagnostic';
import type { Span } from '../source/source-file';
import { count, suggestion } from '../source/wording';
import { buildClockedBlock, type BlockSite } from './clocked-block';
import { NotStructural } from './scanner';
import { Scope } from './scope';
import type { Expression, Item, VerilogModule } from './syntax';

export interface Definitions {
  modules: Map<string, VerilogModule>;
  cells: CellLibrary;
}

type InstanceItem = Item & { kind: 'instance' };

/** A module that is only a flip-flop is a cell to its user: it gets no level in the hierarchy, and points at its instance. */
const isFlipFlopModule = ({ items, children }: VerilogModule): boolean =>
  items.length <= 3 && !children.length && items.some(({ kind }) => kind === 'always');

/** Places the items of one module instance. */
class Placer implements BlockSite {
  private readonly assembler: Assembler;
  private readonly initials = new Map<Literal, 0 | 1>();

  constructor(
    readonly scope: Scope,
    private readonly definitions: Definitions,
    private readonly instance: number,
    private readonly cellOrigin?: number,
  ) {
    this.assembler = scope.assembler;
  }

  at(span: Span, statement: string, stem: string): ReturnType<BlockSite['at']> {
    const origin = this.cellOrigin ?? this.assembler.origin(span, this.instance, statement);
    return { span, origin, logic: this.assembler.logic(stem, origin) };
  }

  initialOf(net: Literal): 0 | 1 | undefined {
    const initial = this.initials.get(net);
    this.initials.delete(net);
    return initial;
  }

  place(): void {
    const { scope, assembler } = this;
    const { items } = scope.module;
    for (const item of items) {
      if (item.kind !== 'initial') continue;
      const { value, target, span } = item;
      if (value.kind !== 'constant') throw new NotStructural(span);
      scope
        .target(target, span)
        .forEach((net, k) => /[xz]/.test(value.bits[k] ?? '') || this.initials.set(net, value.bits[k] === '1' ? 1 : 0));
    }
    for (const item of items) {
      if (item.kind === 'always') buildClockedBlock(item, this);
      else if (item.kind === 'instance') this[item.isPrimitive ? 'primitive' : 'child'](item);
      else if (item.kind === 'assign') {
        const nets = scope.target(item.target, item.span);
        const name = assembler.nameOf(nets[0]);
        const context = this.at(item.span, `assign ${name}`, name);
        const bits = scope.value(item.value, nets.length, context);
        if (floats(item.value)) assembler.opaque('a tri-state driver', nets, [...new Set(bits)], context.origin);
        else nets.forEach((net, k) => assembler.assign(net, bits[k], context.origin));
      }
    }
    // A register that is only ever initialised is a constant.
    for (const [net, value] of this.initials)
      if (!assembler.isDriven(net)) assembler.assign(net, value, this.at(scope.module.span, 'initial', '').origin);
  }

  private primitive({ type, name, connections, span }: InstanceItem): void {
    const { scope, assembler } = this;
    const terminals = connections.map(({ pin, value }): Expression => {
      if (pin !== undefined || !value)
        throw unreadable(`'${type}' takes its terminals by position, and none may be empty`, span);
      return value;
    });
    if (terminals.length < (type.startsWith('pull') ? 1 : 2))
      throw unreadable(`'${type}' needs an output and an input`, span);
    const outputCount = type === 'buf' || type === 'not' ? terminals.length - 1 : 1;
    const outputs = terminals.slice(0, outputCount).map((terminal) => scope.target(terminal, span));
    if (outputs.some((nets) => nets.length !== 1)) throw unreadable(`the output of '${type}' must be one bit`, span);
    const context = this.at(
      span,
      `${type} ${name ?? assembler.nameOf(outputs[0][0])}`,
      assembler.nameOf(outputs[0][0]),
    );
    const inputs = terminals.slice(outputCount).map((terminal) => scope.value(terminal, 1, context)[0]);
    const kind = /^n?and$/.test(type)
      ? 'and'
      : /^n?or$/.test(type)
        ? 'or'
        : /^xn?or$/.test(type)
          ? 'xor'
          : type === 'buf' || type === 'not'
            ? 'buffer'
            : undefined;
    if (!kind)
      return assembler.opaque(
        `${type.includes('if') ? 'a tri-state driver' : 'a switch-level primitive'}, '${type}'`,
        outputs.flat(),
        inputs,
        context.origin,
      );
    for (const [net] of outputs) assembler.primitive(net, kind, inputs, context.origin, /^(n|xn)/.test(type));
  }

  /** The ISCAS'89 circuits use this module, and not all of them define it. */
  private benchmarkFlipFlop(name: string, [clock, output, next]: Expression[], span: Span): void {
    const { scope, assembler } = this;
    const reading = "the undefined module 'dff' is taken as a flip-flop with the pins clock, Q and D";
    if (!assembler.assumptions.has(reading)) assembler.warnings.push(warning(reading, span));
    assembler.assumptions.add(reading);
    const context = this.at(span, `dff ${name}`, scope.prefix + name);
    assembler.flipFlop(
      scope.target(output, span)[0],
      { next: scope.value(next, 1, context)[0], clock: scope.value(clock, 1, context)[0] },
      context.origin,
    );
  }

  private child({ type, name = type, connections, span }: InstanceItem): void {
    const { scope, assembler, definitions } = this;
    const defined = definitions.modules.get(type);
    if (
      !defined &&
      type === 'dff' &&
      !definitions.cells(type) &&
      connections.length === 3 &&
      connections.every(({ pin, value }) => value && !pin)
    ) {
      return this.benchmarkFlipFlop(
        name,
        connections.flatMap(({ value }) => value ?? []),
        span,
      );
    }
    const cell = defined?.items.length ? undefined : definitions.cells(type);
    const context = this.at(span, `${type} ${name}`, scope.prefix + name);
    const read = (value: Expression, width = scope.width(value)): Word => scope.value(value, width, context);
    // A module with outputs and nothing in it only declares a black box.
    const module =
      defined &&
      (defined.items.length || defined.ports.every((port) => defined.declarations.get(port)?.direction === 'input'))
        ? defined
        : undefined;
    if (!module && !cell)
      return assembler.blackBox(
        type,
        connections.flatMap(({ value }) => (value ? read(value) : [])),
        context.origin,
      );
    const order = defined?.ports ?? [];
    if (connections.some(({ pin }, k) => pin === undefined && k >= order.length)) {
      throw unreadable(
        defined
          ? `the module '${type}' has only ${count(order.length, 'port')}`
          : `a library gives no order for the pins of '${type}'; connect them by name`,
        span,
      );
    }
    const pins = new Map<string, Expression>();
    connections.forEach(({ pin, value }, k) => {
      if (pins.has(pin ?? order[k])) throw unreadable(`the pin '${pin}' is connected twice`, span);
      if (value) pins.set(pin ?? order[k], value);
    });
    if (cell) {
      const netOf = (pin: string, value: Expression): Literal =>
        (cell.pins.get(pin)?.direction === 'output' ? scope.target(value, span) : read(value, 1))[0];
      return placeCell(assembler, cell, {
        name: scope.prefix + name,
        span,
        origin: context.origin,
        nets: new Map([...pins].map(([pin, value]) => [pin, netOf(pin, value)])),
      });
    }
    if (!module) return;
    const isCell = isFlipFlopModule(module);
    const { instance, prefix } = isCell
      ? { instance: this.instance, prefix: `${scope.prefix}${name}.` }
      : assembler.enter(this.instance, name, type);
    const inner = new Scope(assembler, module, prefix);
    for (const [pin, value] of pins) {
      const direction = module.declarations.get(pin)?.direction;
      if (!direction || !order.includes(pin))
        throw unreadable(`the module '${type}' has no port '${pin}'${suggestion(pin, order)}`, span);
      const bits = direction === 'input' ? resize(read(value), inner.widthOfNet(pin)) : scope.target(value, span);
      inner.bind(pin, bits);
      if (direction === 'output')
        for (const spare of bits.slice(inner.widthOfNet(pin))) assembler.assign(spare, FALSE, context.origin);
    }
    new Placer(inner, definitions, instance, isCell ? context.origin : undefined).place();
  }
}

function floats(expression: Expression): boolean {
  if (expression.kind === 'choice') return floats(expression.then) || floats(expression.otherwise);
  return expression.kind === 'constant' && expression.bits.includes('z');
}

export function elaborate(assembler: Assembler, top: VerilogModule, definitions: Definitions): void {
  const scope = new Scope(assembler, top, '');
  const ports = top.ports.flatMap((name) => {
    const { direction, span } = top.declarations.get(name) ?? {};
    if (!direction || !span) throw unreadable(`the port '${name}' is not declared as an input or an output`, top.span);
    return scope.bitsOf({ kind: 'net', name, start: span.start, end: span.end }).map((net, k, bits) => ({
      name: scope.bitName(name, k),
      net,
      direction,
      span,
      position: bits.length > 1 ? k : undefined,
    }));
  });
  for (const { name, net, direction, span, position } of ports)
    if (direction !== 'inout') assembler[direction](name, net, span, position);
  new Placer(scope, definitions, 0).place();
  for (const { name, net, direction, span, position } of ports)
    if (direction === 'inout') assembler.bidirectional(name, net, span, position);
}
