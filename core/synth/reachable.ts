/** What is known of a circuit's reachable states, as logic that synthesis can take for its care set. */
import { LEAF, type Aig } from '../netlist/aig';
import { literalOf, negate, nodeOf, translate, TRUE, type Literal } from '../netlist/literal';
import { reachableSet } from '../verify/engines/reachability';
import { copyGates, firstAnd, firstRegister, type SafetyProblem } from '../verify/problem';
import { findCorrespondence } from '../verify/reductions/correspondence';
import { RandomBits, WordSimulator } from '../verify/word-simulator';
import { finished, Oracle } from './oracle';

export interface Reachable {
  /** Otherwise it allows some states that are not reachable. */
  isExact: boolean;
  /** The condition on these literals for the registers. */
  place(aig: Aig, registers: ArrayLike<Literal>): Literal;
}

export const ANY_STATE: Reachable = { isExact: false, place: () => TRUE };

const MOST_SET_NODES = 60_000;
const MOST_PAIRED_REGISTERS = 300;
const MOST_CLAUSES = 4000;

/** For each input and then each register, `words` words of values from random runs. Some are of the initial state. */
export function samplesOf(problem: SafetyProblem, words: number, seed?: number): Int32Array[] {
  const [simulator, random] = [new WordSimulator(problem), new RandomBits(seed)];
  const { values } = simulator;
  const samples = Array.from({ length: firstAnd(problem) - 1 }, () => new Int32Array(words));
  // Each run favours a level for some inputs, so that resets and aborts do not keep it near the start.
  const leanings = samples.slice(0, problem.inputCount).map(() => [random.word() & random.word(), random.word()]);
  for (let word = 0; word < words; word++) {
    for (let ticks = 1 + (word % 4) * (word % 7); ticks > 0; ticks--) {
      leanings.forEach(([leans, level], k) => {
        const held = leans & (random.word() | random.word() | random.word() | random.word());
        values[1 + k] = (random.word() & ~held) | (level & held);
      });
      simulator.evaluate();
      simulator.clock();
    }
    const restarts = random.word() & random.word() & random.word() & random.word();
    problem.initial.forEach(
      (initial, k) =>
        (values[firstRegister(problem) + k] = (values[firstRegister(problem) + k] & ~restarts) | (-initial & restarts)),
    );
    samples.forEach((own, k) => (own[word] = k < problem.inputCount ? random.word() : values[1 + k]));
  }
  return samples;
}

/** An oracle with a problem's logic, on samples of its runs. */
export function oracleOn(problem: SafetyProblem, samples: ArrayLike<number>[]): { oracle: Oracle; map: Int32Array } {
  const oracle = new Oracle(samples[0]?.length ?? 4);
  const map = new Int32Array(problem.size);
  samples.forEach((signature, k) => (map[1 + k] = oracle.leaf(signature)));
  copyGates(problem, oracle.aig, map);
  return { oracle, map };
}

/** Clauses over registers, numbered from node 1, that hold together by induction: equalities, exclusions and implications. */
function inductiveClauses(problem: SafetyProblem, deadline: number): Literal[][] {
  const first = firstRegister(problem);
  const own = (literal: Literal): Literal => (literal < 2 ? literal : literal - literalOf(first - 1));
  const equal = finished(findCorrespondence(problem, { depth: 1, conflicts: 1000 }), deadline);
  const registers = Array.from(problem.next, (_, k) => literalOf(first + k));
  const proved = registers.flatMap((literal) => {
    const leader = equal?.[nodeOf(literal)] ?? literal;
    return leader === literal
      ? []
      : [
          [own(literal), negate(own(leader))],
          [negate(own(literal)), own(leader)],
        ];
  });
  const free = registers.filter((literal) => (equal?.[nodeOf(literal)] ?? literal) === literal);
  if (free.length > MOST_PAIRED_REGISTERS) return proved;

  const { oracle, map } = oracleOn(problem, samplesOf(problem, 128));
  const { aig } = oracle;
  const [now, next] = [
    registers.map((literal) => translate(map, literal)),
    Array.from(problem.next, (literal) => translate(map, literal)),
  ];
  const initial = Array.from(problem.initial);
  const valueOf = (state: ArrayLike<Literal>, clause: Literal[]): Literal =>
    aig.orAll(clause.map((literal) => (literal < 2 ? literal : state[nodeOf(literal) - 1] ^ (literal & 1))));
  const literals = free
    .flatMap((literal) => [own(literal), negate(own(literal))])
    .filter((literal) => oracle.isSeen(negate(valueOf(now, [literal]))));
  let clauses = literals
    .flatMap((a, k) =>
      literals
        .slice(k + 1)
        .filter((b) => nodeOf(a) !== nodeOf(b) && !oracle.isSeen(negate(valueOf(now, [a])), negate(valueOf(now, [b]))))
        .map((b) => [a, b]),
    )
    .filter((clause) => valueOf(initial, clause) === TRUE)
    .slice(0, MOST_CLAUSES);
  while (Date.now() < deadline) {
    const holds = aig.andAll([...proved, ...clauses].map((clause) => valueOf(now, clause)));
    const kept = clauses.filter(
      (clause) => Date.now() < deadline && oracle.canHold(holds, negate(valueOf(next, clause))) === 'unsat',
    );
    if (kept.length === clauses.length) return [...proved, ...kept];
    clauses = kept;
  }
  return proved;
}

/** Exactly, by BDDs, if that takes under half of the time; and else by simple invariants. */
export function reachableStates(problem: SafetyProblem, deadline: number): Reachable {
  if (!problem.next.length) return { ...ANY_STATE, isExact: true };
  const { extended, clauses: [[reached]] = [[TRUE]] } =
    finished(reachableSet(problem), (Date.now() + deadline) / 2) ?? {};
  if (extended && extended.size - problem.size < MOST_SET_NODES) {
    const place = (aig: Aig, registers: ArrayLike<Literal>): Literal => {
      const map = new Int32Array(extended.size);
      map.set(registers, firstRegister(problem));
      for (let node = problem.size; node < extended.size; node++)
        if (extended.left[node] !== LEAF)
          map[node] = aig.and(translate(map, extended.left[node]), translate(map, extended.right[node]));
      return translate(map, reached);
    };
    return { isExact: true, place };
  }
  const clauses = inductiveClauses(problem, deadline);
  return {
    isExact: false,
    place: (aig, registers) =>
      aig.andAll(
        clauses.map((clause) =>
          aig.orAll(clause.map((literal) => (literal < 2 ? literal : registers[nodeOf(literal) - 1] ^ (literal & 1)))),
        ),
      ),
  };
}
