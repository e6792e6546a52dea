/**
 * The short way to prove a netlist whose registers all have a meaning. The invariant is known: the source is in a
 * reachable state, and each register holds its meaning. One solver checks that it is inductive and implies the rest.
 */
import { FALSE, negate, nodeOf, translate, TRUE, type Literal } from '../netlist/literal';
import { registersOf } from '../netlist/netlist';
import { CircuitSolver } from '../solve/circuit-solver';
import { finished } from '../synth/oracle';
import { placeLogic } from '../synth/placing';
import { ANY_STATE, reachableStates } from '../synth/reachable';
import { embed } from '../verify/embed';
import { inputLiterals } from '../verify/product';
import { ProblemBuilder } from '../verify/problem';
import { formulaBuilder, type Correspondence } from './correspondence';
import type { Pair } from './product';

export const BY_ENCODING = "induction on the registers' meanings";

/** Whether the outputs agree and every formula holds, in the reachable states or in all. False if that is not shown in time. */
export function holdsByEncoding(
  correspondence: Correspondence,
  { source, netlist, inputs, held }: Pair,
  states: 'reachable' | 'all',
  deadline: number,
): boolean {
  const { meanings, values, spares } = correspondence;
  const builder = new ProblemBuilder();
  const { aig, registers } = builder;
  const literals = inputLiterals(builder, inputs, held);
  const own = embed(
    builder,
    source,
    source.inputs.map(({ name }) => literals.get(name) ?? FALSE),
  ).map;
  const originals = new Map(registersOf(source).map((id, k) => [source.gates[id].name, registers[k]]));
  const [now, next, first] = (['value', 'next', 'initial'] as const).map((time) =>
    formulaBuilder(aig, correspondence, (name) => originals.get(name)?.[time] ?? FALSE),
  );

  const theirs = new Int32Array(netlist.gates.length);
  const state = new Map(literals);
  for (const { name, net } of netlist.inputs) theirs[nodeOf(net)] = literals.get(name) ?? FALSE;
  const kept = registersOf(netlist).map((id) => ({
    id,
    ...netlist.gates[id],
    meaning: meanings.get(netlist.gates[id].name),
  }));
  for (const { name, meaning, initial = 0 } of [
    ...kept,
    ...Array.from(spares, ([name, spare]) => ({ name, ...spare })),
  ]) {
    if (!meaning || first(meaning) !== initial) return false;
    state.set(name, now(meaning));
  }
  for (const { id, name } of kept) theirs[id] = state.get(name) ?? FALSE;
  placeLogic(aig, netlist.gates, theirs);
  const decoded = formulaBuilder(aig, correspondence, (name) => state.get(name) ?? FALSE);
  const outputs = new Map(netlist.outputs.map(({ name, net }) => [name, translate(theirs, net)]));
  const equalities = [
    ...source.outputs.map(({ name, net }) => [translate(own, net), outputs.get(name)]),
    ...kept.map(({ fanin, meaning }) => [translate(theirs, fanin[0]), meaning && next(meaning)]),
    ...Array.from(spares.values(), (spare) => [decoded(spare.next), spare.meaning && next(spare.meaning)]),
    ...Array.from(values, ([name, formula]) => [decoded(formula), originals.get(name)?.value]),
  ];
  const faults = equalities.map(([a, b]) => (a === undefined || b === undefined ? TRUE : aig.xor(a, b)));

  const { problem } = builder.finish(registers.map(({ value }) => value));
  const reachable = states === 'all' ? ANY_STATE : reachableStates(problem, deadline);
  const [inside, stays, starts] = (['value', 'next', 'initial'] as const).map((time) =>
    reachable.place(
      aig,
      registers.map((register) => register[time]),
    ),
  );
  const solver = new CircuitSolver(aig);
  solver.addClause([solver.encode(inside)]);
  const isNever = (fault: Literal): boolean =>
    fault === FALSE || finished(solver.search({ assumptions: [solver.encode(fault)] }), deadline) === 'unsat';
  return starts === TRUE && [...faults, negate(stays)].every(isNever);
}
