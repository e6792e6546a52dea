/**
 * Deterministic automata whose letters are conditions of a circuit. Each state gets a register, so that any number of
 * activations can be under way at once, and those that meet in a state go on as one.
 */
import { FALSE, isConstant, negate, negateIf, TRUE, type Literal } from '../netlist/literal';
import { CircuitSolver } from '../solve/circuit-solver';
import { error, Failure, unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import type { Span } from '../source/source-file';
import { count } from '../source/wording';
import { finished } from '../synth/oracle';
import type { Circuit } from './circuit';

const CONFLICTS = 50;

/** The value of a condition in the letter at hand. */
export type Ask = (condition: Literal) => boolean;

export interface Tokens {
  /** Some activation takes an edge that is a hit. */
  hit: Literal;
  /** Some goes on. */
  pending: Literal;
}

/** Calls `visit` once for each way in which its questions can be answered together. */
function eachLetter<Result>(
  solver: CircuitSolver,
  visit: (ask: Ask) => Result,
  found: (letter: Literal[], result: Result) => void,
): void {
  const isPossible = (letter: Literal[]): boolean =>
    finished(
      solver.searchCone(
        letter.map((own) => solver.encode(own)),
        CONFLICTS,
      ),
    ) !== 'unsat';
  const open: Literal[][] = [[]];
  for (let letter = open.pop(); letter; letter = open.pop()) {
    const known = letter;
    const result = visit((condition) => {
      if (isConstant(condition)) return condition === TRUE;
      if (!known.includes(condition) && !known.includes(negate(condition))) {
        const canHold = isPossible([...known, condition]);
        if (canHold && isPossible([...known, negate(condition)])) open.push([...known, negate(condition)]);
        known.push(negateIf(condition, !canHold));
      }
      return known.includes(condition);
    });
    found(known, result);
  }
}

/** An activation reads its first letter in a tick in which `starts` is 1. It ends on an edge with no `next`. */
export function withTokens<State>(
  circuit: Circuit,
  span: Span,
  starts: Literal,
  first: State,
  keyOf: (state: State) => unknown,
  step: (state: State, ask: Ask) => { next?: State; isHit: boolean },
): Tokens {
  const { aig } = circuit;
  const solver = new CircuitSolver(aig);
  const states = new Map([[keyOf(first), { state: first, register: circuit.register() }]]);
  let [hit, edges] = [FALSE, 0];
  for (const { state, register } of states.values()) {
    const outcomes = new Map<typeof register | 'hit', Literal>();
    eachLetter(
      solver,
      (ask) => step(state, ask),
      (letter, { next, isHit }) => {
        if (Date.now() > circuit.deadline)
          throw new Failure('undecided', [error('time ran out building the automaton', span)]);
        if (++edges > LIMITS.automatonEdges)
          throw unreadable(
            `the automaton of this formula passes the limit of ${count(LIMITS.automatonEdges, 'transition')}`,
            span,
          );
        if (next !== undefined && !states.has(keyOf(next)))
          states.set(keyOf(next), { state: next, register: circuit.register() });
        for (const target of [
          next === undefined ? undefined : states.get(keyOf(next))?.register,
          isHit ? ('hit' as const) : undefined,
        ])
          if (target) outcomes.set(target, aig.or(outcomes.get(target) ?? FALSE, aig.andAll(letter)));
      },
    );
    const active = aig.or(register.value, state === first ? starts : FALSE);
    for (const [target, when] of outcomes) {
      if (target === 'hit') hit = aig.or(hit, aig.and(active, when));
      else target.next = aig.or(target.next, aig.and(active, when));
    }
  }
  return { hit, pending: aig.orAll(Array.from(states.values(), ({ register }) => register.next)) };
}
