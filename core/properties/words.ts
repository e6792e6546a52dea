/** Exact integers as gates: each word is as wide as its range needs, so nothing overflows. */
import { Logic, resize, type Word } from '../import/logic';
import type { Aig } from '../netlist/aig';
import { FALSE, negate, type Literal } from '../netlist/literal';
import { unreadable } from '../source/diagnostic';
import { add, divide, isLess, multiply, subtract } from '../yosys/arithmetic';
import type { Arithmetic, Formula } from './syntax';
import { INTEGERS, MOST_BITS, type Algebra } from './values';

export interface Range {
  low: bigint;
  high: bigint;
}

/** In two's complement if `low` is negative. */
export interface Integer extends Range {
  bits: Word;
}

const lengthOf = (value: bigint): number => (value < 0n ? lengthOf(-value - 1n) : value ? value.toString(2).length : 0);
export const widthOf = ({ low, high }: Range): number => Math.max(lengthOf(low), lengthOf(high)) + Number(low < 0n);
export const rangeOf = (...values: bigint[]): Range => ({
  low: values.reduce((a, b) => (a < b ? a : b)),
  high: values.reduce((a, b) => (a < b ? b : a)),
});
export const bitsOf = ({ bits, low }: Integer, width: number): Word => resize(bits, width, low < 0n);

export function fullRange(width: number, isSigned: boolean): Range {
  const size = 1n << BigInt(width);
  return isSigned ? { low: -size / 2n, high: size / 2n - 1n } : { low: 0n, high: size - 1n };
}

/** Ranges alone, to find how wide a sampled value can grow. */
export const RANGES: Algebra<Range> = {
  number: (value) => rangeOf(value),
  choose: (_condition, a, b) => rangeOf(a.low, a.high, b.low, b.high),
  apply(formula, a, b) {
    const { op, span } = formula;
    const corners = (): bigint[] =>
      [a.low, a.high].flatMap((x) => [b.low, b.high].map((y) => INTEGERS.apply(formula, x, y)));
    if (a.low === a.high && b.low === b.high) return rangeOf(corners()[0]);
    if (op === '^') throw unreadable('a power must be a constant', span);
    if (op === '=' || op === '<') return rangeOf(0n, 1n);
    if (op === 'mod') return rangeOf(0n, b.high > 0n ? b.high - 1n : 0n);
    return op === '/' && b.low !== b.high ? rangeOf(0n, a.low, a.high) : rangeOf(...corners());
  },
};

export class Words implements Algebra<Integer> {
  readonly logic: Logic;

  constructor(private readonly aig: Aig) {
    this.logic = new Logic((kind, fanin) => (kind === 'xor' ? aig.xor(fanin[0], fanin[1]) : aig[`${kind}All`](fanin)));
  }

  number(value: bigint): Integer {
    const range = rangeOf(value);
    return { ...range, bits: Array.from({ length: widthOf(range) }, (_, k) => Number((value >> BigInt(k)) & 1n)) };
  }

  truth({ bits }: Integer): Literal {
    return this.aig.orAll(bits);
  }

  choose(condition: Integer, a: Integer, b: Integer): Integer {
    const range = RANGES.choose(condition, a, b);
    return {
      ...range,
      bits: this.logic.muxWord(this.truth(condition), bitsOf(a, widthOf(range)), bitsOf(b, widthOf(range))),
    };
  }

  equal(a: Integer, b: Integer): Literal {
    const width = Math.max(a.bits.length, b.bits.length) + 1;
    return this.logic.equal(bitsOf(a, width), bitsOf(b, width));
  }

  apply(formula: Formula & { op: Arithmetic }, a: Integer, b: Integer): Integer {
    const range = RANGES.apply(formula, a, b);
    if (widthOf(range) > MOST_BITS) throw unreadable(`this passes the limit of ${MOST_BITS} bits`, formula.span);
    if (range.low === range.high) return this.number(range.low);
    return { ...range, bits: resize(this.computed(formula.op, a, b, widthOf(range)), widthOf(range)) };
  }

  private computed(op: Arithmetic, a: Integer, b: Integer, width: number): Word {
    const { logic } = this;
    if (op === '=') return [this.equal(a, b)];
    if (op === '+') return add(logic, bitsOf(a, width), bitsOf(b, width)).sum;
    if (op === '-') return subtract(logic, bitsOf(a, width), bitsOf(b, width));
    if (op === '*') return multiply(logic, bitsOf(a, width), bitsOf(b, width));
    const wide = Math.max(a.bits.length, b.bits.length, width) + 2;
    const [x, y] = [bitsOf(a, wide), bitsOf(b, wide)];
    if (op === '<') return [isLess(logic, x, y, true)];
    if (op === 'min' || op === 'max')
      return logic.muxWord(isLess(logic, x, y, true), op === 'min' ? x : y, op === 'min' ? y : x);
    if (b.low === b.high && b.low > 0n && !(b.low & (b.low - 1n)))
      return op === 'mod' ? x : resize(x.slice(lengthOf(b.low) - 1), width, true);
    // The divider rounds towards 0.
    const { quotient, remainder } = divide(logic, x, y, true);
    const isBelow = remainder[wide - 1];
    const result = add(
      logic,
      op === '/' ? quotient : remainder,
      y.map((bit) => (op === '/' ? isBelow : logic.and([isBelow, bit]))),
    ).sum;
    return logic.muxWord(logic.and([negate(y[wide - 1]), logic.or(y)]), result, resize([FALSE], wide));
  }
}
