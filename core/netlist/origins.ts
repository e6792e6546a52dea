import { formatValue, isHostOperator } from './data';
import { isConstant, isNegated, nodeOf, TRUE, type Literal } from './literal';
import type { Gate, Netlist } from './netlist';

function indicesWhere<T>(items: readonly T[], test: (item: T) => boolean): number[] {
  return items.flatMap((item, index) => (test(item) ? [index] : []));
}

/** The origins of the innermost statement around an offset, in every instance of its module. */
export function originsAtOffset({ origins }: Netlist, file: string, offset: number): number[] {
  const around = indicesWhere(
    origins,
    ({ extent }) => extent.file === file && extent.start <= offset && offset <= extent.end,
  );
  const width = (origin: number): number => origins[origin].extent.end - origins[origin].extent.start;
  const narrowest = around.reduce((least, origin) => Math.min(least, width(origin)), Infinity);
  return around.filter((origin) => width(origin) === narrowest);
}

/** The origins whose keyword, test or name stands on a line. Of cells within cells, such as an `always`, the innermost. */
export function originsOnLine({ origins }: Netlist, file: string, line: number): number[] {
  const found = indicesWhere(origins, ({ span }) => span.file === file && span.line <= line && line <= span.endLine);
  const height = (origin: number): number =>
    origins[origin].role === 'cell' ? origins[origin].span.endLine - origins[origin].span.line : Infinity;
  const least = found.reduce((lowest, origin) => Math.min(lowest, height(origin)), Infinity);
  return found.filter((origin) => origins[origin].role !== 'cell' || height(origin) === least);
}

/** The gates that carry any of the origins. */
export function gatesOfOrigins(netlist: Netlist, origins: Iterable<number>): number[] {
  const wanted = new Set(origins);
  return indicesWhere(netlist.gates, (gate) => gate.origins.some((origin) => wanted.has(origin)));
}

/** The gates behind a name: a gate's own, or that of a port or a local signal. */
export function gatesNamed(netlist: Netlist, name: string): number[] {
  const nets = [
    ...[...netlist.inputs, ...netlist.outputs].filter((port) => port.name === name).map((port) => port.net),
    ...netlist.locals.filter((local) => local.name === name).flatMap((local) => local.nets),
  ];
  return [...new Set([...indicesWhere(netlist.gates, (gate) => gate.name === name), ...nets.map(nodeOf)])];
}

export function literalText(netlist: Netlist, literal: Literal): string {
  if (isConstant(literal)) return literal === TRUE ? '1' : '0';
  return `${isNegated(literal) ? 'not ' : ''}${netlist.gates[nodeOf(literal)].name}`;
}

function operatorText({ operator, type = 'boolean', value = 0 }: Gate, operands: string[]): string {
  const [first, second, third] = operands;
  switch (operator) {
    case 'literal':
      return formatValue(type, value);
    case 'select':
      return `if ${first} then ${second} else ${third}`;
    case 'wait':
    case 'after':
      return `${first}, after ${operands.slice(1).join(', ')}`;
    case 'result':
      return `result ${Number(value) + 1} of ${second}`;
    case 'negate':
      return `-${first}`;
    case 'not':
      return `not ${first}`;
    default:
      return isHostOperator(operator)
        ? `${value}(${operands.slice(1).join(', ')}) when ${first}`
        : `${first} ${operator} ${second}`;
  }
}

/** The right-hand side of a gate's equation, such as `go and not A`. */
export function equationOf(netlist: Netlist, id: number): string {
  const gate = netlist.gates[id];
  const operands = gate.fanin.map((operand) => literalText(netlist, operand));
  if (gate.kind === 'register')
    return `register(${operands[0]})${operands[1] ? ` on ${operands[1]}` : ''}, initially ${gate.initial ?? 'unknown'}`;
  if (gate.kind === 'opaque') return `an unmodelled function of ${operands.join(', ') || 'nothing'}`;
  if (gate.kind === 'operator') return operatorText(gate, operands);
  const value = operands.join(` ${gate.kind} `) || gate.kind;
  return gate.isInverted ? `not ${operands.length > 1 ? `(${value})` : value}` : value;
}
