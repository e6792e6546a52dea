import { NamePool } from '../netlist/names';
import type { Instance } from '../netlist/netlist';
import { error, Failure } from '../source/diagnostic';
import * as derived from './derived';
import {
  OUTERMOST_TRAP,
  type Branch,
  type Guard,
  type Kernel,
  type Program,
  type Signal,
  type Site,
  type Test,
  type Trap,
} from './kernel';
import { Scope, TICK } from './scopes';
import {
  delayText,
  expressionText,
  statementsIn,
  type Case,
  type Delay,
  type Expression,
  type Module,
  type Name,
  type Statement,
} from './syntax';

/** What a signal's name means: a signal, or the `tick` that is always present. */
type Binding = Signal | typeof TICK;

interface Environment {
  signals: Scope<Binding>;
  traps: Scope<{ trap: Trap; flag?: Signal }>;
  /** The code for the next trap inwards. */
  code: number;
  instance: InstanceNames;
}

/** Names within one instance. They depend on its module's text and its path, and on no other module. */
class InstanceNames {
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
}

function summary(statement: Statement): string {
  if ('signal' in statement) return `${statement.kind} ${statement.signal.text}`;
  if ('delay' in statement) {
    const words = { each: 'loop each', every: 'every', upto: 'do upto', suspend: 'suspend when' };
    return `${words[statement.kind]} ${delayText(statement.delay)}`;
  }
  switch (statement.kind) {
    case 'exit':
      return `exit ${statement.trap.text}`;
    case 'run':
      return `run ${statement.module.text}`;
    case 'repeat':
      return `repeat ${statement.count} times`;
    case 'trap':
      return `trap ${statement.traps.map((name) => name.text).join(', ')}`;
    case 'present':
      return `present ${statement.cases.length > 1 ? 'case' : expressionText(statement.cases[0].guard)}`;
    case 'await':
    case 'abort': {
      const words = statement.kind === 'await' ? 'await' : statement.weak ? 'weak abort when' : 'abort when';
      return `${words} ${statement.cases.length > 1 ? 'case' : delayText(statement.cases[0].guard)}`;
    }
    default:
      return statement.kind;
  }
}

function resolve<Meaning>(scope: Scope<Meaning>, name: string): Meaning {
  const meaning = scope.find(name);
  if (meaning === undefined) throw new Error(`'${name}' escaped the scope check`);
  return meaning;
}

function declare(name: Name, kind: Signal['kind'], instance: InstanceNames): Signal {
  const statement = `${kind === 'local' ? 'signal' : kind} ${name.text}`;
  const unique = instance.prefix + instance.signals.claim(name.text);
  return {
    text: name.text,
    kind,
    site: { name: unique, statement, head: name.span, extent: name.span, instance: instance.index },
  };
}

function testOf(expression: Expression, signals: Scope<Binding>): Test {
  if (expression.kind === 'not') return { kind: 'not', operand: testOf(expression.operand, signals) };
  if ('operands' in expression) {
    return { kind: expression.kind, operands: expression.operands.map((operand) => testOf(operand, signals)) };
  }
  const signal = resolve(signals, expression.name.text);
  if (signal === TICK) return expression.kind === 'pre' ? { kind: 'pre tick' } : { kind: 'tick' };
  return { kind: expression.kind === 'pre' ? 'pre' : 'now', signal };
}

function guardOf(guard: Delay | Expression, signals: Scope<Binding>): Guard {
  const delay = 'test' in guard ? guard : { test: guard, immediate: false, count: 1, span: guard.span };
  return { ...delay, test: testOf(delay.test, signals), text: delayText({ ...delay, immediate: false }) };
}

/** Inlines modules, resolves names and rewrites the derived statements. The scopes have been checked. */
class Lowering {
  readonly instances: Instance[] = [];

  constructor(private readonly modules: Map<string, Module>) {}

  enter(module: Module, path: string, parent: number): InstanceNames {
    const index = this.instances.push({ path, module: module.name.text, parent }) - 1;
    return new InstanceNames(index, path && `${path}.`, module);
  }

  lower(statement: Statement, environment: Environment): Kernel {
    const { signals, instance } = environment;
    const { head, extent, tag } = statement;
    const numbered = instance.next(statement.kind);
    const name = tag ? instance.prefix + tag.text : numbered;
    const site: Site = { name, statement: summary(statement), head, extent, instance: instance.index };
    const lower = (inner: Statement): Kernel => this.lower(inner, environment);
    switch (statement.kind) {
      case 'nothing':
      case 'pause':
      case 'halt':
        return { kind: statement.kind, site };
      case 'emit':
        return { kind: 'emit', site, signal: emitted(statement.signal, signals) };
      case 'sustain':
        return derived.sustain(site, emitted(statement.signal, signals));
      case 'sequence':
      case 'parallel':
        return { kind: statement.kind, site, parts: statement.parts.map(lower) };
      case 'loop':
        return { kind: 'loop', site, body: lower(statement.body) };
      case 'repeat':
        return {
          kind: 'repeat',
          site,
          body: lower(statement.body),
          count: statement.count,
          positive: statement.positive,
        };
      case 'each':
        return derived.loopEach(site, lower(statement.body), guardOf(statement.delay, signals));
      case 'every':
      case 'upto':
      case 'suspend':
        return derived[statement.kind](site, lower(statement.body), guardOf(statement.delay, signals));
      case 'present': {
        const cases = this.branches(statement.cases, environment);
        return { kind: 'present', site, cases, otherwise: statement.otherwise && lower(statement.otherwise) };
      }
      case 'await':
        return derived.awaitCases(site, this.branches(statement.cases, environment));
      case 'abort':
        if (statement.weak) return this.weakAbort(statement, site, environment);
        return { kind: 'abort', site, body: lower(statement.body), cases: this.branches(statement.cases, environment) };
      case 'trap':
        return this.trap(statement, site, environment);
      case 'exit': {
        const { trap, flag } = resolve(environment.traps, statement.trap.text);
        const exit: Kernel = { kind: 'exit', site, trap };
        return flag ? derived.sequence(site, { kind: 'emit', site, signal: flag }, exit) : exit;
      }
      case 'signal': {
        const locals = statement.signals.map((local) => declare(local, 'local', instance));
        const inner = signals.with(locals.map((local) => [local.text, local]));
        return {
          kind: 'signal',
          site,
          signals: locals,
          body: this.lower(statement.body, { ...environment, signals: inner }),
        };
      }
      case 'run':
        return this.run(statement, site, environment);
    }
  }

  private branches(cases: Case<Delay | Expression>[], environment: Environment): Branch[] {
    return cases.map(({ guard, body }) => ({
      guard: guardOf(guard, environment.signals),
      body: body && this.lower(body, environment),
    }));
  }

  private weakAbort(statement: Statement & { kind: 'abort' }, site: Site, environment: Environment): Kernel {
    const texts = [...statement.cases.map(({ guard }) => delayText(guard)), 'done'];
    const traps = texts.map((text, k) => ({ text, code: environment.code - k }));
    const inner = { ...environment, code: environment.code - traps.length };
    return derived.weakAbort(site, this.lower(statement.body, inner), this.branches(statement.cases, inner), traps);
  }

  /** Traps declared together share a code. With handlers, each gets a signal, and the handlers run in parallel. */
  private trap(statement: Statement & { kind: 'trap' }, site: Site, environment: Environment): Kernel {
    const { traps: names, handlers } = statement;
    const trap: Trap = { text: names.map((name) => name.text).join(', '), code: environment.code };
    const isPlain = names.length === 1 && handlers.every(({ guard }) => guard.kind === 'name');
    const flags = isPlain || !handlers.length ? [] : names.map((name) => declare(name, 'trap', environment.instance));
    const traps = environment.traps.with(names.map((name, k) => [name.text, { trap, flag: flags.at(k) }]));
    const body = this.lower(statement.body, { ...environment, traps, code: trap.code - 1 });
    const exited = new Scope<Binding>(new Map(flags.map((flag) => [flag.text, flag])));
    const parts = handlers.flatMap(({ guard, body: handler }): Kernel[] => {
      const lowered = handler && this.lower(handler, environment);
      if (isPlain) return lowered ? [lowered] : [];
      return [{ kind: 'present', site, cases: [{ guard: guardOf(guard, exited), body: lowered }] }];
    });
    const handler: Kernel | undefined = parts.length > 1 ? { kind: 'parallel', site, parts } : parts[0];
    const result: Kernel = { kind: 'trap', site, trap, body, handler };
    return flags.length ? { kind: 'signal', site, signals: flags, body: result } : result;
  }

  private run(statement: Statement & { kind: 'run' }, site: Site, environment: Environment): Kernel {
    const module = this.modules.get(statement.module.text);
    if (!module) throw new Error(`'${statement.module.text}' escaped the library`);
    const caller = environment.instance;
    const name = statement.instance?.text ?? caller.children.claim(module.name.text);
    const instance = this.enter(module, caller.prefix + name, caller.index);
    const actuals = new Map(statement.renamings.map(({ formal, actual }) => [formal.text, actual.text]));
    const formals = [TICK, ...module.ports.map((port) => port.name.text)];
    const bound = formals.map(
      (formal) => [formal, resolve(environment.signals, actuals.get(formal) ?? formal)] as const,
    );
    const inner: Environment = {
      signals: new Scope(new Map(bound)),
      traps: new Scope(),
      code: environment.code,
      instance,
    };
    return { kind: 'instance', site, instance: instance.index, body: this.lower(module.body, inner) };
  }
}

function emitted(name: Name, signals: Scope<Binding>): Signal {
  const signal = resolve(signals, name.text);
  if (signal !== TICK) return signal;
  throw new Failure('rejected', [
    error(`'${name.text}' is renamed to 'tick' here, which cannot be emitted`, name.span),
  ]);
}

export function lowerProgram(main: Module, modules: Map<string, Module>): Program {
  const lowering = new Lowering(modules);
  const instance = lowering.enter(main, '', -1);
  const ports = main.ports.map((port) => declare(port.name, port.direction, instance));
  const signals = new Scope<Binding>(new Map([[TICK, TICK]])).with(ports.map((port) => [port.text, port]));
  const siteAt = (name: string, statement: string, span: Site['head']): Site => ({
    name,
    statement,
    head: span,
    extent: span,
    instance: 0,
  });
  return {
    name: main.name.text,
    site: siteAt('boot', `module ${main.name.text}`, main.name.span),
    ports,
    relations: main.relations.map(({ kind, signals: names, span }) => ({
      kind,
      signals: names.map((name) => emitted(name, signals)),
      site: siteAt(
        instance.next('relation'),
        names.map((name) => name.text).join(kind === 'exclusion' ? ' # ' : ' => '),
        span,
      ),
    })),
    body: lowering.lower(main.body, { signals, traps: new Scope(), code: OUTERMOST_TRAP, instance }),
    instances: lowering.instances,
  };
}
