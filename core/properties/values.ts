/** What a formula of one tick computes, over integers, words of gates or terms of a solver. */
import { unreadable } from '../source/diagnostic';
import type { Arithmetic, Formula } from './syntax';

export interface Algebra<Value> {
  number(value: bigint): Value;
  apply(formula: Formula & { op: Arithmetic }, a: Value, b: Value): Value;
  choose(condition: Value, then: Value, otherwise: Value): Value;
}

export const MOST_BITS = 1024;

/** One step: `of` gives the operands' values, and `leaf` those of names, parameters, locals and `prev`. */
export function valueOf<Value>(
  formula: Formula,
  algebra: Algebra<Value>,
  of: (part: Formula) => Value,
  leaf: (part: Formula) => Value,
): Value {
  const { op, args } = formula;
  const [no, yes] = [algebra.number(0n), algebra.number(1n)];
  switch (op) {
    case 'number':
      return algebra.number(formula.value ?? 0n);
    case 'name':
    case 'parameter':
    case 'local':
    case 'prev':
      return leaf(formula);
    case 'not':
      return algebra.choose(of(args[0]), no, yes);
    case 'and':
      return args.reduceRight((rest, part) => algebra.choose(of(part), rest, no), yes);
    case 'or':
      return args.reduceRight((rest, part) => algebra.choose(of(part), yes, rest), no);
    case 'implies':
      return algebra.choose(of(args[0]), algebra.choose(of(args[1]), yes, no), yes);
    case 'if':
      return algebra.choose(of(args[0]), of(args[1]), of(args[2]));
    default:
      return algebra.apply(formula as Formula & { op: Arithmetic }, of(args[0]), of(args[1]));
  }
}

/** Division rounds down. By 0 or less, it and `mod` give 0. */
export const INTEGERS: Algebra<bigint> = {
  number: (value) => value,
  choose: (condition, then, otherwise) => (condition ? then : otherwise),
  apply({ op, span }, a, b) {
    const rest = (): bigint => (b > 0n ? ((a % b) + b) % b : 0n);
    if (op === '^' && (b < 0n || b * BigInt(a.toString(2).length - 1) > MOST_BITS))
      throw unreadable(`this power is negative, or passes the limit of ${MOST_BITS} bits`, span);
    return {
      '+': () => a + b,
      '-': () => a - b,
      '*': () => a * b,
      '/': () => (b > 0n ? (a - rest()) / b : 0n),
      mod: rest,
      '^': () => a ** b,
      '=': () => BigInt(a === b),
      '<': () => BigInt(a < b),
      min: () => (a < b ? a : b),
      max: () => (a < b ? b : a),
    }[op]();
  },
};

export type Parameters = ReadonlyMap<string, bigint>;

export function constantOf(formula: Formula, parameters: Parameters = new Map()): bigint {
  const known = new Map<Formula, bigint>();
  const leaf = ({ op, name = '', span }: Formula): bigint => {
    const value = op === 'parameter' ? parameters.get(name) : undefined;
    if (value === undefined) throw unreadable('this must be a constant', span);
    return value;
  };
  const of = (part: Formula): bigint => {
    const value = known.get(part) ?? (part.isState ? valueOf(part, INTEGERS, of, leaf) : leaf(part));
    known.set(part, value);
    return value;
  };
  return of(formula);
}
