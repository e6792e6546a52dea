/** The types of Esterel's data, by name. `undefined` is the type of something that is already an error. */
import { BASIC_TYPES, isComparison } from '../netlist/data';
import { error, type Diagnostic } from '../source/diagnostic';
import type { Span } from '../source/source-file';
import { count, suggestion } from '../source/wording';
import { Scope } from './scope';
import type { Datum, Declaration, Invocation, Module, Name, Port, Routine } from './syntax';

/** What the names mean at one place in a module. */
export interface Names {
  signals: Scope<Declaration | Port>;
  variables: Scope<Declaration>;
  traps: Scope<Declaration>;
  /** The traps whose handler this is in. */
  handled: Scope<Declaration>;
}

export const NO_NAMES: Names = {
  signals: new Scope(),
  variables: new Scope(),
  traps: new Scope(),
  handled: new Scope(),
};

const NUMBERS = ['integer', 'float', 'double'];

export const isBasicType = (name: string): boolean => BASIC_TYPES.some((type) => type === name);
export const isOperatorName = (name: string): boolean => /^(\W+|and|or|not|mod)$/.test(name);
export const isSensor = (signal?: Declaration | Port): boolean =>
  signal !== undefined && 'direction' in signal && signal.direction === 'sensor';

/** The type of an operator's result; nothing if it does not take such operands. A `-` with one operand is `negate`. */
export function resultType(operator: string, [type, ...others]: string[]): string | undefined {
  const isUnary = operator === 'not' || operator === 'negate';
  if (others.length !== (isUnary ? 0 : 1) || others.some((other) => other !== type)) return undefined;
  if (operator === '=' || operator === '<>') return 'boolean';
  if (['and', 'or', 'not'].includes(operator)) return type === 'boolean' ? type : undefined;
  if (!(operator === 'mod' ? type === 'integer' : NUMBERS.includes(type))) return undefined;
  return isComparison(operator) ? 'boolean' : type;
}

/** Checks the data declarations and expressions of one module, and collects all that is wrong with it. */
export class Typing {
  readonly diagnostics: Diagnostic[] = [];
  /** Told of each use of a variable. */
  onUse?: (variable: Declaration, name: Name, isWrite: boolean) => void;
  private readonly constants: Map<string, Declaration>;
  private readonly routines: Map<string, Routine>;

  constructor(private readonly module: Module) {
    this.constants = new Map();
    this.routines = new Map(module.routines.map((routine) => [`${routine.kind} ${routine.name.text}`, routine]));
  }

  checkDeclarations(): void {
    const { types, constants, routines } = this.module;
    this.requireDistinct(types, 'type');
    for (const type of types) if (isBasicType(type.text)) this.report(type, `the type '${type.text}' is predefined`);
    this.requireDistinct(
      constants.map(({ name }) => name),
      'constant',
    );
    for (const constant of constants) {
      this.checkDeclaration(constant, NO_NAMES);
      if (constant.initial && !this.isStatic(constant.initial))
        this.report(constant.initial, "a constant's value cannot call a function");
      if (/^(true|false)$/.test(constant.name.text))
        this.report(constant.name, `'${constant.name.text}' is predefined`);
      this.constants.set(constant.name.text, constant);
    }
    for (const kind of ['function', 'procedure', 'task'])
      this.requireDistinct(
        routines.flatMap((routine) => (routine.kind === kind ? [routine.name] : [])),
        kind,
      );
    for (const { references, parameters, result } of routines)
      for (const type of [...references, ...parameters, ...(result ? [result] : [])]) this.knownType(type);
  }

  report({ span }: { span: Span }, message: string, note?: [message: string, span: Span]): undefined {
    this.diagnostics.push(error(message, span, note && [{ message: note[0], span: note[1] }]));
    return undefined;
  }

  requireDistinct(names: Name[], what: string, verb = 'declared'): void {
    const first = new Map<string, Name>();
    for (const name of names) {
      const earlier = first.get(name.text);
      if (!earlier) first.set(name.text, name);
      else this.report(name, `${what} '${name.text}' is ${verb} twice`, [`first ${verb} here`, earlier.span]);
    }
  }

  find<Meaning>(name: Name, scope: Scope<Meaning>, what: string): Meaning | undefined {
    return scope.find(name.text) ?? this.unknown(name, what, scope.names());
  }

  knownType(type: Name): string | undefined {
    const known = [...BASIC_TYPES, ...this.module.types.map(({ text }) => text)];
    return known.includes(type.text) ? type.text : this.unknown(type, 'type', known);
  }

  routine(kind: Routine['kind'], name: Name): Routine | undefined {
    const others = (): string[] =>
      this.module.routines.flatMap((other) => (other.kind === kind ? [other.name.text] : []));
    return this.routines.get(`${kind} ${name.text}`) ?? this.unknown(name, kind, others());
  }

  checkDeclaration({ name, type, initial, combine }: Declaration, names: Names): void {
    const known = type && this.knownType(type);
    if (initial) this.expect(initial, known, names, `'${name.text}'`);
    if (!combine || !known) return;
    if (!isOperatorName(combine.text)) {
      const routine = this.routine('function', combine);
      if (routine && signatureOf(routine) !== `(${known}, ${known}) : ${known}`)
        this.report(
          combine,
          `to combine ${known} values, '${combine.text}' must be a function (${known}, ${known}) : ${known}`,
        );
    } else if (!['+', '*', 'and', 'or'].includes(combine.text) || resultType(combine.text, [known, known]) !== known)
      this.report(combine, `${known} values cannot be combined with '${combine.text}'`);
  }

  /** `what` is the thing that takes the value. */
  expect(datum: Datum, wanted: string | undefined, names: Names, what: string): void {
    const type = this.typeOf(datum, names);
    if (!type || !wanted || type === wanted) return;
    const hint =
      wanted === 'float' && datum.kind === 'literal' && type === 'double' ? `; a float is written ${datum.text}f` : '';
    this.report(datum, `${what} takes ${article(wanted)}, and this is ${article(type)}${hint}`);
  }

  /** The value of an `emit` or an `exit`. */
  checkValue(name: Name, target: Declaration | undefined, value: Datum | undefined, names: Names): void {
    if (value && target && !target.type) this.report(value, `'${name.text}' is pure, and takes no value`);
    else if (value) this.expect(value, target?.type?.text, names, `'${name.text}'`);
    else if (target?.type)
      this.report(name, `'${name.text}' needs a value of type ${target.type.text}, as in ${name.text}(…)`);
  }

  /** A variable that is written, with the type that it needs to have, if that is given. */
  written(name: Name, names: Names, wanted?: Name): string | undefined {
    if (!names.variables.find(name.text) && this.constants.has(name.text))
      return this.report(name, `'${name.text}' is a constant, and cannot be changed`);
    const variable = this.find(name, names.variables, 'variable');
    if (!variable) return undefined;
    this.onUse?.(variable, name, true);
    const type = variable.type?.text;
    return wanted && type && type !== wanted.text
      ? this.report(
          name,
          `this argument must be ${article(wanted.text)} variable, and '${name.text}' is ${article(type)}`,
        )
      : type;
  }

  checkInvocation(
    kind: Routine['kind'],
    { name, references, operands }: Omit<Invocation, 'span'>,
    names: Names,
  ): Routine | undefined {
    const routine = this.routine(kind, name);
    if (routine && (references.length !== routine.references.length || operands.length !== routine.parameters.length)) {
      const byReference = kind === 'function' ? '' : `${count(routine.references.length, 'variable')} and `;
      this.report(name, `'${name.text}' takes ${byReference}${count(routine.parameters.length, 'value')}`, [
        'its declaration',
        routine.name.span,
      ]);
    }
    references.forEach((reference, k) => this.written(reference, names, routine?.references.at(k)));
    operands.forEach((operand, k) =>
      this.expect(operand, routine?.parameters.at(k)?.text, names, `argument ${k + 1} of '${name.text}'`),
    );
    return routine;
  }

  typeOf(datum: Datum, names: Names): string | undefined {
    switch (datum.kind) {
      case 'literal':
        return datum.type;
      case 'name':
        return this.typeOfName(datum.name, names);
      case 'call':
        return this.checkInvocation('function', { ...datum, references: [] }, names)?.result?.text;
      case 'apply': {
        const types = datum.operands.map((operand) => this.typeOf(operand, names));
        const known = types.filter((type) => type !== undefined);
        if (known.length < types.length) return undefined;
        const symbol = datum.operator === 'negate' ? '-' : datum.operator;
        return (
          resultType(datum.operator, known) ??
          this.report(datum, `'${symbol}' does not apply to ${known.map(article).join(' and ')}`)
        );
      }
      default: {
        const { name, kind } = datum;
        if (kind === 'trap' && !names.handled.find(name.text))
          return this.report(name, `'??${name.text}' has a meaning only in a handler of the trap '${name.text}'`);
        const source = kind === 'trap' ? names.handled.find(name.text) : this.find(name, names.signals, 'signal');
        if (kind === 'previous' && isSensor(source)) return this.report(name, 'a sensor has no previous value');
        return source && (source.type?.text ?? this.report(name, `'${name.text}' is pure, and has no value`));
      }
    }
  }

  private typeOfName(name: Name, names: Names): string | undefined {
    const variable = names.variables.find(name.text);
    if (variable) this.onUse?.(variable, name, false);
    const found = variable ?? this.constants.get(name.text);
    if (found) return found.type?.text;
    if (name.text === 'true' || name.text === 'false') return 'boolean';
    if (names.signals.find(name.text)?.type)
      return this.report(name, `'${name.text}' is a signal; its value is written ?${name.text}`);
    return this.unknown(name, 'variable or constant', [...names.variables.names(), ...this.constants.keys()]);
  }

  private isStatic(datum: Datum): boolean {
    return datum.kind === 'apply' ? datum.operands.every((operand) => this.isStatic(operand)) : datum.kind !== 'call';
  }

  private unknown(name: Name, what: string, known: string[]): undefined {
    return this.report(name, `no ${what} '${name.text}' is declared here${suggestion(name.text, known)}`);
  }
}

export const article = (type: string): string => `${/^[aeiou]/i.test(type) ? 'an' : 'a'} ${type}`;

/** As it is declared, with each type's name put through `rename`. */
export function signatureOf(
  { references, parameters, result }: Routine,
  rename = (type: string): string => type,
): string {
  const list = (types: Name[]): string => `(${types.map(({ text }) => rename(text)).join(', ')})`;
  return result ? `${list(parameters)} : ${rename(result.text)}` : list(references) + list(parameters);
}
