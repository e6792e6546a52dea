import { isConstant, isNegated, nodeOf, type Literal } from '../netlist/literal';
import { isLogic, registersOf, type Netlist } from '../netlist/netlist';
import { gatherBuses, type Bus } from './buses';
import { clockPortOf, headerLines, nameNets, originComment } from './net-names';
import { legaliseVerilog, verilogIdentifier } from './verilog-names';

const OPERATORS: Record<string, string> = { and: ' & ', or: ' | ', xor: ' ^ ' };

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

/** Structural Verilog-2005: an assignment for each gate, and one block for the registers. The netlist must be acyclic. */
export function writeVerilog(netlist: Netlist): string {
  const { gates } = netlist;
  const { module, clock, reset, inputs, outputs, outputBits, nets } = verilogInterface(netlist);
  const operand = (literal: Literal): string =>
    isConstant(literal) ? `1'b${literal}` : (isNegated(literal) ? '~' : '') + nets[nodeOf(literal)];
  const registers = registersOf(netlist);
  const logic = gates.flatMap((gate, id) => (isLogic(gate) ? [id] : []));
  const isPort = new Set(outputBits);
  const declared = (direction: string) => (bus: Bus) =>
    `${direction} wire ${bus.offset === undefined ? '' : `[${indexOf(bus, bus.members.length - 1)}:${indexOf(bus, 0)}] `}${bus.name}`;
  const ports = [
    ...[clock, reset].flatMap((name) => (name ? [`input wire ${name}`] : [])),
    ...inputs.map(declared('input')),
    ...outputs.map(declared('output')),
  ];

  const declarations = [
    ...registers.map(
      (id) =>
        `  reg ${nets[id]}${gates[id].initial === undefined ? '' : ` = 1'b${gates[id].initial}`};${originComment(netlist, id, '//')}`,
    ),
    ...logic.filter((id) => !isPort.has(nets[id])).map((id) => `  wire ${nets[id]};`),
  ];
  const assignments = [
    ...logic.map((id) => {
      const { kind, fanin, isInverted } = gates[id];
      const value = fanin.map(operand).join(OPERATORS[kind]);
      return `  assign ${nets[id]} = ${isInverted ? `~(${value})` : value};${originComment(netlist, id, '//')}`;
    }),
    ...netlist.outputs.flatMap(({ net }, k) =>
      nets[nodeOf(net)] === outputBits[k] ? [] : [`  assign ${outputBits[k]} = ${operand(net)};`],
    ),
  ];
  const updates = registers.map((id) => `${nets[id]} <= ${operand(gates[id].fanin[0])};`);
  const indent = (line: string): string => `  ${line}`;
  const resets = registers.map((id) => `${nets[id]} <= 1'b${gates[id].initial};`);
  const body = reset
    ? [`if (${reset}) begin`, ...resets.map(indent), 'end else begin', ...updates.map(indent), 'end']
    : updates;
  const process = [
    `always @(${netlist.clock?.isFalling ? 'negedge' : 'posedge'} ${clock}) begin`,
    ...body.map(indent),
    'end',
  ].map(indent);
  const head = [...headerLines(netlist, '//'), `module ${module} (`, `  ${ports.join(',\n  ')}`, ');'];
  const sections = [head, declarations, assignments, registers.length ? process : []].filter((lines) => lines.length);
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\nendmodule\n`;
}
