/** A source with the ports that its netlist has. */
import { literalOf, negateIf } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import type { Gate, NamedNet, Netlist } from '../netlist/netlist';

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
  const gates = source.gates.map((gate) => {
    if (gate.kind !== 'register') return gate;
    const fanin = [gate.fanin[0], negateIf(reset, !gate.initial)];
    added.push({ kind: gate.initial ? 'or' : 'and', name: pool.claim(`${gate.name}_reset`), fanin, origins: [] });
    return { ...gate, fanin: [literalOf(source.gates.length + added.length - 1)] };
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
        : ['_out', '_2', '_s']
            .map((suffix) => port.name + suffix)
            .find((other) => theirs.has(other) && !own.has(other));
      return { ...port, name: name ?? port.name };
    });
  };
  const plain = { ...source, inputs: renamed('inputs'), outputs: renamed('outputs'), constraints: [] };
  return isReset ? withReset(plain) : plain;
}
