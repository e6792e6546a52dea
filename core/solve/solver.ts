/**
 * An incremental CDCL solver for many small, related queries, as model checking makes them.
 *
 * Besides assumptions, a query may bring one clause of its own (Froleyks and Biere, "Single clause assumption"), which
 * spares PDR its activation literals, and a domain to which decisions and propagation are confined (Su and others,
 * "GipSAT"), so that a query costs as much as its cone and not as much as the design.
 */
import { literalOf, negate, TRUE, type Literal } from '../netlist/literal';
import { IntList } from './arrays';
import { Assignment } from './assignment';
import { ClauseStore, NO_CLAUSE } from './clause-store';
import { ConflictAnalysis } from './conflict-analysis';
import { VariableOrder } from './variable-order';

export type Answer = 'sat' | 'unsat' | 'unknown';

export interface Query {
  assumptions: ArrayLike<Literal>;
  /** Holds for this query alone. */
  clause?: ArrayLike<Literal>;
  /**
   * The variables to assign, with those of the assumptions and the clause. The caller vouches that any assignment of
   * them that satisfies the clauses within them extends to the rest, as it does for a cone of a circuit.
   */
  domain?: IntList;
  /** In place of VSIDS: gives each decision, or -1 once the assignment so far is enough. */
  guide?: (assignment: Assignment) => Literal;
}

const FIRST_REDUCTION = 2000;
const REDUCTION_STEP = 300;
const RESTART_MARGIN = 1.15;
const LEAST_RESTART_INTERVAL = 50;

export class Solver {
  /** Variable 0 is false, so that the constants are literals here too. */
  variables = 0;
  conflicts = 0;
  /** After `unsat`: assumptions that are enough for it. */
  core: Literal[] = [];
  private readonly clauses = new ClauseStore();
  private readonly assignment = new Assignment(this.clauses);
  private readonly order = new VariableOrder();
  private readonly analysis = new ConflictAnalysis(this.assignment, this.order);
  private readonly scratch = new IntList();
  private isContradictory = false;
  /** Whose variables the heap holds. A confined query walks its domain in order until its first conflict. */
  private heapHolds: 'all' | 'domain' | 'nothing' = 'all';
  private domainCursor = 0;
  private domains = 0;
  private reductions = 0;
  private nextReduction = FIRST_REDUCTION;
  private recentGlue = 0;
  private usualGlue = 0;

  constructor() {
    this.newVariable();
    this.assignment.assign(TRUE, NO_CLAUSE);
  }

  /** Forgets every variable and clause, and keeps the memory: fresh pages cost more than filling them does. */
  reset(): void {
    for (const part of [this.clauses, this.assignment, this.order]) part.reset();
    this.variables = this.conflicts = this.reductions = this.recentGlue = this.usualGlue = 0;
    this.nextReduction = FIRST_REDUCTION;
    this.isContradictory = false;
    this.heapHolds = 'all';
    this.newVariable();
    this.assignment.assign(TRUE, NO_CLAUSE);
  }

  get propagations(): number {
    return this.assignment.propagations;
  }

  newVariable(): Literal {
    if (this.variables === this.assignment.trail.length) {
      const room = Math.max(64, 2 * this.variables);
      for (const part of [this.clauses, this.assignment, this.order, this.analysis]) part.reserve(room);
    }
    if (this.heapHolds === 'all') this.order.insert(this.variables);
    return literalOf(this.variables++);
  }

  addClause(literals: ArrayLike<Literal>): void {
    this.backtrack(0);
    const { scratch, assignment } = this;
    const { values } = assignment;
    // While the clause is read, its literals count as false and their negations as true.
    let isSatisfied = false;
    scratch.length = 0;
    for (let k = 0; k < literals.length && !isSatisfied; k++) {
      const literal = literals[k];
      isSatisfied = values[literal] > 0;
      if (values[literal] !== 0) continue;
      scratch.push(literal);
      values[literal] = -1;
      values[literal ^ 1] = 1;
    }
    for (let k = 0; k < scratch.length; k++) values[scratch.items[k]] = values[scratch.items[k] ^ 1] = 0;
    if (isSatisfied || this.isContradictory) return;
    if (scratch.length > 1) return void this.clauses.add(scratch.items, scratch.length, 0);
    if (scratch.length === 1) assignment.assign(scratch.items[0], NO_CLAUSE);
    this.isContradictory = scratch.length === 0 || assignment.propagate() !== NO_CLAUSE;
  }

  /** After `sat`, until the solver is next changed or asked. Outside a domain, the value that the variable last had. */
  holds(literal: Literal): boolean {
    const value = this.assignment.values[literal];
    return value === 0 ? this.assignment.phases[literal >> 1] === (literal & 1) : value > 0;
  }

  /** After `sat`: whether the model has the variable, which outside a domain it has not. */
  isAssigned(literal: Literal): boolean {
    return this.assignment.values[literal] !== 0;
  }

  /** Gives `unknown` after `budget` conflicts. What was learnt stays, so asking again goes on from there. */
  solve(query: Query, budget = Infinity): Answer {
    const { assignment } = this;
    this.backtrack(0);
    this.core = [];
    this.enterDomain(query);
    const stop = this.conflicts + budget;
    let lastRestart = this.conflicts;
    while (!this.isContradictory) {
      const conflict = assignment.propagate();
      if (conflict !== NO_CLAUSE) {
        this.resolve(conflict, query.guide ? undefined : query.domain);
      } else if (this.conflicts >= stop) {
        return 'unknown';
      } else if (this.conflicts >= this.nextReduction) {
        this.backtrack(0);
        this.clauses.reduce(assignment.values);
        this.nextReduction = this.conflicts + FIRST_REDUCTION + REDUCTION_STEP * ++this.reductions;
      } else if (
        this.conflicts - lastRestart >= LEAST_RESTART_INTERVAL &&
        this.recentGlue > RESTART_MARGIN * this.usualGlue
      ) {
        this.backtrack(query.assumptions.length);
        lastRestart = this.conflicts;
      } else {
        const answer = this.decide(query);
        if (answer) return answer;
      }
    }
    return 'unsat';
  }

  private enterDomain({ domain, guide }: Query): void {
    const { assignment } = this;
    if (domain || guide) {
      const stamp = (assignment.domainStamp = domain ? ++this.domains : 0);
      for (let k = 0; domain && k < domain.length; k++) assignment.stamps[domain.items[k]] = stamp;
      this.order.clear();
      this.heapHolds = 'nothing';
      this.domainCursor = 0;
    } else if (this.heapHolds !== 'all') {
      assignment.domainStamp = 0;
      for (let variable = 1; variable < this.variables; variable++) this.order.insert(variable);
      this.heapHolds = 'all';
    }
  }

  private resolve(conflict: number, domain?: IntList): void {
    const { assignment, analysis } = this;
    this.conflicts++;
    if (assignment.levelStarts.length === 0) return void (this.isContradictory = true);
    analysis.learn(conflict);
    this.backtrack(analysis.backjumpLevel);
    if (domain && this.heapHolds === 'nothing') {
      this.order.refill(domain.items, domain.length);
      this.heapHolds = 'domain';
    }
    const { items, length } = analysis.learnt;
    assignment.assign(items[0], length > 1 ? this.clauses.add(items, length, analysis.glue) : NO_CLAUSE);
    this.order.decay();
    this.recentGlue += (analysis.glue - this.recentGlue) / Math.min(this.conflicts, 32);
    this.usualGlue += (analysis.glue - this.usualGlue) / Math.min(this.conflicts, 8192);
  }

  /** Opens the next level: an assumption, then a literal of the query's clause, then a free choice. */
  private decide({ assumptions, clause, domain, guide }: Query): Answer | undefined {
    const { assignment } = this;
    const { values } = assignment;
    const level = assignment.levelStarts.length;
    let literal = -1;
    if (level < assumptions.length) {
      literal = assumptions[level];
      if (values[literal] < 0) {
        this.core.push(literal);
        this.analysis.collectDecisions([literal], this.core);
        return 'unsat';
      }
    } else if (level === assumptions.length && clause) {
      for (let k = 0; k < clause.length; k++)
        if (values[clause[k]] > (literal < 0 ? -1 : values[literal])) literal = clause[k];
      if (literal < 0) {
        this.analysis.collectDecisions(clause, this.core);
        return 'unsat';
      }
    } else if (guide) {
      literal = guide(assignment);
      if (literal < 0) return 'sat';
    } else {
      const variable = this.nextOpenVariable(domain);
      if (variable === 0) return 'sat';
      literal = assignment.phases[variable] ? negate(literalOf(variable)) : literalOf(variable);
    }
    assignment.openLevel();
    if (values[literal] === 0) assignment.assign(literal, NO_CLAUSE);
    return undefined;
  }

  private nextOpenVariable(domain?: IntList): number {
    const { order } = this;
    const { values } = this.assignment;
    while (domain && this.heapHolds === 'nothing' && this.domainCursor < domain.length) {
      const variable = domain.items[this.domainCursor++];
      if (values[variable << 1] === 0) return variable;
    }
    while (order.size > 0) {
      const variable = order.removeMostActive();
      if (values[variable << 1] === 0) return variable;
    }
    return 0;
  }

  private backtrack(level: number): void {
    const { assignment, order } = this;
    const end = assignment.assigned;
    assignment.backtrack(level);
    if (this.heapHolds === 'nothing') this.domainCursor = 0;
    else for (let k = assignment.assigned; k < end; k++) order.insert(assignment.trail[k] >> 1);
  }
}
