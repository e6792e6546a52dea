/** Sets of states as logic over the power-up values, and safety problems that start in them. */
import { Aig, LEAF } from '../../netlist/aig';
import { FALSE, isConstant, negate, negateIf, nodeOf, translate, TRUE, type Literal } from '../../netlist/literal';
import { CircuitSolver } from '../../solve/circuit-solver';
import { error, Failure } from '../../source/diagnostic';
import { LIMITS } from '../../source/limits';
import { count } from '../../source/wording';
import { finished } from '../../synth/oracle';
import { firstRegister, ProblemBuilder, type SafetyProblem, type Trace } from '../problem';
import { RandomBits, WordSimulator } from '../word-simulator';
import { tickIn, type Machine } from './machine';
import { OPEN } from './ternary';

const CONFLICTS = 500;

export interface States {
  aig: Aig;
  /** By register: a leaf, or a constant. */
  powerUp: Int32Array;
  /** By register, as a function of those leaves. */
  values: Int32Array;
}

export function onlyState(levels: Uint8Array): States {
  return { aig: new Aig(), powerUp: Int32Array.from(levels), values: Int32Array.from(levels) };
}

/**
 * Exactly the states that a sequence can leave. Constants fold as in three-valued simulation; where that gives `x` but
 * sample runs agree, SAT is asked whether all do.
 */
export function statesAfter({ problem, powerUp: levels }: Machine, sequence: Trace): States {
  const aig = new Aig();
  const solver = new CircuitSolver(aig);
  const powerUp = Int32Array.from(levels, (level) => (level === OPEN ? aig.leaf() : level));
  const [samples, random] = [new WordSimulator(problem), new RandomBits()];
  const first = firstRegister(problem);
  samples.values.set(
    powerUp.map((literal) => (isConstant(literal) ? -literal : random.word())),
    first,
  );
  /** A register that turned out not to be constant is asked about less and less often. */
  const askAt = new Int32Array(levels.length);
  let values: Int32Array = powerUp;
  sequence.forEach((inputs, tick) => {
    samples.values.set(
      Int32Array.from(inputs, (level) => -level),
      1,
    );
    samples.evaluate();
    samples.clock();
    values = tickIn(aig, problem, values, inputs).next.map((value, k) => {
      const word = samples.values[first + k];
      if (isConstant(value) || (word !== 0 && word !== -1) || (tick < askAt[k] && tick < sequence.length - 1))
        return value;
      if (finished(solver.searchCone([solver.encode(negateIf(value, word !== 0))], CONFLICTS)) === 'unsat')
        return word & 1;
      askAt[k] = 2 * tick + 1;
      return value;
    });
    if (aig.size > LIMITS.gates)
      throw new Failure('undecided', [
        error(`what the sequence leaves unknown passes the limit of ${count(LIMITS.gates, 'gate')}`),
      ]);
  });
  return { aig, powerUp, values };
}

/** The one state that comes of a power-up state. */
export function stateAfter({ problem }: Machine, start: Uint8Array, sequence: Trace): Uint8Array {
  const aig = new Aig();
  return Uint8Array.from(
    sequence.reduce<ArrayLike<Literal>>((state, inputs) => tickIn(aig, problem, state, inputs).next, start),
  );
}

export interface Started {
  /** Its first inputs are those of the problem that it was made from. */
  problem: SafetyProblem;
  /** A trace of it, as a power-up state of the machine and the inputs after the sequence. */
  split(trace: Trace): { start: Uint8Array; trace: Trace };
}

export interface StartOptions {
  /** For each register of the problem, the machine's that it is. One that is not among them keeps its initial value. */
  registers?: number[];
  /** By input: a level to hold it at. */
  held?: (0 | 1 | undefined)[];
  /** Other bad literals, over the literals that the problem's nodes get. */
  bads?(map: Int32Array, aig: Aig): Literal[];
}

/** A problem whose runs start in any of these states. Further inputs give the power-up values, in the first tick. */
export function startingIn(
  states: States,
  given: SafetyProblem,
  { registers, held = [], bads }: StartOptions = {},
): Started {
  const builder = new ProblemBuilder();
  const { aig } = builder;
  const inputs = Array.from({ length: given.inputCount }, (_, k) => [FALSE, TRUE, builder.input()][held[k] ?? 2]);
  const starts = Array.from(given.initial, (initial, k): Literal => states.values[registers?.[k] ?? k] ?? initial);
  const { left, right, size } = states.aig;
  const isRead = new Uint8Array(size);
  for (const start of starts) isRead[nodeOf(start)] = 1;
  for (let node = size - 1; node > 0; node--)
    if (isRead[node] && left[node] !== LEAF) isRead[nodeOf(left[node])] = isRead[nodeOf(right[node])] = 1;
  const [copies, inputOf] = [new Int32Array(size), new Map<number, number>()];
  for (let node = 1; node < size; node++) {
    if (!isRead[node]) continue;
    if (left[node] === LEAF) inputOf.set(node, builder.inputs.length);
    copies[node] =
      left[node] === LEAF ? builder.input() : aig.and(translate(copies, left[node]), translate(copies, right[node]));
  }
  const own = starts.map((start) => builder.register(start === TRUE ? 1 : 0));
  const isFirst = builder.register(1).value;
  const state = own.map(({ value }, k) =>
    isConstant(starts[k])
      ? value
      : aig.or(aig.and(isFirst, translate(copies, starts[k])), aig.and(negate(isFirst), value)),
  );
  const { map, next } = tickIn(aig, given, state, inputs);
  own.forEach((register, k) => (register.next = next[k]));
  const roots = bads?.(map, aig) ?? given.bads.map((bad) => translate(map, bad));
  return {
    problem: builder.finish(roots, translate(map, given.constraint)).problem,
    split: (trace) => ({
      start: Uint8Array.from(states.powerUp, (leaf) =>
        isConstant(leaf) ? leaf : (trace[0][inputOf.get(nodeOf(leaf)) ?? -1] ?? 0),
      ),
      trace: trace.map((levels) => levels.slice(0, given.inputCount).map((level, k) => held[k] ?? level)),
    }),
  };
}
