import { isConstant, isNegated, nodeOf, type Literal } from '../netlist/literal';
import { isLogic, type Netlist } from '../netlist/netlist';
import { baseName } from '../source/files';
import { gatherBuses } from './buses';
import { clockPortOf, nameNets } from './net-names';

type Bit = number | '0' | '1';

interface Port {
  direction: 'input' | 'output';
  bits: Bit[];
  offset?: number;
  upto?: 1;
}

const CELLS = {
  and: ['$_AND_', '$_NAND_'],
  or: ['$_OR_', '$_NOR_'],
  xor: ['$_XOR_', '$_XNOR_'],
  buffer: ['$_BUF_', '$_NOT_'],
};

/** One module of Yosys's one-bit cells, with `src` attributes. The netlist must be acyclic. */
export function writeYosysJson(netlist: Netlist): string {
  const { gates, origins } = netlist;
  const clock = clockPortOf(netlist);
  const { inputs, outputs, nets } = nameNets(netlist, {
    legalise: (name) => name.replace(/\s/g, '_'),
    reserved: clock ? [clock] : [],
    readsOutputs: true,
  });
  const CLOCK_BIT = 2;
  let lastBit = gates.length + CLOCK_BIT;
  const cells: [string, object][] = [];
  const place = (type: string, connections: Record<string, Bit>, gate?: number): void => {
    const span = origins[gates[gate ?? 0].origins[0]]?.span;
    const pins = Object.keys(connections);
    cells.push([
      `$cell${cells.length}`,
      {
        hide_name: 1,
        type,
        parameters: {},
        attributes: span ? { src: `${baseName(span.file)}:${span.line}` } : {},
        port_directions: Object.fromEntries(pins.map((pin) => [pin, pin === 'Y' || pin === 'Q' ? 'output' : 'input'])),
        connections: Object.fromEntries(pins.map((pin) => [pin, [connections[pin]]])),
      },
    ]);
  };
  const inverses = new Map<Literal, number>();
  const bitOf = (literal: Literal): Bit => {
    if (isConstant(literal)) return literal ? '1' : '0';
    if (!isNegated(literal)) return nodeOf(literal) + CLOCK_BIT;
    if (!inverses.has(literal))
      place(
        '$_NOT_',
        { A: nodeOf(literal) + CLOCK_BIT, Y: inverses.set(literal, ++lastBit) && lastBit },
        nodeOf(literal),
      );
    return inverses.get(literal) ?? lastBit;
  };
  gates.forEach((gate, id) => {
    const own = id + CLOCK_BIT;
    const [first, ...rest] = gate.fanin.map(bitOf);
    if (gate.kind === 'register')
      place(netlist.clock?.isFalling ? '$_DFF_N_' : '$_DFF_P_', { C: CLOCK_BIT, D: first, Q: own }, id);
    if (!isLogic(gate)) return;
    const types = CELLS[rest.length ? (gate.kind as keyof typeof CELLS) : 'buffer'];
    const last = rest.pop();
    const A = rest.reduce((sum, B) => (place(types[0], { A: sum, B, Y: ++lastBit }, id), lastBit), first);
    place(types[Number(gate.isInverted ?? false)], last === undefined ? { A, Y: own } : { A, B: last, Y: own }, id);
  });

  const taken = new Set([...inputs, ...outputs, ...nets, clock ?? '']);
  const portsOf = (direction: 'input' | 'output', names: string[], others: string[]) => {
    const own = netlist[`${direction}s`];
    return gatherBuses(own, names, taken, others).map(({ name, members, offset, isAscending }): [string, Port] => [
      name,
      {
        direction,
        bits: members.map((k) => bitOf(own[k].net)),
        offset: offset || undefined,
        upto: isAscending ? 1 : undefined,
      },
    ]);
  };
  const ports = [...portsOf('input', inputs, outputs), ...portsOf('output', outputs, inputs)];
  if (clock) ports.unshift([clock, { direction: 'input', bits: [CLOCK_BIT] }]);
  const isPort = new Set([...inputs, ...outputs]);
  const wires = gates.flatMap(({ initial }, id) =>
    id === 0 || isPort.has(nets[id])
      ? []
      : [
          [
            nets[id],
            {
              hide_name: 0,
              bits: [id + CLOCK_BIT],
              attributes: initial === undefined ? {} : { init: String(initial) },
            },
          ] as const,
        ],
  );
  const netnames = [
    ...ports.map(
      ([name, { bits, offset, upto }]) => [name, { hide_name: 0, bits, offset, upto, attributes: {} }] as const,
    ),
    ...wires,
  ];
  // Written by hand, one entry to a line: an object would move names that look like numbers to the front.
  const table = (entries: (readonly [string, object])[]): string =>
    `{\n${entries.map(([key, value]) => `    ${JSON.stringify(key)}: ${JSON.stringify(value)}`).join(',\n')}\n  }`;
  const body = [
    `"attributes": { "top": 1 }`,
    `"ports": ${table(ports)}`,
    `"cells": ${table(cells)}`,
    `"netnames": ${table(netnames)}`,
  ];
  return `{ "creator": "Latchwork", "modules": { ${JSON.stringify(netlist.name)}: {\n  ${body.join(',\n  ')}\n} } }\n`;
}
