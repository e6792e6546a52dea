import { grown } from '../arrays';

/** A node and a complement bit, as for literals. Node 0 is the constant, so 0 is false and 1 is true. */
export type Bdd = number;

/** Thrown when the table is full. Nothing is damaged: collect, reorder or allow more, and try again. */
export class OutOfNodes extends Error {}

const NONE = 0;
const FREE = -1;

/** BDD nodes in typed arrays, with a hash table for each variable. A low edge is never complemented. */
export class NodeTable {
  variable = new Int32Array(1024);
  low = new Int32Array(1024);
  high = new Int32Array(1024);
  /** The next node of the same bucket, or of the free list. */
  link = new Int32Array(1024);
  /** By variable, and its inverse. The constant has the last variable, which stays at the bottom. */
  readonly levelOf: Int32Array;
  readonly variableAt: Int32Array;
  readonly buckets: Int32Array[];
  readonly counts: Int32Array;
  live = 0;
  limit = Infinity;
  end = 1;
  private free = NONE;

  constructor(readonly variables: number) {
    this.levelOf = new Int32Array(variables + 1).map((_, k) => k);
    this.variableAt = this.levelOf.slice();
    this.buckets = Array.from({ length: variables }, () => new Int32Array(8));
    this.counts = new Int32Array(variables);
    this.variable[0] = variables;
  }

  /** The function `variable ? high : low`. */
  make(variable: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    const complement = low & 1;
    low ^= complement;
    high ^= complement;
    const bucket = this.buckets[variable];
    for (let node = bucket[slotOf(low, high, bucket)]; node !== NONE; node = this.link[node]) {
      if (this.low[node] === low && this.high[node] === high) return (node << 1) | complement;
    }
    if (this.live >= this.limit) throw new OutOfNodes();
    const node = this.free === NONE ? this.extend() : this.free;
    if (node === this.free) this.free = this.link[node];
    this.live++;
    this.insert(node, variable, low, high);
    return (node << 1) | complement;
  }

  insert(node: number, variable: number, low: Bdd, high: Bdd): void {
    if (this.counts[variable] >= this.buckets[variable].length) this.rehash(variable, 4 * this.counts[variable]);
    const bucket = this.buckets[variable];
    const slot = slotOf(low, high, bucket);
    this.variable[node] = variable;
    this.low[node] = low;
    this.high[node] = high;
    this.link[node] = bucket[slot];
    bucket[slot] = node;
    this.counts[variable]++;
  }

  /** Takes the nodes of a variable that pass the test out of its table, and returns them. */
  extract(variable: number, test: (node: number) => boolean): number[] {
    const bucket = this.buckets[variable];
    const { link } = this;
    const taken: number[] = [];
    for (let slot = 0; slot < bucket.length; slot++) {
      let previous = NONE;
      for (let node = bucket[slot]; node !== NONE; node = link[node]) {
        if (!test(node)) previous = node;
        else if ((taken.push(node), previous === NONE)) bucket[slot] = link[node];
        else link[previous] = link[node];
      }
    }
    this.counts[variable] -= taken.length;
    return taken;
  }

  /** For a node that has been extracted. */
  release(node: number): void {
    this.variable[node] = FREE;
    this.link[node] = this.free;
    this.free = node;
    this.live--;
  }

  /** Frees all that the roots do not reach. Returns how many roots and nodes point at each node. */
  collect(roots: Iterable<Bdd>): Int32Array {
    const references = new Int32Array(this.end);
    const pending = Array.from(roots, (root) => root >> 1);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (references[node]++ === 0 && node !== 0) pending.push(this.low[node] >> 1, this.high[node] >> 1);
    }
    for (let variable = 0; variable < this.variables; variable++) {
      for (const node of this.extract(variable, (candidate) => references[candidate] === 0)) this.release(node);
      this.fitTable(variable);
    }
    return references;
  }

  /** Shrinks a table that has emptied, since swapping levels walks all its buckets. */
  fitTable(variable: number): void {
    if (this.buckets[variable].length > 8 * this.counts[variable] + 8) this.rehash(variable, 2 * this.counts[variable]);
  }

  private rehash(variable: number, size: number): void {
    const nodes = this.extract(variable, () => true);
    this.buckets[variable] = new Int32Array(2 ** (32 - Math.clz32(Math.max(size, 8) - 1)));
    for (const node of nodes) this.insert(node, variable, this.low[node], this.high[node]);
  }

  private extend(): number {
    if (this.end === this.low.length) {
      for (const field of ['variable', 'low', 'high', 'link'] as const) this[field] = grown(this[field], 2 * this.end);
    }
    return this.end++;
  }
}

function slotOf(low: Bdd, high: Bdd, bucket: Int32Array): number {
  const hash = Math.imul(low, 0x9e3779b1) ^ Math.imul(high, 0x85ebca6b);
  return (hash ^ (hash >>> 15)) & (bucket.length - 1);
}
