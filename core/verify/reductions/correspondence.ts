/**
 * Signal correspondence (van Eijk), with speculative reduction (Mony and others; Mishchenko and others, "Scalable and
 * scalably-verifiable sequential synthesis"). Random runs propose classes of equal nodes. Induction over k ticks then
 * proves them all at once, or gives a state that splits some, until the rest are inductive. Without registers this is
 * SAT sweeping. The environment's constraint is not used, so the merged problem has the very same runs.
 */
import { Aig } from '../../netlist/aig';
import { FALSE, literalOf, negate, nodeOf, translate, TRUE, type Literal } from '../../netlist/literal';
import { CircuitSolver } from '../../solve/circuit-solver';
import type { Answer } from '../../solve/solver';
import type { Task } from '../engines/engine';
import { firstAnd, firstRegister, ProblemBuilder, type SafetyProblem } from '../problem';
import { RandomBits, WordSimulator } from '../word-simulator';
import { CandidateClasses } from './classes';

export interface CorrespondenceOptions {
  /** The k of the induction. */
  depth: number;
  /** The conflicts that one pair may cost before it is given up. */
  conflicts: number;
}

/** A random run ends after this many ticks in a row that split nothing. */
const QUIET_TICKS_FROM_RESET = 48;
const QUIET_TICKS_AFTER_MODEL = 3;

/** One pass over the candidates: ticks of the speculatively reduced problem, from the initial state or from any. */
class Round {
  readonly aig = new Aig();
  readonly solver = new CircuitSolver(this.aig);
  readonly start: Int32Array;
  readonly inputs: Int32Array[] = [];
  /** Pairs that hold by hypothesis in the first ticks, and that the solver has not needed yet. */
  readonly hypotheses: [Literal, Literal][] = [];
  state: Int32Array;

  constructor(
    problem: SafetyProblem,
    readonly fromReset: boolean,
  ) {
    this.start = Int32Array.from(problem.initial, (initial) =>
      fromReset ? (initial ? TRUE : FALSE) : this.aig.leaf(),
    );
    this.state = this.start;
  }
}

class Correspondence {
  readonly classes: CandidateClasses;
  private readonly simulator: WordSimulator;
  private readonly random = new RandomBits();

  constructor(
    private readonly problem: SafetyProblem,
    private readonly options: CorrespondenceOptions,
  ) {
    this.simulator = new WordSimulator(problem);
    this.simulator.evaluate();
    this.classes = new CandidateClasses(this.simulator.values, () => true);
  }

  *run(): Task<void> {
    const { problem, options, classes } = this;
    yield* this.simulateOnwards(QUIET_TICKS_FROM_RESET);
    for (const fromReset of problem.next.length ? [true, false] : [true]) {
      for (let splits = -1; splits !== classes.splits;) {
        splits = classes.splits;
        const round = new Round(problem, fromReset);
        for (let tick = 0; tick < options.depth; tick++) yield* this.addTick(round, fromReset ? 'prove' : 'assume');
        if (!fromReset) yield* this.addTick(round, 'prove');
        // From reset, only proved pairs were merged, so one round is enough.
        if (fromReset) break;
      }
    }
  }

  private *simulateOnwards(quietTicks: number): Task<void> {
    const { simulator, classes } = this;
    for (let quiet = 0; quiet < quietTicks; quiet++) {
      simulator.randomiseInputs(this.random);
      simulator.evaluate();
      if (classes.refine(simulator.values)) quiet = -1;
      simulator.clock();
      yield;
    }
  }

  private *addTick(round: Round, pairs: 'assume' | 'prove'): Task<void> {
    const { problem, classes } = this;
    const { left, right } = problem;
    const { aig } = round;
    const [registers, ands] = [firstRegister(problem), firstAnd(problem)];
    const map = new Int32Array(problem.size);
    for (let node = 1; node < registers; node++) map[node] = aig.leaf();
    map.set(round.state, registers);
    round.inputs.push(map.slice(1, registers));
    for (let node = 1; node < problem.size; node++) {
      if (node >= ands) map[node] = aig.and(translate(map, left[node]), translate(map, right[node]));
      while (classes.leader[node] !== node) {
        const representative = translate(map, classes.representative(node));
        if (representative === map[node]) break;
        if (pairs === 'assume') {
          // A register that is replaced in the first tick is simply not free: that needs no hypothesis.
          if (node < ands && round.inputs.length === 1) round.start[node - registers] = representative;
          else round.hypotheses.push([map[node], representative]);
          map[node] = representative;
        } else if (yield* this.prove(round, node, map[node], representative)) map[node] = representative;
      }
    }
    round.state = problem.next.map((next) => translate(map, next));
  }

  /** Proves the pair equal, or takes the node out of its class. */
  private *prove(round: Round, node: number, a: Literal, b: Literal): Task<boolean> {
    const { classes } = this;
    const leader = classes.leader[node];
    const answer = yield* this.findDifference(round, round.solver.encode(a), round.solver.encode(b));
    if (answer === 'unsat') return true;
    if (answer === 'sat') yield* this.replay(round);
    if (classes.leader[node] === leader) classes.isolate(node);
    return false;
  }

  /** Most pairs are equal within their own cone. Only when one is not are the hypotheses brought in. */
  private *findDifference(round: Round, a: Literal, b: Literal): Task<Answer> {
    const { solver, hypotheses } = round;
    for (const assumptions of [
      [a, negate(b)],
      [negate(a), b],
    ]) {
      let answer = yield* solver.search({ assumptions, domain: solver.coneOf(assumptions) }, this.options.conflicts);
      if (answer === 'sat' && !round.fromReset) {
        for (const pair of hypotheses.splice(0)) {
          const [x, y] = pair.map((literal) => solver.encode(literal));
          solver.addClause([x, negate(y)]);
          solver.addClause([negate(x), y]);
        }
        answer = yield* solver.search({ assumptions }, this.options.conflicts);
      }
      if (answer !== 'unsat') return answer;
      solver.addClause(assumptions.map(negate));
    }
    yield;
    return 'unsat';
  }

  /**
   * Runs the solver's model, and goes on at random. The hypotheses hold in its first ticks, so every pair that is truly
   * inductive holds in all that follow, whatever the inputs.
   */
  private *replay({ solver, start, inputs }: Round): Task<void> {
    const { simulator, problem, random } = this;
    const wordOf = (literal: Literal): number => -(Number(solver.leafValue(nodeOf(literal))) ^ (literal & 1));
    start.forEach((literal, k) => (simulator.values[firstRegister(problem) + k] = wordOf(literal)));
    inputs.forEach((tick, index) => {
      const isLast = index === inputs.length - 1;
      // In the last tick, bit 0 keeps the model and the others try its neighbours.
      tick.forEach(
        (literal, k) =>
          (simulator.values[1 + k] =
            wordOf(literal) ^ (isLast ? random.word() & random.word() & random.word() & ~1 : 0)),
      );
      simulator.evaluate();
      if (isLast) this.classes.refine(simulator.values);
      simulator.clock();
    });
    if (problem.next.length) yield* this.simulateOnwards(QUIET_TICKS_AFTER_MODEL);
  }
}

/** For each node, the earliest literal that equals it in every reachable state. */
export function* findCorrespondence(problem: SafetyProblem, options: CorrespondenceOptions): Task<Int32Array> {
  const correspondence = new Correspondence(problem, options);
  yield* correspondence.run();
  return new Int32Array(problem.size).map((_, node) => correspondence.classes.representative(node));
}

/** The problem with each node replaced by its representative. */
export function mergeNodes(problem: SafetyProblem, representatives: Int32Array): SafetyProblem {
  const builder = new ProblemBuilder();
  const map = new Int32Array(problem.size);
  const [registers, ands] = [firstRegister(problem), firstAnd(problem)];
  const kept: number[] = [];
  for (let node = 1; node < problem.size; node++) {
    if (node < registers) map[node] = builder.input();
    else if (representatives[node] !== literalOf(node)) map[node] = translate(map, representatives[node]);
    else if (node >= ands)
      map[node] = builder.aig.and(translate(map, problem.left[node]), translate(map, problem.right[node]));
    else {
      map[node] = builder.register(problem.initial[node - registers]).value;
      kept.push(node - registers);
    }
  }
  builder.registers.forEach((register, k) => (register.next = translate(map, problem.next[kept[k]])));
  return builder.finish(
    problem.bads.map((bad) => translate(map, bad)),
    translate(map, problem.constraint),
  ).problem;
}
