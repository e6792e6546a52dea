/** A flip-flop with an asynchronous control is read as a register `Q$reg`, and logic that forces `Q`. */
import { nodeOf } from '../netlist/literal';
import { isLogic, type Netlist } from '../netlist/netlist';

export const ASYNCHRONOUS =
  'asynchronous sets and resets act at once, but change only from tick to tick, without glitches';

/** The gates that such flip-flops show their values on. */
export function asynchronousOutputs({ gates, assumptions }: Netlist): number[] {
  const names = new Set(
    gates.flatMap(({ kind, name }) =>
      kind === 'register' && name.endsWith('$reg') ? name.slice(0, -'$reg'.length) : [],
    ),
  );
  return assumptions?.includes(ASYNCHRONOUS) ? gates.flatMap(({ name }, id) => (names.has(name) ? id : [])) : [];
}

/** The gates behind their controls, where a glitch would reset them. */
export function asynchronousCone(netlist: Netlist): Set<number> {
  const { gates } = netlist;
  const cone = new Set(asynchronousOutputs(netlist).flatMap((id) => gates[id].fanin.map(nodeOf)));
  for (const id of cone) if (isLogic(gates[id])) for (const operand of gates[id].fanin) cone.add(nodeOf(operand));
  return cone;
}

export const ASYNCHRONOUS_LOSS =
  'asynchronous sets and resets are written as logic around plain flip-flops, which need a clock edge while one is active';
