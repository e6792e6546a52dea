import { isNegated, literalOf, negateIf, nodeOf, translate, type Literal } from '../netlist/literal';
import { DROPPED, isLogic, withGates, type Netlist } from '../netlist/netlist';

/**
 * Clears away what reading left behind. A named net that only copies a helper gate takes that gate's place, so that
 * `assign y = ~(a & b)` is one NAND named `y`. Helpers that nothing reads go, and so do the `dropped` gates.
 */
export function tidy(
  netlist: Netlist,
  helpers: Set<number>,
  dropped: Set<number>,
): { netlist: Netlist; isKept(gate: number): boolean } {
  const { gates } = netlist;
  // An unnamed copy of a named net says nothing, so its readers read that net.
  const bypass = (operand: Literal): Literal => {
    const { kind, fanin, isInverted, origins } = gates[nodeOf(operand)];
    const isCopy =
      kind === 'buffer' && !isInverted && origins.length > 0 && !isNegated(fanin[0]) && helpers.has(nodeOf(operand));
    return isCopy && !helpers.has(nodeOf(fanin[0])) ? negateIf(fanin[0], isNegated(operand)) : operand;
  };
  for (const { fanin } of gates) for (let k = 0; k < fanin.length; k++) fanin[k] = bypass(fanin[k]);
  const readers = new Int32Array(gates.length);
  const pending: number[] = [];
  const read = (id: number): void => void (readers[id]++ === 0 && pending.push(id));
  gates.forEach((_, id) => helpers.has(id) || dropped.has(id) || read(id));
  for (const { net } of netlist.outputs) read(nodeOf(net));
  for (let id = pending.pop(); id !== undefined; id = pending.pop())
    for (const operand of gates[id].fanin) read(nodeOf(operand));

  gates.forEach((gate, id) => {
    while (readers[id] && gate.kind === 'buffer') {
      const source = nodeOf(gate.fanin[0]);
      const inner = gates[source];
      if (readers[source] !== 1 || source === id || !helpers.has(source) || !isLogic(inner) || !inner.origins.length)
        break;
      if (Boolean(gate.isInverted) !== (isNegated(gate.fanin[0]) !== Boolean(inner.isInverted))) gate.isInverted = true;
      else gate.isInverted &&= undefined;
      gate.kind = inner.kind;
      gate.fanin = inner.fanin;
      if (inner.origins[0] !== gate.origins[0]) gate.origins = [...inner.origins, ...gate.origins];
      readers[source] = 0;
    }
  });

  let size = 0;
  const map = readers.map((count) => (count ? literalOf(size++) : DROPPED));
  const kept = gates.filter((_, id) => readers[id]);
  if (size < gates.length) for (const gate of kept) gate.fanin = gate.fanin.map((operand) => translate(map, operand));
  return { netlist: withGates(netlist, kept, map), isKept: (gate) => readers[gate] > 0 };
}
