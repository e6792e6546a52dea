import { foldOperands } from './builder';
import { isHostOperator } from './data';
import { FALSE, isConstant, isNegated, literalOf, negateIf, nodeOf, translate, TRUE, type Literal } from './literal';
import { DROPPED, isLogic, isPortGate, withGates, type Gate, type Mapped, type Netlist } from './netlist';
import { scheduleOf } from './schedule';

function simplifyOperator(gate: Gate, fanin: Literal[], isOnCycle: boolean): Gate | Literal {
  const [first, second, third] = fanin;
  if (gate.operator === 'select' && (isConstant(first) || second === third)) return first === TRUE ? second : third;
  // Outside a cycle, all that a gate waits for comes anyway.
  if (gate.operator === 'wait' && (!isOnCycle || fanin.slice(1).every(isConstant))) return first;
  if (gate.operator === 'after' && first === FALSE) return FALSE;
  return isHostOperator(gate.operator) && first === FALSE ? FALSE : { ...gate, fanin };
}

/** The simpler gate, or the literal that the gate equals. */
function simplify(gate: Gate, fanin: Literal[], isOnCycle: boolean): Gate | Literal {
  if (gate.kind === 'operator') return simplifyOperator(gate, fanin, isOnCycle);
  if (gate.kind === 'and' || gate.kind === 'or') {
    const folded = foldOperands(gate.kind, fanin);
    return typeof folded === 'number' ? folded : { ...gate, fanin: folded };
  }
  if (gate.kind === 'buffer') return fanin[0];
  const flips = fanin.filter((operand) => isConstant(operand) && isNegated(operand)).length % 2 === 1;
  const [first = 0, ...rest] = fanin.filter((operand) => !isConstant(operand));
  return rest.length ? { ...gate, fanin: [negateIf(first, flips), ...rest] } : negateIf(first, flips);
}

/** Replaces constant gates and buffers in `gates`, and returns what each gate now stands for. */
function propagate(gates: Gate[], netlist: Netlist): Int32Array {
  const alias = Int32Array.from(gates, (_, id) => literalOf(id));
  const resolve = (literal: Literal): Literal => {
    while (translate(alias, literal) !== literal) literal = translate(alias, literal);
    return literal;
  };
  const visit = (id: number, isOnCycle: boolean): boolean => {
    if (alias[id] !== literalOf(id) || isPortGate(netlist, gates[id])) return false;
    const plain = simplify(gates[id], gates[id].fanin.map(resolve), isOnCycle);
    const simpler = typeof plain === 'number' ? negateIf(plain, gates[id].isInverted ?? false) : plain;
    if (typeof simpler !== 'number') {
      gates[id] = simpler;
    } else if (nodeOf(simpler) === id || (isNegated(simpler) && !isConstant(simpler))) {
      // An inverter stays, so that an origin always means "this net is 1". So does a wire that feeds itself.
      gates[id] = { ...gates[id], kind: 'buffer', operator: undefined, fanin: [simpler], isInverted: false };
    } else {
      alias[id] = simpler;
      return true;
    }
    return false;
  };
  for (const step of scheduleOf(gates)) {
    if (typeof step === 'number') visit(step, false);
    else while (step.gates.filter((id) => visit(id, true)).length);
  }
  return alias.map(resolve);
}

/**
 * Removes buffers, constants and logic that nothing reads, without changing any three-valued result. A removed
 * buffer leaves its origins on the gate that drives it. Ports, signals, checks, host calls, `observed` gates and the
 * registers that are not `isOptional` count as read. A gate that stands for the port of a module instance stays.
 */
export function sweep(
  netlist: Netlist,
  observed: Iterable<number> = [],
  isOptional?: (register: Gate) => boolean,
): Mapped {
  const gates = [...netlist.gates];
  const alias = propagate(gates, netlist);

  const isLive = new Uint8Array(gates.length);
  const pending = [...observed];
  gates.forEach((gate, id) => {
    if (gate.kind === 'register' ? !isOptional?.(gate) : !isLogic(gate)) pending.push(id);
    else if (isPortGate(netlist, gate)) pending.push(id);
    else if (netlist.host && gate.operator !== 'constant' && isHostOperator(gate.operator)) pending.push(id);
  });
  for (const { net } of [...netlist.outputs, ...netlist.constraints, ...(netlist.checks ?? [])])
    pending.push(nodeOf(net));
  for (const { starts, goesOn, isSuspended, returns } of netlist.host?.runs ?? [])
    pending.push(...[starts, goesOn, isSuspended, returns].map(nodeOf));
  for (const local of netlist.locals) for (const net of local.nets) pending.push(nodeOf(net));
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const id = nodeOf(alias[next]);
    if (isLive[id]) continue;
    isLive[id] = 1;
    for (const operand of gates[id].fanin) pending.push(nodeOf(operand));
  }

  const position = new Int32Array(gates.length);
  let size = 0;
  for (let id = 0; id < gates.length; id++) if (isLive[id]) position[id] = literalOf(size++);
  const map = alias.map((literal) => (isLive[nodeOf(literal)] ? translate(position, literal) : DROPPED));
  const kept = gates
    .filter((_, id) => isLive[id])
    .map((gate) => ({ ...gate, fanin: gate.fanin.map((net) => translate(map, net)), origins: [...gate.origins] }));
  gates.forEach((gate, id) => {
    if (!isLive[id] && map[id] !== DROPPED)
      for (const origin of gate.origins) kept[nodeOf(map[id])].origins.push(origin);
  });
  for (const gate of kept) if (gate.origins.length > 1) gate.origins = [...new Set(gate.origins)];
  return { netlist: withGates(netlist, kept, map), map };
}
