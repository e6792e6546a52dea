import { isNegated, nodeOf, type Literal } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import type { Gate, Netlist } from '../netlist/netlist';
import { headerLines, nameNets } from './net-names';

type Table = Pick<Gate, 'kind' | 'fanin' | 'isInverted'>;

const legalise = (name: string): string => name.replace(/[\s#\p{Cc}]|\\$|^\./gu, '_') || '_';
const bit = (operand: Literal, value: boolean): string => (value !== isNegated(operand) ? '1' : '0');

function cover({ kind, fanin, isInverted = false }: Table): string[] {
  if (kind === 'xor')
    return [true, false].map((first) => `${bit(fanin[0], first)}${bit(fanin[1], first === isInverted)} 1`);
  return [`${fanin.map((operand) => bit(operand, kind !== 'or')).join('')} ${Number((kind === 'or') === isInverted)}`];
}

/** The ports, latches and tables of a model, or of its `.exdc` network. */
function network(netlist: Netlist): string[] {
  // BLIF's own clock rises, so only the other edge needs a name.
  const clock = netlist.clock?.isFalling ? legalise(netlist.clock.name) : undefined;
  const { inputs, outputs, nets } = nameNets(netlist, {
    legalise,
    reserved: clock ? [clock] : [],
    readsOutputs: true,
    sharesPorts: true,
  });
  const spare = new NamePool([...outputs, ...nets]);
  const lines = Object.entries({ inputs: clock ? [clock, ...inputs] : inputs, outputs }).flatMap(([kind, names]) =>
    names.length ? [`.${kind} ${names.join(' ')}`] : [],
  );
  let readsConstant = false;
  const nameOf = (literal: Literal): string => {
    readsConstant ||= nodeOf(literal) === 0;
    return nets[nodeOf(literal)];
  };
  const table = (name: string, gate: Table): string => {
    lines.push(`.names ${gate.fanin.map(nameOf).join(' ')} ${name}`, ...cover(gate));
    return name;
  };
  netlist.gates.forEach((gate, id) => {
    if (gate.kind === 'register') {
      const [next] = gate.fanin;
      const source = isNegated(next)
        ? table(spare.claim(`${nets[id]}_next`), { kind: 'buffer', fanin: [next] })
        : nameOf(next);
      lines.push(`.latch ${source} ${nets[id]} ${clock ? `fe ${clock} ` : ''}${gate.initial ?? 3}`);
    } else if (gate.fanin.length) table(nets[id], gate);
  });
  const driven = new Set(nets);
  netlist.outputs.forEach(
    ({ net }, k) => driven.size === driven.add(outputs[k]).size || table(outputs[k], { kind: 'buffer', fanin: [net] }),
  );
  return readsConstant ? [...lines, `.names ${nets[0]}`] : lines;
}

/** Flat BLIF with no clock port. The netlist must be acyclic. */
export function writeBlif(netlist: Netlist): string {
  const dontCares = netlist.dontCares ? ['.exdc', ...network(netlist.dontCares)] : [];
  return `${[...headerLines(netlist, '#'), `.model ${legalise(netlist.name)}`, ...network(netlist), ...dontCares, '.end'].join('\n')}\n`;
}
