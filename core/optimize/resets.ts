/**
 * Logic that is the same function may still keep an x that the source clears: `a and not a` is 0, but not in a
 * simulator. So each register that one input of the source forces, whatever else is unknown, is made to be forced again.
 */
import { FALSE, literalOf, negate, type Literal } from '../netlist/literal';
import { extendProblem, firstAnd, type SafetyProblem } from '../verify/problem';
import type { Machine } from './network';

const UNKNOWN = 2;
/** Gates evaluated, over all inputs. */
const EFFORT = 2e8;

/** The next states, when only this literal of an input is known to be 1. */
function forcedBy({ size, left, right, next, ...problem }: SafetyProblem, input: Literal): number[] {
  const levels = new Uint8Array(size).fill(UNKNOWN, 1);
  const of = (literal: Literal): number =>
    levels[literal >> 1] === UNKNOWN ? UNKNOWN : levels[literal >> 1] ^ (literal & 1);
  levels[input >> 1] = 1 - (input & 1);
  for (let node = firstAnd({ size, left, right, next, ...problem }); node < size; node++)
    levels[node] = of(left[node]) && of(right[node]) && Math.max(of(left[node]), of(right[node]));
  return Array.from(next, of);
}

/** The registers of `optimized` must be among those of `original`. */
export function withResets(optimized: Machine, original: Machine): Machine {
  const { problem, identities, origins } = optimized;
  const next = problem.next.slice();
  const inputs = Math.min(problem.inputCount, Math.floor(EFFORT / (4 * original.problem.size)));
  const extended = extendProblem(problem, (and) => {
    for (let input = literalOf(1); input < literalOf(1 + inputs); input++) {
      const [wanted, given] = [forcedBy(original.problem, input), forcedBy(problem, input)];
      identities.forEach((identity, k) => {
        if (wanted[identity] === UNKNOWN || given[k] !== UNKNOWN) return;
        next[k] =
          wanted[identity] === FALSE ? and(next[k], negate(input)) : negate(and(negate(next[k]), negate(input)));
      });
    }
  });
  return {
    problem: { ...extended, next },
    identities,
    origins: Array.from({ length: extended.size }, (_, node) => origins[node] ?? []),
  };
}
