import { LEAF, type AigNodes } from '../netlist/aig';
import { isNegated, negate, nodeOf, type Literal } from '../netlist/literal';
import { grown, IntList } from './arrays';
import type { Assignment } from './assignment';
import { Solver, type Answer, type Query } from './solver';

/** Wider ANDs are split, to keep their clauses short. */
const WIDEST_AND = 24;
const JUSTIFICATION_CONFLICTS = 60;
/** Conflicts between two chances for another engine to run. */
const SLICE = 500;

/**
 * A solver that knows an AIG, which may still be growing. A node's cone is turned into clauses when the node is first
 * asked for; multiplexers, XORs and trees of ANDs become one variable each.
 */
export class CircuitSolver extends Solver {
  /** By node: its solver literal, or 0 while it has none. */
  private literals = new Int32Array(0);
  /** By node, while its cone is being encoded: how many nodes there read it. */
  private readers = new Int32Array(0);
  /** The literals that variable v is a function of are `operands[firstOperand[v] .. firstOperand[v + 1]]`. */
  private readonly operands = new IntList();
  private readonly firstOperand = new IntList();
  private readonly isMultiplexer = new IntList();
  /** By decision level: how much of the trail is explained. */
  private readonly justified = new IntList();
  private visited = new Int32Array(0);
  private visit = 0;
  private readonly pending = new IntList();
  private readonly found = new IntList();
  /** The variables whose cone `found` holds. A pair is asked about twice, once each way round. */
  private searched?: number[];

  constructor(private readonly aig: AigNodes) {
    super();
    this.firstOperand.push(0);
    this.firstOperand.push(0);
    this.isMultiplexer.push(0);
  }

  override reset(): void {
    super.reset();
    this.literals.fill(0);
    this.operands.length = 0;
    this.firstOperand.length = 2;
    this.isMultiplexer.length = 1;
    this.searched = undefined;
  }

  /** The solver's literal for an AIG literal. */
  encode(literal: Literal): Literal {
    const node = nodeOf(literal);
    if (node >= this.literals.length) {
      this.literals = grown(this.literals, 2 * this.aig.left.length);
      this.readers = grown(this.readers, this.literals.length);
    }
    if (node !== 0 && this.literals[node] === 0) this.encodeCone(node);
    return this.literals[node] ^ (literal & 1);
  }

  /** After `sat`: the value of an input or a register. One that no query has touched is 0. */
  leafValue(leaf: number): boolean {
    return leaf < this.literals.length && this.literals[leaf] !== 0 && this.holds(this.literals[leaf]);
  }

  hasValue(leaf: number): boolean {
    return leaf < this.literals.length && this.literals[leaf] !== 0 && this.isAssigned(this.literals[leaf]);
  }

  /** The variables that these solver literals depend on, as a domain. Valid until the next call. */
  coneOf(roots: ArrayLike<Literal>[]): IntList {
    const { found } = this;
    if (this.visited.length < this.variables) {
      this.visited = grown(this.visited, 2 * this.variables);
      found.items = new Int32Array(2 * this.variables);
    }
    const { visited } = this;
    const { items } = found;
    const operands = this.operands.items;
    const first = this.firstOperand.items;
    const visit = (visited[0] = ++this.visit);
    let length = 0;
    for (const literals of roots) {
      for (let k = 0; k < literals.length; k++) {
        if (visited[literals[k] >> 1] !== visit) items[length++] = literals[k] >> 1;
        visited[literals[k] >> 1] = visit;
      }
    }
    for (let at = 0; at < length; at++) {
      const end = first[items[at] + 1];
      for (let k = first[items[at]]; k < end; k++) {
        const operand = operands[k] >> 1;
        // Without a branch, which would be mispredicted half of the time.
        items[length] = operand;
        length += Number(visited[operand] !== visit);
        visited[operand] = visit;
      }
    }
    found.length = length;
    this.searched = undefined;
    return found;
  }

  /** `solve`, in slices between which an engine yields. */
  *search(query: Query, budget = Infinity): Generator<void, Answer> {
    for (let spent = 0; spent < budget; spent += SLICE) {
      const answer = this.solve(query, Math.min(SLICE, budget - spent));
      if (answer !== 'unknown') return answer;
      yield;
    }
    return 'unknown';
  }

  /**
   * Within the cone of the assumptions, so that `sat` may break clauses that are not the circuit's. An easy query is
   * answered by justification, which assigns just what the assumptions need; a hard one by VSIDS over the cone.
   */
  *searchCone(assumptions: Literal[], budget = Infinity): Generator<void, Answer> {
    const isSameCone =
      this.searched?.length === assumptions.length &&
      this.searched.every((variable, k) => variable === assumptions[k] >> 1);
    const domain = isSameCone ? this.found : this.coneOf([assumptions]);
    this.searched = assumptions.map(nodeOf);
    this.justified.length = 0;
    const answer = this.solve({ assumptions, domain, guide: this.justify }, Math.min(budget, JUSTIFICATION_CONFLICTS));
    return answer === 'unknown' ? yield* this.search({ assumptions, domain }, budget) : answer;
  }

  /** The first gate on the trail whose operands do not yet explain its value gets one that will. */
  private readonly justify = ({ trail, assigned, values, phases, levelStarts }: Assignment): Literal => {
    const { justified, isMultiplexer } = this;
    const operands = this.operands.items;
    const first = this.firstOperand.items;
    const level = levelStarts.length;
    // What was explained when a level was last left still is, on coming back to it.
    justified.length = Math.min(justified.length, level + 1);
    let at = justified.length ? justified.items[justified.length - 1] : 0;
    let choice = -1;
    for (; at < assigned && choice < 0; at++) {
      const variable = trail[at] >> 1;
      if (isMultiplexer.items[variable]) {
        const select = operands[first[variable]] >> 1;
        if (values[select << 1] === 0) choice = (select << 1) | phases[select];
      } else if (isNegated(trail[at])) {
        for (let k = first[variable]; k < first[variable + 1]; k++) {
          const operand = operands[k];
          if (values[operand] < 0) {
            choice = -1;
            break;
          }
          if (values[operand] === 0 && (choice < 0 || phases[operand >> 1] !== (operand & 1))) choice = negate(operand);
        }
      }
    }
    while (justified.length <= level) justified.push(justified.length ? justified.items[justified.length - 1] : 0);
    justified.items[level] = at - 1;
    return choice;
  };

  private encodeCone(root: number): void {
    const { literals, readers, pending } = this;
    const { left, right } = this.aig;
    const cone = [root];
    for (let at = 0; at < cone.length; at++) {
      const node = cone[at];
      if (left[node] === LEAF) continue;
      if (literals[left[node] >> 1] === 0 && readers[left[node] >> 1]++ === 0) cone.push(left[node] >> 1);
      if (literals[right[node] >> 1] === 0 && readers[right[node] >> 1]++ === 0) cone.push(right[node] >> 1);
    }
    pending.push(root);
    while (pending.length > 0) {
      const node = pending.items[pending.length - 1];
      if (literals[node] !== 0) {
        pending.pop();
        continue;
      }
      const multiplexer = this.asMultiplexer(node);
      const operands = multiplexer ?? this.conjuncts(node);
      const waiting = pending.length;
      for (const operand of operands) if (literals[operand >> 1] === 0) pending.push(operand >> 1);
      if (pending.length === waiting) this.define(node, operands, multiplexer !== undefined);
    }
    for (const node of cone) readers[node] = 0;
  }

  private isPrivateAnd(node: number): boolean {
    return this.aig.left[node] !== LEAF && this.literals[node] === 0 && this.readers[node] === 1;
  }

  /** `[select, a, b]` if the node is `not (select ? a : b)`. */
  private asMultiplexer(node: number): Literal[] | undefined {
    const { left, right } = this.aig;
    if (left[node] === LEAF || !isNegated(left[node]) || !isNegated(right[node])) return undefined;
    const x = nodeOf(left[node]);
    const y = nodeOf(right[node]);
    if (left[x] === LEAF || left[y] === LEAF || !(this.isPrivateAnd(x) || this.isPrivateAnd(y))) return undefined;
    if (left[x] === negate(left[y])) return [left[x], right[x], right[y]];
    if (left[x] === negate(right[y])) return [left[x], right[x], left[y]];
    if (right[x] === negate(left[y])) return [right[x], left[x], right[y]];
    if (right[x] === negate(right[y])) return [right[x], left[x], left[y]];
    return undefined;
  }

  private conjuncts(node: number): Literal[] {
    const { left, right } = this.aig;
    if (left[node] === LEAF) return [];
    const operands = [left[node], right[node]];
    for (let k = 0; k < operands.length && operands.length < WIDEST_AND;) {
      const inner = nodeOf(operands[k]);
      if (isNegated(operands[k]) || !this.isPrivateAnd(inner) || this.asMultiplexer(inner)) k++;
      else {
        operands[k] = left[inner];
        operands.push(right[inner]);
      }
    }
    return operands;
  }

  private define(node: number, operands: Literal[], isMultiplexer: boolean): void {
    const output = (this.literals[node] = this.newVariable());
    const first = this.operands.length;
    for (let k = 0; k < operands.length; k++) this.operands.push(this.literals[operands[k] >> 1] ^ (operands[k] & 1));
    const { items, length } = this.operands;
    this.isMultiplexer.push(Number(isMultiplexer));
    this.firstOperand.push(length);
    if (isMultiplexer) {
      const select = items[first];
      this.addClause([negate(select), negate(items[first + 1]), negate(output)]);
      this.addClause([negate(select), items[first + 1], output]);
      this.addClause([select, negate(items[first + 2]), negate(output)]);
      this.addClause([select, items[first + 2], output]);
    } else if (length > first) {
      const long = [output];
      for (let k = first; k < length; k++) {
        this.addClause([negate(output), items[k]]);
        long.push(negate(items[k]));
      }
      this.addClause(long);
    }
  }
}
