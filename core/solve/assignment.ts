import type { Literal } from '../netlist/literal';
import { grown, IntList } from './arrays';
import { ClauseStore, LITERALS, NO_CLAUSE, SIZE } from './clause-store';

/** The solver's partial assignment, and unit propagation over it. */
export class Assignment {
  /** By literal: 1 true, -1 false, 0 open. */
  values = new Int8Array(0);
  levels = new Int32Array(0);
  reasons = new Int32Array(0);
  /** By variable: the sign bit that it last had. */
  phases = new Uint8Array(0);
  trail = new Int32Array(0);
  assigned = 0;
  readonly levelStarts = new IntList();
  /** While `domainStamp` is not 0, only variables that carry it are assigned. */
  stamps = new Int32Array(0);
  domainStamp = 0;
  /** Literals propagated so far: a measure of work that does not depend on the machine. */
  propagations = 0;
  private propagated = 0;

  constructor(readonly clauses: ClauseStore) {}

  reset(): void {
    this.values.fill(0);
    this.phases.fill(1);
    this.assigned = this.propagated = this.levelStarts.length = this.domainStamp = 0;
  }

  reserve(variables: number): void {
    const known = this.phases.length;
    this.values = grown(this.values, 2 * variables);
    this.levels = grown(this.levels, variables);
    this.reasons = grown(this.reasons, variables);
    this.phases = grown(this.phases, variables).fill(1, known);
    this.trail = grown(this.trail, variables);
    this.stamps = grown(this.stamps, variables);
  }

  assign(literal: Literal, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.levelStarts.length;
    this.reasons[literal >> 1] = reason;
    this.trail[this.assigned++] = literal;
  }

  openLevel(): void {
    this.levelStarts.push(this.assigned);
  }

  /** Undoes the levels above `level`. Their literals stay in `trail`, past `assigned`. */
  backtrack(level: number): void {
    if (this.levelStarts.length <= level) return;
    const { values, phases, trail } = this;
    const start = this.levelStarts.items[level];
    for (let k = this.assigned - 1; k >= start; k--) {
      const literal = trail[k];
      values[literal] = values[literal ^ 1] = 0;
      phases[literal >> 1] = literal & 1;
    }
    this.assigned = this.propagated = start;
    this.levelStarts.length = level;
  }

  /** Returns a falsified clause, or `NO_CLAUSE`. Facts at level 0 outlive the query, so no domain confines them. */
  propagate(): number {
    const { values, trail, clauses, stamps, levels, reasons } = this;
    const { arena, bounds } = clauses;
    const level = this.levelStarts.length;
    const stamp = level === 0 ? 0 : this.domainStamp;
    let { watches } = clauses;
    let { assigned, propagated } = this;
    let conflict = NO_CLAUSE;
    while (propagated < assigned && conflict === NO_CLAUSE) {
      const falsified = trail[propagated++] ^ 1;
      const end = bounds[2 * falsified + 1];
      let read = bounds[2 * falsified];
      let write = read;
      while (read < end) {
        let implied = watches[read];
        let clause = watches[read + 1];
        watches[write] = implied;
        watches[write + 1] = clause;
        read += 2;
        write += 2;
        // A clause with an open literal outside the domain counts as satisfied.
        if (values[implied] > 0 || (stamp !== 0 && stamps[implied >> 1] !== stamp && values[implied] === 0)) continue;
        if (clause < 0) clause = ~clause;
        else {
          const first = clause + LITERALS;
          implied = arena[first] ^ arena[first + 1] ^ falsified;
          watches[write - 2] = implied;
          if (values[implied] > 0) continue;
          const last = first + arena[clause + SIZE];
          let at = first + 2;
          while (at < last && values[arena[at]] < 0) at++;
          if (at < last) {
            const replacement = arena[at];
            arena[first] = implied;
            arena[first + 1] = replacement;
            arena[at] = falsified;
            clauses.watch(replacement, implied, clause);
            watches = clauses.watches;
            write -= 2;
            continue;
          }
          if (stamp !== 0 && stamps[implied >> 1] !== stamp && values[implied] === 0) continue;
        }
        if (values[implied] < 0) {
          conflict = clause;
          while (read < end) watches[write++] = watches[read++];
        } else {
          values[implied] = 1;
          values[implied ^ 1] = -1;
          levels[implied >> 1] = level;
          reasons[implied >> 1] = clause;
          trail[assigned++] = implied;
        }
      }
      bounds[2 * falsified + 1] = write;
    }
    this.propagations += propagated - this.propagated;
    this.assigned = assigned;
    this.propagated = propagated;
    return conflict;
  }
}
