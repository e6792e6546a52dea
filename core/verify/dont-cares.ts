/**
 * Each net of a design with don't cares is an interval. It is held as two wires: its value with every `x` read as 0, and
 * a taint that is 1 where three-valued simulation gives `x`. So min = value and not taint, and max = value or taint.
 */
import type { Aig } from '../netlist/aig';
import type { Design } from '../netlist/design';
import { FALSE, negateIf, nodeOf, translate, TRUE, type Literal } from '../netlist/literal';
import { fanoutsOf, registersOf, type Gate, type Netlist } from '../netlist/netlist';
import { isCyclic, scheduleOf } from '../netlist/schedule';
import { CircuitSolver } from '../solve/circuit-solver';
import { embed } from './embed';
import { ProblemBuilder } from './problem';

const CONFLICTS = 2000;

const isX = ({ kind, isUnknown }: Gate): boolean => kind === 'constant' && isUnknown === true;
export const hasDontCares = ({ gates }: Netlist): boolean => gates.some(isX);

/**
 * By gate of an acyclic netlist that has been embedded as `values`: its taint. `stored` has those of registers.
 * `through` may give a gate's readers another.
 */
export function embedTaints(
  aig: Aig,
  { gates }: Netlist,
  values: Int32Array,
  stored: Map<number, Literal>,
  through = (_gate: number, taint: Literal): Literal => taint,
): Int32Array {
  const taints = Int32Array.from(gates, (gate) => (isX(gate) ? TRUE : FALSE));
  for (const [id, taint] of stored) taints[id] = through(id, taint);
  for (const id of scheduleOf(gates)) {
    if (typeof id !== 'number') throw new Error("don't cares in a cycle reached a proof");
    const { kind, fanin } = gates[id];
    let taint = aig.orAll(fanin.map((operand) => taints[nodeOf(operand)]));
    for (const operand of kind === 'and' || kind === 'or' ? fanin : [])
      taint = aig.and(taint, aig.or(taints[nodeOf(operand)], negateIf(translate(values, operand), kind === 'or')));
    taints[id] = through(id, taint);
  }
  return taints;
}

/** The registers that some path leads to from an `x`. */
export function taintableRegisters(netlist: Netlist): number[] {
  const reached = new Set(netlist.gates.flatMap((gate, id) => (isX(gate) ? id : [])));
  if (!reached.size) return [];
  const fanouts = fanoutsOf(netlist);
  for (const id of reached) for (const reader of fanouts[id]) reached.add(reader);
  return registersOf(netlist).filter((id) => reached.has(id));
}

/** Whether an `x` can get into a register or onto an output, from any state. Yosys makes many that cannot. */
function canEscape(netlist: Netlist): boolean {
  const builder = new ProblemBuilder();
  const { aig } = builder;
  const { map } = embed(
    builder,
    netlist,
    netlist.inputs.map(() => builder.input()),
  );
  const taints = embedTaints(aig, netlist, map, new Map());
  const exits = [
    ...netlist.outputs.map(({ net }) => net),
    ...registersOf(netlist).map((id) => netlist.gates[id].fanin[0]),
  ];
  const solver = new CircuitSolver(aig);
  return [...new Set(exits.map((net) => taints[nodeOf(net)]))].some(
    (taint) => taint !== FALSE && solver.solve({ assumptions: [solver.encode(taint)] }, CONFLICTS) !== 'unsat',
  );
}

/** The design with its don't cares, where they can matter. A cyclic one keeps 0 for them, and the assumption that says so. */
export function asSpecified(design: Design): Design {
  const loose = design.withDontCares?.();
  if (!loose || isCyclic(loose.gates)) return design;
  const netlist = canEscape(loose) ? loose : { ...design.netlist, assumptions: loose.assumptions };
  return { ...design, netlist, unswept: netlist };
}
