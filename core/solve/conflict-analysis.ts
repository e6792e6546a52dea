import type { Literal } from '../netlist/literal';
import { grown, IntList } from './arrays';
import type { Assignment } from './assignment';
import { GLUE, LITERALS, MIDDLE_GLUE, NO_CLAUSE, SIZE, USED } from './clause-store';
import type { VariableOrder } from './variable-order';

const IN_CLAUSE = 1;
const REDUNDANT = 2;
const NEEDED = 3;
/** Minimisation gives up below this depth, which also bounds its recursion. */
const MINIMISATION_DEPTH = 200;

/** Learns a first-UIP clause from a conflict and minimises it, and finds the assumptions behind a failure. */
export class ConflictAnalysis {
  /** The asserting literal, then one of the highest remaining level, then the rest. */
  readonly learnt = new IntList();
  glue = 0;
  backjumpLevel = 0;
  private marks = new Uint8Array(0);
  private readonly marked = new IntList();
  /** By level: the last conflict whose clause had a literal there. */
  private levelStamps = new Int32Array(0);
  private conflicts = 0;

  constructor(
    private readonly assignment: Assignment,
    private readonly order: VariableOrder,
  ) {}

  reserve(variables: number): void {
    this.marks = grown(this.marks, variables);
  }

  learn(conflict: number): void {
    const { marks, learnt, assignment, order } = this;
    const { levels, reasons, trail } = assignment;
    const { arena } = assignment.clauses;
    const level = assignment.levelStarts.length;
    let open = 0;
    let at = assignment.assigned;
    let clause = conflict;
    learnt.length = 1;
    do {
      arena[clause + USED] = arena[clause + GLUE] <= MIDDLE_GLUE ? 2 : 1;
      for (let k = clause + LITERALS, end = k + arena[clause + SIZE]; k < end; k++) {
        const variable = arena[k] >> 1;
        if (marks[variable] !== 0 || levels[variable] === 0) continue;
        this.mark(variable, IN_CLAUSE);
        order.bump(variable);
        if (levels[variable] === level) open++;
        else learnt.push(arena[k]);
      }
      while (marks[trail[--at] >> 1] === 0);
      clause = reasons[trail[at] >> 1];
    } while (--open > 0);
    learnt.items[0] = trail[at] ^ 1;
    this.minimise(level);
    this.unmark();
  }

  /** Adds to `core` the decisions that made these literals false. */
  collectDecisions(falsified: ArrayLike<Literal>, core: Literal[]): void {
    const { marks, assignment } = this;
    const { levels, reasons, trail } = assignment;
    const { arena } = assignment.clauses;
    for (let k = 0; k < falsified.length; k++)
      if (levels[falsified[k] >> 1] > 0) this.mark(falsified[k] >> 1, IN_CLAUSE);
    if (this.marked.length === 0) return;
    for (let at = assignment.assigned - 1; at >= assignment.levelStarts.items[0]; at--) {
      if (marks[trail[at] >> 1] === 0) continue;
      const clause = reasons[trail[at] >> 1];
      if (clause === NO_CLAUSE) core.push(trail[at]);
      else {
        for (let k = clause + LITERALS, end = k + arena[clause + SIZE]; k < end; k++) {
          if (marks[arena[k] >> 1] === 0 && levels[arena[k] >> 1] > 0) this.mark(arena[k] >> 1, IN_CLAUSE);
        }
      }
    }
    this.unmark();
  }

  private minimise(level: number): void {
    const { learnt } = this;
    const { items } = learnt;
    const { levels } = this.assignment;
    if (level >= this.levelStamps.length) this.levelStamps = grown(this.levelStamps, 2 * level + 2);
    const stamp = ++this.conflicts;
    this.glue = 1;
    for (let k = 1; k < learnt.length; k++) {
      if (this.levelStamps[levels[items[k] >> 1]] !== stamp) this.glue++;
      this.levelStamps[levels[items[k] >> 1]] = stamp;
    }
    let size = 1;
    this.backjumpLevel = 0;
    for (let k = 1; k < learnt.length; k++) {
      const literal = items[k];
      if (this.isImplied(literal >> 1, 0)) continue;
      items[size++] = literal;
      if (levels[literal >> 1] <= this.backjumpLevel) continue;
      this.backjumpLevel = levels[literal >> 1];
      items[size - 1] = items[1];
      items[1] = literal;
    }
    learnt.length = size;
  }

  /** Whether the other literals of the learnt clause force this variable. */
  private isImplied(variable: number, depth: number): boolean {
    const { marks } = this;
    const { levels, reasons } = this.assignment;
    const { arena } = this.assignment.clauses;
    const clause = reasons[variable];
    if (clause === NO_CLAUSE || depth > MINIMISATION_DEPTH || this.levelStamps[levels[variable]] !== this.conflicts)
      return false;
    for (let k = clause + LITERALS, end = k + arena[clause + SIZE]; k < end; k++) {
      const other = arena[k] >> 1;
      if (other === variable || levels[other] === 0) continue;
      if (marks[other] === 0) this.mark(other, this.isImplied(other, depth + 1) ? REDUNDANT : NEEDED);
      if (marks[other] === NEEDED) return false;
    }
    return true;
  }

  private mark(variable: number, mark: number): void {
    this.marks[variable] = mark;
    this.marked.push(variable);
  }

  private unmark(): void {
    const { marked, marks } = this;
    while (marked.length > 0) marks[marked.pop()] = 0;
  }
}
