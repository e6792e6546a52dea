import { LEAF } from '../netlist/aig';
import { FALSE, literalOf, negate, nodeOf, translate, TRUE, type Literal } from '../netlist/literal';
import { firstAnd, firstRegister, ProblemBuilder, type SafetyProblem } from '../verify/problem';

/** A circuit between two passes. The bad literals of `problem` are its outputs. */
export interface Machine {
  problem: SafetyProblem;
  /** By register: a number that it keeps for as long as its values in a run stay the same. */
  identities: number[];
  /** By node: where in the source it comes from. */
  origins: number[][];
}

export interface Register {
  identity: number;
  node: number;
  /** The root that reads its next state. */
  root: number;
  initial: number;
}

/** In `right`, marks a root: a node that only reads `left`, for an output or a register. */
const ROOT = -2;
const MOST_ORIGINS = 6;

export const andsOf = ({ problem }: Machine): number => problem.size - firstAnd(problem);

/** An AIG that can be changed in place. A machine's nodes keep their numbers in it. */
export class Network {
  readonly left: number[];
  readonly right: number[];
  readonly readers: number[][];
  readonly origins: number[][];
  readonly registers: Register[];
  readonly inputCount: number;
  private readonly outputs: number[];

  constructor({ problem, identities, origins }: Machine) {
    this.left = Array.from(problem.left);
    this.right = Array.from(problem.right);
    this.readers = this.left.map(() => []);
    this.origins = this.left.map((_, node) => origins[node] ?? []);
    this.inputCount = problem.inputCount;
    for (let node = firstAnd(problem); node < problem.size; node++)
      for (const operand of this.operandsOf(node)) this.readers[nodeOf(operand)].push(node);
    this.outputs = Array.from(problem.bads, (literal) => this.add(literal, ROOT));
    this.registers = identities.map((identity, k) => ({
      identity,
      node: firstRegister(problem) + k,
      root: this.add(problem.next[k], ROOT),
      initial: problem.initial[k],
    }));
  }

  isAnd(node: number): boolean {
    return this.left[node] !== LEAF && this.right[node] !== ROOT;
  }

  isRoot(node: number): boolean {
    return this.right[node] === ROOT;
  }

  /** Whether it is an AND that something still reads. */
  isLive(node: number): boolean {
    return this.isAnd(node) && this.readers[node].length > 0;
  }

  operandsOf(node: number): Literal[] {
    return this.left[node] === LEAF ? [] : this.isRoot(node) ? [this.left[node]] : [this.left[node], this.right[node]];
  }

  /** The literal for an AND if it needs no new node. */
  find(a: Literal, b: Literal): Literal | undefined {
    if (a === FALSE || b === FALSE || a === negate(b)) return FALSE;
    if (a === TRUE || a === b) return b;
    if (b === TRUE) return a;
    const [own, other] = [this.readers[nodeOf(a)], this.readers[nodeOf(b)]];
    const found = (own.length < other.length ? own : other).find(
      (node) => (this.left[node] === a && this.right[node] === b) || (this.left[node] === b && this.right[node] === a),
    );
    return found === undefined ? undefined : literalOf(found);
  }

  and(a: Literal, b: Literal): Literal {
    return this.find(a, b) ?? literalOf(this.add(a, b));
  }

  addRegister(identity: number, next: Literal, initial: number, origins: number[]): Literal {
    const node = this.add(LEAF, 0);
    this.origins[node] = origins.slice(0, MOST_ORIGINS);
    this.registers.push({ identity, node, root: this.add(next, ROOT), initial });
    return literalOf(node);
  }

  /** The ANDs that only this node needs, itself included, down to the `kept` nodes. */
  privateCone(node: number, kept: ReadonlySet<number> = new Set()): Set<number> {
    const [cone, lost] = [new Set([node]), new Map<number, number>()];
    for (const member of cone) {
      for (const operand of this.operandsOf(member).map(nodeOf)) {
        lost.set(operand, (lost.get(operand) ?? 0) + 1);
        if (this.isAnd(operand) && !kept.has(operand) && lost.get(operand) === this.readers[operand].length)
          cone.add(operand);
      }
    }
    return cone;
  }

  /** The readers of a node read a literal instead, which must not depend on them. Nodes from `firstNew` on were made for it. */
  replace(node: number, literal: Literal, firstNew = this.left.length): void {
    if (nodeOf(literal) === node) return;
    this.redirect(node, literal);
    const gone = [node, ...this.release(node)];
    for (let heir = firstNew; heir < this.left.length; heir++) this.inherit(heir, gone);
  }

  /** As `replace`, but what the node reads still counts as read, so that it can be used later in the same pass. */
  redirect(node: number, literal: Literal): void {
    for (const reader of this.readers[node].splice(0)) {
      const side = nodeOf(this.left[reader]) === node ? this.left : this.right;
      side[reader] = literal ^ (side[reader] & 1);
      this.readers[nodeOf(literal)].push(reader);
    }
    this.inherit(nodeOf(literal), [node]);
  }

  inherit(heir: number, from: number[]): void {
    if (heir > this.inputCount)
      this.origins[heir] = [...new Set([heir, ...from].flatMap((node) => this.origins[node]))].slice(0, MOST_ORIGINS);
  }

  /** The nodes of some cones that `isDone` does not know, each after its operands. */
  coneOrder(roots: number[], isDone: (node: number) => boolean): number[] {
    const [order, seen] = [[] as number[], new Set<number>()];
    for (const pending = roots.toReversed(); pending.length;) {
      const node = pending.pop() ?? 0;
      if (node < 0) order.push(~node);
      else if (!seen.has(node) && !isDone(node)) pending.push(~node, ...this.operandsOf(node).map(nodeOf));
      seen.add(node);
    }
    return order;
  }

  /** Shared and folded, without what no output depends on. `dropped` are the registers that went. */
  toMachine(): { machine: Machine; dropped: Register[] } {
    const builder = new ProblemBuilder();
    const map = new Int32Array(this.left.length);
    for (let node = 1; node <= this.inputCount; node++) map[node] = builder.input();
    for (const { node, initial } of this.registers) map[node] = builder.register(initial).value;
    const order = this.coneOrder(
      [...this.outputs, ...this.registers.map(({ root }) => root)],
      (node) => this.left[node] === LEAF,
    );
    for (const node of order)
      map[node] = builder.aig.andAll(this.operandsOf(node).map((operand) => translate(map, operand)));
    this.registers.forEach(({ root }, k) => (builder.registers[k].next = map[root]));
    const { problem, registers, nodes } = builder.finish(this.outputs.map((root) => map[root]));
    const origins = Array.from({ length: problem.size }, (): number[] => []);
    for (const node of [...this.registers.map((register) => register.node), ...order]) {
      const heir = nodeOf(translate(nodes, map[node]));
      if (heir > this.inputCount)
        origins[heir] = [...new Set([...origins[heir], ...this.origins[node]])].slice(0, MOST_ORIGINS);
    }
    const kept = new Set(registers);
    return {
      machine: { problem, identities: registers.map((k) => this.registers[k].identity), origins },
      dropped: this.registers.filter((_, k) => !kept.has(k)),
    };
  }

  private add(a: Literal, b: Literal): number {
    const node = this.left.push(a) - 1;
    this.right.push(b);
    this.readers.push([]);
    this.origins.push([]);
    for (const operand of this.operandsOf(node)) this.readers[nodeOf(operand)].push(node);
    return node;
  }

  /** Lets go of what an unread node reads, and returns the nodes that are then unread too. */
  private release(node: number): number[] {
    const dead = this.isAnd(node) ? [node] : [];
    for (const member of dead) {
      for (const operand of this.operandsOf(member).map(nodeOf)) {
        const readers = this.readers[operand];
        readers.splice(readers.lastIndexOf(member), 1);
        if (!readers.length && this.isAnd(operand)) dead.push(operand);
      }
    }
    return dead;
  }
}
