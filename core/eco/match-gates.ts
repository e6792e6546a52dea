import { isNegated, literalOf, negateIf, nodeOf } from '../netlist/literal';
import { instanceOf, isLogic, type Gate, type Netlist } from '../netlist/netlist';
import { placeKey, type Alignment } from './align-sources';

export const UNMATCHED = -1;

/** Which gate of the new version each old gate is, and the reverse; `UNMATCHED` where there is none. */
export interface GateMatch {
  forward: Int32Array;
  backward: Int32Array;
}

/**
 * Names count statements, so an inserted statement renames those after it in its module. Gates are therefore paired
 * by the statement that made them, followed through the edit; then by what they compute; and only then by name.
 */
export function matchGates(before: Netlist, after: Netlist, { moved }: Alignment): GateMatch {
  const forward = new Int32Array(before.gates.length).fill(UNMATCHED);
  const backward = new Int32Array(after.gates.length).fill(UNMATCHED);

  /** Pairs unmatched gates of equal key, in order. Returns whether it paired any. */
  const pairBy = (key: (gate: Gate, id: number, netlist: Netlist, isOld: boolean) => string | undefined): boolean => {
    const waiting = new Map<string, number[]>();
    for (let id = after.gates.length - 1; id >= 0; id--) {
      const text = backward[id] === UNMATCHED ? key(after.gates[id], id, after, false) : undefined;
      if (text !== undefined && !waiting.get(text)?.push(id)) waiting.set(text, [id]);
    }
    let pairs = 0;
    before.gates.forEach((gate, id) => {
      const text = forward[id] === UNMATCHED ? key(gate, id, before, true) : undefined;
      const partner = text === undefined ? undefined : waiting.get(text)?.pop();
      if (partner === undefined) return;
      backward[(forward[id] = partner)] = id;
      pairs++;
    });
    return pairs > 0;
  };
  const family = (gate: Gate): string => (isLogic(gate) ? 'logic' : gate.kind);

  pairBy((gate) => (gate.kind === 'input' || gate.kind === 'constant' ? gate.name : undefined));
  for (const anchor of ['span', 'extent'] as const) {
    pairBy((gate, id, netlist, isOld) => {
      const origin = netlist.origins[gate.origins[0]];
      const own = origin && placeKey(origin[anchor].file, origin[anchor].start);
      const place = own && isOld ? moved.get(own) : own;
      const stem = gate.name.replace(/^.*\./, '').replace(/^([a-z]+)\d+/, '$1');
      return place && `${place} ${netlist.instances[instanceOf(netlist, id)].path} ${stem} ${family(gate)}`;
    });
  }
  const byFunction = (gate: Gate, _id: number, _netlist: Netlist, isOld: boolean): string | undefined => {
    const operands = isOld ? faninAfter(gate, forward) : gate.fanin;
    return operands.includes(UNMATCHED)
      ? undefined
      : `${gate.operator ?? gate.kind} ${gate.value} ${[...operands].sort().join()}`;
  };
  for (let round = 0; round < 8 && pairBy(byFunction); round++);
  pairBy((gate) => `${family(gate)} ${gate.name}`);
  return { forward, backward };
}

/** A gate's operands as literals of the other version; `UNMATCHED` for those that it lacks. */
export function faninAfter({ fanin }: Pick<Gate, 'fanin'>, partners: Int32Array): number[] {
  return fanin.map((operand) => {
    const partner = partners[nodeOf(operand)];
    return partner === UNMATCHED ? UNMATCHED : negateIf(literalOf(partner), isNegated(operand));
  });
}
