import type { Arithmetic, DataType, Value } from '../netlist/data';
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

/** A data expression. A `name` is a variable or a constant, as `true` and `false` are. */
export type Datum = { span: Span; text: string } & (
  | { kind: 'literal'; type: DataType; value: Value }
  | { kind: 'name' | 'value' | 'previous' | 'trap'; name: Name }
  | { kind: 'apply'; operator: Arithmetic; operands: Datum[] }
  | { kind: 'call'; name: Name; operands: Datum[] }
);

/** A signal, a trap, a variable or a constant. Without a type, it is pure. */
export interface Declaration {
  name: Name;
  type?: Name;
  initial?: Datum;
  /** A function or an operator. */
  combine?: Name;
}

export interface Emission {
  signal: Name;
  value?: Datum;
  span: Span;
}

/** A call of a procedure, or the start of a task. */
export interface Invocation {
  name: Name;
  references: Name[];
  operands: Datum[];
  span: Span;
}

export interface Delay {
  test: Expression;
  immediate: boolean;
  /** Which occurrence of the test ends the delay. */
  count?: Datum;
  span: Span;
}

export interface Case<Guard> {
  guard: Guard;
  body?: Statement;
}

export type RenamingKind = 'signal' | 'type' | 'constant' | 'function' | 'procedure' | 'task';

export interface Renaming {
  kind: RenamingKind;
  /** For a function, possibly an operator. A constant has its `value` too. */
  actual: Name;
  value?: Datum;
  formal: Name;
}

/** `done` is taken when the state's body terminates. */
export interface Transition {
  kind: 'strong' | 'weak' | 'done';
  trigger?: Delay;
  condition?: Datum;
  action?: Statement;
  target: Name;
  span: Span;
  /** The action's source. */
  text: string;
}

export interface State {
  name: Name;
  isFinal: boolean;
  outputs: Emission[];
  body?: Statement;
  transitions: Transition[];
  extent: Span;
}

/** The old spellings are read as their v5 equals: `watching` as `abort`, `copymodule` as `run`. */
export type StatementForm =
  | { kind: 'nothing' | 'pause' | 'halt' }
  | { kind: 'emit' | 'sustain' | 'unemit'; signal: Name; value?: Datum }
  | { kind: 'assign'; variable: Name; value: Datum }
  | { kind: 'call'; call: Invocation }
  | { kind: 'exec'; cases: Case<Invocation & { signal: Name }>[] }
  | { kind: 'if'; cases: Case<Datum>[]; otherwise?: Statement }
  | { kind: 'var'; variables: Declaration[]; body: Statement }
  | { kind: 'automaton'; states: State[] }
  | { kind: 'sequence' | 'parallel'; parts: Statement[] }
  | { kind: 'loop'; body: Statement }
  | { kind: 'each' | 'every' | 'upto' | 'suspend'; body: Statement; delay: Delay }
  | { kind: 'repeat'; body: Statement; count: Datum; positive: boolean }
  | { kind: 'present'; cases: Case<Expression>[]; otherwise?: Statement }
  | { kind: 'await'; cases: Case<Delay>[] }
  | { kind: 'abort'; body: Statement; weak: boolean; cases: Case<Delay>[] }
  | { kind: 'trap'; traps: Declaration[]; body: Statement; handlers: Case<Expression>[] }
  | { kind: 'exit'; trap: Name; value?: Datum }
  | { kind: 'signal'; signals: Declaration[]; body: Statement }
  | { kind: 'run'; module: Name; instance?: Name; renamings: Renaming[] };

export type Statement = StatementForm & {
  /** The keyword; for a statement with no body, all of it. */
  head: Span;
  extent: Span;
  /** The extent with the brackets around it, or around its first or last part. */
  outer: Span;
  tag?: Name;
};

export type Direction = 'input' | 'output' | 'inputoutput' | 'return' | 'sensor';

export interface Port extends Declaration {
  direction: Direction;
}

export interface Relation {
  /** `A => B`, or `A # B # C`. */
  kind: 'implication' | 'exclusion';
  signals: Name[];
  span: Span;
}

export interface Routine {
  kind: 'function' | 'procedure' | 'task';
  name: Name;
  references: Name[];
  parameters: Name[];
  result?: Name;
}

export interface Module {
  name: Name;
  types: Name[];
  /** One without an `initial` value is the host's. */
  constants: Declaration[];
  routines: Routine[];
  ports: Port[];
  relations: Relation[];
  body: Statement;
  extent: Span;
}

/** The statements directly inside a statement, in source order. */
export function childrenOf(statement: Statement): Statement[] {
  if ('parts' in statement) return statement.parts;
  if ('states' in statement)
    return statement.states.flatMap(({ body, transitions }) =>
      [body, ...transitions.map(({ action }) => action)].filter((child) => child !== undefined),
    );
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
  return `${immediate ? 'immediate ' : ''}${count ? `${count.text} ` : ''}${expressionText(test, count !== undefined)}`;
}
