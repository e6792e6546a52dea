/**
 * Functions as literals of one growing AIG, with two ways to ask about them. Signatures over a set of patterns are cheap
 * and only suggest. The solver decides, and each of its counterexamples joins the patterns (Lee and others, "A
 * simulation-guided paradigm for logic synthesis and verification").
 */
import { Aig, LEAF } from '../netlist/aig';
import { FALSE, negate, nodeOf, type Literal } from '../netlist/literal';
import { grown } from '../solve/arrays';
import { CircuitSolver } from '../solve/circuit-solver';
import type { Answer } from '../solve/solver';
import type { Task } from '../verify/engines/engine';
import { RandomBits } from '../verify/word-simulator';

/** Each counterexample is completed in this many ways. */
const LANES = 2;
const SOLVER_VARIABLES = 20_000;

/** Runs a task to its end, or gives up at the deadline. */
export function finished<Result>(task: Task<Result>, deadline = Infinity): Result | undefined {
  for (let steps = 0; ; steps++) {
    const { done, value } = task.next();
    if (done) return value;
    if (steps % 8 === 0 && Date.now() > deadline) return undefined;
  }
}

export class Oracle {
  readonly aig = new Aig();
  /** `words` for each node. Valid up to `simulated`, and replaced as it grows. */
  values: Int32Array;
  /** Counts the counterexamples so far. */
  learnt = 0;
  readonly leaves: Literal[] = [];
  private readonly solver = new CircuitSolver(this.aig);
  private readonly random = new RandomBits();
  private simulated = 1;

  /** `conflicts` is the budget of one question. */
  constructor(
    readonly words: number,
    private readonly conflicts = 2000,
  ) {
    this.values = new Int32Array(1024 * words);
  }

  /** The first words of a signature, which counterexamples leave alone. */
  get steadyWords(): number {
    return this.words >> 2;
  }

  /** Without a signature, it gets a random one. */
  leaf(signature?: ArrayLike<number>): Literal {
    const leaf = this.aig.leaf();
    this.update();
    for (let word = 0; word < this.words; word++)
      this.values[nodeOf(leaf) * this.words + word] = signature?.[word] ?? this.random.word();
    this.leaves.push(leaf);
    return leaf;
  }

  signature(literal: Literal): Int32Array {
    this.update();
    const first = nodeOf(literal) * this.words;
    const own = this.values.slice(first, first + this.words);
    if (literal & 1) for (let word = 0; word < own.length; word++) own[word] = ~own[word];
    return own;
  }

  /** Whether some pattern has all the literals at 1. */
  isSeen(...literals: Literal[]): boolean {
    this.update();
    const { values, words } = this;
    for (let word = 0; word < words; word++) {
      let all = -1;
      for (const literal of literals) all &= values[(literal >> 1) * words + word] ^ -(literal & 1);
      if (all) return true;
    }
    return false;
  }

  /** Whether the literals can all be 1. After `sat`, some pattern has them so. */
  canHold(...literals: Literal[]): Answer {
    if (literals.includes(FALSE)) return 'unsat';
    if (this.isSeen(...literals)) return 'sat';
    const { solver } = this;
    if (solver.variables > SOLVER_VARIABLES + this.aig.size / 8) solver.reset();
    const answer =
      finished(
        solver.searchCone(
          literals.map((literal) => solver.encode(literal)),
          this.conflicts,
        ),
      ) ?? 'unknown';
    if (answer === 'sat') this.learn((node) => (solver.hasValue(node) ? solver.leafValue(node) : undefined));
    return answer;
  }

  /** Whether two literals are proved equal wherever the conditions are 1. */
  areEqual(a: Literal, b: Literal, ...conditions: Literal[]): boolean {
    return (
      a === b ||
      (this.canHold(a, negate(b), ...conditions) === 'unsat' && this.canHold(negate(a), b, ...conditions) === 'unsat')
    );
  }

  /** The values of some literals in a pattern that has `condition` at 1. There must be one. */
  example(condition: Literal, literals: Literal[]): number[] {
    const holds = this.signature(condition);
    const word = holds.findIndex(Boolean);
    const bit = 31 - Math.clz32(holds[word]);
    return literals.map((literal) => ((this.values[nodeOf(literal) * this.words + word] >> bit) ^ literal) & 1);
  }

  /** Counterexamples take turns in the words that are not steady. What one leaves open is random. */
  learn(valueOf: (leaf: number) => boolean | undefined): void {
    const { values, words } = this;
    const kept = this.steadyWords;
    const place = (LANES * this.learnt++) % (32 * (words - kept));
    const [word, mask] = [kept + (place >> 5), ((1 << LANES) - 1) << place];
    for (const leaf of this.leaves) {
      const [at, value] = [nodeOf(leaf) * words + word, valueOf(nodeOf(leaf))];
      values[at] = (values[at] & ~mask) | ((value === undefined ? this.random.word() : -value) & mask);
    }
    this.simulate(1, word, word + 1);
  }

  /** Brings the signatures up to the nodes that have been added. */
  update(): void {
    const { size } = this.aig;
    if (this.simulated === size) return;
    if (size * this.words > this.values.length) this.values = grown(this.values, 2 * size * this.words);
    const first = this.simulated;
    this.simulated = size;
    this.simulate(first, 0, this.words);
  }

  private simulate(firstNode: number, firstWord: number, endWord: number): void {
    const { values, words, simulated } = this;
    const { left, right } = this.aig;
    for (let node = firstNode; node < simulated; node++) {
      const a = left[node];
      if (a === LEAF) continue;
      const b = right[node];
      const own = node * words;
      const first = (a >> 1) * words;
      const second = (b >> 1) * words;
      for (let word = firstWord; word < endWord; word++)
        values[own + word] = (values[first + word] ^ -(a & 1)) & (values[second + word] ^ -(b & 1));
    }
  }
}
