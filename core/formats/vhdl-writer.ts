import { isConstant, isNegated, nodeOf, type Literal } from '../netlist/literal';
import { isLogic, registersOf, type Netlist } from '../netlist/netlist';
import { clockPortOf, commentText, headerLines, nameNets, originComment, type NetNames } from './net-names';

/** The reserved words of VHDL-93 and -2008, and the names that the written text itself relies on. */
const RESERVED = new Set(
  `abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer bus
  case component configuration constant context cover default disconnect downto else elsif end entity exit fairness file
  for force function generate generic group guarded if impure in inertial inherit inout is label library linkage literal
  loop map mod nand new next nor not null of on open or others out package parameter port postponed procedure process
  property protected pure range record register reject release rem report restrict restrict_guarantee return rol ror
  select sequence severity shared signal sla sll sra srl strong subtype then to transport type unaffected units until
  use variable vmode vprop vunit wait when while with xnor xor ieee std work std_logic std_logic_1164 rising_edge falling_edge rtl`.split(
    /\s+/,
  ),
);

export function legaliseVhdl(name: string): string {
  const plain = name.replace(/[^A-Za-z0-9]+/g, '_').replace(/^_|_$/g, '');
  if (!/^[A-Za-z]/.test(plain)) return plain ? `n_${plain}` : 'n';
  return RESERVED.has(plain.toLowerCase()) ? `${plain}_s` : plain;
}

export function vhdlInterface(netlist: Netlist): NetNames & { entity: string; clock?: string; reset?: string } {
  const clock = clockPortOf(netlist) && legaliseVhdl(clockPortOf(netlist) ?? '');
  const reset = netlist.isImported ? undefined : 'rst';
  const reserved = [clock, reset].filter((name) => name !== undefined);
  // VHDL-93 cannot read an output port.
  const names = nameNets(netlist, { legalise: legaliseVhdl, reserved, ignoresCase: true, readsOutputs: false });
  return { ...names, entity: legaliseVhdl(netlist.name), clock, reset };
}

/** VHDL that is valid as both 93 and 2008, with the ports of the Verilog export. The netlist must be acyclic. */
export function writeVhdl(netlist: Netlist): string {
  const { entity, clock, reset, inputs, outputs, nets } = vhdlInterface(netlist);
  const controls = [clock, reset].filter((name) => name !== undefined);
  const operand = (literal: Literal): string =>
    isConstant(literal) ? `'${literal}'` : (isNegated(literal) ? 'not ' : '') + nets[nodeOf(literal)];
  const registers = registersOf(netlist);
  const logic = netlist.gates.flatMap((gate, id) => (isLogic(gate) ? [id] : []));
  const initial = (id: number): string => `'${netlist.gates[id].initial ?? 0}'`;
  const sourceNames = [...controls, ...[...netlist.inputs, ...netlist.outputs].map((port) => port.name)];
  const ports = [...controls, ...inputs, ...outputs].map((name, k, all) => {
    const renamed = name === sourceNames[k] ? '' : ` -- ${commentText(sourceNames[k])} in the source`;
    return `    ${name} : ${k < inputs.length + controls.length ? 'in' : 'out'} std_logic${k < all.length - 1 ? ';' : ''}${renamed}`;
  });
  const indent = (line: string): string => `  ${line}`;
  const updates = registers.map((id) => `${nets[id]} <= ${operand(netlist.gates[id].fanin[0])};`);
  const resets = registers.map((id) => `${nets[id]} <= ${initial(id)};`);
  const body = reset
    ? [`if ${reset} = '1' then`, ...resets.map(indent), 'else', ...updates.map(indent), 'end if;']
    : updates;
  const clocked = [
    `if ${netlist.clock?.isFalling ? 'falling' : 'rising'}_edge(${clock}) then`,
    ...body.map(indent),
    'end if;',
  ];
  const process = ['', ...[`process (${clock})`, 'begin', ...clocked.map(indent), 'end process;'].map(indent)];
  return [
    ...headerLines(netlist, '--'),
    'library ieee;',
    'use ieee.std_logic_1164.all;',
    '',
    `entity ${entity} is`,
    ...(ports.length ? ['  port (', ...ports, '  );'] : []),
    'end entity;',
    '',
    `architecture rtl of ${entity} is`,
    ...registers.map((id) => `  signal ${nets[id]} : std_logic := ${initial(id)};${originComment(netlist, id, '--')}`),
    ...logic.map((id) => `  signal ${nets[id]} : std_logic;`),
    'begin',
    ...logic.map((id) => {
      const { kind, fanin, isInverted } = netlist.gates[id];
      const value = fanin.map(operand).join(` ${kind} `);
      return `  ${nets[id]} <= ${isInverted ? `not (${value})` : value};${originComment(netlist, id, '--')}`;
    }),
    ...netlist.outputs.map(({ net }, k) => `  ${outputs[k]} <= ${operand(net)};`),
    ...(registers.length ? process : []),
    'end architecture;',
    '',
  ].join('\n');
}
