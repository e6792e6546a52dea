/**
 * Property-directed reachability (Bradley's IC3, as arranged by Eén, Mishchenko and Brayton).
 *
 * A cube is generalised by dropping literals, least active first, while it stays inductive relative to its frame. A
 * failed drop is not the end: the state that defeats it is blocked itself if that is easy (Hassan, Bradley and Somenzi,
 * "Better generalization in IC3"), or else joined with the cube. That costs queries, and saves far more lemmas.
 */
import { negate, nodeOf, type Literal } from '../../netlist/literal';
import type { SafetyProblem, Trace } from '../problem';
import type { Observer, Outcome, Task } from './engine';
import { Frames, type Cube } from './frames';
import { Lifter } from './lifting';

/** States that must be shown unreachable in `level` ticks: with `inputs`, all of them lead to `successor`, or are bad. */
interface Obligation {
  cube: Cube;
  level: number;
  inputs: Uint8Array;
  successor?: Obligation;
}

const MOST_BLOCKED_PREDECESSORS = 3;
const ACTIVITY_GROWTH = 1.01;

class Pdr {
  private readonly frames: Frames;
  private readonly lifter: Lifter;
  /** By node: how often the register was in recent lemmas. */
  private readonly activity: Float64Array;
  private increment = 1;
  /** By level. Those blocked in the top frame wait one level above it. */
  private readonly obligations: Obligation[][] = [];

  constructor(
    private readonly problem: SafetyProblem,
    private readonly blocksPredecessors: boolean,
  ) {
    this.frames = new Frames(problem);
    this.lifter = new Lifter(problem);
    this.activity = new Float64Array(problem.size);
  }

  *run(observer: Observer): Task<Outcome> {
    const { frames } = this;
    const bad = [this.problem.bads[0]];
    for (;;) {
      for (;;) {
        const trace = yield* this.discharge();
        if (trace) return { kind: 'unsafe', trace };
        if (!(yield* frames.reaches(frames.top, bad))) break;
        this.enqueue(this.predecessor(frames.top, bad));
      }
      observer.safeFor(frames.top + 1);
      frames.open();
      const fixpoint = yield* this.propagate();
      if (fixpoint === undefined) continue;
      const lemmas = frames.frames.slice(fixpoint).flatMap((frame) => frame.lemmas);
      return { kind: 'safe', invariant: { clauses: lemmas.map(({ cube }) => cube.map(negate)), depth: 1 } };
    }
  }

  private enqueue(obligation: Obligation): void {
    (this.obligations[obligation.level] ??= []).push(obligation);
  }

  /** The states around the frame's last model that also make the targets 1. */
  private liftModel(level: number, targets: Literal[]): Cube {
    const { solver } = this.frames.frames[level];
    return this.lifter.lift([...targets, this.problem.constraint], (leaf) => solver.leafValue(leaf), this.activity);
  }

  private predecessor(level: number, targets: Literal[], successor?: Obligation): Obligation {
    const { solver } = this.frames.frames[level];
    const inputs = new Uint8Array(this.problem.inputCount).map((_, k) => Number(solver.leafValue(1 + k)));
    return { cube: this.liftModel(level, targets), level, inputs, successor };
  }

  /** Blocks every obligation up to the top frame, or returns a counterexample. */
  private *discharge(): Task<Trace | undefined> {
    const { frames, obligations } = this;
    for (;;) {
      yield;
      const level = obligations.findIndex((waiting, k) => k <= frames.top && waiting?.length);
      const obligation = obligations[level]?.pop();
      if (!obligation) return undefined;
      const { cube } = obligation;
      if (frames.containsInitial(cube)) return traceFrom(obligation);
      let blocked = frames.blockedUpTo(cube, level);
      if (blocked < 0) {
        if (!(yield* this.isInductive(cube, level))) {
          this.enqueue(obligation);
          this.enqueue(
            this.predecessor(
              level - 1,
              cube.map((literal) => frames.nextOf(literal)),
              obligation,
            ),
          );
          continue;
        }
        blocked = yield* this.learn(frames.coreOf(level - 1, cube), level, this.blocksPredecessors);
      }
      // Trying again one frame later finds counterexamples longer than the frames are deep.
      obligation.level = blocked + 1;
      this.enqueue(obligation);
    }
  }

  /** Whether no state of the frame below, outside the cube, steps into it. */
  private *isInductive(cube: Cube, level: number): Task<boolean> {
    const { frames, activity } = this;
    const targets = [...cube]
      .sort((a, b) => activity[b >> 1] - activity[a >> 1])
      .map((literal) => frames.nextOf(literal));
    return !(yield* frames.reaches(level - 1, targets, cube));
  }

  /** Generalises an inductive cube, and blocks it as far up as it holds. Returns that level. */
  private *learn(inductive: Cube, from: number, blocksPredecessors: boolean): Task<number> {
    const { frames, activity } = this;
    let cube = yield* this.generalise(inductive, from, blocksPredecessors);
    let level = from;
    while (level < frames.top && (yield* this.isInductive(cube, level + 1))) cube = frames.coreOf(level++, cube);
    frames.block(cube, level);
    for (const literal of cube) activity[nodeOf(literal)] += this.increment;
    if ((this.increment *= ACTIVITY_GROWTH) > 1e100) {
      activity.forEach((score, node) => (activity[node] = score / this.increment));
      this.increment = 1;
    }
    return level;
  }

  private *generalise(inductive: Cube, level: number, blocksPredecessors: boolean): Task<Cube> {
    const { activity } = this;
    let cube = inductive;
    // Literals of a lemma that blocks the cube one frame down go last: keeping them helps the frames converge.
    const inherited = new Set(this.frames.blockers(cube, level - 1)[0]?.cube);
    const order = [...cube].sort(
      (a, b) => Number(inherited.has(a)) - Number(inherited.has(b)) || activity[a >> 1] - activity[b >> 1],
    );
    const required = new Set<Literal>();
    for (const literal of order) {
      if (!cube.includes(literal)) continue;
      const smaller = yield* this.shrink(
        cube.filter((other) => other !== literal),
        level,
        required,
        blocksPredecessors,
      );
      if (smaller) cube = smaller;
      else required.add(literal);
    }
    return cube;
  }

  /** An inductive part of the cube with all the required literals, if the search finds one. */
  private *shrink(
    candidate: Cube,
    level: number,
    required: Set<Literal>,
    blocksPredecessors: boolean,
  ): Task<Cube | undefined> {
    const { frames } = this;
    let cube = candidate;
    for (let blocked = 0; !frames.containsInitial(cube);) {
      if (yield* this.isInductive(cube, level)) return frames.coreOf(level - 1, cube);
      const { solver } = frames.frames[level - 1];
      const shared = cube.filter((literal) => solver.holds(solver.encode(literal)));
      if (blocksPredecessors && level > 1 && blocked < MOST_BLOCKED_PREDECESSORS) {
        const culprit = this.liftModel(
          level - 1,
          cube.map((literal) => frames.nextOf(literal)),
        );
        if (!frames.containsInitial(culprit) && (yield* this.isInductive(culprit, level - 1))) {
          yield* this.learn(frames.coreOf(level - 2, culprit), level - 1, false);
          blocked++;
          continue;
        }
      }
      if (cube.some((literal) => required.has(literal) && !shared.includes(literal))) return undefined;
      cube = shared;
      blocked = 0;
    }
    return undefined;
  }

  /** Moves lemmas up where they hold. Returns a level left with none of its own: the frames above it are inductive. */
  private *propagate(): Task<number | undefined> {
    const { frames } = this;
    for (let level = 1; level < frames.top; level++) {
      const frame = frames.frames[level];
      for (const lemma of [...frame.lemmas]) {
        if (!frame.lemmas.includes(lemma)) continue;
        if (
          yield* frames.reaches(
            level,
            lemma.cube.map((literal) => frames.nextOf(literal)),
          )
        )
          continue;
        const core = frames.coreOf(level, lemma.cube);
        frames.block(core, level + 1, core.length < lemma.cube.length ? 1 : level + 1);
        yield;
      }
      if (!frame.lemmas.length) return level;
    }
    return undefined;
  }
}

function traceFrom(first: Obligation): Trace {
  const trace: Trace = [];
  for (let step: Obligation | undefined = first; step; step = step.successor) trace.push(step.inputs);
  return trace;
}

export function propertyDirectedReachability(
  problem: SafetyProblem,
  observer: Observer,
  blocksPredecessors = true,
): Task<Outcome> {
  return new Pdr(problem, blocksPredecessors).run(observer);
}
