/** A source with the ports that its netlist has. */
import { legaliseVerilog } from '../formats/verilog-names';
import { literalOf, negateIf } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import type { Gate, NamedNet, Netlist } from '../netlist/netlist';
import { gate } from '../synth/expression';
import type { Correspondence } from './correspondence';

export const RESET = 'rst';

/** Whether the netlist has the synchronous reset that Latchwork's HDL gives a program. */
export function hasAddedReset(source: Netlist, { inputs }: Netlist): boolean {
  const isOwn = source.inputs.some(({ name }) => name === RESET) && !inputs.some(({ name }) => name === `${RESET}_2`);
  return !source.isImported && !isOwn && inputs.some(({ name }) => name === RESET);
}

function withReset(source: Netlist): Netlist {
  const pool = new NamePool(source.gates.map(({ name }) => name));
  const added: Gate[] = [{ kind: 'input', name: pool.claim(RESET), fanin: [], origins: [] }];
  const reset = literalOf(source.gates.length);
  const gates = source.gates.map((own) => {
    if (own.kind !== 'register') return own;
    const fanin = [own.fanin[0], negateIf(reset, !own.initial)];
    added.push({ kind: own.initial ? 'or' : 'and', name: pool.claim(`${own.name}_reset`), fanin, origins: [] });
    return { ...own, fanin: [literalOf(source.gates.length + added.length - 1)] };
  });
  return { ...source, gates: [...gates, ...added], inputs: [{ name: RESET, net: reset }, ...source.inputs] };
}

/**
 * Its gates keep their numbers. A port that a writer had to rename takes that name. Relations are dropped: a netlist
 * that is right without them is right with them, and other tools do not know of them.
 */
export function asHardware(source: Netlist, netlist: Netlist): Netlist {
  const isReset = hasAddedReset(source, netlist);
  const renamed = (side: 'inputs' | 'outputs'): NamedNet[] => {
    const [own, theirs] = [source, netlist].map((design) => new Set(design[side].map(({ name }) => name)));
    return source[side].map((port) => {
      const isThere = theirs.has(port.name) && !(isReset && port.name === RESET);
      const name = isThere
        ? undefined
        : ['', '_out', '_2', '_s']
            .map((suffix) => legaliseVerilog(port.name + suffix))
            .find((other) => theirs.has(other) && !own.has(other));
      return { ...port, name: name ?? port.name };
    });
  };
  const plain = { ...source, inputs: renamed('inputs'), outputs: renamed('outputs'), constraints: [] };
  return isReset ? withReset(plain) : plain;
}

/** A map is made for the program, so its spares do not know of that reset. */
export function withResetSpares(correspondence: Correspondence): Correspondence {
  const spares = Array.from(correspondence.spares, ([name, spare]) => {
    const { value, names } = spare.next;
    const next = {
      value: gate(spare.initial ? 'or' : 'and', [value, negateIf(literalOf(names.length + 1), !spare.initial)]),
      names: [...names, RESET],
    };
    return [name, names.includes(RESET) ? spare : { ...spare, next }] as const;
  });
  return { ...correspondence, spares: new Map(spares) };
}
