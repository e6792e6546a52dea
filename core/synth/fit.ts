/** Finds a small function of given signals that is 1 on some patterns and 0 on others. */
import { FALSE, literalOf, negate, TRUE, type Literal } from '../netlist/literal';
import { gate, inverse, type Expression } from './expression';

/** The signature of divisor k is at `offsets[k]` in `values`, inverted where `flips[k]` is -1. It is node k + 1 of a result. */
export interface Divisors {
  values: Int32Array;
  offsets: Int32Array;
  flips: Int32Array;
}

/** A product that is 0 on all of one side, and how many patterns of the other it covers. */
interface Term {
  cube: Literal[];
  covered: number;
}

const MOST_PAIRED = 48;
const MOST_JOINED = 24;
const MOST_XORED = 400;

export function ones(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Some patterns: the words that have any, and those bits. */
class Patterns {
  readonly at: Int32Array;
  readonly bits: Int32Array;
  readonly size: number;

  constructor(at: number[], bits: number[]) {
    this.at = Int32Array.from(at.filter((_, k) => bits[k]));
    this.bits = Int32Array.from(bits.filter(Boolean));
    this.size = this.bits.reduce((sum, word) => sum + ones(word), 0);
  }
}

class Fitter {
  private readonly values: Int32Array;
  /** By literal. */
  private readonly offsets: Int32Array;
  private readonly flips: Int32Array;

  constructor(
    { values, offsets, flips }: Divisors,
    private readonly xorCost: number,
  ) {
    this.values = values;
    this.offsets = new Int32Array(2 * offsets.length + 2);
    this.flips = new Int32Array(this.offsets.length);
    for (let literal = 2; literal < this.offsets.length; literal++) {
      this.offsets[literal] = offsets[(literal >> 1) - 1];
      this.flips[literal] = flips[(literal >> 1) - 1] ^ -(literal & 1);
    }
  }

  /** With at most `most` two-input gates. Peels off the best product of either side, until the rest is simple. */
  fit(on: Patterns, off: Patterns, most: number): Expression | undefined {
    if (!on.size || !off.size) return on.size ? TRUE : FALSE;
    const sides = [
      [on, off],
      [off, on],
    ];
    const onSide = (side: number, expression: Expression): Expression => (side ? inverse(expression) : expression);
    const terms = sides.map(([own, other]) => this.singles(own, other));
    for (const side of [0, 1])
      if (terms[side][0]?.covered === sides[side][0].size) return onSide(side, terms[side][0].cube[0]);
    if (most < 1) return undefined;
    const joined = (budget: number): Expression | undefined => {
      const found = sides.map(([own], side) => this.joined(own, terms[side], budget));
      const side = Number(!found[0] || (found[1] !== undefined && found[1].flat().length < found[0].flat().length));
      return (
        found[side] &&
        onSide(
          side,
          gate(
            'or',
            found[side].map((cube) => gate('and', cube)),
          ),
        )
      );
    };
    const simple = joined(1) ?? (most >= this.xorCost && this.xorCost < 2 ? this.xor(on, off) : undefined);
    if (simple !== undefined || most < 2) return simple;
    sides.forEach(([own, other], side) => (terms[side] = this.withProducts(own, other, terms[side], most)));
    const double =
      joined(Math.min(most, 3)) ?? (most >= this.xorCost && this.xorCost >= 2 ? this.xor(on, off) : undefined);
    const worth = (side: number): number =>
      (terms[side][0]?.covered ?? 0) / (terms[side][0]?.cube.length ?? 1) / sides[side][0].size;
    const side = Number(worth(1) > worth(0));
    const [best] = terms[side] as (Term | undefined)[];
    const limit =
      double === undefined
        ? most
        : typeof double === 'number' || double.kind === 'xor'
          ? 0
          : double.operands.flatMap((part) => (typeof part === 'number' ? part : part.operands)).length - 2;
    if (!best || best.cube.length - Number(best.covered === sides[side][0].size) > limit) return double;
    const rest = this.fit(this.kept(sides[side][0], best.cube, false), sides[side][1], limit - best.cube.length);
    return rest === undefined ? double : onSide(side, gate('or', [gate('and', best.cube), rest]));
  }

  private wordOf(cube: Literal[], at: number): number {
    let word = -1;
    for (let k = 0; k < cube.length; k++) word &= this.values[this.offsets[cube[k]] + at] ^ this.flips[cube[k]];
    return word;
  }

  private kept({ at, bits }: Patterns, cube: Literal[], isInside: boolean): Patterns {
    return new Patterns(
      [...at],
      Array.from(bits, (word, k) => word & (this.wordOf(cube, at[k]) ^ (isInside ? 0 : -1))),
    );
  }

  private count({ at, bits }: Patterns, a: Literal, b = a): number {
    const { values, offsets, flips } = this;
    let sum = 0;
    for (let k = 0; k < at.length; k++)
      sum += ones(bits[k] & (values[offsets[a] + at[k]] ^ flips[a]) & (values[offsets[b] + at[k]] ^ flips[b]));
    return sum;
  }

  private misses({ at, bits }: Patterns, a: Literal, b = a): boolean {
    const { values, offsets, flips } = this;
    for (let k = 0; k < at.length; k++)
      if (bits[k] & (values[offsets[a] + at[k]] ^ flips[a]) & (values[offsets[b] + at[k]] ^ flips[b])) return false;
    return true;
  }

  private singles(own: Patterns, other: Patterns): Term[] {
    const terms: Term[] = [];
    for (let literal = 2; literal < this.offsets.length; literal++) {
      const covered = this.misses(other, literal) ? this.count(own, literal) : 0;
      if (covered) terms.push({ cube: [literal], covered });
    }
    return terms.sort((a, b) => b.covered - a.covered);
  }

  /** The literals that keep much of one side and little of the other, the best first, by the gain that FOIL uses. */
  private promising(own: Patterns, other: Patterns): Literal[] {
    const scored: [Literal, number][] = [];
    const before = Math.log(own.size / (own.size + other.size));
    for (let positive = 2; positive < this.offsets.length; positive += 2) {
      const [kept, wrong] = [this.count(own, positive), this.count(other, positive)];
      if (kept && wrong < other.size) scored.push([positive, kept * (Math.log(kept / (kept + wrong)) - before)]);
      if (kept < own.size && wrong)
        scored.push([
          negate(positive),
          (own.size - kept) * (Math.log((own.size - kept) / (own.size + other.size - kept - wrong)) - before),
        ]);
    }
    return scored.sort((a, b) => b[1] - a[1]).map(([literal]) => literal);
  }

  /** Adds products of two literals, and one longer one. The best for its size comes first. */
  private withProducts(own: Patterns, other: Patterns, singles: Term[], most: number): Term[] {
    const terms = singles.slice(0, MOST_JOINED);
    const alone = new Set(singles.map(({ cube }) => cube[0]));
    const literals = this.promising(own, other).filter((literal) => !alone.has(literal));
    for (let first = 0; first < Math.min(literals.length, MOST_PAIRED); first++) {
      const end = Math.min(literals.length, first < 4 ? Infinity : 4 * MOST_PAIRED);
      for (let second = first + 1; second < end; second++) {
        const covered = this.misses(other, literals[first], literals[second])
          ? this.count(own, literals[first], literals[second])
          : 0;
        if (covered) terms.push({ cube: [literals[first], literals[second]], covered });
      }
    }
    const cube = most > 2 ? literals.slice(0, 1) : [];
    while (cube.length && cube.length <= most + 1) {
      const [inside, wrong] = [this.kept(own, cube, true), this.kept(other, cube, true)];
      if (!wrong.size) {
        for (let k = cube.length - 2; k >= 0; k--)
          if (!this.kept(other, cube.toSpliced(k, 1), true).size) cube.splice(k, 1);
        terms.push({ cube, covered: this.kept(own, cube, true).size });
      }
      const [next] = wrong.size ? this.promising(inside, wrong) : [];
      if (next === undefined) break;
      cube.push(next);
    }
    const byWorth = terms.sort((a, b) => b.covered / b.cube.length - a.covered / a.cube.length);
    return [
      ...byWorth.filter(({ cube: { length } }) => length > 1).slice(0, MOST_JOINED),
      ...singles.slice(0, MOST_JOINED),
    ].sort((a, b) => b.covered / b.cube.length - a.covered / a.cube.length);
  }

  /** The smallest two terms that cover a side between them. */
  private joined(own: Patterns, terms: Term[], most: number): Literal[][] | undefined {
    let best: Literal[][] | undefined;
    for (let first = 0; first < Math.min(terms.length, 2 * MOST_JOINED); first++) {
      for (let second = first + 1; second < Math.min(terms.length, 8 * MOST_JOINED); second++) {
        const [a, b] = [terms[first], terms[second]];
        if (a.covered + b.covered < own.size || a.cube.length + b.cube.length - 1 > most) continue;
        if (own.bits.some((word, k) => word & ~this.wordOf(a.cube, own.at[k]) & ~this.wordOf(b.cube, own.at[k])))
          continue;
        best = [a.cube, b.cube];
        most = a.cube.length + b.cube.length - 2;
      }
    }
    return best;
  }

  /** Two divisors whose XOR fits, found by a hash of each on the patterns that matter. */
  private xor(on: Patterns, off: Patterns): Expression | undefined {
    const hashOf = (literal: Literal, isTarget: boolean): number =>
      [on, off].reduce(
        (hash, { at, bits }, side) =>
          bits.reduce(
            (own, word, k) =>
              Math.imul(own ^ (own >>> 15), 0x2c1b3c6d) +
              (word & (this.wordOf([literal], at[k]) ^ (isTarget && !side ? -1 : 0))),
            hash,
          ),
        1,
      );
    const end = Math.min(this.offsets.length, 2 * MOST_XORED);
    const byHash = new Map<number, Literal>();
    for (let literal = 2; literal < end; literal += 2) byHash.set(hashOf(literal, false), literal);
    for (let a = 2; a < end; a++) {
      const b = byHash.get(hashOf(a, true));
      const fits =
        b !== undefined &&
        this.misses(on, a, b) &&
        this.misses(on, negate(a), negate(b)) &&
        this.misses(off, a, negate(b)) &&
        this.misses(off, negate(a), b);
      if (fits) return gate('xor', [a, b]);
    }
    return undefined;
  }
}

/** `most` bounds the two-input gates, of which an XOR counts as `xorCost`. The signatures must not overlap. */
export function fit(
  on: Int32Array,
  off: Int32Array,
  divisors: Divisors,
  most: number,
  xorCost = 3,
): Expression | undefined {
  const patterns = (words: Int32Array): Patterns => new Patterns([...words.keys()], [...words]);
  return new Fitter(divisors, xorCost).fit(patterns(on), patterns(off), most);
}

/** The literal that stands for divisor k in a result. */
export const divisorLiteral = (k: number): Literal => literalOf(k + 1);
