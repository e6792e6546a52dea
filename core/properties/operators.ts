/** The operators that are written as calls, in terms of the primitive ones. Those of interval logic are Moszkowski's. */
import type { Span } from '../source/source-file';
import { all, make, not, number, type Formula } from './syntax';

export interface Call {
  /** The least and the most arguments. */
  arity: [number, number];
  isInterval?: boolean;
  /** `count` gives a constant argument as a number of ticks or rounds. */
  build(args: Formula[], span: Span, count: (argument?: Formula) => number): Formula;
}

export const derived = (name: string, span: Span, args: Formula[], meaning: Formula): Formula =>
  make('derived', span, args, { name, meaning });

export function after(ticks: number, formula: Formula, span = formula.span): Formula {
  for (let k = 0; k < ticks; k++) formula = make('next', span, [formula]);
  return formula;
}

export const implies = (span: Span, ...args: Formula[]): Formula => make('implies', span, args);
export const differ = (span: Span, a: Formula, b: Formula): Formula => make('if', span, [a, not(b), not(not(b))]);
export const lengthIs = (ticks: number, span: Span): Formula => after(ticks, make('empty', span));

const chop = (span: Span, ...parts: Formula[]): Formula =>
  parts.reduceRight((rest, part) => make('chop', span, [part, rest]));
const always = (formula: Formula): Formula => make('always', formula.span, [formula]);
const atLeast = (ticks: number, span: Span): Formula => after(ticks, number(1, span));
const fin = (span: Span, formula: Formula): Formula => always(implies(span, make('empty', span), formula));
const initials = (span: Span, formula: Formula): Formula => not(chop(span, not(formula), number(1, span)));
const stable = (span: Span, values: Formula[]): Formula =>
  all(
    span,
    values.map((value) => make('delay', span, [value, value], { value: 1n })),
  );
const prev = (value: Formula, span: Span): Formula => make('prev', span, [value]);

export const whileLoop = (span: Span, condition: Formula, body: Formula): Formula =>
  derived(
    'while',
    span,
    [condition, body],
    all(span, [make('star', span, [all(span, [condition, body])]), fin(span, not(condition))]),
  );

/** A bit at one level after another, each for at least so many ticks after its first. */
const levels = (pattern: number[]): Call => ({
  arity: [1, 1 + pattern.length],
  isInterval: true,
  build([bit, ...widths], span, count) {
    const steady = pattern.map((level, k) =>
      all(span, [always(level ? bit : not(bit)), atLeast(count(widths[k]), span)]),
    );
    return chop(span, ...steady.flatMap((part, k) => (k ? [lengthIs(1, span), part] : [part])));
  },
});

const state = (arity: number, build: Call['build']): Call => ({ arity: [arity, arity], build });
const interval = (least: number, most: number, build: Call['build']): Call => ({
  arity: [least, most],
  isInterval: true,
  build,
});
/** Tempura knows these by name. */
const named = (name: string, meaning: (span: Span, formula: Formula) => Formula): Call =>
  interval(1, 1, (args, span) => derived(name, span, args, meaning(span, args[0])));

export const CALLS = new Map<string, Call>(
  Object.entries({
    prev: state(1, ([value], span) => prev(value, span)),
    rose: state(1, ([bit], span) => all(span, [bit, not(prev(bit, span))])),
    fell: state(1, ([bit], span) => all(span, [not(bit), prev(bit, span)])),
    min: state(2, (args, span) => make('min', span, args)),
    max: state(2, (args, span) => make('max', span, args)),
    bit: state(2, ([word, index], span) =>
      make('mod', span, [make('/', span, [word, make('^', span, [number(2, span), index])]), number(2, span)]),
    ),
    len: interval(1, 1, ([ticks], span, count) => lengthIs(count(ticks), span)),
    minlen: interval(1, 1, ([ticks], span, count) => atLeast(count(ticks), span)),
    star: interval(1, 1, (args, span) => make('star', span, args)),
    repeat: interval(2, 2, ([rounds, body], span, count) =>
      count(rounds) ? chop(span, ...Array<Formula>(count(rounds)).fill(body)) : make('empty', span),
    ),
    fin: named('fin', fin),
    keep: named('keep', (span, formula) => always(implies(span, not(make('empty', span)), formula))),
    halt: named('halt', (span, formula) => always(not(differ(span, make('empty', span), formula)))),
    initials: interval(1, 1, ([formula], span) => initials(span, formula)),
    everywhere: named('everywhere', (span, formula) => always(initials(span, formula))),
    somewhere: interval(1, 1, ([formula], span) => chop(span, number(1, span), formula, number(1, span))),
    stable: interval(1, Infinity, (values, span) => stable(span, values)),
    blk: interval(2, Infinity, ([clock, ...held], span) =>
      initials(span, implies(span, stable(span, [clock]), stable(span, held))),
    ),
    del: interval(2, 3, ([source, target, ticks], span, count) =>
      make('delay', span, [target, source], { value: BigInt(ticks ? count(ticks) : 1) }),
    ),
    rises: levels([0, 1]),
    falls: levels([1, 0]),
    pulse: levels([0, 1, 0]),
  }),
);
