/**
 * Signal correspondence (van Eijk), with speculative reduction (Mony and others; Mishchenko and others, "Scalable and
 * scalably-verifiable sequential synthesis"). Random runs propose classes of equal nodes. Induction over k ticks then
 * proves them all at once, or gives a state that splits some, until the rest are inductive. Without registers this is
 * SAT sweeping. The environment's constraint is not used, so the merged problem has the very same runs.
 *
 * A query first sees only its cone, and no hypothesis. Most pairs are equal there, and stay proved from round to round.
 * Otherwise its model is completed by simulation, and only if that breaks a hypothesis are they all brought in.
 */
import { negate, nodeOf, translate, type Literal } from '../../netlist/literal';
import { CircuitSolver } from '../../solve/circuit-solver';
import type { Task } from '../engines/engine';
import { firstAnd, firstRegister, type SafetyProblem } from '../problem';
import { RandomBits, WordSimulator } from '../word-simulator';
import { CandidateClasses } from './classes';
import { Speculation } from './speculation';

export interface CorrespondenceOptions {
  /** The k of the induction. */
  depth: number;
  /** The conflicts that one pair may cost before it is given up. */
  conflicts: number;
}

/** A random run ends after this many ticks in a row that split nothing. */
const QUIET_TICKS_FROM_RESET = 48;
/** After a model, the dearer that was to find, the longer: this many ticks for each propagation a node. */
const QUIET_TICKS_AFTER_MODEL = { least: 1, perEffort: 1, most: 100 };
const UNPROVED = -1;
const NEEDS_HYPOTHESES = -2;

class Correspondence {
  readonly classes: CandidateClasses;
  private readonly simulator: WordSimulator;
  private readonly random = new RandomBits();
  private speculation!: Speculation;
  private solver!: CircuitSolver;
  /** With every hypothesis asserted; filled when it is first needed in a round. */
  private fullSolver!: CircuitSolver;
  private hasHypotheses = false;
  /** 32 states in which the round's hypotheses hold. */
  private background: Int32Array = new Int32Array(0);
  /** By node: the leader and the two literals of its last proof within its cone; else `UNPROVED` or `NEEDS_HYPOTHESES`. */
  private proofs = new Int32Array(0);

  constructor(
    private readonly problem: SafetyProblem,
    private readonly options: CorrespondenceOptions,
  ) {
    this.simulator = new WordSimulator(problem);
    this.simulator.evaluate();
    this.classes = new CandidateClasses(this.simulator.values);
  }

  *run(): Task<void> {
    const { problem, options, classes } = this;
    yield* this.simulateOnwards(QUIET_TICKS_FROM_RESET);
    // From reset, the earlier ticks are proved, so what they assume is true and one round is enough.
    for (let tick = 0; tick < options.depth; tick++) {
      this.begin(new Speculation(problem, tick, true));
      yield* this.round(false);
    }
    if (!problem.next.length) return;
    this.begin(new Speculation(problem, options.depth, false));
    // False candidates can hide each other, so that a round finds few. Hasty rounds find those; a full one has the last word.
    for (let isHasty = false; ;) {
      const { splits } = classes;
      yield* this.round(isHasty);
      if (splits === classes.splits && !isHasty) return;
      isHasty = splits !== classes.splits;
    }
  }

  private begin(speculation: Speculation): void {
    this.speculation = speculation;
    this.solver = new CircuitSolver(speculation.aig);
    this.fullSolver = new CircuitSolver(speculation.aig);
    this.proofs = new Int32Array(3 * this.problem.size).fill(UNPROVED);
  }

  private *simulateOnwards(quietTicks: number): Task<void> {
    const { simulator, classes } = this;
    for (let quiet = 0; quiet < quietTicks; quiet++) {
      simulator.clock();
      simulator.randomiseInputs(this.random);
      simulator.evaluate();
      if (classes.refine(simulator.values)) quiet = -1;
      yield;
    }
  }

  /** A hasty round takes a gate on trust if it once equalled the same leader without any hypothesis. */
  private *round(isHasty: boolean): Task<void> {
    const { problem, classes, speculation, proofs } = this;
    const { aig } = speculation;
    const { left, right, size } = problem;
    const ands = firstAnd(problem);
    const map = new Int32Array(size);
    map.set(speculation.inputs[speculation.ticks], 1);
    map.set(speculation.rebuild(classes.representatives()), firstRegister(problem));
    this.background = this.simulator.values.slice(firstRegister(problem), ands);
    this.solver.reset();
    this.hasHypotheses = false;
    for (let node = 1; node < size; node++) {
      if (node >= ands) map[node] = aig.and(translate(map, left[node]), translate(map, right[node]));
      while (classes.leader[node] !== node) {
        const representative = translate(map, classes.representative(node));
        if (representative === map[node]) break;
        const leader = classes.leader[node];
        const isKnown =
          isHasty && node >= ands
            ? proofs[3 * node] === leader
            : proofs[3 * node + 1] === map[node] && proofs[3 * node + 2] === representative;
        if (!isKnown && !(yield* this.prove(node, map[node], representative))) {
          if (classes.leader[node] !== leader) continue;
          // The model split nothing here. In a hasty round, that means that a gate was wrongly trusted.
          if (isHasty) return;
          classes.isolate(node);
        } else map[node] = representative;
      }
    }
    yield;
  }

  /** Whether the pair is equal. If a model says that it is not, that has split the classes. */
  private *prove(node: number, a: Literal, b: Literal): Task<boolean> {
    const { proofs, problem } = this;
    let needsHypotheses = proofs[3 * node] === NEEDS_HYPOTHESES;
    for (const difference of [
      [a, negate(b)],
      [negate(a), b],
    ]) {
      for (;;) {
        const solver = needsHypotheses ? this.solverWithAllHypotheses() : this.solver;
        const assumptions = difference.map((literal) => solver.encode(literal));
        const { propagations } = solver;
        const answer = yield* needsHypotheses
          ? solver.search({ assumptions }, this.options.conflicts)
          : solver.searchCone(assumptions, this.options.conflicts);
        if (answer === 'unsat') break;
        if (answer === 'sat' && this.completeModel(solver)) {
          const { least, perEffort, most } = QUIET_TICKS_AFTER_MODEL;
          if (problem.next.length)
            yield* this.simulateOnwards(
              Math.min(most, least + (perEffort * (solver.propagations - propagations)) / problem.size),
            );
          return false;
        }
        if (needsHypotheses || this.speculation.ticks === 0) return false;
        needsHypotheses = true;
      }
    }
    proofs.set(needsHypotheses ? [NEEDS_HYPOTHESES, UNPROVED] : [this.classes.leader[node], a, b], 3 * node);
    yield;
    return true;
  }

  private solverWithAllHypotheses(): CircuitSolver {
    const solver = this.fullSolver;
    if (this.hasHypotheses) return solver;
    this.hasHypotheses = true;
    solver.reset();
    const { own, standIn } = this.speculation;
    own.forEach((literal, hypothesis) => {
      if (literal === standIn[hypothesis]) return;
      const [x, y] = [solver.encode(literal), solver.encode(standIn[hypothesis])];
      solver.addClause([x, negate(y)]);
      solver.addClause([negate(x), y]);
    });
    return solver;
  }

  /**
   * Fills in what the solver left open, in 32 ways. Those that keep the hypotheses split the classes, and the simulator is
   * left on them: every pair that is truly inductive holds in all that follows. Returns whether any does.
   */
  private completeModel(solver: CircuitSolver): boolean {
    const { simulator, speculation, random } = this;
    const { values } = simulator;
    const registers = firstRegister(this.problem);
    const wordOf = (leaf: Literal, open: number): number =>
      leaf < 2 ? -leaf : solver.hasValue(nodeOf(leaf)) ? -(Number(solver.leafValue(nodeOf(leaf))) ^ (leaf & 1)) : open;
    let invalid = 0;
    speculation.start.forEach((leaf, k) => (values[registers + k] = wordOf(leaf, this.background[k])));
    speculation.inputs.forEach((leaves, tick) => {
      if (tick > 0) simulator.clock();
      for (let k = 0; k < leaves.length; k++) values[1 + k] = wordOf(leaves[k], random.word());
      if (tick < speculation.ticks) invalid |= speculation.evaluate(tick, values);
    });
    if (invalid === -1) return false;
    const best = 31 - Math.clz32(~invalid);
    for (let node = registers; node < firstAnd(this.problem) && invalid; node++)
      values[node] = (values[node] & ~invalid) | (-((values[node] >> best) & 1) & invalid);
    simulator.evaluate();
    this.classes.refine(values);
    return true;
  }
}

/** For each node, the earliest literal that equals it in every reachable state. */
export function* findCorrespondence(problem: SafetyProblem, options: CorrespondenceOptions): Task<Int32Array> {
  const correspondence = new Correspondence(problem, options);
  yield* correspondence.run();
  return correspondence.classes.representatives();
}
