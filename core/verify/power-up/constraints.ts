/** Boundary constraints. Each is a claim about the first design alone, so no cut's proof can depend on itself through one. */
import { Aig } from '../../netlist/aig';
import { negate, nodeOf, type Literal } from '../../netlist/literal';
import { CircuitSolver } from '../../solve/circuit-solver';
import { buildExpression, leavesOf } from '../../synth/expression';
import { decide } from '../portfolio/decide';
import type { Parting } from './alignment';
import type { Budget } from './budget';
import type { Constraint, Cut } from './cuts-file';
import { Cutting, type Rebooted } from './cutting';

export interface CheckedConstraint extends Constraint {
  verdict: 'proved' | 'failed' | 'unstable' | 'undecided';
  /** A run after the reboot that breaks it. */
  failure?: Pick<Parting, 'start' | 'trace'>;
}

const nodesOf = ({ value }: Constraint): number[] => leavesOf(value).map(nodeOf);
const spansTicks = (constraint: Constraint): boolean => nodesOf(constraint).some((node) => node & 1);

/**
 * A stable constraint takes transitions away for good, however a state was reached: the values that may follow a
 * permitted step are those that were permitted for that step. `next(a) = a` is stable, and `next(a) = not a` is not.
 */
export function isStable(constraint: Constraint): boolean {
  if (!spansTicks(constraint)) return true;
  const aig = new Aig();
  const gates = new Set(nodesOf(constraint).map((node) => node >> 1));
  const [from, via, onward, other] = [0, 1, 2, 3].map(() => new Map(Array.from(gates, (id) => [id, aig.leaf()])));
  const allows = (...ticks: Map<number, Literal>[]): Literal =>
    buildExpression(aig, constraint.value, (node) => ticks[node & 1].get(node >> 1) ?? 0);
  const changes = aig.andAll([
    allows(from, via),
    allows(via, onward),
    aig.xor(allows(from, other), allows(via, other)),
  ]);
  const solver = new CircuitSolver(aig);
  return solver.solve({ assumptions: [solver.encode(changes)] }, 100_000) === 'unsat';
}

/** That a constraint holds in this tick, or over the last tick and this one. */
export function holds(cutting: Cutting, constraint: Constraint): Literal {
  const { builder } = cutting;
  const { aig } = builder;
  if (!spansTicks(constraint)) return buildExpression(aig, constraint.value, (node) => cutting.value(node >> 1));
  const earlier = new Map<number, Literal>();
  for (const node of new Set(nodesOf(constraint)))
    if (!(node & 1)) earlier.set(node, Object.assign(builder.register(0), { next: cutting.value(node >> 1) }).value);
  const step = buildExpression(aig, constraint.value, (node) => earlier.get(node) ?? cutting.value(node >> 1));
  return aig.or(builder.register(1).value, step);
}

/**
 * In the slice that makes its nets. It may assume all the constraints in earlier ticks, and in the same tick those that
 * come before it, so the first to fail would be caught.
 */
function whereProduced(designs: Rebooted, cuts: Cut[], all: Constraint[], own: Constraint) {
  const made = new Set(nodesOf(own).map((node) => node >> 1));
  const cutting = new Cutting(
    designs,
    cuts.filter(({ before }) => !made.has(before)),
  );
  const { aig } = cutting.builder;
  const now = all.map((constraint) => holds(cutting, constraint));
  const soFar = cutting.builder.register(1);
  soFar.next = aig.andAll([soFar.value, ...now]);
  const at = all.indexOf(own);
  return cutting.finish([aig.andAll([soFar.value, ...now.slice(0, at), negate(now[at])])]).problem;
}

async function inWholeDesign(designs: Rebooted, own: Constraint, budget: Budget): Promise<CheckedConstraint> {
  const whole = new Cutting(designs, []);
  const { problem, split } = whole.finish([negate(holds(whole, own))]);
  const decision = await decide(problem, budget.share(1 / 3));
  if (decision.kind === 'unsafe') return { ...own, verdict: 'failed', failure: split(decision.trace) };
  return { ...own, verdict: decision.kind === 'safe' ? 'proved' : 'undecided' };
}

export async function checkConstraints(
  designs: Rebooted,
  cuts: Cut[],
  given: Constraint[],
  budget: Budget,
): Promise<CheckedConstraint[]> {
  const settled = new Map<Constraint, CheckedConstraint>();
  for (const own of given) if (!isStable(own)) settled.set(own, { ...own, verdict: 'unstable' });
  const standing = (): Constraint[] => given.filter((own) => (settled.get(own)?.verdict ?? 'proved') === 'proved');
  // When one falls, those that assumed it are proved again.
  for (let all: Constraint[] = []; all.length !== standing().length;) {
    all = standing();
    for (const own of all.filter((constraint) => !settled.has(constraint))) {
      const { kind } = await decide(whereProduced(designs, cuts, all, own), { ...budget.share(1 / 4), isBrief: true });
      if (kind !== 'safe') settled.set(own, await inWholeDesign(designs, own, budget));
    }
  }
  return given.map((own) => settled.get(own) ?? { ...own, verdict: 'proved' });
}
