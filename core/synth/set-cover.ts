import { RandomBits } from '../verify/word-simulator';

const STEPS = 3000;
const NOISE = 16;

/**
 * Weighted set cover by local search with row weighting (Gao and others): drops columns until the choice is cheap
 * enough, adds the best for a row that is left open, and makes open rows count for more.
 */
export class SetCover {
  private readonly rows: number[][] = [];
  private readonly weights: number[] = [];
  /** By row: how many chosen columns it has. */
  private readonly covers: number[] = [];
  private readonly rowsOf: number[][];
  /** By column: the weight that adding it would cover, or that dropping it would leave open. */
  private readonly scores: Float64Array;
  private readonly changed: Float64Array;
  private readonly chosen = new Set<number>();
  private readonly open = new Set<number>();
  private readonly random = new RandomBits();
  private cost = 0;
  private step = 0;

  constructor(private readonly costs: number[]) {
    this.rowsOf = costs.map(() => []);
    this.scores = new Float64Array(costs.length);
    this.changed = new Float64Array(costs.length).fill(-Infinity);
  }

  /** One of these columns is needed. */
  add(columns: number[]): void {
    const row = this.rows.push(columns) - 1;
    const covering = columns.filter((column) => this.chosen.has(column));
    this.weights.push(1);
    this.covers.push(covering.length);
    for (const column of columns) this.rowsOf[column].push(row);
    if (!covering.length) this.open.add(row);
    for (const column of covering.length ? (covering.length > 1 ? [] : covering) : columns) this.scores[column]++;
  }

  /** A cover that costs less than `bound`, if the search finds one. */
  cheaperThan(bound: number): number[] | undefined {
    const { costs, scores, changed, chosen, open } = this;
    const worth = (column: number): number => scores[column] / (costs[column] + 1e-3);
    for (const end = this.step + STEPS; bound > 0 && this.step < end; this.step++) {
      while (this.cost >= bound) {
        const paid = [...chosen].filter((column) => costs[column] > 0);
        const settled = paid.filter((column) => changed[column] < this.step - 1);
        this.toggle(
          (settled.length ? settled : paid).reduce((least, column) => (worth(column) < worth(least) ? column : least)),
        );
      }
      if (!open.size) return [...chosen];
      const row = [...open][this.below(open.size)];
      const affordable = this.rows[row].filter((column) => costs[column] < bound);
      if (!affordable.length) return undefined;
      const rested = affordable.filter((column) => changed[column] < this.step - 2);
      const best = (rested.length ? rested : affordable).reduce((most, column) =>
        worth(column) > worth(most) ? column : most,
      );
      // Without a little chance, the search can go round in a circle.
      this.toggle(this.below(NOISE) ? best : affordable[this.below(affordable.length)]);
      for (const left of open) {
        this.weights[left]++;
        for (const column of this.rows[left]) scores[column]++;
      }
    }
    return undefined;
  }

  private below(end: number): number {
    return (this.random.word() >>> 0) % end;
  }

  private toggle(column: number): void {
    const { scores, covers, chosen } = this;
    const sign = chosen.delete(column) ? -1 : 1;
    for (const row of this.rowsOf[column]) {
      const others = sign > 0 ? covers[row] : covers[row] - 1;
      const change = -sign * this.weights[row];
      covers[row] += sign;
      if (others === 0) {
        for (const other of this.rows[row]) if (other !== column) scores[other] += change;
        this.open[sign > 0 ? 'delete' : 'add'](row);
      } else if (others === 1) {
        for (const other of chosen) if (sortedHas(this.rows[row], other)) scores[other] += change;
      }
    }
    if (sign > 0) chosen.add(column);
    this.cost += sign * this.costs[column];
    this.changed[column] = this.step;
  }
}

function sortedHas(sorted: number[], wanted: number): boolean {
  let [low, high] = [0, sorted.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= wanted) low = middle;
    else high = middle;
  }
  return sorted[low] === wanted;
}
