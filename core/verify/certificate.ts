import { negate, translate, TRUE, type Literal } from '../netlist/literal';
import type { Invariant } from './engines/engine';
import { copyGates, firstRegister, ProblemBuilder, type SafetyProblem } from './problem';
import type { Reduction } from './reductions/reduction';

/** The steps from a problem to one that was proved safe, and the invariant of that one. */
export interface Proof {
  reductions: Reduction[];
  invariant: Invariant;
}

/**
 * The original circuit with one bad literal: "the original is bad, or some fact of the proof fails". It is never 1, by
 * plain induction over `depth` ticks, which any model checker can confirm without trusting this one. The constraint is
 * folded in, through a register that remembers whether it has held.
 */
export function certificateOf(
  original: SafetyProblem,
  { reductions, invariant }: Proof,
): { problem: SafetyProblem; depth: number } {
  const builder = new ProblemBuilder();
  const { aig } = builder;
  const inputs = Array.from({ length: original.inputCount }, () => builder.input());
  const place = (problem: SafetyProblem, state: ArrayLike<Literal>): Int32Array => {
    const map = new Int32Array(problem.size);
    map.set(inputs, 1);
    map.set(state, firstRegister(problem));
    copyGates(problem, aig, map);
    return map;
  };
  const own = place(
    original,
    Array.from(original.initial, (initial) => builder.register(initial).value),
  );
  builder.registers.forEach((register, k) => (register.next = translate(own, original.next[k])));

  const failures = Array.from(original.bads, (bad) => translate(own, bad));
  let [problem, map, depth] = [original, own, invariant.depth];
  for (const { problem: reduced, registers, merged } of reductions) {
    const old = map;
    merged?.representatives.forEach((literal, node) => failures.push(aig.xor(old[node], translate(old, literal))));
    depth = Math.max(depth, merged?.depth ?? 1);
    [problem, map] = [
      reduced,
      place(
        reduced,
        registers.map((literal) => translate(old, literal)),
      ),
    ];
  }
  const last = invariant.extended
    ? place(invariant.extended, map.subarray(firstRegister(problem), firstRegister(problem) + problem.next.length))
    : map;
  for (const clause of invariant.clauses)
    failures.push(negate(aig.orAll(clause.map((literal) => translate(last, literal)))));

  let holds = translate(own, original.constraint);
  if (holds !== TRUE) {
    const held = builder.register(1);
    holds = held.next = aig.and(held.value, holds);
  }
  return { problem: builder.finish([aig.and(holds, aig.orAll(failures))]).problem, depth };
}
