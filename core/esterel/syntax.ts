import type { Span } from '../source/source-file';

export interface Name {
  text: string;
  span: Span;
}

/** Over signals, or over traps in a handler. `tick` is a name like any other here. */
export type Expression =
  | { kind: 'name' | 'pre'; name: Name; span: Span }
  | { kind: 'not'; operand: Expression; span: Span }
  | { kind: 'and' | 'or'; operands: Expression[]; span: Span };

export interface Delay {
  test: Expression;
  immediate: boolean;
  /** Which occurrence of the test ends the delay; at least 1. */
  count: number;
  span: Span;
}

export interface Case<Guard> {
  guard: Guard;
  body?: Statement;
}

export interface Renaming {
  actual: Name;
  formal: Name;
}

/** The old spellings are read as their v5 equals: `watching` as `abort`, `copymodule` as `run`. */
export type StatementForm =
  | { kind: 'nothing' | 'pause' | 'halt' }
  | { kind: 'emit' | 'sustain'; signal: Name }
  | { kind: 'sequence' | 'parallel'; parts: Statement[] }
  | { kind: 'loop'; body: Statement }
  | { kind: 'each' | 'every' | 'upto' | 'suspend'; body: Statement; delay: Delay }
  | { kind: 'repeat'; body: Statement; count: number; positive: boolean }
  | { kind: 'present'; cases: Case<Expression>[]; otherwise?: Statement }
  | { kind: 'await'; cases: Case<Delay>[] }
  | { kind: 'abort'; body: Statement; weak: boolean; cases: Case<Delay>[] }
  | { kind: 'trap'; traps: Name[]; body: Statement; handlers: Case<Expression>[] }
  | { kind: 'exit'; trap: Name }
  | { kind: 'signal'; signals: Name[]; body: Statement }
  | { kind: 'run'; module: Name; instance?: Name; renamings: Renaming[] };

export type Statement = StatementForm & {
  /** The keyword; for a statement with no body, all of it. */
  head: Span;
  extent: Span;
  tag?: Name;
};

export type Direction = 'input' | 'output' | 'inputoutput';

export interface Port {
  name: Name;
  direction: Direction;
}

export interface Relation {
  /** `A => B`, or `A # B # C`. */
  kind: 'implication' | 'exclusion';
  signals: Name[];
  span: Span;
}

export interface Module {
  name: Name;
  ports: Port[];
  relations: Relation[];
  body: Statement;
}

/** The statements directly inside a statement, in source order. */
export function childrenOf(statement: Statement): Statement[] {
  if ('parts' in statement) return statement.parts;
  const branches = 'cases' in statement ? statement.cases : 'handlers' in statement ? statement.handlers : [];
  return [
    'body' in statement ? statement.body : undefined,
    ...branches.map((branch) => branch.body),
    'otherwise' in statement ? statement.otherwise : undefined,
  ].filter((child) => child !== undefined);
}

/** A statement and all inside it, in source order. */
export function statementsIn(root: Statement): Statement[] {
  const found: Statement[] = [];
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    found.push(next);
    for (const child of [...childrenOf(next)].reverse()) pending.push(child);
  }
  return found;
}

export function expressionText(expression: Expression, nested = false): string {
  if ('name' in expression) return expression.kind === 'pre' ? `pre(${expression.name.text})` : expression.name.text;
  if (expression.kind === 'not') return `not ${expressionText(expression.operand, true)}`;
  const text = expression.operands.map((operand) => expressionText(operand, true)).join(` ${expression.kind} `);
  return nested ? `(${text})` : text;
}

export function delayText({ test, immediate, count }: Delay): string {
  return `${immediate ? 'immediate ' : ''}${count > 1 ? `${count} ` : ''}${expressionText(test, count > 1)}`;
}
