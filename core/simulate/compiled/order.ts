/** Which gates compiled code computes, and in what order, so that most values are used soon after they are made. */
import { literalOf, negateIf, nodeOf, translate, type Literal } from '../../netlist/literal';
import { isLogic, type Gate } from '../../netlist/netlist';
import { cyclesOf, scheduleOf, type Cycle } from '../../netlist/schedule';

/** The same gates, with each reader of a buffer or an inverter reading what that does. */
export function pastBuffers(gates: Gate[]): Gate[] {
  const sources = Int32Array.from(gates, (_, id) => literalOf(id));
  for (const step of scheduleOf(gates)) {
    if (typeof step !== 'number') continue;
    const { kind, type, fanin, isInverted = false } = gates[step];
    if (kind !== 'operator' && !type && fanin.length === 1)
      sources[step] = negateIf(translate(sources, fanin[0]), isInverted);
  }
  return gates.map((gate) =>
    gate.fanin.every((operand) => translate(sources, operand) === operand)
      ? gate
      : { ...gate, fanin: gate.fanin.map((operand) => translate(sources, operand)) },
  );
}

/** The cone of each root in turn, depth first. Every cycle is among the steps, since any can get stuck. */
export function stepsFor(gates: Gate[], roots: Literal[]): (number | Cycle)[] {
  const cycles = cyclesOf(scheduleOf(gates));
  const cycleOf = new Map(cycles.flatMap((cycle) => cycle.gates.map((id) => [id, cycle] as const)));
  const isSeen = Uint8Array.from(gates, (gate) => Number(!isLogic(gate)));
  const steps: (number | Cycle)[] = [];
  // A gate is pushed again, complemented, to be placed once its operands are.
  const pending = [...cycles.map((cycle) => cycle.gates[0]), ...roots.map(nodeOf)].reverse();
  for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
    if (id < 0) steps.push(cycleOf.get(~id) ?? ~id);
    if (id < 0 || isSeen[id]) continue;
    const members = cycleOf.get(id)?.gates ?? [id];
    pending.push(~id);
    for (const member of members) isSeen[member] = 1;
    for (const member of members) for (const operand of gates[member].fanin) pending.push(nodeOf(operand));
  }
  return steps;
}
