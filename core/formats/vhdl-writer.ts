import { isComparison, type DataType } from '../netlist/data';
import { isConstant, isNegated, nodeOf, type Literal } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import { hasData, registersOf, type Gate, type Netlist } from '../netlist/netlist';
import { computedGates, drivenByUnits, withOrigins } from './hdl-layout';
import { clockPortOf, commentText, headerLines, nameNets, type NetNames } from './net-names';
import type { Placement, Unit } from './units';
import { legaliseVhdl } from './vhdl-names';

const NUMERIC_NAMES = ['numeric_std', 'signed', 'unsigned', 'resize', 'to_signed'];
const ZERO = 'to_signed(0, 32)';

const typeText = (type?: DataType): string => (type === 'integer' ? 'signed(31 downto 0)' : 'std_logic');

export function vhdlInterface(netlist: Netlist): NetNames & { entity: string; clock?: string; reset?: string } {
  const clock = clockPortOf(netlist) && legaliseVhdl(clockPortOf(netlist) ?? '');
  const reset = netlist.isImported ? undefined : 'rst';
  const reserved = [clock, reset, ...(hasData(netlist) ? NUMERIC_NAMES : [])].filter((name) => name !== undefined);
  // VHDL-93 cannot read an output port.
  const names = nameNets(netlist, { legalise: legaliseVhdl, reserved, ignoresCase: true, readsOutputs: false });
  const entity = legaliseVhdl(netlist.name);
  return {
    ...names,
    entity: reserved.includes(entity.toLowerCase()) && hasData(netlist) ? `${entity}_s` : entity,
    clock,
    reset,
  };
}

type Operand = (literal: Literal, type?: DataType) => string;

function expression({ kind, operator, type, fanin, isInverted }: Gate, gates: Gate[], operand: Operand): string {
  const own = isComparison(operator) ? fanin.map((literal) => gates[nodeOf(literal)].type).find(Boolean) : type;
  const [a, b, c] = fanin.map((literal) => operand(literal, own));
  switch (operator) {
    case undefined: {
      const value = fanin.map((literal) => operand(literal, type)).join(` ${kind} `);
      return isInverted ? `not (${value})` : value;
    }
    case 'select':
      return `${b} when ${operand(fanin[0] & ~1)} = '${isNegated(fanin[0]) ? 0 : 1}' else ${c}`;
    case 'negate':
      return `-${a}`;
    case 'not':
      return `not ${a}`;
    case '*':
      return `signed(resize(unsigned(${a}) * unsigned(${b}), 32))`;
    case '/':
    case 'mod':
      return `${ZERO} when ${b} = 0 else ${a} ${operator === '/' ? '/' : 'rem'} ${b}`;
    default:
      if (!isComparison(operator)) return `${a} ${operator} ${b}`;
      if (own !== 'integer')
        return `${a} ${operator === '<>' || operator === '<' || operator === '>' ? 'xor' : 'xnor'} ${b}`;
      return `'1' when ${a} ${operator === '<>' ? '/=' : operator} ${b} else '0'`;
  }
}

/** VHDL that is valid as both 93 and 2008, with the ports of the Verilog export. The netlist must be acyclic. */
export function writeVhdl(netlist: Unit): string {
  const { gates, placements = [] } = netlist;
  const { entity, clock, reset, inputs, outputs, nets } = vhdlInterface(netlist);
  const controls = [clock, reset].filter((name) => name !== undefined);
  const operand: Operand = (literal, type) => {
    const gate = gates[nodeOf(literal)];
    if (!isConstant(literal) && gate.operator !== 'literal')
      return (isNegated(literal) ? 'not ' : '') + nets[nodeOf(literal)];
    const value = Number(gate.value ?? 0) ^ Number(isNegated(literal));
    if ((gate.type ?? type) !== 'integer') return `'${value}'`;
    // VHDL-93 promises integers only down to one above the least.
    return value === -(2 ** 31) ? `signed'(x"80000000")` : `to_signed(${value}, 32)`;
  };
  const registers = registersOf(netlist);
  const logic = computedGates(netlist);
  const initial = (id: number): string =>
    gates[id].type === 'integer' ? "(others => '0')" : `'${gates[id].initial ?? 0}'`;
  const declared = [...controls.map((name) => ({ name, type: undefined })), ...netlist.inputs, ...netlist.outputs];
  const ports = [...controls, ...inputs, ...outputs].map((name, k, all) => {
    const renamed = name === declared[k].name ? '' : ` -- ${commentText(declared[k].name)} in the source`;
    return `    ${name} : ${k < inputs.length + controls.length ? 'in' : 'out'} ${typeText(declared[k].type)}${k < all.length - 1 ? ';' : ''}${renamed}`;
  });
  const indent = (line: string): string => `  ${line}`;
  const updates = registers.map((id) => `${nets[id]} <= ${operand(gates[id].fanin[0], gates[id].type)};`);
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

  // VHDL-93 takes only a signal or a constant on an input.
  const labels = new NamePool([...controls, ...inputs, ...outputs, ...nets], (name) => name.toLowerCase());
  const inverters: [name: string, value: string][] = [];
  const instantiate = ({ name, unit, inputs: given, outputs: driven }: Placement): string => {
    const child = vhdlInterface(unit);
    const actual = (literal: Literal, k: number): string => {
      const text = operand(literal, unit.inputs[k].type);
      if (!text.startsWith('not ')) return text;
      return inverters[inverters.push([labels.claim(legaliseVhdl(`${name}_${child.inputs[k]}`)), text]) - 1][0];
    };
    const pairs = [
      ...[child.clock, child.reset].flatMap((port, k) => (port ? [`${port} => ${k ? reset : clock}`] : [])),
      ...given.map((literal, k) => `${child.inputs[k]} => ${actual(literal, k)}`),
      ...driven.map((id, k) => `${child.outputs[k]} => ${nets[id]}`),
    ];
    return `\n  ${labels.claim(legaliseVhdl(name))} : entity work.${child.entity}${pairs.length ? ` port map (\n    ${pairs.join(',\n    ')}\n  )` : ''};`;
  };
  const instances = placements.map(instantiate);
  const signal = (id: number, hasInitial: boolean): string =>
    `signal ${nets[id]} : ${typeText(gates[id].type)}${hasInitial ? ` := ${initial(id)}` : ''};`;
  return [
    ...headerLines(netlist, '--'),
    'library ieee;',
    'use ieee.std_logic_1164.all;',
    ...(hasData(netlist) ? ['use ieee.numeric_std.all;'] : []),
    '',
    `entity ${entity} is`,
    ...(ports.length ? ['  port (', ...ports, '  );'] : []),
    'end entity;',
    '',
    `architecture rtl of ${entity} is`,
    ...withOrigins(netlist, registers, '--', (id) => signal(id, true)),
    ...[...logic, ...drivenByUnits(netlist)].map((id) => `  ${signal(id, gates[id].type === 'integer')}`),
    ...inverters.map(([name]) => `  signal ${name} : std_logic;`),
    'begin',
    ...withOrigins(netlist, logic, '--', (id) => `${nets[id]} <= ${expression(gates[id], gates, operand)};`),
    ...netlist.outputs.map(({ net, type }, k) => `  ${outputs[k]} <= ${operand(net, type)};`),
    ...inverters.map(([name, value]) => `  ${name} <= ${value};`),
    ...instances,
    ...(registers.length ? process : []),
    'end architecture;',
    '',
  ].join('\n');
}
