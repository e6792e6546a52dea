import { isNegated, literalOf, negate, negateIf, nodeOf, type Literal } from '../../netlist/literal';
import { CircuitSolver } from '../../solve/circuit-solver';
import { firstRegister, type SafetyProblem } from '../problem';
import type { Task } from './engine';

/** A conjunction of register literals, sorted. */
export type Cube = Literal[];

/** A blocked cube. The signature rules out most subsumption tests. */
export interface Lemma {
  cube: Cube;
  signature: number;
}

function signatureOf(cube: Cube): number {
  return cube.reduce((bits, literal) => bits | (1 << (literal % 31)), 0);
}

function isSubset(small: Cube, large: Cube): boolean {
  let found = 0;
  for (let k = 0; k < large.length && found < small.length && large[k] <= small[found]; k++) {
    if (large[k] === small[found]) found++;
  }
  return found === small.length;
}

interface Frame {
  solver: CircuitSolver;
  /** The lemmas that hold up to this frame and are not known to hold in the next. */
  lemmas: Lemma[];
  /** In every query's domain: the constraint, and each register that a lemma mentions. */
  fixed: Literal[];
  isFixed: Set<number>;
}

/** PDR's frames: frame k holds at least the states that k ticks reach. Frame 0 is the initial state. */
export class Frames {
  readonly frames: Frame[] = [];

  constructor(private readonly problem: SafetyProblem) {
    const { solver } = this.open();
    problem.initial.forEach((initial, k) =>
      solver.addClause([solver.encode(negateIf(literalOf(firstRegister(problem) + k), !initial))]),
    );
  }

  get top(): number {
    return this.frames.length - 1;
  }

  open(): Frame {
    const solver = new CircuitSolver(this.problem);
    const constraint = solver.encode(this.problem.constraint);
    solver.addClause([constraint]);
    const frame: Frame = { solver, lemmas: [], fixed: [constraint], isFixed: new Set() };
    this.frames.push(frame);
    return frame;
  }

  nextOf(literal: Literal): Literal {
    return negateIf(this.problem.next[nodeOf(literal) - firstRegister(this.problem)], isNegated(literal));
  }

  holdsInitially(literal: Literal): boolean {
    return this.problem.initial[nodeOf(literal) - firstRegister(this.problem)] !== (literal & 1);
  }

  containsInitial(cube: Cube): boolean {
    return cube.every((literal) => this.holdsInitially(literal));
  }

  /** Whether a state of the frame, outside the cube if one is given, makes all the targets 1. */
  *reaches(level: number, targets: Literal[], outside?: Cube): Task<boolean> {
    const { solver, fixed } = this.frames[level];
    const assumptions = targets.map((target) => solver.encode(target));
    const clause = outside?.map((literal) => solver.encode(negate(literal)));
    const domain = solver.coneOf([assumptions, clause ?? [], fixed]);
    return (yield* solver.search({ assumptions, clause, domain })) === 'sat';
  }

  /** After `reaches` failed for the cube's next state: the part of it that was needed, still without the initial state. */
  coreOf(level: number, cube: Cube): Cube {
    const { solver } = this.frames[level];
    const used = new Set(solver.core);
    const core = cube.filter((literal) => used.has(solver.encode(this.nextOf(literal))));
    if (!this.containsInitial(core)) return core;
    const separator = cube.find((literal) => !this.holdsInitially(literal));
    return cube.filter((literal) => literal === separator || core.includes(literal));
  }

  /** The highest frame, from `level` up, with a lemma that blocks the cube; -1 if there is none. */
  blockedUpTo(cube: Cube, level: number): number {
    const outside = ~signatureOf(cube);
    for (let k = this.top; k >= level; k--) {
      if (this.frames[k].lemmas.some((lemma) => (lemma.signature & outside) === 0 && isSubset(lemma.cube, cube)))
        return k;
    }
    return -1;
  }

  /** The lemmas of one frame that block the cube. */
  blockers(cube: Cube, level: number): Lemma[] {
    const outside = ~signatureOf(cube);
    return this.frames[level].lemmas.filter((lemma) => (lemma.signature & outside) === 0 && isSubset(lemma.cube, cube));
  }

  /** Blocks the cube in frames `from` to `level`, and drops the lemmas there that it makes redundant. */
  block(cube: Cube, level: number, from = 1): void {
    const signature = signatureOf(cube);
    const isWeaker = (lemma: Lemma): boolean => (signature & ~lemma.signature) === 0 && isSubset(cube, lemma.cube);
    for (let k = Math.max(1, from - 1); k <= level; k++) {
      const frame = this.frames[k];
      if (frame.lemmas.some(isWeaker)) frame.lemmas = frame.lemmas.filter((lemma) => !isWeaker(lemma));
      if (k < from) continue;
      const clause = cube.map((literal) => frame.solver.encode(negate(literal)));
      frame.solver.addClause(clause);
      for (const literal of clause) {
        if (!frame.isFixed.has(nodeOf(literal))) frame.fixed.push(literal);
        frame.isFixed.add(nodeOf(literal));
      }
    }
    this.frames[level].lemmas.push({ cube, signature });
  }
}
