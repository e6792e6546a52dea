/** One design, or two side by side on the same inputs, in a problem under construction. */
import { FALSE, literalOf, negate, nodeOf, translate, TRUE, type Literal } from '../netlist/literal';
import { isSafetyOutput, registersOf, type Netlist } from '../netlist/netlist';
import { embedTaints, hasDontCares, taintableRegisters } from './dont-cares';
import { embed } from './embed';
import type { PortMatch } from './ports';
import type { ProblemBuilder } from './problem';

/** A register of a design, or the taint that says that it holds `x`. */
export interface Register {
  side: number;
  name: string;
  isTaint: boolean;
}

export interface Wire {
  value: Literal;
  taint: Literal;
}

/** The specification, if there are two, is first. The inputs are named as in it. */
export interface Circuit {
  netlists: Netlist[];
  inputs: string[];
  held: PortMatch['held'];
}

export interface Placed {
  /** In the builder's order. */
  registers: Register[];
  /** A net as its readers see it. */
  wire(side: number, net: Literal): Wire;
  /** A gate as it is driven, even if it is cut. */
  driver(side: number, gate: number): Wire;
  /** By output of the first design: that the second fails to match it, or for one design that it is 1. */
  bads: Literal[];
  constraint: Literal;
  stuck: Literal;
}

/** A literal for each input: free, or the constant that is assumed. All are inputs of the problem, so traces keep their shape. */
export function inputLiterals(builder: ProblemBuilder, names: string[], held: PortMatch['held']): Map<string, Literal> {
  return new Map(names.map((name) => [name, [FALSE, TRUE, builder.input()][held.get(name) ?? 2]]));
}

/** `cutsOf` is called once the inputs are made. It gives, for each design, the literals that the readers of some gates see in their place. */
export function place(
  builder: ProblemBuilder,
  { netlists, inputs, held }: Circuit,
  cutsOf: () => Map<number, Literal>[] = () => [],
): Placed {
  const { aig } = builder;
  const literals = inputLiterals(builder, inputs, held);
  const cuts = cutsOf();
  const registers: Register[] = [];
  const sides = netlists.map((netlist, side) => {
    const { gates } = netlist;
    const drivers = new Map<number, Wire>();
    const given = netlist.inputs.map(({ name }) => literals.get(name) ?? FALSE);
    const embedding = embed(builder, netlist, given, undefined, (gate, value) => {
      const free = cuts[side]?.get(gate);
      return free === undefined ? value : (drivers.set(gate, { value, taint: FALSE }), free);
    });
    for (const id of registersOf(netlist)) registers.push({ side, name: gates[id].name, isTaint: false });
    const stored = taintableRegisters(netlist).map((id) => ({ id, register: builder.register(0) }));
    const taints = hasDontCares(netlist)
      ? embedTaints(
          aig,
          netlist,
          embedding.map,
          new Map(stored.map(({ id, register }) => [id, register.value])),
          (gate, taint) => {
            const driver = drivers.get(gate);
            return driver ? ((driver.taint = taint), FALSE) : taint;
          },
        )
      : new Int32Array(gates.length);
    for (const { id, register } of stored) {
      register.next = taints[nodeOf(gates[id].fanin[0])];
      registers.push({ side, name: gates[id].name, isTaint: true });
    }
    return { ...embedding, taints, drivers };
  });
  const wire = (side: number, net: Literal): Wire => ({
    value: translate(sides[side].map, net),
    taint: sides[side].taints[nodeOf(net)],
  });
  const partners = new Map(netlists.at(1)?.outputs.map(({ name, net }) => [name, wire(1, net)]));
  const bads =
    netlists.length === 1
      ? netlists[0].outputs.filter(isSafetyOutput).map(({ net }) => wire(0, net).value)
      : netlists[0].outputs.map(({ name, net }) => {
          const [own, partner] = [wire(0, net), partners.get(name)];
          if (!partner) throw new Error(`the output '${name}' escaped the port match`);
          return aig.and(negate(own.taint), aig.or(partner.taint, aig.xor(own.value, partner.value)));
        });
  return {
    registers,
    wire,
    driver: (side, gate) => sides[side].drivers.get(gate) ?? wire(side, literalOf(gate)),
    bads,
    constraint: sides[0].constraint,
    stuck: aig.orAll(sides.map(({ stuck }) => stuck)),
  };
}
