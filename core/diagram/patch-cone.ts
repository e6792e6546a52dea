/** The part of a netlist that a patch affects, as a netlist of its own that can be drawn. */
import type { NetEdit } from '../eco/apply-edits';
import { literalOf, nodeOf, type Literal } from '../netlist/literal';
import { fanoutsOf, isLogic, type Gate, type Netlist } from '../netlist/netlist';

export interface PatchCone {
  netlist: Netlist;
  /** By gate of the cone: what happened to it, and the edit that it belongs to. */
  marks: Record<number, { change: NetEdit['change']; edit: string } | undefined>;
  /** The edits that there is no room for. */
  omitted: number;
}

const MOST_EDITS = 30;
const MOST_GATES = 16;

/** The edited gates, the removed ones too, and the gates that read them. Their other operands are labels. */
export function patchCone(before: Netlist, after: Netlist, edits: NetEdit[]): PatchCone {
  const [old, fresh] = [before, after].map(({ gates }) => new Map(gates.map(({ name }, id) => [name, id])));
  const members = new Map<string, { gate: Gate; side: Netlist; change?: NetEdit['change']; edit: string }>();
  const edited = new Set(edits.map(({ name }) => name));
  for (const { name, change } of edits.slice(0, MOST_EDITS)) {
    const [side, ids] = change === 'removed' ? [before, old] : [after, fresh];
    const own = new Set([ids.get(name) ?? 0]);
    for (const id of own) {
      const gate = side.gates[id];
      if (!id) continue;
      members.set(gate.name, {
        gate,
        side,
        change: gate.name === name || change === 'removed' ? change : 'added',
        edit: name,
      });
      for (const operand of gate.fanin.map(nodeOf)) {
        const inner = side.gates[operand];
        const isPart =
          inner.name.startsWith(`${gate.name}$`) ||
          inner.name.startsWith(`${name}$`) ||
          (side === after && !old.has(inner.name));
        if (isPart && isLogic(inner) && !edited.has(inner.name)) own.add(operand);
      }
    }
  }
  const fanouts = fanoutsOf(after);
  for (const [name, { gate, side, edit }] of [...members]) {
    for (const reader of side === after && isLogic(gate)
      ? fanouts[fresh.get(name) ?? 0].map((id) => after.gates[id])
      : [])
      if (members.size < MOST_GATES && !members.has(reader.name))
        members.set(reader.name, { gate: reader, side, edit });
  }

  const gates: Gate[] = [after.gates[0]];
  const ids = new Map(
    [...members.keys()].map((name) => [name, gates.push({ kind: 'input', name, fanin: [], origins: [] }) - 1]),
  );
  const moved = (side: Netlist, literal: Literal): Literal => {
    const { name } = side.gates[nodeOf(literal)];
    if (nodeOf(literal) && !ids.has(name))
      ids.set(name, gates.push({ kind: 'input', name, fanin: [], origins: [] }) - 1);
    return literalOf(nodeOf(literal) && (ids.get(name) ?? 0)) ^ (literal & 1);
  };
  const marks: PatchCone['marks'] = {};
  [...members.values()].forEach(({ gate, side, change, edit }, k) => {
    const fanin = gate.fanin.map((operand) => moved(side, operand));
    gates[k + 1] = { ...gate, fanin, origins: [] };
    if (change) marks[k + 1] = { change, edit };
  });
  const outputs = after.outputs
    .filter(({ net }) => members.has(after.gates[nodeOf(net)].name))
    .map(({ name, net }) => ({ name, net: moved(after, net) }));
  const netlist = {
    name: after.name,
    gates,
    inputs: [],
    outputs,
    locals: [],
    constraints: [],
    origins: [],
    instances: after.instances.slice(0, 1),
  };
  return { netlist, marks, omitted: Math.max(0, edits.length - MOST_EDITS) };
}
