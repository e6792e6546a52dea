/** A `.props` file, with its definitions expanded. One tree serves numbers, conditions and both temporal logics. */
import type { SourceFile, Span } from '../source/source-file';

/** On exact integers. A condition is 0 or 1, and as a condition any number but 0 is true. */
export type Arithmetic = '+' | '-' | '*' | '/' | 'mod' | '^' | '=' | '<' | 'min' | 'max';
export type Connective = 'not' | 'and' | 'or' | 'implies' | 'if';
export type Leaf = 'number' | 'name' | 'parameter' | 'local' | 'prev';
export type Temporal = 'next' | 'always' | 'eventually' | 'derived' | LinearOnly | IntervalOnly;
type LinearOnly = 'until' | 'unless' | 'let';
/** `assign` has the target and then the source, and so has `delay`. */
type IntervalOnly = 'empty' | 'chop' | 'star' | 'assign' | 'delay';

/** A value that is sampled where its `let` starts, and that `next` may change from tick to tick. */
export interface Local {
  name: string;
  span: Span;
  first: Formula;
  next?: Formula;
}

export interface Formula {
  op: Arithmetic | Connective | Leaf | Temporal;
  args: Formula[];
  span: Span;
  /** Whether one tick decides it. */
  isState: boolean;
  name?: string;
  /** Of a number, or the ticks of a delay. */
  value?: bigint;
  /** Those that a `let` makes, or the one that a `local` reads. */
  locals?: Local[];
  /** What a `derived` operator, which `name` names, stands for. */
  meaning?: Formula;
}

export interface Phase {
  /** What starts it. The first of a wave is part of the activation. */
  condition: Formula;
  /** What must hold while its event is awaited, if not the last phase's condition. */
  stable?: Formula;
  exit?: Formula;
  /** Whether its event has to come. */
  isDue: boolean;
  span: Span;
}

export interface Wave {
  name: string;
  phases: Phase[];
  span: Span;
}

/** The start of a phase of a wave. Phase 0 of any wave is the activation. */
export type Event = [wave: number, phase: number];

export interface Arc {
  kind: 'precedes' | 'conflicts' | 'leadsto';
  from: Event;
  to: Event;
  isWeak: boolean;
  span: Span;
}

export interface Diagram {
  name: string;
  isInitial: boolean;
  exit?: Formula;
  waves: Wave[];
  arcs: Arc[];
  span: Span;
  /** The offset of its `end`. */
  end: number;
}

export interface Property {
  role: 'assert' | 'assume' | 'cover';
  name: string;
  span: Span;
  formula: Formula;
  /** In interval logic, where it speaks of each interval that starts in the first tick. */
  isInterval: boolean;
  /** The diagram that is all there is to it. */
  diagram?: Diagram;
  /** What it assumes besides the file's assumptions. */
  given: Property[];
}

/** An input, with `next` a register, or with `value` an output, of a file that needs no design. */
export interface Declared {
  name: string;
  span: Span;
  width?: Formula;
  next?: Formula;
  initial?: Formula;
  value?: Formula;
}

export interface PropertyFile {
  source: SourceFile;
  signals: Declared[];
  parameters: { name: string; values: bigint[] }[];
  observers: { path: string; span: Span }[];
  diagrams: Diagram[];
  properties: Property[];
  /** Each use of `empty`, `more` and `skip`, which a design may have as signals. */
  lengthWords: { name: string; span: Span }[];
  programs: { name: string; span: Span; formula: Formula }[];
}

const TEMPORAL = new Set('next always eventually derived until unless let empty chop star assign delay'.split(' '));

export const make = (op: Formula['op'], span: Span, args: Formula[] = [], rest: Partial<Formula> = {}): Formula => ({
  op,
  args,
  span,
  isState: !TEMPORAL.has(op) && args.every(({ isState }) => isState),
  ...rest,
});

export const number = (value: bigint | number, span: Span): Formula =>
  make('number', span, [], { value: BigInt(value) });
export const not = (formula: Formula): Formula => make('not', formula.span, [formula]);
export const all = (span: Span, args: Formula[]): Formula =>
  args.length > 1 ? make('and', span, args) : (args[0] ?? number(1, span));
export const any = (span: Span, args: Formula[]): Formula =>
  args.length > 1 ? make('or', span, args) : (args[0] ?? number(0, span));

/** Each part once, the whole first. */
export function partsOf(roots: Formula[]): Set<Formula> {
  const parts = new Set(roots);
  for (const { op, args, meaning, locals = [] } of parts) {
    const own = op === 'let' ? locals.flatMap(({ first, next }) => [first, next]) : [];
    for (const part of [...args, meaning, ...own]) if (part) parts.add(part);
  }
  return parts;
}

/** Remembers a function's results by its argument, since a definition's formula may be shared many times over. */
export function remembering<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const known = new Map<Key, Result>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key) as Result;
}
