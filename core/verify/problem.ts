import { Aig, LEAF, type AigNodes } from '../netlist/aig';
import { FALSE, literalOf, nodeOf, translate, TRUE, type Literal } from '../netlist/literal';

/**
 * Can a bad literal become 1, on a run from the initial state in which the constraint is 1 in every tick? Plain data,
 * so it can be sent to a thread. Node 0 is the constant; the inputs, the registers and the ANDs follow in that order.
 */
export interface SafetyProblem extends AigNodes {
  inputCount: number;
  next: Int32Array;
  initial: Uint8Array;
  bads: Int32Array;
  constraint: Literal;
}

/** The inputs of each tick. */
export type Trace = Uint8Array[];

export const firstRegister = (problem: SafetyProblem): number => 1 + problem.inputCount;
export const firstAnd = (problem: SafetyProblem): number => 1 + problem.inputCount + problem.next.length;

/** A problem under construction, whose leaves may come in any order. */
export class ProblemBuilder {
  readonly aig = new Aig();
  readonly inputs: Literal[] = [];
  readonly registers: { value: Literal; next: Literal; initial: number }[] = [];

  input(): Literal {
    const input = this.aig.leaf();
    this.inputs.push(input);
    return input;
  }

  register(initial: number): ProblemBuilder['registers'][number] {
    const register = { value: this.aig.leaf(), next: FALSE, initial };
    this.registers.push(register);
    return register;
  }

  /**
   * Keeps every input, so that a trace means the same before and after, and only the registers and gates that the
   * bad literals and the constraint depend on. `registers` gives the builder's index of each that is kept,
   * and `nodes` the literal of each of the builder's nodes, or 0 for one that went.
   */
  finish(
    bads: ArrayLike<Literal>,
    constraint: Literal = TRUE,
  ): { problem: SafetyProblem; registers: number[]; nodes: Int32Array } {
    const { left, right, size } = this.aig;
    const nextOf = new Int32Array(size);
    for (const { value, next } of this.registers) nextOf[nodeOf(value)] = next;
    const isUsed = new Uint8Array(size);
    const pending = [...Array.from(bads), constraint];
    for (let literal = pending.pop(); literal !== undefined; literal = pending.pop()) {
      const node = nodeOf(literal);
      if (isUsed[node]) continue;
      isUsed[node] = 1;
      if (left[node] === LEAF) pending.push(nextOf[node]);
      else pending.push(left[node], right[node]);
    }
    const kept = this.registers.flatMap(({ value }, k) => (isUsed[nodeOf(value)] ? [k] : []));
    const registers = kept.map((k) => this.registers[k]);
    const nodes = [0, ...this.inputs.map(nodeOf), ...registers.map(({ value }) => nodeOf(value))];
    for (let node = 1; node < size; node++) if (isUsed[node] && left[node] !== LEAF) nodes.push(node);
    const origin = Int32Array.from(nodes);
    const map = new Int32Array(size);
    origin.forEach((node, index) => (map[node] = literalOf(index)));
    const problem: SafetyProblem = {
      size: origin.length,
      left: origin.map((node) => (left[node] === LEAF ? LEAF : translate(map, left[node]))),
      right: origin.map((node) => (left[node] === LEAF ? 0 : translate(map, right[node]))),
      inputCount: this.inputs.length,
      next: Int32Array.from(registers, ({ next }) => translate(map, next)),
      initial: Uint8Array.from(registers, ({ initial }) => initial),
      bads: Int32Array.from(bads, (bad) => translate(map, bad)),
      constraint: translate(map, constraint),
    };
    return { problem, registers: kept, nodes: map };
  }
}

/** Copies the problem's ANDs into `aig`. `map` holds the literals of the leaves, and receives those of the ANDs. */
export function copyGates(problem: SafetyProblem, aig: Aig, map: Int32Array): void {
  const { left, right, size } = problem;
  for (let node = firstAnd(problem); node < size; node++)
    map[node] = aig.and(translate(map, left[node]), translate(map, right[node]));
}

/** A builder that holds a copy of a problem, perhaps from another initial state. `map` has the literals of its nodes. */
export function reopened(
  problem: SafetyProblem,
  start = problem.initial,
): { builder: ProblemBuilder; map: Int32Array } {
  const builder = new ProblemBuilder();
  const map = new Int32Array(problem.size);
  for (let k = 0; k < problem.inputCount; k++) map[1 + k] = builder.input();
  start.forEach((initial, k) => (map[firstRegister(problem) + k] = builder.register(initial).value));
  copyGates(problem, builder.aig, map);
  builder.registers.forEach((register, k) => (register.next = translate(map, problem.next[k])));
  return { builder, map };
}

/** The same problem with other bad literals, written over its own nodes by `choose`, and cut down to their cone. */
export function withBads(
  problem: SafetyProblem,
  choose: (bads: Literal[], aig: Aig) => Literal[],
): { problem: SafetyProblem; registers: Int32Array } {
  const { builder, map } = reopened(problem);
  const bads = Array.from(problem.bads, (bad) => translate(map, bad));
  const finished = builder.finish(choose(bads, builder.aig), translate(map, problem.constraint));
  return { ...finished, registers: Int32Array.from(finished.registers, (k) => literalOf(firstRegister(problem) + k)) };
}

/** The problem with more ANDs after its own, which keep their numbers. */
export function extendProblem(
  problem: SafetyProblem,
  build: (and: (a: Literal, b: Literal) => Literal) => void,
): SafetyProblem {
  const [left, right] = [Array.from(problem.left), Array.from(problem.right)];
  build((a, b) =>
    a === FALSE || b === FALSE ? FALSE : a === TRUE ? b : b === TRUE ? a : (left.push(a), literalOf(right.push(b) - 1)),
  );
  return { ...problem, size: left.length, left: Int32Array.from(left), right: Int32Array.from(right) };
}
