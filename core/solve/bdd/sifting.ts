/** Rudell's sifting: each variable in turn is moved through the order by swaps in place, and left where it did best. */
import { grown } from '../arrays';
import type { Bdd, NodeTable } from './node-table';

/** A variable turns back once it has made the table this much larger than its best. */
const MOST_GROWTH = 1.15;

class Sifter {
  constructor(
    private readonly table: NodeTable,
    private references: Int32Array,
  ) {}

  sift(variable: number): void {
    const { table } = this;
    let [best, bestLevel] = [table.live, table.levelOf[variable]];
    const step = (direction: number): void => this.swap(table.levelOf[variable] + Math.min(direction, 0));
    for (const direction of bestLevel > table.variables / 2 ? [1, -1] : [-1, 1]) {
      while (table.levelOf[variable] !== bestLevel) step(Math.sign(bestLevel - table.levelOf[variable]));
      for (
        let level = bestLevel + direction;
        level >= 0 && level < table.variables && table.live <= MOST_GROWTH * best;
        level += direction
      ) {
        step(direction);
        if (table.live < best) [best, bestLevel] = [table.live, level];
      }
    }
    while (table.levelOf[variable] !== bestLevel) step(Math.sign(bestLevel - table.levelOf[variable]));
  }

  /** Exchanges a level with the one below. Every node keeps its function, so references from outside stay valid. */
  private swap(level: number): void {
    const { table } = this;
    const upper = table.variableAt[level];
    const lower = table.variableAt[level + 1];
    const isLower = (edge: Bdd): boolean => table.variable[edge >> 1] === lower;
    const part = (edge: Bdd, side: Int32Array): Bdd => (isLower(edge) ? side[edge >> 1] ^ (edge & 1) : edge);
    const moved = table.counts[lower]
      ? table.extract(upper, (node) => isLower(table.low[node]) || isLower(table.high[node]))
      : [];
    for (const node of moved) {
      const low = table.low[node];
      const high = table.high[node];
      const newLow = this.make(upper, part(low, table.low), part(high, table.low));
      const newHigh = this.make(upper, part(low, table.high), part(high, table.high));
      this.references[low >> 1]--;
      this.references[high >> 1]--;
      table.insert(node, lower, newLow, newHigh);
    }
    // Only nodes of the lower variable can have died: whatever they pointed at, the new nodes point at too.
    for (const node of moved.length ? table.extract(lower, (candidate) => this.references[candidate] === 0) : []) {
      this.references[table.low[node] >> 1]--;
      this.references[table.high[node] >> 1]--;
      table.release(node);
    }
    table.fitTable(upper);
    table.fitTable(lower);
    table.levelOf[(table.variableAt[level] = lower)] = level;
    table.levelOf[(table.variableAt[level + 1] = upper)] = level + 1;
  }

  private make(variable: number, low: Bdd, high: Bdd): Bdd {
    const { live } = this.table;
    const edge = this.table.make(variable, low, high);
    if (this.references.length < this.table.end) this.references = grown(this.references, 2 * this.table.end);
    if (this.table.live > live) {
      this.references[low >> 1]++;
      this.references[high >> 1]++;
    }
    this.references[edge >> 1]++;
    return edge;
  }
}

/** Collects garbage, then sifts the variables, those with the most nodes first. */
export function* siftVariables(table: NodeTable, roots: Iterable<Bdd>): Generator<void, void> {
  const sifter = new Sifter(table, table.collect(roots));
  const { limit } = table;
  table.limit = Infinity;
  const variables = Array.from(table.counts.keys()).filter((variable) => table.counts[variable] > 1);
  for (const variable of variables.sort((a, b) => table.counts[b] - table.counts[a])) {
    sifter.sift(variable);
    yield;
  }
  table.limit = limit;
}
