import { isNegated, negateIf, nodeOf, type Literal } from '../netlist/literal';
import { fanoutsOf, type Netlist } from '../netlist/netlist';
import type { Span } from '../source/source-file';

export interface ClockPin {
  register: number;
  clock?: Literal;
  span: Span;
}

/** Follows a clock back through buffers and inverters. */
function sourceOf({ gates }: Netlist, clock: Literal): Literal {
  let literal = clock;
  for (let steps = 0; gates[nodeOf(literal)].kind === 'buffer' && steps < gates.length; steps++) {
    const { fanin, isInverted = false } = gates[nodeOf(literal)];
    literal = negateIf(fanin[0], isNegated(literal) !== isInverted);
  }
  return literal;
}

/**
 * A tick is one active edge of one clock. If all registers share an edge of an input that nothing else reads, that input
 * becomes the netlist's implicit clock, and its gates are returned to be dropped. Any other clocking is an obstacle,
 * and each register keeps its clock as a second operand, to be drawn.
 */
export function resolveClocks(
  netlist: Netlist,
  pins: ClockPin[],
  refuse: (construct: string, span: Span) => void,
): Set<number> {
  const first = pins.find(({ clock }) => clock !== undefined);
  if (first?.clock === undefined) return new Set();
  const { gates } = netlist;
  const source = sourceOf(netlist, first.clock);
  const name = gates[nodeOf(source)].name;
  const edgeText = (clock?: Literal): string => {
    const edge = clock === undefined ? undefined : sourceOf(netlist, clock);
    return edge === undefined
      ? 'the implicit clock'
      : `the ${isNegated(edge) ? 'falling' : 'rising'} edge of '${gates[nodeOf(edge)].name}'`;
  };
  const other = pins.find(({ clock }) => clock === undefined || sourceOf(netlist, clock) !== source);
  const fanouts = fanoutsOf(netlist);
  const tree = new Set([nodeOf(source)]);
  for (const id of tree) for (const reader of fanouts[id]) tree.add(reader);
  const isData =
    [...tree].some((id) => id !== nodeOf(source) && gates[id].kind !== 'buffer') ||
    netlist.outputs.some(({ net }) => tree.has(nodeOf(net)));

  if (other) refuse(`several clocks: ${edgeText(first.clock)} and ${edgeText(other.clock)}`, other.span);
  else if (gates[nodeOf(source)].kind !== 'input') refuse(`a gated or derived clock, '${name}'`, first.span);
  else if (isData) refuse(`a clock, '${name}', that is also used as data`, first.span);
  else {
    const port = netlist.inputs.find(({ net }) => nodeOf(net) === nodeOf(source));
    netlist.clock = { name: port?.name ?? name, isFalling: isNegated(source) };
    netlist.inputs = netlist.inputs.filter((input) => input !== port);
    return tree;
  }
  for (const { register, clock } of pins) if (clock !== undefined) gates[register].fanin.push(clock);
  return new Set();
}
