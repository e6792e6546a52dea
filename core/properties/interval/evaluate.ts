/** Interval logic by its definition. Two intervals that are chopped apart share a tick. */
import type { Run } from '../run';
import { remembering, type Formula } from '../syntax';

/** By first tick: the last ticks, as the bits of a number, of the intervals on which a formula holds. */
type Table = bigint[];

export interface Piece {
  first: number;
  last: number;
  formula: Formula;
}

export class Intervals {
  private readonly ticks: number[];
  private readonly every: Table;

  constructor(private readonly run: Run) {
    this.ticks = [...Array(run.length).keys()];
    this.every = this.ticks.map((first) => (1n << BigInt(run.length)) - (1n << BigInt(first)));
  }

  holds(formula: Formula, first: number, last: number): boolean {
    return ((this.table(formula)[first] >> BigInt(last)) & 1n) === 1n;
  }

  /** The end of the shortest interval from the first tick on which a formula is `verdict`. */
  firstEnd(formula: Formula, verdict: boolean): number | undefined {
    return this.ticks.find((last) => this.holds(formula, 0, last) === verdict);
  }

  /** Where the chops and stars that make a formula `verdict` on an interval cut it. */
  pieces(formula: Formula, first: number, last: number, verdict = true): Piece[] {
    const { op, args, meaning } = formula;
    const [a, b] = args;
    const inner = (part: Formula, own = verdict, from = first, to = last): Piece[] => this.pieces(part, from, to, own);
    // The parts of an operator such as `rises` have no text of their own.
    const piece = (part: Formula, from: number, to: number): Piece[] =>
      (part.op === 'chop' || part.op === 'star') && part.args[0].span !== part.span
        ? inner(part, true, from, to)
        : [{ first: from, last: to, formula: part }];
    const within = this.ticks.slice(first, last + 1);
    if (formula.isState) return [];
    if (meaning) return inner(meaning);
    if (op === 'not') return inner(a, !verdict);
    if (op === 'implies')
      return this.holds(a, first, last) ? ([inner(a, true), inner(b)].find(({ length }) => length) ?? []) : [];
    if (op === 'and' || op === 'or')
      return (
        args
          .map((part) => (this.holds(part, first, last) === verdict ? inner(part) : []))
          .find(({ length }) => length) ?? []
      );
    if (op === (verdict ? 'eventually' : 'always')) {
      const from = within.findLast((tick) => this.holds(a, tick, last) === verdict) ?? first;
      const found = inner(a, verdict, from);
      return found.length ? found : [{ first: from, last, formula: a }];
    }
    if (op === 'chop' && verdict) {
      const cut = within.find((tick) => this.holds(a, first, tick) && this.holds(b, tick, last)) ?? last;
      // Where the rest is anything, as in `initials`, the first part is all that matters.
      const found = b.op === 'number' ? inner(a, true, first, cut) : [];
      return found.length
        ? found
        : [...piece(a, first, cut), ...piece(b, cut, last)].filter((own) => own.formula.op !== 'number');
    }
    const rounds: Piece[] = [];
    for (let from = first; op === 'star' && verdict && from < last;) {
      const cut =
        within.find((tick) => tick > from && this.holds(a, from, tick) && this.holds(formula, tick, last)) ?? last;
      rounds.push(...piece(a, from, cut));
      from = cut;
    }
    return rounds;
  }

  private readonly table = remembering((formula: Formula): Table => {
    const { run, ticks, every } = this;
    const { op, args } = formula;
    if (formula.isState) return every.map((ends, first) => (run.holds(formula, first) ? ends : 0n));
    if (op === 'assign' || op === 'delay') return op === 'assign' ? this.assigned(formula) : this.delayed(formula);
    if (formula.meaning) return this.table(formula.meaning);
    const tables = args.map(this.table);
    const [a, b, c] = tables;
    const joined = (ends: bigint, rest: Table): bigint =>
      [...ends.toString(2)].reverse().reduce((sum, bit, cut) => (bit === '1' ? sum | rest[cut] : sum), 0n);
    const table: Table = Array<bigint>(run.length + 1).fill(0n);
    for (const k of ticks.toReversed()) {
      const point = 1n << BigInt(k);
      table[k] =
        every[k] &
        {
          not: () => ~a[k],
          and: () => tables.reduce((ends, own) => ends & own[k], -1n),
          or: () => tables.reduce((ends, own) => ends | own[k], 0n),
          implies: () => ~a[k] | b[k],
          if: () => (a[k] & b[k]) | (~a[k] & c[k]),
          empty: () => point,
          next: () => a[k + 1] ?? 0n,
          always: () => a[k] & (point | table[k + 1]),
          eventually: () => a[k] | table[k + 1],
          chop: () => joined(a[k], b),
          star: () => point | joined(a[k], table),
        }[op as 'not']();
    }
    return table;
  });

  private assigned({ args: [target, source] }: Formula): Table {
    const { run, ticks, every } = this;
    const endsWith = new Map<bigint, bigint>();
    for (const last of ticks)
      endsWith.set(run.value(target, last), (endsWith.get(run.value(target, last)) ?? 0n) | (1n << BigInt(last)));
    return every.map((ends, first) => ends & (endsWith.get(run.value(source, first)) ?? 0n));
  }

  private delayed({ args: [target, source], value }: Formula): Table {
    const { run, ticks, every } = this;
    const [table, delay] = [[...every], Number(value)];
    let end = run.length;
    for (const first of ticks.toReversed()) {
      if (first + delay < run.length && run.value(target, first + delay) !== run.value(source, first))
        end = first + delay;
      table[first] &= (1n << BigInt(end)) - 1n;
    }
    return table;
  }
}
