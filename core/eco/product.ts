/** A source and its netlist, run side by side: to prove a correspondence, or to find one. */
import { FALSE, literalOf, negate, nodeOf, translate, type Literal } from '../netlist/literal';
import { isLogic, registersOf, type Netlist } from '../netlist/netlist';
import { baseName } from '../source/files';
import { finished } from '../synth/oracle';
import { oracleOn, reachableStates, samplesOf } from '../synth/reachable';
import { synthesise, type Divisor } from '../synth/synthesise';
import { embed } from '../verify/embed';
import { inputLiterals } from '../verify/product';
import { decide, type Decision, type ProofOptions } from '../verify/portfolio/decide';
import type { PortMatch } from '../verify/ports';
import { firstRegister, ProblemBuilder } from '../verify/problem';
import { findCorrespondence } from '../verify/reductions/correspondence';
import {
  emptyCorrespondence,
  formulaBuilder,
  helpersOf,
  registersIn,
  type Correspondence,
  type SourceLine,
} from './correspondence';
import { BY_ENCODING, holdsByEncoding } from './encoding';
import { formulaOf, nameFormula, type Formula } from './equations';

/** Two acyclic netlists in single wires, whose ports match by name. */
export interface Pair extends Pick<PortMatch, 'inputs' | 'held'> {
  source: Netlist;
  netlist: Netlist;
}

const SHORT_WAY_MILLISECONDS = 4000;
const MOST_LINES = 8;
const MOST_GATES = [4, 16];

function sideBySide({ source, netlist, inputs, held }: Pair) {
  const builder = new ProblemBuilder();
  const literals = inputLiterals(builder, inputs, held);
  const sides = [source, netlist].map((side) => {
    const { map } = embed(
      builder,
      side,
      side.inputs.map(({ name }) => literals.get(name) ?? FALSE),
    );
    return { map, registers: new Map(registersOf(side).map((id) => [side.gates[id].name, map[id]])) };
  });
  return { builder, sides, literals };
}

/** Whether a correspondence speaks only of registers that the two have. */
export function fits(correspondence: Correspondence, { source, netlist }: Pair): boolean {
  const { values, meanings, spares } = correspondence;
  const [own, theirs] = [source, netlist].map((side) => new Set(registersOf(side).map((id) => side.gates[id].name)));
  const isState = (name: string): boolean => theirs.has(name) || spares.has(name);
  const isInput = (name: string): boolean => netlist.inputs.some((input) => input.name === name);
  const isOfSource = (formula?: Formula): boolean =>
    !formula || registersIn(correspondence, formula).every((read) => own.has(read));
  return (
    [...spares.values()].every(({ meaning }) => isOfSource(meaning)) &&
    [...values].every(([name, formula]) => own.has(name) && registersIn(correspondence, formula).every(isState)) &&
    [...meanings].every(([name, formula]) => theirs.has(name) && isOfSource(formula)) &&
    [...spares.values()].every(({ next }) =>
      registersIn(correspondence, next).every((name) => isState(name) || isInput(name)),
    )
  );
}

/** Decides whether the outputs agree, and every formula holds, in every tick of every run. The correspondence must fit. */
export async function proveCorrespondence(
  correspondence: Correspondence,
  pair: Pair,
  { seconds = 0, threads }: ProofOptions,
): Promise<{ kind: Decision['kind']; method?: string }> {
  const deadline = Date.now() + 1000 * seconds;
  for (const states of ['all', 'reachable'] as const)
    if (holdsByEncoding(correspondence, pair, states, Date.now() + Math.min(SHORT_WAY_MILLISECONDS, 200 * seconds)))
      return { kind: 'safe', method: BY_ENCODING };
  const { builder, sides, literals } = sideBySide(pair);
  const { aig } = builder;
  const [source, netlist] = sides;
  const spares = new Map(Array.from(correspondence.spares, ([name, { initial }]) => [name, builder.register(initial)]));
  const overSource = formulaBuilder(aig, correspondence, (name) => source.registers.get(name) ?? FALSE);
  const overNetlist = formulaBuilder(
    aig,
    correspondence,
    (name) => spares.get(name)?.value ?? netlist.registers.get(name) ?? literals.get(name) ?? FALSE,
  );
  for (const [name, { next }] of correspondence.spares)
    Object.assign(spares.get(name) ?? {}, { next: overNetlist(next) });
  const partners = new Map(pair.netlist.outputs.map(({ name, net }) => [name, translate(netlist.map, net)]));
  const bads = [
    ...pair.source.outputs.map(({ name, net }) => aig.xor(translate(source.map, net), partners.get(name) ?? FALSE)),
    ...Array.from(correspondence.values, ([name, formula]) =>
      aig.xor(source.registers.get(name) ?? FALSE, overNetlist(formula)),
    ),
    ...Array.from(correspondence.meanings, ([name, formula]) =>
      aig.xor(netlist.registers.get(name) ?? FALSE, overSource(formula)),
    ),
  ];
  return decide(builder.finish(bads).problem, { seconds: (deadline - Date.now()) / 1000, threads, isBrief: true });
}

const distinctLines = (lines: SourceLine[]): SourceLine[] => [
  ...new Map(lines.map((line) => [`${line.file}:${line.line}`, line])).values(),
];

/** The lines of some origins, each once. */
export function linesOfOrigins({ origins }: Netlist, chosen: number[]): SourceLine[] {
  const lines = chosen.map((origin) => ({
    file: baseName(origins[origin].span.file),
    line: origins[origin].span.line,
  }));
  return distinctLines(lines);
}

/** Guesses each formula from random runs, and keeps it once it is proved on the reachable states, or on a superset of them. */
export function recoverCorrespondence(pair: Pair, deadline: number): Correspondence {
  const { builder, sides } = sideBySide(pair);
  const { problem, nodes } = builder.finish(sides.flatMap(({ map }) => [...map]));
  const share = (part: number): number => Date.now() + part * (deadline - Date.now());
  const leaders = finished(findCorrespondence(problem, { depth: 1, conflicts: 1000 }), share(0.4));
  const reachable = reachableStates({ ...problem, bads: Int32Array.of(FALSE) }, share(0.5));
  const { oracle, map } = oracleOn(problem, samplesOf(problem, 64));
  const { aig } = oracle;
  const leaderOf = (literal: Literal): Literal =>
    leaders ? translate(leaders, translate(nodes, literal)) : translate(nodes, literal);
  const equalities = reachable.isExact
    ? []
    : Array.from(leaders ?? [], (leader, node) => negate(aig.xor(map[node], translate(map, leader))));
  const care = aig.andAll([
    reachable.place(aig, map.subarray(firstRegister(problem), firstRegister(problem) + problem.next.length)),
    ...equalities,
  ]);
  const valueOf = (literal: Literal): Literal => translate(map, translate(nodes, literal));

  const correspondence = emptyCorrespondence();
  [correspondence.values, correspondence.meanings].forEach((formulas, side) => {
    const others = [...sides[1 - side].registers];
    const divisors = others.map(([, literal], k): Divisor => ({ net: literalOf(k + 1), value: valueOf(literal) }));
    const equals = new Map(others.map(([name, literal]) => [leaderOf(literal), name]));
    const formulaFor = (name: string, literal: Literal): Formula | undefined => {
      const namesake = sides[1 - side].registers.get(name);
      const equal =
        namesake !== undefined && leaderOf(namesake) === leaderOf(literal) ? name : equals.get(leaderOf(literal));
      if (equal !== undefined) return formulaOf(literalOf(1), () => equal);
      const target = { on: aig.and(care, valueOf(literal)), off: aig.and(care, negate(valueOf(literal))) };
      for (const most of MOST_GATES) {
        const found = Date.now() < deadline ? synthesise(oracle, target, divisors, { most, rounds: 60 }) : undefined;
        if (found !== undefined) return formulaOf(found, (node) => others[node - 1][0]);
      }
      return undefined;
    };
    for (const [name, literal] of sides[side].registers) {
      const formula = formulaFor(name, literal);
      if (formula) formulas.set(name, formula);
    }
  });

  const origins = new Map<number, number[]>();
  pair.source.gates.forEach((gate, id) => {
    const leader = nodeOf(leaderOf(sides[0].map[id]));
    if (leader && gate.kind !== 'input')
      origins.set(leader, [...(origins.get(leader) ?? []), ...gate.origins].slice(0, 12));
  });
  pair.netlist.gates.forEach((gate, id) => {
    const found =
      isLogic(gate) || gate.kind === 'register' ? origins.get(nodeOf(leaderOf(sides[1].map[id]))) : undefined;
    if (found) correspondence.gates.set(gate.name, { origins: linesOfOrigins(pair.source, found) });
  });
  return correspondence;
}

/**
 * With what recovery adds to an optimiser's own record. A register that the logic stopped reading may still be a function
 * of the others, and then needs no spare. A gate that equals one of the source's comes first from where that one does.
 */
export function refined(correspondence: Correspondence, pair: Pair, deadline: number): Correspondence {
  const { values, meanings, spares, helpers } = correspondence;
  const sparesIn = (formula: Formula): string[] =>
    registersIn(correspondence, formula).filter((name) => spares.has(name));
  const recovered = recoverCorrespondence(pair, deadline);
  const better = new Map(
    Array.from(values, ([name, formula]) => [
      name,
      (sparesIn(formula).length && recovered.values.get(name)) || formula,
    ]),
  );
  const gates = Array.from(correspondence.gates, ([name, gate]) => {
    const origins = distinctLines([...(recovered.gates.get(name)?.origins ?? []), ...gate.origins]);
    return [name, { ...gate, origins: origins.slice(0, MOST_LINES) }] as const;
  });
  const needed = new Set([...better.values()].flatMap(sparesIn));
  for (const name of needed)
    for (const other of sparesIn(spares.get(name)?.next ?? nameFormula(name))) needed.add(other);
  const kept = [...spares].filter(([name]) => needed.has(name));
  const formulas = [
    ...better.values(),
    ...meanings.values(),
    ...kept.flatMap(([, { next, meaning = next }]) => [next, meaning]),
  ];
  const used = new Set(formulas.flatMap((formula) => helpersOf(correspondence, formula)));
  return {
    ...correspondence,
    gates: new Map(gates),
    values: better,
    spares: new Map(kept),
    helpers: new Map([...helpers].filter(([name]) => used.has(name))),
  };
}
