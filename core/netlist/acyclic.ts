import { unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { count } from '../source/wording';
import { FALSE, literalOf, translate } from './literal';
import { NamePool } from './names';
import type { Mapped, Netlist } from './netlist';
import { cyclesOf, scheduleOf } from './schedule';
import { sweep } from './sweep';

/**
 * Acyclic logic that agrees with the netlist in every constructive reaction.
 *
 * A three-valued pass over a cycle settles at least one more of its k cuts, so k passes settle them all. By
 * monotonicity, Boolean passes from any start reach the same values (Edwards, "Making cyclic circuits acyclic").
 * So each cycle is copied k times, starting with its cuts at 0, and its own gates become the last pass.
 */
export function unrollCycles(netlist: Netlist): Mapped {
  const gates = [...netlist.gates];
  const names = new NamePool(gates.map((gate) => gate.name));
  const current = Int32Array.from(gates, (_, id) => literalOf(id));
  for (const cycle of cyclesOf(scheduleOf(gates))) {
    if (gates.length + cycle.cuts.length * cycle.gates.length > LIMITS.gates) {
      throw unreadable(`unrolling the design's cycles would pass the limit of ${count(LIMITS.gates, 'gate')}`);
    }
    for (const cut of cycle.cuts) current[cut] = FALSE;
    for (let pass = 1; pass <= cycle.cuts.length + 1; pass++) {
      for (const id of cycle.gates) {
        const gate = netlist.gates[id];
        const copy = { ...gate, fanin: gate.fanin.map((operand) => translate(current, operand)) };
        const target = pass > cycle.cuts.length ? id : gates.length;
        gates[target] = target === id ? copy : { ...copy, name: names.claim(`${gate.name}_pass${pass}`) };
        current[id] = literalOf(target);
      }
    }
  }
  const swept = sweep({ ...netlist, gates });
  return { netlist: swept.netlist, map: swept.map.slice(0, netlist.gates.length) };
}
