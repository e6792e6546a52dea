/** Builds a function from signals that are already there. */
import { negate, nodeOf, type Literal } from '../netlist/literal';
import { CircuitSolver } from '../solve/circuit-solver';
import { buildExpression, inverse, substitute, type Expression } from './expression';
import { factor, type Cube } from './factor';
import { divisorLiteral, fit } from './fit';
import { finished, type Oracle } from './oracle';

/** It must be 1 where `on` is, and 0 where `off` is. Both are literals of the oracle's. */
export interface Target {
  on: Literal;
  off: Literal;
}

/** A signal: what stands for it in the result, and what it computes. The earlier are preferred. */
export interface Divisor {
  net: Literal;
  value: Literal;
}

export interface Effort {
  /** Two-input gates, of which an XOR counts as `xorCost`. */
  most: number;
  xorCost?: number;
  /** How many guesses the solver may refute. */
  rounds: number;
}

const inNets = (expression: Expression, divisors: Divisor[]): Expression =>
  substitute(expression, (node) => divisors[node - 1].net);

function guessAt(
  oracle: Oracle,
  { on, off }: Target,
  divisors: Divisor[],
  { most, xorCost }: Omit<Effort, 'rounds'>,
): Expression | undefined {
  if (oracle.isSeen(on, off)) return undefined;
  const offsets = Int32Array.from(divisors, ({ value }) => nodeOf(value) * oracle.words);
  const flips = Int32Array.from(divisors, ({ value }) => -(value & 1));
  return fit(oracle.signature(on), oracle.signature(off), { values: oracle.values, offsets, flips }, most, xorCost);
}

/** What fits the patterns so far. It may well be wrong. */
export function guess(
  oracle: Oracle,
  target: Target,
  divisors: Divisor[],
  effort: Omit<Effort, 'rounds'>,
): Expression | undefined {
  const expression = guessAt(oracle, target, divisors, effort);
  return expression === undefined ? undefined : inNets(expression, divisors);
}

/** A small expression that is proved to fit, if one is found. */
export function synthesise(
  oracle: Oracle,
  target: Target,
  divisors: Divisor[],
  effort: Effort,
): Expression | undefined {
  for (let round = 0; round <= effort.rounds; round++) {
    const expression = guessAt(oracle, target, divisors, effort);
    if (expression === undefined) return undefined;
    const value = buildExpression(oracle.aig, expression, (node) => divisors[node - 1].value);
    const first = oracle.canHold(target.on, negate(value));
    const answers = [first, first === 'unknown' ? first : oracle.canHold(target.off, value)];
    if (answers.includes('unknown')) return undefined;
    if (!answers.includes('sat')) return inNets(expression, divisors);
  }
  return undefined;
}

/** The primes of one side, each grown from a point that the earlier ones leave out. Yields after each. */
function* primes(oracle: Oracle, on: Literal, off: Literal, divisors: Divisor[]): Generator<void, Cube[] | undefined> {
  const [points, opposite] = [on, off].map((side) => {
    const solver = new CircuitSolver(oracle.aig);
    solver.addClause([solver.encode(side)]);
    return { solver, nets: divisors.map(({ value }) => solver.encode(value)) };
  });
  const inSolver = ({ nets }: typeof points, cube: Cube): Literal[] =>
    cube.map((literal) => nets[nodeOf(literal) - 1] ^ (literal & 1));
  const cubes: Cube[] = [];
  while ((yield* points.solver.search({ assumptions: [] })) === 'sat') {
    let cube = points.nets.map((net, k) => divisorLiteral(k) ^ Number(!points.solver.holds(net)));
    for (const left of [-1, ...cube.toReversed()]) {
      if (left >= 0 && !cube.includes(left)) continue;
      const smaller = cube.filter((literal) => literal !== left);
      const assumptions = inSolver(opposite, smaller);
      const isInside = (yield* opposite.solver.search({ assumptions })) === 'unsat';
      if (isInside) cube = smaller.filter((_, k) => opposite.solver.core.includes(assumptions[k]));
      else if (left < 0) return undefined;
    }
    points.solver.addClause(inSolver(points, cube).map(negate));
    cubes.push(cube);
    yield;
  }
  return cubes;
}

/** Any expression that fits, from whichever side has the shorter cover. Nothing if the divisors do not suffice, or time runs out. */
export function coverOf(
  oracle: Oracle,
  { on, off }: Target,
  divisors: Divisor[],
  deadline: number,
): Expression | undefined {
  const sides = [primes(oracle, on, off, divisors), primes(oracle, off, on, divisors)];
  const race = function* (): Generator<void, Expression | undefined> {
    for (let side = 0; ; side ^= 1) {
      const { done, value } = sides[side].next();
      if (done) return value && inNets(side ? inverse(factor(value)) : factor(value), divisors);
      yield;
    }
  };
  return finished(race(), deadline);
}
