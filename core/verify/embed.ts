import type { Aig } from '../netlist/aig';
import { FALSE, isNegated, negate, negateIf, nodeOf, translate, type Literal } from '../netlist/literal';
import { registersOf, type Gate, type Netlist } from '../netlist/netlist';
import { scheduleOf, type Cycle } from '../netlist/schedule';
import { unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { count } from '../source/wording';
import type { ProblemBuilder } from './problem';

export interface Embedding {
  /** By gate. Right in every reaction that is not stuck. */
  map: Int32Array;
  /** 1 in a reaction that leaves some wire without a value. */
  stuck: Literal;
  constraint: Literal;
}

/** A three-valued wire: the literal "is known to be 1", and the literal "is known to be 0". */
type Rails = [one: Literal, zero: Literal];

function binary(aig: Aig, { kind, fanin, isInverted = false }: Gate, map: Int32Array): Literal {
  let result = translate(map, fanin[0]);
  for (let k = 1; k < fanin.length; k++) {
    const operand = translate(map, fanin[k]);
    result =
      kind === 'and' ? aig.and(result, operand) : kind === 'or' ? aig.or(result, operand) : aig.xor(result, operand);
  }
  return negateIf(result, isInverted);
}

function ternary(aig: Aig, gate: Gate, operands: Rails[]): Rails {
  if (gate.isInverted) return ternary(aig, { ...gate, isInverted: false }, operands).reverse() as Rails;
  const ones = operands.map(([one]) => one);
  const zeros = operands.map(([, zero]) => zero);
  if (gate.kind === 'or') return [aig.orAll(ones), aig.andAll(zeros)];
  if (gate.kind !== 'xor') return [aig.andAll(ones), aig.orAll(zeros)];
  return operands.reduce(([a1, a0], [b1, b0]) => [
    aig.or(aig.and(a1, b0), aig.and(a0, b1)),
    aig.or(aig.and(a1, b1), aig.and(a0, b0)),
  ]);
}

/**
 * The least fixpoint of a cycle, for all values of what it reads (Malik; Shiple, Berry and Touati). Each pass settles
 * another cut, or none ever will. Returns when it is stuck.
 */
function embedCycle(aig: Aig, gates: Gate[], { gates: members, cuts }: Cycle, map: Int32Array): Literal {
  const rails = new Map(members.map((id): [number, Rails] => [id, [FALSE, FALSE]]));
  const railsOf = (literal: Literal): Rails => {
    const [one, zero] = rails.get(nodeOf(literal)) ?? [map[nodeOf(literal)], negate(map[nodeOf(literal)])];
    return isNegated(literal) ? [zero, one] : [one, zero];
  };
  const cutRails = (): Literal[] => cuts.flatMap((cut) => rails.get(cut) ?? []);
  for (let pass = 0; pass < cuts.length; pass++) {
    const before = cutRails();
    for (const id of members) rails.set(id, ternary(aig, gates[id], gates[id].fanin.map(railsOf)));
    if (aig.size > LIMITS.gates)
      throw unreadable(`analysing the design's cycles passes the limit of ${count(LIMITS.gates, 'gate')}`);
    if (cutRails().every((rail, k) => rail === before[k])) break;
  }
  const isCut = new Set(cuts);
  for (const cut of cuts) map[cut] = railsOf(cut << 1)[0];
  for (const id of members) if (!isCut.has(id)) map[id] = binary(aig, gates[id], map);
  return aig.orAll(cuts.map((cut) => negate(aig.orAll(railsOf(cut << 1)))));
}

/**
 * Adds a netlist to a problem, on the given literals for its inputs. `starts` has those for the first values of some
 * registers. `through` may give the readers of a register, or of a gate outside cycles, another literal.
 */
export function embed(
  builder: ProblemBuilder,
  netlist: Netlist,
  inputs: Literal[],
  starts = new Map<number, Literal>(),
  through = (_gate: number, value: Literal): Literal => value,
): Embedding {
  if (netlist.obstacles?.length) throw new Error('a design that can only be drawn reached a proof');
  const { aig } = builder;
  const { gates } = netlist;
  const map = new Int32Array(gates.length);
  netlist.inputs.forEach(({ net }, k) => (map[nodeOf(net)] = inputs[k]));
  const registers = registersOf(netlist).map((id) => ({ id, register: builder.register(gates[id].initial ?? 0) }));
  for (const { id, register } of registers) map[id] = register.value;
  if (starts.size) {
    const isFirst = builder.register(1).value;
    for (const [id, start] of starts) map[id] = aig.or(aig.and(isFirst, start), aig.and(negate(isFirst), map[id]));
  }
  for (const { id } of registers) map[id] = through(id, map[id]);
  let stuck = FALSE;
  for (const step of scheduleOf(gates)) {
    if (typeof step !== 'number') stuck = aig.or(stuck, embedCycle(aig, gates, step, map));
    else map[step] = through(step, binary(aig, gates[step], map));
  }
  for (const { id, register } of registers) register.next = translate(map, gates[id].fanin[0]);
  return { map, stuck, constraint: aig.andAll(netlist.constraints.map(({ net }) => translate(map, net))) };
}
