/** What the names of one module instance stand for, and expressions in those terms. The scopes have been checked. */
import { applyOperator, isComparison, type DataType } from '../netlist/data';
import type { HostRoutine } from '../netlist/host-code';
import { NamePool } from '../netlist/names';
import { error, Failure } from '../source/diagnostic';
import type { Span } from '../source/source-file';
import type { Callable, Guard, HostCall, Signal, Site, Term, Test, Trap, Variable } from './kernel';
import { Scope, TICK } from './scope';
import {
  delayText,
  statementsIn,
  type Datum,
  type Declaration,
  type Delay,
  type Expression,
  type Invocation,
  type Module,
  type Name,
} from './syntax';
import { isOperatorName } from './typing';

/** What a signal's name means: a signal, or the `tick` that is always present. */
export type Binding = Signal | typeof TICK;

/** The data objects of a module. One that is not renamed is its caller's of the same name, and else the host's. */
export interface DataScopes {
  types: Scope<DataType>;
  constants: Scope<Term>;
  /** By kind and name, as in `function f`. */
  routines: Scope<Callable>;
}

export interface Environment extends DataScopes {
  signals: Scope<Binding>;
  variables: Scope<Variable>;
  traps: Scope<{ trap: Trap; flag?: Signal }>;
  /** The signals of the traps whose handler this is. */
  handled: Scope<Binding>;
  /** The code for the next trap inwards. */
  code: number;
  instance: InstanceNames;
  /** The names of the states around, each followed by `_`. */
  within: string;
}

/** Names within one instance. They depend on its module's text and its path, and on no other module. */
export class InstanceNames {
  private readonly counts = new Map<string, number>();
  readonly signals = new NamePool();
  readonly children: NamePool;

  constructor(
    readonly index: number,
    readonly prefix: string,
    module: Module,
  ) {
    const runs = statementsIn(module.body).filter((statement) => statement.kind === 'run');
    this.children = new NamePool(runs.flatMap((run) => (run.instance ? [run.instance.text] : [])));
  }

  next(kind: string): string {
    const ordinal = (this.counts.get(kind) ?? 0) + 1;
    this.counts.set(kind, ordinal);
    return `${this.prefix}${kind}${ordinal}`;
  }

  /** The site of a declared name. */
  declare({ text, span }: Name, what: string): Site {
    return this.site(this.prefix + this.signals.claim(text), `${what} ${text}`, span);
  }

  site(name: string, statement: string, head: Span, extent = head): Site {
    return { name, statement, head, extent, instance: this.index };
  }
}

export const reject = (message: string, span: Span, notes?: { message: string; span: Span }[]): Failure =>
  new Failure('rejected', [error(message, span, notes)]);

export function callableOf(name: Name, { routines }: DataScopes): Callable {
  return isOperatorName(name.text) ? (name.text as Callable) : routines.get(`function ${name.text}`);
}

export function declareSignal(
  { name, type, initial, combine }: Declaration,
  kind: Signal['kind'],
  environment: Environment,
): Signal {
  return {
    text: name.text,
    kind,
    site: environment.instance.declare(name, kind === 'local' ? 'signal' : kind),
    type: type && environment.types.get(type.text),
    initial: initial && termOf(initial, environment),
    combine: combine && callableOf(combine, environment),
  };
}

/** A signal that is emitted, or whose value is read. */
export function signalOf(name: Name, signals: Scope<Binding>): Signal {
  const signal = signals.get(name.text);
  if (signal !== TICK) return signal;
  throw reject(`'${name.text}' is renamed to 'tick' here, which cannot be emitted`, name.span);
}

/** Operators on literals are computed now, but for a division by zero, which is an error only if it runs. */
function applied(given: Callable, operands: Term[], span: Span): Term {
  const callable = given === '-' && operands.length === 1 ? 'negate' : given;
  if (typeof callable !== 'string')
    return { kind: 'apply', callable, operands, type: callable.result ?? 'boolean', span };
  const type = isComparison(callable) ? 'boolean' : operands[0].type;
  const values = operands.flatMap((operand) => (operand.kind === 'literal' ? [operand.value] : []));
  if (values.length < operands.length || ((callable === '/' || callable === 'mod') && values[1] === 0))
    return { kind: 'apply', callable, operands, type, span };
  return { kind: 'literal', value: applyOperator(callable, type, values[0], values[1]), type, span };
}

export function termOf(datum: Datum, environment: Environment): Term {
  const { span } = datum;
  switch (datum.kind) {
    case 'literal':
      return { kind: 'literal', type: datum.type, value: datum.value, span };
    case 'name': {
      const variable = environment.variables.find(datum.name.text);
      if (variable) return { kind: 'variable', variable, type: variable.type, span };
      const constant = environment.constants.find(datum.name.text);
      return constant
        ? { ...constant, span }
        : { kind: 'literal', type: 'boolean', value: Number(datum.name.text === 'true'), span };
    }
    case 'apply':
    case 'call': {
      const operands = datum.operands.map((operand) => termOf(operand, environment));
      return applied(datum.kind === 'call' ? callableOf(datum.name, environment) : datum.operator, operands, span);
    }
    default: {
      const signal = signalOf(datum.name, datum.kind === 'trap' ? environment.handled : environment.signals);
      return { kind: datum.kind === 'previous' ? 'previous' : 'value', signal, type: signal.type ?? 'boolean', span };
    }
  }
}

export function hostCallOf(
  kind: HostRoutine['kind'],
  { name, references, operands }: Invocation,
  environment: Environment,
): HostCall {
  return {
    routine: environment.routines.get(`${kind} ${name.text}`) as HostRoutine,
    references: references.map(({ text }) => environment.variables.get(text)),
    operands: operands.map((operand) => termOf(operand, environment)),
  };
}

function testOf(expression: Expression, signals: Scope<Binding>): Test {
  if (expression.kind === 'not') return { kind: 'not', operand: testOf(expression.operand, signals) };
  if ('operands' in expression)
    return { kind: expression.kind, operands: expression.operands.map((operand) => testOf(operand, signals)) };
  const signal = signals.get(expression.name.text);
  if (signal === TICK) return expression.kind === 'pre' ? { kind: 'pre tick' } : { kind: 'tick' };
  return { kind: expression.kind === 'pre' ? 'pre' : 'now', signal, span: expression.name.span };
}

export function countOf(datum: Datum | undefined, environment: Environment): Pick<Guard, 'count' | 'countBy'> {
  const term = datum && termOf(datum, environment);
  if (!term) return { count: 1 };
  return term.kind === 'literal' ? { count: Math.max(Number(term.value), 0) } : { count: 2, countBy: term };
}

export function guardOf(guard: Delay | Expression, environment: Environment, signals = environment.signals): Guard {
  const delay: Delay = 'test' in guard ? guard : { test: guard, immediate: false, span: guard.span };
  const { count, countBy } = countOf(delay.count, environment);
  const text = delayText({ ...delay, immediate: false });
  // As in v5, a delay always waits for at least one occurrence.
  return {
    test: testOf(delay.test, signals),
    immediate: delay.immediate,
    count: Math.max(count, 1),
    countBy,
    text,
    span: delay.span,
  };
}
