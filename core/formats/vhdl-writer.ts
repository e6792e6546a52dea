import { isConstant, isNegated, nodeOf, type Literal } from '../netlist/literal';
import { isLogic, registersOf, type Netlist } from '../netlist/netlist';
import { commentText, headerLines, nameNets, originComment, type NetNames } from './net-names';

/** The reserved words of VHDL-93 and -2008, and the names that the written text itself relies on. */
const RESERVED = new Set(
  `abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer bus
  case component configuration constant context cover default disconnect downto else elsif end entity exit fairness file
  for force function generate generic group guarded if impure in inertial inherit inout is label library linkage literal
  loop map mod nand new next nor not null of on open or others out package parameter port postponed procedure process
  property protected pure range record register reject release rem report restrict restrict_guarantee return rol ror
  select sequence severity shared signal sla sll sra srl strong subtype then to transport type unaffected units until
  use variable vmode vprop vunit wait when while with xnor xor ieee std work std_logic std_logic_1164 rising_edge rtl`.split(
    /\s+/,
  ),
);

export function legaliseVhdl(name: string): string {
  const plain = name.replace(/[^A-Za-z0-9]+/g, '_').replace(/^_|_$/g, '');
  if (!/^[A-Za-z]/.test(plain)) return plain ? `n_${plain}` : 'n';
  return RESERVED.has(plain.toLowerCase()) ? `${plain}_s` : plain;
}

export function vhdlNames(netlist: Netlist): NetNames {
  // VHDL-93 cannot read an output port.
  return nameNets(netlist, {
    legalise: legaliseVhdl,
    reserved: ['clk', 'rst'],
    ignoresCase: true,
    readsOutputs: false,
  });
}

/** VHDL that is valid as both 93 and 2008, with the ports of the Verilog export. The netlist must be acyclic. */
export function writeVhdl(netlist: Netlist): string {
  const { inputs, outputs, nets } = vhdlNames(netlist);
  const entity = legaliseVhdl(netlist.name);
  const operand = (literal: Literal): string =>
    isConstant(literal) ? `'${literal}'` : (isNegated(literal) ? 'not ' : '') + nets[nodeOf(literal)];
  const registers = registersOf(netlist);
  const logic = netlist.gates.flatMap((gate, id) => (isLogic(gate) ? [id] : []));
  const initial = (id: number): string => `'${netlist.gates[id].initial ?? 0}'`;
  const sourceNames = ['clk', 'rst', ...[...netlist.inputs, ...netlist.outputs].map((port) => port.name)];
  const ports = ['clk', 'rst', ...inputs, ...outputs].map((name, k, all) => {
    const renamed = name === sourceNames[k] ? '' : ` -- ${commentText(sourceNames[k])} in the source`;
    return `    ${name} : ${k < inputs.length + 2 ? 'in' : 'out'} std_logic${k < all.length - 1 ? ';' : ''}${renamed}`;
  });
  const process = [
    '',
    '  process (clk)',
    '  begin',
    '    if rising_edge(clk) then',
    "      if rst = '1' then",
    ...registers.map((id) => `        ${nets[id]} <= ${initial(id)};`),
    '      else',
    ...registers.map((id) => `        ${nets[id]} <= ${operand(netlist.gates[id].fanin[0])};`),
    '      end if;',
    '    end if;',
    '  end process;',
  ];
  return [
    ...headerLines(netlist, '--'),
    'library ieee;',
    'use ieee.std_logic_1164.all;',
    '',
    `entity ${entity} is`,
    '  port (',
    ...ports,
    '  );',
    'end entity;',
    '',
    `architecture rtl of ${entity} is`,
    ...registers.map((id) => `  signal ${nets[id]} : std_logic := ${initial(id)};${originComment(netlist, id, '--')}`),
    ...logic.map((id) => `  signal ${nets[id]} : std_logic;`),
    'begin',
    ...logic.map((id) => {
      const { kind, fanin } = netlist.gates[id];
      return `  ${nets[id]} <= ${fanin.map(operand).join(` ${kind} `)};${originComment(netlist, id, '--')}`;
    }),
    ...netlist.outputs.map(({ net }, k) => `  ${outputs[k]} <= ${operand(net)};`),
    ...(registers.length ? process : []),
    'end architecture;',
    '',
  ].join('\n');
}
