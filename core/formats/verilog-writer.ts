import { isComparison, type DataType } from '../netlist/data';
import { isConstant, isNegated, nodeOf, type Literal } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import { registersOf, type Gate, type Netlist } from '../netlist/netlist';
import { gatherBuses, type Bus } from './buses';
import { computedGates, drivenByUnits, withOrigins } from './hdl-layout';
import { clockPortOf, headerLines, nameNets } from './net-names';
import type { Unit } from './units';
import { legaliseVerilog, verilogIdentifier } from './verilog-names';

const OPERATORS: Record<string, string> = { and: '&', or: '|', xor: '^', mod: '%', '=': '==', '<>': '!=' };

export interface VerilogInterface {
  module: string;
  clock?: string;
  reset?: string;
  inputs: Bus[];
  outputs: Bus[];
  /** How each output is written, and each gate's net. */
  outputBits: string[];
  nets: string[];
}

const indexOf = ({ members, offset = 0, isAscending }: Bus, position: number): number =>
  offset + (isAscending ? members.length - 1 - position : position);

/** The module's names, as they are written. */
export function verilogInterface(netlist: Netlist): VerilogInterface {
  const clock = clockPortOf(netlist) && legaliseVerilog(clockPortOf(netlist) ?? '');
  const reset = netlist.isImported ? undefined : 'rst';
  const reserved = [clock, reset].filter((name) => name !== undefined);
  const names = nameNets(netlist, { legalise: legaliseVerilog, reserved, readsOutputs: true });
  const taken = new Set([...reserved, ...names.inputs, ...names.outputs, ...names.nets]);
  const spelt = new Map<string, string>();
  const busesOf = (side: 'inputs' | 'outputs', other: 'inputs' | 'outputs'): Bus[] =>
    gatherBuses(netlist[side], names[side], taken, names[other]).map((bus) => {
      const name = verilogIdentifier(bus.name);
      if (bus.offset !== undefined)
        bus.members.forEach((member, k) => spelt.set(names[side][member], `${name}[${indexOf(bus, k)}]`));
      return { ...bus, name };
    });
  const [inputs, outputs] = [busesOf('inputs', 'outputs'), busesOf('outputs', 'inputs')];
  const spell = (name: string): string => spelt.get(name) ?? verilogIdentifier(name);
  return {
    module: spell(legaliseVerilog(netlist.name)),
    clock: clock && spell(clock),
    reset,
    inputs,
    outputs,
    outputBits: names.outputs.map(spell),
    nets: names.nets.map(spell),
  };
}

const rangeOf = (type?: DataType): string => (type === 'integer' ? 'signed [31:0] ' : '');

type Operand = (literal: Literal, type?: DataType) => string;

function expression({ kind, operator, type, fanin, isInverted }: Gate, gates: Gate[], operand: Operand): string {
  const own = isComparison(operator) ? fanin.map((literal) => gates[nodeOf(literal)].type).find(Boolean) : type;
  const [a, b, c] = fanin.map((literal) => operand(literal, own));
  switch (operator) {
    case undefined: {
      const value = fanin.map((literal) => operand(literal, type)).join(` ${OPERATORS[kind]} `);
      return isInverted ? `~(${value})` : value;
    }
    case 'select':
      return `${operand(fanin[0])} ? ${b} : ${c}`;
    case 'negate':
      return `-${a}`;
    case 'not':
      return `~${a}`;
    case '/':
    case 'mod':
      return `${b} == 32'sd0 ? 32'sd0 : ${a} ${OPERATORS[operator] ?? operator} ${b}`;
    default:
      return `${a} ${OPERATORS[operator] ?? operator} ${b}`;
  }
}

/** Structural Verilog-2005: an assignment for each gate, and one block for the registers. The netlist must be acyclic. */
export function writeVerilog(netlist: Unit): string {
  const { gates, placements = [] } = netlist;
  const { module, clock, reset, inputs, outputs, outputBits, nets } = verilogInterface(netlist);
  const operand: Operand = (literal, type) => {
    const gate = gates[nodeOf(literal)];
    if (!isConstant(literal) && gate.operator !== 'literal')
      return (isNegated(literal) ? '~' : '') + nets[nodeOf(literal)];
    const value = Number(gate.value ?? 0) ^ Number(isNegated(literal));
    return (gate.type ?? type) !== 'integer' ? `1'b${value}` : value < 0 ? `(-32'sd${-value})` : `32'sd${value}`;
  };
  const registers = registersOf(netlist);
  const logic = computedGates(netlist);
  const isPort = new Set(outputBits);
  const declared = (direction: 'input' | 'output') => (bus: Bus) => {
    const { type } = netlist[`${direction}s`][bus.members[0]];
    return `${direction} wire ${bus.offset === undefined ? rangeOf(type) : `[${indexOf(bus, bus.members.length - 1)}:${indexOf(bus, 0)}] `}${bus.name}`;
  };
  const ports = [
    ...[clock, reset].flatMap((name) => (name ? [`input wire ${name}`] : [])),
    ...inputs.map(declared('input')),
    ...outputs.map(declared('output')),
  ];

  const initial = (id: number): string => operand(gates[id].initial ?? 0, gates[id].type);
  const declarations = [
    ...withOrigins(
      netlist,
      registers,
      '//',
      (id) => `reg ${rangeOf(gates[id].type)}${nets[id]}${gates[id].initial === undefined ? '' : ` = ${initial(id)}`};`,
    ),
    ...[...logic, ...drivenByUnits(netlist)]
      .filter((id) => !isPort.has(nets[id]))
      .map((id) => `  wire ${rangeOf(gates[id].type)}${nets[id]};`),
  ];
  const assignments = [
    ...withOrigins(netlist, logic, '//', (id) => `assign ${nets[id]} = ${expression(gates[id], gates, operand)};`),
    ...netlist.outputs.flatMap(({ net, type }, k) =>
      nets[nodeOf(net)] === outputBits[k] && gates[nodeOf(net)].operator !== 'literal'
        ? []
        : [`  assign ${outputBits[k]} = ${operand(net, type)};`],
    ),
  ];
  const bare = (name: string): string => name.replace(/^\\| $/g, '');
  const labels = new NamePool(
    [clock ?? '', reset ?? '', ...[...inputs, ...outputs].map(({ name }) => name), ...nets].map(bare),
  );
  const instances = placements.map(({ name, unit, inputs: given, outputs: driven }) => {
    const child = verilogInterface(unit);
    const pairs = [
      ...[child.clock, child.reset].flatMap((port, k) => (port ? [`.${port}(${k ? reset : clock})`] : [])),
      ...given.map((literal, k) => `.${child.inputs[k].name}(${operand(literal, unit.inputs[k].type)})`),
      ...driven.map((id, k) => `.${child.outputs[k].name}(${nets[id]})`),
    ];
    return [
      `  ${child.module} ${verilogIdentifier(labels.claim(legaliseVerilog(name)))} (`,
      `    ${pairs.join(',\n    ')}`,
      '  );',
    ];
  });
  const updates = registers.map((id) => `${nets[id]} <= ${operand(gates[id].fanin[0], gates[id].type)};`);
  const indent = (line: string): string => `  ${line}`;
  const resets = registers.map((id) => `${nets[id]} <= ${initial(id)};`);
  const body = reset
    ? [`if (${reset}) begin`, ...resets.map(indent), 'end else begin', ...updates.map(indent), 'end']
    : updates;
  const process = [
    `always @(${netlist.clock?.isFalling ? 'negedge' : 'posedge'} ${clock}) begin`,
    ...body.map(indent),
    'end',
  ].map(indent);
  const head = [...headerLines(netlist, '//'), `module ${module} (`, `  ${ports.join(',\n  ')}`, ');'];
  const sections = [head, declarations, assignments, ...instances, registers.length ? process : []].filter(
    (lines) => lines.length,
  );
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\nendmodule\n`;
}
