/**
 * What a patched netlist has to compute, as a combinational problem.
 *
 * Each register of the netlist keeps its meaning, a function of the old source's registers, which is now read on their
 * successors in the new source. So in every state that the new source reaches, it is known what the registers hold, and
 * what the outputs and the next states must be. The care set is those states, and not the ones that the optimiser
 * knew. Where two of them look the same in the netlist and must go on differently, a register of the new source is added.
 */
import { LEAF } from '../netlist/aig';
import { FALSE, negate, nodeOf, translate, TRUE, type Literal } from '../netlist/literal';
import { registersOf, type Netlist } from '../netlist/netlist';
import { CircuitSolver } from '../solve/circuit-solver';
import { finished, type Oracle } from '../synth/oracle';
import { nodesBehind, placeLogic } from '../synth/placing';
import { oracleOn, reachableStates, samplesOf } from '../synth/reachable';
import { embed } from '../verify/embed';
import { inputLiterals } from '../verify/product';
import { firstRegister, ProblemBuilder } from '../verify/problem';
import { RandomBits } from '../verify/word-simulator';
import { formulaBuilder, type Correspondence } from './correspondence';
import type { Pair } from './product';

export interface Change extends Pair {
  /** The new source. `source` is the old one. */
  wanted: Netlist;
  correspondence: Correspondence;
  /** From the name of a register of the old source to the gate of the new one that it has become. */
  successors: Map<string, number>;
  /** An input that resets every register, from any state. */
  reset?: string;
  /** Whether the patch is to be right in every state, reachable or not. */
  isForAnyState: boolean;
}

/** What a register holds, and what it is to hold next, as literals of the oracle. */
export interface Held {
  value: Literal;
  next: Literal;
}

export interface Specification {
  oracle: Oracle;
  /** Where the outputs matter, and where the next states do. */
  care: { outputs: Literal; registers: Literal };
  inputs: Map<string, Literal>;
  outputs: Map<string, Literal>;
  /** By gate of the netlist, and by gate of the new source. */
  registers: Map<number, Held>;
  candidates: Map<number, Held>;
}

const WORDS = 32;

export function specify(change: Change, deadline: number): Specification {
  const { source, wanted, netlist, correspondence, successors, inputs, held, isForAnyState } = change;
  const builder = new ProblemBuilder();
  const { aig } = builder;
  const literals = inputLiterals(builder, inputs, held);
  const fresh = embed(
    builder,
    wanted,
    wanted.inputs.map(({ name }) => literals.get(name) ?? FALSE),
  ).map;
  const candidates = new Map(
    registersOf(wanted).map((id): [number, Held] => [
      id,
      { value: fresh[id], next: translate(fresh, wanted.gates[id].fanin[0]) },
    ]),
  );
  // A register that the new source no longer has rests at its initial value.
  const rests = new Map(registersOf(source).map((id) => [source.gates[id].name, source.gates[id].initial ?? 0]));
  const encoder = (of: (id: number) => Literal) =>
    formulaBuilder(aig, correspondence, (name) =>
      successors.has(name) ? of(successors.get(name) ?? 0) : (rests.get(name) ?? FALSE),
    );
  const [now, next, first] = [
    (id: number) => fresh[id],
    (id: number) => translate(fresh, wanted.gates[id].fanin[0]),
    (id: number) => wanted.gates[id].initial ?? 0,
  ].map(encoder);

  // One without a meaning that fits goes on as it was built, and becomes part of the specification.
  const own = new Int32Array(netlist.gates.length);
  for (const { name, net } of netlist.inputs) own[nodeOf(net)] = literals.get(name) ?? FALSE;
  const plans = registersOf(netlist).map((id) => {
    const { name, initial = 0 } = netlist.gates[id];
    const meaning = correspondence.meanings.get(name);
    const plan =
      meaning && first(meaning) === initial ? { value: now(meaning), next: next(meaning) } : builder.register(initial);
    own[id] = plan.value;
    return { id, plan };
  });
  placeLogic(aig, netlist.gates, own);
  for (const { id, plan } of plans) if ('initial' in plan) plan.next = translate(own, netlist.gates[id].fanin[0]);
  const roots = [
    ...wanted.outputs.map(({ net }) => translate(fresh, net)),
    ...[...plans.map(({ plan }) => plan), ...candidates.values()].flatMap(({ value, next: following }) => [
      value,
      following,
    ]),
  ];
  const { problem, nodes } = builder.finish(roots);

  const share = (part: number): number => Date.now() + Math.min(3000, part * (deadline - Date.now()));
  const random = new RandomBits();
  const samples = samplesOf(problem, WORDS).map((words) =>
    words.map((word, k) => (isForAnyState && k % 2 ? random.word() : word)),
  );
  const { oracle, map } = oracleOn(problem, samples);
  const placed = (literal: Literal): Literal => translate(map, translate(nodes, literal));
  const state = map.subarray(firstRegister(problem), firstRegister(problem) + problem.next.length);
  const reached = isForAnyState ? TRUE : reachableStates(problem, share(0.3)).place(oracle.aig, state);
  const moved = ({ value, next: following }: Held): Held => ({ value: placed(value), next: placed(following) });
  return {
    oracle,
    care: { outputs: reached, registers: oracle.aig.or(reached, placed(literals.get(change.reset ?? '') ?? FALSE)) },
    inputs: new Map(Array.from(literals, ([name, literal]) => [name, placed(literal)])),
    outputs: new Map(wanted.outputs.map(({ name, net }) => [name, placed(translate(fresh, net))])),
    registers: new Map(plans.map(({ id, plan }) => [id, moved(plan)])),
    candidates: new Map(Array.from(candidates, ([id, candidate]) => [id, moved(candidate)])),
  };
}

/** Two states of the new source side by side, on the same inputs, that the netlist's registers do not tell apart. */
class Confusion {
  private readonly builder = new ProblemBuilder();
  private readonly solver = new CircuitSolver(this.builder.aig);
  private readonly differs: (literal: Literal) => Literal;
  private readonly matters: Literal;

  constructor(private readonly specification: Specification) {
    const { oracle, care, inputs, outputs, registers, candidates } = specification;
    const { aig } = this.builder;
    const held = [...registers.values(), ...candidates.values()];
    const shared = new Map(
      [...inputs.values(), ...[...registers.values()].map(({ value }) => value)]
        .filter((literal) => oracle.aig.left[nodeOf(literal)] === LEAF)
        .map((literal) => [nodeOf(literal), aig.leaf()]),
    );
    const nodes = nodesBehind(oracle.aig, [
      care.outputs,
      ...outputs.values(),
      ...held.flatMap(({ value, next }) => [value, next]),
    ]);
    const copies = [0, 1].map(() => {
      const map = new Int32Array(oracle.aig.size);
      const { left, right } = oracle.aig;
      for (const node of nodes)
        map[node] =
          left[node] === LEAF
            ? (shared.get(node) ?? aig.leaf())
            : aig.and(translate(map, left[node]), translate(map, right[node]));
      this.solver.addClause([this.solver.encode(translate(map, care.outputs))]);
      return map;
    });
    this.differs = (literal) => aig.xor(translate(copies[0], literal), translate(copies[1], literal));
    for (const { value } of registers.values())
      this.solver.addClause([this.solver.encode(negate(this.differs(value)))]);
    this.matters = aig.orAll(
      [...outputs.values(), ...[...registers.values()].map(({ next }) => next)].map(this.differs),
    );
  }

  /** The candidates that tell two such states apart, which go on differently although these are added. Nothing if there are none. */
  despite(added: number[], deadline: number): number[] | undefined {
    const { solver, differs } = this;
    const { candidates } = this.specification;
    const held = added.flatMap((id) => candidates.get(id) ?? []);
    const apart = Array.from(candidates, ([id, { value }]) => ({ id, literal: solver.encode(differs(value)) }));
    const goal = this.builder.aig.orAll([this.matters, ...held.map(({ next }) => differs(next))]);
    const assumptions = [goal, ...held.map(({ value }) => negate(differs(value)))].map((literal) =>
      solver.encode(literal),
    );
    const answer = finished(solver.search({ assumptions }), deadline);
    if (answer === 'unsat') return undefined;
    return apart
      .filter(({ id, literal }) =>
        answer === 'sat' ? solver.holds(literal) : !added.includes(id) && literal !== FALSE,
      )
      .map(({ id }) => id);
  }
}

/** A few choices of registers to add, each enough and none with one too many. `isNew` are tried first. */
export function registersToAdd(
  specification: Specification,
  isNew: (id: number) => boolean,
  deadline: number,
): number[][] {
  const confusion = new Confusion(specification);
  const random = new RandomBits();
  const choices = new Map<string, number[]>();
  const conflicts: number[][] = [];
  for (let attempt = 0; attempt < 6 && (!attempt || Date.now() < deadline); attempt++) {
    let added: number[] = [];
    for (let apart = confusion.despite(added, deadline); apart?.length; apart = confusion.despite(added, deadline)) {
      conflicts.push(apart);
      const worth = (id: number): number =>
        (isNew(id) ? 1e6 : 0) +
        conflicts.filter((conflict) => conflict.includes(id)).length * (attempt ? 1 + (random.word() & 3) : 1);
      added =
        Date.now() > deadline
          ? [...added, ...apart]
          : [...added, apart.map((id) => [worth(id), id]).sort(([a], [b]) => b - a)[0][1]];
    }
    for (const id of added.toReversed()) {
      const fewer = added.filter((other) => other !== id);
      if (!confusion.despite(fewer, deadline)) added = fewer;
    }
    choices.set(String(added.sort((a, b) => a - b)), added);
    if (!added.length) break;
  }
  const sorted = [...choices.values()].sort((a, b) => a.length - b.length);
  return sorted.filter(({ length }) => length === sorted[0].length).slice(0, 3);
}
