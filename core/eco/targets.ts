/**
 * Functions for the open wires of a combinational netlist, at the least weight of the nets that they read (the ICCAD
 * 2017 contest). Targets are solved one at a time, with those still open quantified away. Then each is solved again
 * with the others fixed and their nets free of charge, for as long as that helps.
 */
import { LEAF } from '../netlist/aig';
import { FALSE, literalOf, negate, nodeOf, translate, type Literal } from '../netlist/literal';
import { fanoutsOf, type Netlist } from '../netlist/netlist';
import type { Machine } from '../optimize/network';
import { optimizeMachine } from '../optimize/optimize';
import { cofactorsOf } from '../synth/cofactoring';
import { buildExpression, type Expression } from '../synth/expression';
import { Oracle } from '../synth/oracle';
import { logicOrder, nodesBehind, placeLogic } from '../synth/placing';
import { cheapestSupport } from '../synth/support';
import { Sweeper } from '../synth/sweeper';
import { coverOf, synthesise, type Target } from '../synth/synthesise';
import { ProblemBuilder, type SafetyProblem } from '../verify/problem';
import { RandomBits } from '../verify/word-simulator';

export interface TargetProblem {
  old: Netlist;
  /** With the same ports. */
  wanted: Netlist;
  /** Gates of `old`, as are the keys of `weights`. */
  targets: number[];
  weights: Map<number, number>;
}

/** By target: a literal of the oracle's, whose cone ends in these nets. */
type Functions = Map<number, { literal: Literal; nets: number[] }>;

/** Up to this many gates are copied to quantify over all values of the open targets. Beyond it, only some values are. */
const MOST_COPIED = 40_000;
/** Fresh starts in a row that may gain nothing. */
const PATIENCE = 6;

const netsRead = (functions: Functions): Set<number> => new Set([...functions.values()].flatMap(({ nets }) => nets));

/** Targets whose outputs overlap, with the gates and outputs that depend on them. */
interface Group {
  targets: number[];
  gates: number[];
  outputs: { net: Literal; wanted: Literal }[];
}

class TargetSolver {
  readonly groups: Group[] = [];
  /** The outputs that no target reaches, and those of them that are known to be wrong. */
  readonly unreached: string[];
  readonly beyondReach: string[];
  /** Whether some input has been found for which no values of the targets are right. */
  isImpossible = false;
  private readonly oracle = new Oracle(32, 5000);
  private readonly map: Int32Array;
  private readonly nets: number[];

  constructor(
    private readonly problem: TargetProblem,
    private readonly deadline: number,
  ) {
    const { old, wanted, targets, weights } = problem;
    const { oracle } = this;
    const leaves = new Map([...old.inputs, ...wanted.inputs].map(({ name }) => [name, FALSE]));
    for (const name of leaves.keys()) leaves.set(name, oracle.leaf());
    const fanouts = fanoutsOf(old);
    const cones = targets.map((target) => {
      const cone = new Set([target]);
      for (const id of cone) for (const reader of fanouts[id]) cone.add(reader);
      return cone;
    });
    const isDependent = (id: number): boolean => cones.some((cone) => cone.has(id));
    const order = logicOrder(old.gates);
    const sweeper = new Sweeper(oracle, this.share(0.15));
    const [own, theirs] = [old, wanted].map(({ gates, inputs }, side) => {
      const map = new Int32Array(gates.length);
      for (const { name, net } of inputs) map[nodeOf(net)] = leaves.get(name) ?? FALSE;
      return placeLogic(sweeper, gates, map, side ? undefined : order.filter((id) => !isDependent(id)));
    });
    this.map = own;
    const partners = new Map(wanted.outputs.map(({ name, net }) => [name, translate(theirs, net)]));
    const outputs = old.outputs.map(({ name, net }) => ({ name, net, wanted: partners.get(name) ?? FALSE }));
    this.unreached = outputs.filter(({ net }) => !isDependent(nodeOf(net))).map(({ name }) => name);
    this.beyondReach = outputs
      .filter(
        ({ net, wanted: value }) =>
          !isDependent(nodeOf(net)) && oracle.isSeen(oracle.aig.xor(translate(own, net), value)),
      )
      .map(({ name }) => name);
    for (const open = new Set(targets.keys()); open.size;) {
      const members = new Set([...open].slice(0, 1));
      for (const k of members)
        for (const other of open)
          if (outputs.some(({ net }) => cones[k].has(nodeOf(net)) && cones[other].has(nodeOf(net))))
            members.add(other) && open.delete(other);
      for (const k of members) open.delete(k);
      const isInside = (id: number): boolean => [...members].some((k) => cones[k].has(id));
      this.groups.push({
        targets: [...members].map((k) => targets[k]),
        gates: order.filter((id) => isInside(id) && !targets.includes(id)),
        outputs: outputs.filter(({ net }) => isInside(nodeOf(net))),
      });
    }
    // Of nets that are equal, only the cheapest matters.
    const byWeight = [...weights.keys()]
      .filter((id) => !isDependent(id))
      .sort((a, b) => (weights.get(b) ?? 0) - (weights.get(a) ?? 0));
    this.nets = [...new Map(byWeight.map((id) => [nodeOf(own[id]), id])).values()].filter((id) => nodeOf(own[id]) > 0);
  }

  costOf(functions: Functions): number {
    return [...netsRead(functions)].reduce((sum, id) => sum + (this.problem.weights.get(id) ?? 0), 0);
  }

  share(part: number): number {
    return Date.now() + part * (this.deadline - Date.now());
  }

  /** Solves the targets anew in this order, and keeps the others' functions. */
  solveAgain(given: Functions, order: number[], part: number): Functions | undefined {
    const functions = new Map([...given].filter(([target]) => !order.includes(target)));
    for (const target of order) {
      const group = this.groups.find(({ targets }) => targets.includes(target));
      const bounds = group && this.boundsOf(group, target, functions);
      const found =
        bounds && this.cheapest(bounds, netsRead(functions), (part * (this.deadline - Date.now())) / order.length);
      if (found === undefined) return undefined;
      functions.set(target, found);
    }
    return functions;
  }

  /** 1 where some output of the group is wrong. */
  private miss({ gates, outputs }: Group, values: Iterable<[number, Literal]>): Literal {
    const { map, oracle } = this;
    for (const [target, value] of values) map[target] = value;
    placeLogic(oracle.aig, this.problem.old.gates, map, gates);
    return oracle.aig.orAll(outputs.map(({ net, wanted }) => oracle.aig.xor(translate(map, net), wanted)));
  }

  /** Where a target must be 1 and where 0, for the open ones to have some values that are right. */
  private boundsOf(group: Group, target: number, functions: Functions): Target | undefined {
    const { oracle } = this;
    const { aig } = oracle;
    const fixed = Array.from(functions, ([own, { literal }]): [number, Literal] => [own, literal]);
    const open = group.targets.filter((other) => other !== target && !functions.has(other));
    const missWith = (value: Literal, values: Literal[]): Literal =>
      this.miss(group, [...fixed, [target, value], ...open.map((other, k): [number, Literal] => [other, values[k]])]);
    const bounds = { on: negate(FALSE), off: negate(FALSE) };
    const allow = (values: Literal[]): void =>
      void Object.assign(bounds, {
        on: aig.and(bounds.on, missWith(0, values)),
        off: aig.and(bounds.off, missWith(1, values)),
      });
    const isWhole = group.gates.length * 2 ** open.length <= MOST_COPIED || !open.length;
    for (let values = 0; values < (isWhole ? 2 ** open.length : 1); values++)
      allow(open.map((_, k) => (values >> k) & 1));
    while (Date.now() < this.deadline) {
      if (oracle.canHold(bounds.on, bounds.off) !== 'sat') return bounds;
      const values = isWhole
        ? undefined
        : this.rightValues(group, oracle.example(aig.and(bounds.on, bounds.off), oracle.leaves), functions, [
            ...open,
            target,
          ]);
      this.isImpossible ||= !values && !group.targets.some((other) => functions.has(other));
      if (!values) break;
      allow(values);
    }
    return undefined;
  }

  /** Values for the open targets that make the group's outputs right on one input. */
  private rightValues(group: Group, input: number[], functions: Functions, open: number[]): Literal[] | undefined {
    const { left, right, size } = this.oracle.aig;
    const levels = new Int32Array(size);
    this.oracle.leaves.forEach((leaf, k) => (levels[nodeOf(leaf)] = input[k]));
    for (let node = this.oracle.leaves.length + 1; node < size; node++)
      levels[node] = translate(levels, left[node]) & translate(levels, right[node]);
    const local = new Oracle(4);
    const map = this.map.map((literal) => translate(levels, literal));
    for (const [target, { literal }] of functions) map[target] = translate(levels, literal);
    for (const target of open) map[target] = local.leaf();
    placeLogic(local.aig, this.problem.old.gates, map, group.gates);
    const isRight = local.aig.andAll(
      group.outputs.map(({ net, wanted }) => translate(map, net) ^ translate(levels, wanted) ^ 1),
    );
    return local.canHold(isRight) === 'sat' ? local.example(isRight, local.leaves) : undefined;
  }

  /** The functions as a combinational machine, whose inputs are the nets that they read. */
  machineOf(functions: Functions): { machine: Machine; nets: number[] } {
    const { aig } = this.oracle;
    const builder = new ProblemBuilder();
    const inputs = new Map([...netsRead(functions)].map((id) => [id, builder.input()]));
    const roots = this.problem.targets.map((target) => {
      const { literal = FALSE, nets = [] } = functions.get(target) ?? {};
      const map = new Int32Array(aig.size);
      for (const id of nets) map[nodeOf(this.map[id])] = (inputs.get(id) ?? FALSE) ^ (this.map[id] & 1);
      const ends = new Set(nets.map((id) => nodeOf(this.map[id])));
      for (const node of nodesBehind(aig, [literal], (other) => ends.has(other)))
        if (!ends.has(node))
          map[node] = builder.aig.and(translate(map, aig.left[node]), translate(map, aig.right[node]));
      return translate(map, literal);
    });
    return {
      machine: { problem: builder.finish(roots).problem, identities: [], origins: [] },
      nets: [...inputs.keys()],
    };
  }

  /** With the nets that its cone ends in, among these. Nothing if it reads past them. */
  private over(literal: Literal | undefined, nets: number[]): ReturnType<Functions['get']> {
    const { aig } = this.oracle;
    const ends = new Map(nets.map((id) => [nodeOf(this.map[id]), id]));
    const cone = nodesBehind(aig, [literal ?? FALSE], (node) => ends.has(node));
    if (literal === undefined || cone.some((node) => aig.left[node] === LEAF && !ends.has(node))) return undefined;
    return { literal, nets: cone.flatMap((node) => ends.get(node) ?? []) };
  }

  /** Small functions are tried first. If nothing else comes in time, the on-set's own logic serves, whatever it reads. */
  private cheapest(bounds: Target, free: Set<number>, milliseconds: number): ReturnType<Functions['get']> {
    const { oracle, nets, map } = this;
    const after = (part: number): number => Math.min(this.deadline, Date.now() + part * milliseconds);
    const costs = nets.map((id) => (free.has(id) ? 0 : (this.problem.weights.get(id) ?? 0)));
    const support = cheapestSupport(
      oracle,
      bounds,
      nets.map((id) => map[id]),
      costs,
      after(1.5),
      after(1),
    )?.map((k) => nets[k]);
    const divisors = support?.map((id) => ({ net: literalOf(id), value: map[id] })) ?? [];
    const built = (expression?: Expression) =>
      expression === undefined ? undefined : buildExpression(oracle.aig, expression, (node) => map[node]);
    const ways = [
      () => built(synthesise(oracle, bounds, divisors, { most: 12, xorCost: 1, rounds: 20 })),
      () => built(coverOf(oracle, bounds, divisors, Math.min(after(0.3), Date.now() + 500))),
      () =>
        cofactorsOf(
          oracle,
          bounds,
          divisors.map(({ value }) => value),
          after(0.5),
        ),
      () => built(coverOf(oracle, bounds, divisors, after(1))),
    ];
    for (const way of support ? ways : []) {
      const found = this.over(way(), support ?? []);
      if (found) return found;
    }
    const inputs = nets.filter((id) => oracle.aig.left[nodeOf(map[id])] === LEAF);
    const choices = [nets, [...(support ?? []), ...free, ...inputs]].flatMap((ends) =>
      [bounds.on, negate(bounds.off)].flatMap((literal) => this.over(literal, ends) ?? []),
    );
    const costOf = ({ nets: read }: (typeof choices)[number]): number =>
      read.reduce((sum, id) => sum + (free.has(id) ? 0 : (this.problem.weights.get(id) ?? 0)), 0);
    return choices.sort((a, b) => costOf(a) - costOf(b)).at(0);
  }
}

/** The bad literals of `logic` are the targets, and its inputs are `nets`. */
export type Solved =
  | { logic: SafetyProblem; nets: number[]; unreached: string[] }
  | { failure: 'impossible' | 'not found'; beyondReach: string[] };

export function solveTargets(problem: TargetProblem, deadline: number, progress: (cost: number) => void): Solved {
  const start = Date.now();
  const solver = new TargetSolver(problem, deadline);
  const { beyondReach } = solver;
  let best = beyondReach.length ? undefined : solver.solveAgain(new Map(), problem.targets, 0.4);
  if (!best) return { failure: beyondReach.length || solver.isImpossible ? 'impossible' : 'not found', beyondReach };
  const random = new RandomBits();
  const { length } = problem.targets;
  for (let [round, idle] = [0, 0]; length > 1 && idle < PATIENCE * length && Date.now() < deadline; round++, idle++) {
    progress(solver.costOf(best));
    const shuffled = problem.targets
      .map((target) => [random.word(), target])
      .sort(([a], [b]) => a - b)
      .map(([, target]) => target);
    const order =
      round < length ? [problem.targets[round]] : shuffled.slice(0, 1 + ((random.word() >>> 0) % Math.min(length, 4)));
    const tried = solver.solveAgain(best, order, 0.15);
    if (!tried || solver.costOf(tried) > solver.costOf(best)) continue;
    if (solver.costOf(tried) < solver.costOf(best)) idle = 0;
    best = tried;
  }
  const { machine, nets } = solver.machineOf(best);
  const smaller = optimizeMachine(machine, {
    goal: 'logic',
    support: 0,
    keepsRegisters: true,
    deadline: Date.now() + Math.min(3000, (deadline - start) / 12),
  });
  return { logic: smaller.machine.problem, nets, unreached: solver.unreached };
}
