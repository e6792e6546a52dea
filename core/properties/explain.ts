/** What a run shows of a property. */
import type { Span } from '../source/source-file';
import { Intervals, type Piece } from './interval/evaluate';
import { evaluator, settledIn } from './linear/evaluate';
import type { Run } from './run';
import type { Formula, Property, PropertyFile } from './syntax';
import { breachOf } from './timing/matching';

/** Ticks of a run, with a few words. */
export interface Band {
  first: number;
  last: number;
  label: string;
}

export interface Finding {
  /** By which it is settled. Absent if that takes an endless run. */
  tick?: number;
  /** What is broken, and where that is written. */
  text?: string;
  span: Span;
  bands: Band[];
}

export const textAt = ({ source }: PropertyFile, { start, end }: Span): string =>
  source.text
    .slice(start, end)
    .replace(/%.*/g, '')
    .replace(/\s+/g, ' ')
    .replace(/^(.{70}).+/, '$1…');

export const bandsOf = (file: PropertyFile, pieces: Piece[]): Band[] =>
  pieces.map(({ first, last, formula }) => ({ first, last, label: textAt(file, formula.span) }));

/** Goes down to the part that fails, and to the tick that asks for it. */
function culpritOf(formula: Formula, run: Run): { part: Formula; tick: number } {
  const holds = evaluator(run);
  for (let [part, tick] = [formula, 0]; ;) {
    const { op, args, meaning, name } = part;
    const [a, b] = args;
    if (op === 'always') while (holds(a, tick, true)) tick = run.after(tick);
    if (op === 'let') return { part: a, tick };
    if (op === 'next') tick = run.after(tick);
    const inner = {
      always: a,
      next: a,
      implies: b,
      and: op === 'and' && args.find((own) => !holds(own, tick, true)),
      derived: name === 'diagram' && meaning,
    }[op as 'always'];
    if (!inner || part.isState) return { part, tick };
    part = inner;
  }
}

/** Nothing unless the run breaks an assertion or an assumption, or reaches a cover. Its text numbers the ticks from `offset` on. */
export function findingOf(
  file: PropertyFile,
  { role, formula, isInterval, diagram, span }: Property,
  run: Run,
  offset = 0,
): Finding | undefined {
  const verdict = role === 'cover';
  if (isInterval) {
    const intervals = new Intervals(run);
    const tick = intervals.firstEnd(formula, verdict);
    return tick === undefined
      ? undefined
      : { tick, span, bands: bandsOf(file, intervals.pieces(formula, 0, tick, verdict)) };
  }
  if (evaluator(run)(formula, 0, !verdict) !== verdict) return undefined;
  const tick = settledIn(formula, run, verdict);
  if (verdict) return { tick, span, bands: [] };
  const shown = tick === undefined ? run : run.upTo(tick + 1);
  const breach = diagram && breachOf(diagram, shown);
  if (breach) {
    const events = [['activation', breach.activation] as const, ...breach.matched].filter(
      ([, at]) => at < shown.length,
    );
    const bands = [...new Set(events.map(([, at]) => at))].map((at) => ({
      first: at,
      last: at,
      label: events.flatMap(([name, own]) => (own === at ? name : [])).join(' '),
    }));
    return {
      tick,
      text: `activated in tick ${offset + breach.activation + 1}, ${breach.text}`,
      span: breach.span,
      bands,
    };
  }
  const { part, tick: first } = culpritOf(formula, shown);
  const label = textAt(file, part.span);
  // An observer's output or a justice property has no formula to quote.
  if (!label) return { tick, span, bands: [] };
  return {
    tick,
    text: `'${label}' does not hold ${part.isState ? 'in' : 'from'} tick ${offset + first + 1}`,
    span: part.span,
    bands: [{ first, last: tick ?? first, label }],
  };
}
