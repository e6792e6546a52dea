import type { Literal } from '../netlist/literal';
import { grown, IntList } from './arrays';

/** A clause is its offset in the arena: its size, its glue, when it was last used, then its literals. */
export const SIZE = 0;
/** The number of decision levels in a learnt clause (LBD); 0 for an original one. */
export const GLUE = 1;
export const USED = 2;
export const LITERALS = 3;
export const NO_CLAUSE = -1;
const DELETED = -1;

/** Learnt clauses of at most this glue are kept for good. */
const CORE_GLUE = 2;
/** Up to this glue, a clause survives two reductions unused; above it, one. */
export const MIDDLE_GLUE = 6;

/**
 * All clauses in one array, and all watch lists in another. A watch is a blocking literal and a clause; the watch of a
 * binary clause holds its complemented offset, and propagates without touching the arena.
 */
export class ClauseStore {
  arena = new Int32Array(1 << 10);
  watches = new Int32Array(1 << 10);
  /** For literal l: at 2l the start of its watches, at 2l + 1 their end. They are visited when l becomes false. */
  bounds = new Int32Array(0);
  readonly learnts = new IntList();
  private limits = new Int32Array(0);
  private arenaEnd = 0;
  private watchesEnd = 0;

  reset(): void {
    this.bounds.fill(0);
    this.limits.fill(0);
    this.learnts.length = this.arenaEnd = this.watchesEnd = 0;
  }

  reserve(variables: number): void {
    this.bounds = grown(this.bounds, 4 * variables);
    this.limits = grown(this.limits, 2 * variables);
  }

  /** Adds a clause of two or more literals, and watches the first two. */
  add(literals: Int32Array, size: number, glue: number): number {
    const clause = this.arenaEnd;
    this.arenaEnd += LITERALS + size;
    if (this.arenaEnd > this.arena.length) this.arena = grown(this.arena, 2 * this.arenaEnd);
    const { arena } = this;
    arena[clause + SIZE] = size;
    arena[clause + GLUE] = glue;
    arena[clause + USED] = 1;
    for (let k = 0; k < size; k++) arena[clause + LITERALS + k] = literals[k];
    this.attach(clause);
    return clause;
  }

  /** May replace `watches`. */
  watch(literal: Literal, blocker: Literal, clause: number): void {
    const { bounds } = this;
    if (bounds[2 * literal + 1] === this.limits[literal]) this.moveToEnd(literal);
    const end = bounds[2 * literal + 1];
    this.watches[end] = blocker;
    this.watches[end + 1] = clause;
    bounds[2 * literal + 1] = end + 2;
  }

  /**
   * Deletes the worse half of the learnt clauses that were not used lately, and all that `values` satisfies, then
   * packs the rest. Only at decision level 0, where no clause is needed as a reason.
   */
  reduce(values: Int8Array): void {
    const { arena } = this;
    const candidates = this.learnts
      .view()
      .filter((clause) => arena[clause + GLUE] > CORE_GLUE && arena[clause + USED]-- <= 0);
    candidates.sort((a, b) => arena[b + GLUE] - arena[a + GLUE] || arena[b + SIZE] - arena[a + SIZE]);
    for (let k = 0; k < candidates.length >> 1; k++) arena[candidates[k] + GLUE] = DELETED;

    const { bounds } = this;
    for (let k = 0; k < bounds.length; k += 2) bounds[k + 1] = bounds[k];
    this.learnts.length = 0;
    let to = 0;
    for (let from = 0, next: number; from < this.arenaEnd; from = next) {
      next = from + LITERALS + arena[from + SIZE];
      let isKept = arena[from + GLUE] !== DELETED;
      for (let k = from + LITERALS; isKept && k < next; k++) isKept = values[arena[k]] <= 0;
      if (!isKept) continue;
      arena[to + GLUE] = arena[from + GLUE];
      arena[to + USED] = arena[from + USED];
      let end = to + LITERALS;
      for (let k = from + LITERALS; k < next; k++) if (values[arena[k]] === 0) arena[end++] = arena[k];
      arena[to + SIZE] = end - to - LITERALS;
      this.attach(to);
      to = end;
    }
    this.arenaEnd = to;
  }

  private attach(clause: number): void {
    const { arena } = this;
    const first = arena[clause + LITERALS];
    const second = arena[clause + LITERALS + 1];
    const reference = arena[clause + SIZE] === 2 ? ~clause : clause;
    this.watch(first, second, reference);
    this.watch(second, first, reference);
    if (arena[clause + GLUE] > 0) this.learnts.push(clause);
  }

  /** Gives a full list twice the room. The gaps left behind add up to less than the lists themselves. */
  private moveToEnd(literal: Literal): void {
    const { bounds } = this;
    const start = bounds[2 * literal];
    const length = bounds[2 * literal + 1] - start;
    const target = this.watchesEnd;
    this.watchesEnd += Math.max(8, 2 * length);
    if (this.watchesEnd > this.watches.length) this.watches = grown(this.watches, 2 * this.watchesEnd);
    const { watches } = this;
    for (let k = 0; k < length; k++) watches[target + k] = watches[start + k];
    bounds[2 * literal] = target;
    bounds[2 * literal + 1] = target + length;
    this.limits[literal] = this.watchesEnd;
  }
}
