import { isNegated, nodeOf, type Literal } from '../netlist/literal';
import type { Gate, Netlist } from '../netlist/netlist';
import { NamePool } from '../netlist/names';
import { headerLines, nameNets } from './net-names';

const legalise = (name: string): string => name.replace(/[^!-~]|[#\\]|^\./g, '_') || '_';
const bit = (operand: Literal, value: boolean): string => (value !== isNegated(operand) ? '1' : '0');

function cover({ kind, fanin }: Pick<Gate, 'kind' | 'fanin'>): string[] {
  if (kind === 'or') return [`${fanin.map((operand) => bit(operand, false)).join('')} 0`];
  if (kind !== 'xor') return [`${fanin.map((operand) => bit(operand, true)).join('')} 1`];
  return [true, false].map((first) => `${bit(fanin[0], first)}${bit(fanin[1], !first)} 1`);
}

/** Flat BLIF with no clock port. The netlist must be acyclic. */
export function writeBlif(netlist: Netlist): string {
  const { inputs, outputs, nets } = nameNets(netlist, { legalise, readsOutputs: true });
  const spare = new NamePool([...outputs, ...nets]);
  const lines = [...headerLines(netlist, '#'), `.model ${legalise(netlist.name)}`];
  if (inputs.length) lines.push(`.inputs ${inputs.join(' ')}`);
  if (outputs.length) lines.push(`.outputs ${outputs.join(' ')}`);
  let readsConstant = false;
  const nameOf = (literal: Literal): string => {
    readsConstant ||= nodeOf(literal) === 0;
    return nets[nodeOf(literal)];
  };
  const table = (name: string, gate: Pick<Gate, 'kind' | 'fanin'>): string => {
    lines.push(`.names ${gate.fanin.map(nameOf).join(' ')} ${name}`, ...cover(gate));
    return name;
  };
  netlist.gates.forEach((gate, id) => {
    if (gate.kind === 'register') {
      const [next] = gate.fanin;
      const source = isNegated(next)
        ? table(spare.claim(`${nets[id]}_next`), { ...gate, kind: 'buffer' })
        : nameOf(next);
      lines.push(`.latch ${source} ${nets[id]} ${gate.initial ?? 3}`);
    } else if (gate.fanin.length) table(nets[id], gate);
  });
  netlist.outputs.forEach(
    ({ net }, k) => nets[nodeOf(net)] === outputs[k] || table(outputs[k], { kind: 'buffer', fanin: [net] }),
  );
  if (readsConstant) lines.push(`.names ${nets[0]}`);
  return `${lines.join('\n')}\n.end\n`;
}
