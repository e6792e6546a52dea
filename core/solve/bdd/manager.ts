import { NodeTable, type Bdd } from './node-table';
import { siftVariables } from './sifting';

const CACHE_BITS = 18;
/** In place of a cube in the cache's third key. */
const AND = -1;

/** Operations on BDDs with complement edges. They recurse no deeper than there are variables. */
export class BddManager extends NodeTable {
  /** Three keys and a result to an entry. */
  private readonly cache = new Int32Array(4 << CACHE_BITS);

  literal(variable: number, isNegated = false): Bdd {
    return this.make(variable, 0, 1) ^ Number(isNegated);
  }

  and(a: Bdd, b: Bdd): Bdd {
    if (a > b) return this.and(b, a);
    if (a === 0 || a === (b ^ 1)) return 0;
    if (a === 1 || a === b) return b;
    const entry = entryOf(a, b, AND);
    if (this.cache[entry] === a && this.cache[entry + 1] === b && this.cache[entry + 2] === AND)
      return this.cache[entry + 3];
    const top = this.topOf(a, b);
    const low = this.and(this.whenLow(a, top), this.whenLow(b, top));
    return this.remember(entry, a, b, AND, this.make(top, low, this.and(this.whenHigh(a, top), this.whenHigh(b, top))));
  }

  or(a: Bdd, b: Bdd): Bdd {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  choose(condition: Bdd, ifTrue: Bdd, ifFalse: Bdd): Bdd {
    return this.or(this.and(condition, ifTrue), this.and(condition ^ 1, ifFalse));
  }

  /** `a and b`, with the variables of a positive cube quantified away. */
  andExists(a: Bdd, b: Bdd, cube: Bdd): Bdd {
    if (a > b) return this.andExists(b, a, cube);
    if (a === 0 || a === (b ^ 1)) return 0;
    if (b === 1) return 1;
    const top = this.topOf(a, b);
    while (this.levelOf[this.variable[cube >> 1]] < this.levelOf[top]) cube = this.high[cube >> 1];
    if (cube === 1) return this.and(a, b);
    const entry = entryOf(a, b, cube);
    if (this.cache[entry] === a && this.cache[entry + 1] === b && this.cache[entry + 2] === cube)
      return this.cache[entry + 3];
    const isQuantified = this.variable[cube >> 1] === top;
    const low = this.andExists(this.whenLow(a, top), this.whenLow(b, top), cube);
    if (isQuantified && low === 1) return this.remember(entry, a, b, cube, 1);
    const high = this.andExists(this.whenHigh(a, top), this.whenHigh(b, top), cube);
    return this.remember(entry, a, b, cube, isQuantified ? this.or(low, high) : this.make(top, low, high));
  }

  /** Rebuilds a function bottom up, by a rule for each node, into anything that has 0 for false and a complement bit. */
  fold(root: Bdd, combine: (variable: number, low: number, high: number) => number): number {
    const results = new Map([[0, 0]]);
    const visit = (edge: Bdd): number => {
      const node = edge >> 1;
      let result = results.get(node);
      if (result === undefined)
        results.set(node, (result = combine(this.variable[node], visit(this.low[node]), visit(this.high[node]))));
      return result ^ (edge & 1);
    };
    return visit(root);
  }

  rename(root: Bdd, renamed: (variable: number) => number): Bdd {
    return this.fold(root, (old, low, high) => {
      const variable = renamed(old);
      const isOnTop = this.levelOf[variable] < this.levelOf[this.topOf(low, high)];
      return isOnTop ? this.make(variable, low, high) : this.choose(this.literal(variable), high, low);
    });
  }

  /** The function's variables, and its number of nodes. */
  measure(root: Bdd): { support: Set<number>; size: number } {
    const found = { support: new Set<number>(), size: 0 };
    this.fold(root, (variable) => (found.support.add(variable), found.size++, 0));
    return found;
  }

  /** By variable, an assignment that satisfies a function other than false, with 0 wherever it can. */
  satisfy(root: Bdd): Uint8Array {
    const values = new Uint8Array(this.variables);
    for (let edge = root; edge > 1;) {
      const top = this.variable[edge >> 1];
      values[top] = Number(this.whenLow(edge, top) === 0);
      edge = values[top] ? this.whenHigh(edge, top) : this.whenLow(edge, top);
    }
    return values;
  }

  override collect(roots: Iterable<Bdd>): Int32Array {
    this.cache.fill(0);
    return super.collect(roots);
  }

  reorder(roots: Iterable<Bdd>): Generator<void, void> {
    return siftVariables(this, roots);
  }

  private topOf(a: Bdd, b: Bdd): number {
    const first = this.variable[a >> 1];
    const second = this.variable[b >> 1];
    return this.levelOf[first] < this.levelOf[second] ? first : second;
  }

  private whenLow(edge: Bdd, variable: number): Bdd {
    return this.variable[edge >> 1] === variable ? this.low[edge >> 1] ^ (edge & 1) : edge;
  }

  private whenHigh(edge: Bdd, variable: number): Bdd {
    return this.variable[edge >> 1] === variable ? this.high[edge >> 1] ^ (edge & 1) : edge;
  }

  private remember(entry: number, a: Bdd, b: Bdd, third: number, result: Bdd): Bdd {
    const { cache } = this;
    cache[entry] = a;
    cache[entry + 1] = b;
    cache[entry + 2] = third;
    return (cache[entry + 3] = result);
  }
}

function entryOf(a: Bdd, b: Bdd, third: number): number {
  return (
    ((Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(third, 0xc2b2ae35)) >>> (32 - CACHE_BITS)) << 2
  );
}
