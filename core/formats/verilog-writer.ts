import { isConstant, isNegated, nodeOf, type Literal } from '../netlist/literal';
import { isLogic, registersOf, type Netlist } from '../netlist/netlist';
import { headerLines, nameNets, originComment } from './net-names';
import { legaliseVerilog, verilogIdentifier } from './verilog-names';

const OPERATORS: Record<string, string> = { and: ' & ', or: ' | ', xor: ' ^ ' };

/** Verilog-2005 with the ports `clk`, `rst`, the inputs and the outputs. The netlist must be acyclic. */
export function writeVerilog(netlist: Netlist): string {
  const names = nameNets(netlist, { legalise: legaliseVerilog, reserved: ['clk', 'rst'], readsOutputs: true });
  const [inputs, outputs, nets] = [names.inputs, names.outputs, names.nets].map((list) => list.map(verilogIdentifier));
  const operand = (literal: Literal): string =>
    isConstant(literal) ? `1'b${literal}` : (isNegated(literal) ? '~' : '') + nets[nodeOf(literal)];
  const registers = registersOf(netlist);
  const logic = netlist.gates.flatMap((gate, id) => (isLogic(gate) ? [id] : []));
  const isPort = new Set(outputs);
  const initial = (id: number): string => `1'b${netlist.gates[id].initial ?? 0}`;
  const ports = [
    ...['clk', 'rst', ...inputs].map((name) => `input wire ${name}`),
    ...outputs.map((name) => `output wire ${name}`),
  ];

  const declarations = [
    ...registers.map((id) => `  reg ${nets[id]} = ${initial(id)};${originComment(netlist, id, '//')}`),
    ...logic.filter((id) => !isPort.has(nets[id])).map((id) => `  wire ${nets[id]};`),
  ];
  const assignments = [
    ...logic.map((id) => {
      const { kind, fanin } = netlist.gates[id];
      return `  assign ${nets[id]} = ${fanin.map(operand).join(OPERATORS[kind])};${originComment(netlist, id, '//')}`;
    }),
    ...netlist.outputs.flatMap(({ net }, k) =>
      nets[nodeOf(net)] === outputs[k] ? [] : [`  assign ${outputs[k]} = ${operand(net)};`],
    ),
  ];
  const process = [
    '  always @(posedge clk) begin',
    '    if (rst) begin',
    ...registers.map((id) => `      ${nets[id]} <= ${initial(id)};`),
    '    end else begin',
    ...registers.map((id) => `      ${nets[id]} <= ${operand(netlist.gates[id].fanin[0])};`),
    '    end',
    '  end',
  ];
  const head = [
    ...headerLines(netlist, '//'),
    `module ${verilogIdentifier(legaliseVerilog(netlist.name))} (`,
    `  ${ports.join(',\n  ')}`,
    ');',
  ];
  const sections = [head, declarations, assignments, registers.length ? process : []].filter((lines) => lines.length);
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\nendmodule\n`;
}
