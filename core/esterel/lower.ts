import type { Instance } from '../netlist/netlist';
import type { Span } from '../source/source-file';
import * as derived from './derived';
import {
  countOf,
  declareSignal,
  guardOf,
  hostCallOf,
  InstanceNames,
  reject,
  signalOf,
  termOf,
  type Binding,
  type Environment,
} from './environment';
import { BASIC_SCOPES, HostObjects } from './host-objects';
import {
  OUTERMOST_TRAP,
  type Branch,
  type Formal,
  type Kernel,
  type Program,
  type Signal,
  type Site,
  type Term,
  type Trap,
  type Variable,
} from './kernel';
import { lowerAutomaton } from './lower-automaton';
import { Scope, TICK } from './scope';
import { summary } from './summary';
import {
  delayText,
  type Case,
  type Datum,
  type Delay,
  type Expression,
  type Module,
  type Renaming,
  type Statement,
} from './syntax';

type StatementOf<Kind> = Statement & { kind: Kind };

const entriesOf = (signals: Signal[]): [string, Binding][] => signals.map((signal) => [signal.text, signal]);

/** Inlines modules, resolves names and rewrites the derived statements. The scopes have been checked. */
class Lowering {
  readonly instances: Instance[] = [];
  readonly objects = new HostObjects();
  hasVariables = false;
  private readonly returns = new Map<Signal, Span>();

  constructor(private readonly modules: Map<string, Module>) {}

  /** The environment of a new instance, which knows no signal yet but `tick`. */
  enter(module: Module, path: string, renamings: Renaming[] = [], caller?: Environment): Environment {
    const index = this.instances.push({ path, module: module.name.text, parent: caller?.instance.index ?? -1 }) - 1;
    const inner: Environment = {
      ...BASIC_SCOPES,
      signals: new Scope<Binding>(new Map([[TICK, TICK]])),
      variables: new Scope(),
      traps: new Scope(),
      handled: new Scope(),
      code: caller?.code ?? OUTERMOST_TRAP,
      instance: new InstanceNames(index, path && `${path}.`, module),
      within: '',
    };
    return { ...inner, ...this.objects.bind(module, renamings, caller ?? inner, inner) };
  }

  lower(statement: Statement, environment: Environment): Kernel {
    const { signals, instance } = environment;
    const { head, extent, tag } = statement;
    const numbered = instance.next(statement.kind);
    const name = tag ? instance.prefix + tag.text : numbered;
    const site: Site = {
      name,
      statement: summary(statement),
      head,
      extent,
      instance: instance.index,
      source: statement,
    };
    const lower = (inner: Statement): Kernel => this.lower(inner, environment);
    const term = (datum?: Datum): Term | undefined => datum && termOf(datum, environment);
    switch (statement.kind) {
      case 'nothing':
      case 'pause':
      case 'halt':
        return { kind: statement.kind, site };
      case 'emit':
      case 'unemit':
        return {
          kind: statement.kind,
          site,
          signal: signalOf(statement.signal, signals),
          value: term(statement.value),
        };
      case 'sustain':
        return derived.sustain(site, signalOf(statement.signal, signals), term(statement.value));
      case 'assign':
        return {
          kind: 'assign',
          site,
          variable: environment.variables.get(statement.variable.text),
          value: term(statement.value),
        };
      case 'call':
        return { kind: 'call', site, call: hostCallOf('procedure', statement.call, environment) };
      case 'exec':
        return this.exec(statement, site, environment);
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
          ...countOf(statement.count, environment),
          positive: statement.positive,
        };
      case 'each':
        return derived.loopEach(site, lower(statement.body), guardOf(statement.delay, environment));
      case 'every':
      case 'upto':
      case 'suspend':
        return derived[statement.kind](site, lower(statement.body), guardOf(statement.delay, environment));
      case 'present': {
        const cases = this.branches(statement.cases, environment);
        return { kind: 'present', site, cases, otherwise: statement.otherwise && lower(statement.otherwise) };
      }
      case 'if': {
        const cases = statement.cases.map(({ guard, body }): Branch => ({
          guard: {
            test: { kind: 'tick' },
            condition: term(guard),
            immediate: false,
            count: 1,
            text: guard.text,
            span: guard.span,
          },
          body: body && lower(body),
        }));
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
        const { trap, flag } = environment.traps.get(statement.trap.text);
        const exit: Kernel = { kind: 'exit', site, trap };
        return flag
          ? derived.sequence(site, { kind: 'emit', site, signal: flag, value: term(statement.value) }, exit)
          : exit;
      }
      case 'signal': {
        const locals = statement.signals.map((local) => declareSignal(local, 'local', environment));
        const body = this.lower(statement.body, { ...environment, signals: signals.with(entriesOf(locals)) });
        return { kind: 'signal', site, signals: locals, body };
      }
      case 'var':
        return this.variables(statement, site, environment);
      case 'automaton':
        return lowerAutomaton(statement.states, site, environment, (inner, own) => this.lower(inner, own));
      case 'run':
        return this.run(statement, site, environment);
    }
  }

  private branches(cases: Case<Delay | Expression>[], environment: Environment): Branch[] {
    return cases.map(({ guard, body }) => ({
      guard: guardOf(guard, environment),
      body: body && this.lower(body, environment),
    }));
  }

  /** A declaration is an assignment: of the initial value, or of none. */
  private variables(statement: StatementOf<'var'>, site: Site, environment: Environment): Kernel {
    this.hasVariables = true;
    const entries: [string, Variable][] = [];
    const starts = statement.variables.map(({ name, type, initial }): Kernel => {
      const own = environment.instance.declare(name, 'var');
      const variable = { site: own, type: environment.types.get(type?.text ?? ''), startsUnset: !initial };
      entries.push([name.text, variable]);
      const first = {
        ...own,
        name: `${own.name}_init`,
        statement: `var ${name.text}${initial ? ` := ${initial.text}` : ''}`,
      };
      return { kind: 'assign', site: first, variable, value: initial && termOf(initial, environment) };
    });
    const body = this.lower(statement.body, { ...environment, variables: environment.variables.with(entries) });
    return { kind: 'sequence', site, parts: [...starts, body] };
  }

  private exec(statement: StatementOf<'exec'>, site: Site, environment: Environment): Kernel {
    const cases = statement.cases.map(({ guard: call, body }) => {
      const signal = signalOf(call.signal, environment.signals);
      const earlier = this.returns.get(signal);
      if (earlier)
        throw reject(`'${signal.text}' ends two tasks; each needs a return signal of its own`, call.signal.span, [
          { message: 'the other', span: earlier },
        ]);
      this.returns.set(signal, call.signal.span);
      return {
        task: { ...hostCallOf('task', call, environment), signal },
        guard: guardOf({ kind: 'name', name: call.signal, span: call.signal.span }, environment),
        body: body && this.lower(body, environment),
      };
    });
    return derived.exec(site, cases);
  }

  private weakAbort(statement: StatementOf<'abort'>, site: Site, environment: Environment): Kernel {
    const texts = [...statement.cases.map(({ guard }) => delayText(guard)), 'done'];
    const traps = texts.map((text, k) => ({ text, code: environment.code - k }));
    const inner = { ...environment, code: environment.code - traps.length };
    return derived.weakAbort(site, this.lower(statement.body, inner), this.branches(statement.cases, inner), traps);
  }

  /** Traps declared together share a code. With handlers or values, each gets a signal. The handlers run in parallel. */
  private trap(statement: StatementOf<'trap'>, site: Site, environment: Environment): Kernel {
    const { traps: declared, handlers } = statement;
    const trap: Trap = { text: declared.map(({ name }) => name.text).join(', '), code: environment.code };
    const isPlain = declared.length === 1 && handlers.every(({ guard }) => guard.kind === 'name');
    const needsFlags = declared.some(({ type }) => type) || (!isPlain && handlers.length > 0);
    const flags = needsFlags ? declared.map((one) => declareSignal(one, 'trap', environment)) : [];
    const traps = environment.traps.with(declared.map(({ name }, k) => [name.text, { trap, flag: flags.at(k) }]));
    const body = this.lower(statement.body, { ...environment, traps, code: trap.code - 1 });
    const handled = environment.handled.with(entriesOf(flags));
    const parts = handlers.flatMap(({ guard, body: handler }): Kernel[] => {
      const lowered = handler && this.lower(handler, { ...environment, handled });
      if (isPlain) return lowered ? [lowered] : [];
      return [{ kind: 'present', site, cases: [{ guard: guardOf(guard, environment, handled), body: lowered }] }];
    });
    const handler: Kernel | undefined = parts.length > 1 ? { kind: 'parallel', site, parts } : parts[0];
    const result: Kernel = { kind: 'trap', site, trap, body, handler };
    return flags.length ? { kind: 'signal', site, signals: flags, body: result } : result;
  }

  private run(statement: StatementOf<'run'>, site: Site, caller: Environment): Kernel {
    const module = this.modules.get(statement.module.text);
    if (!module) throw new Error(`'${statement.module.text}' escaped the library`);
    const name = statement.instance?.text ?? caller.instance.children.claim(module.name.text);
    const inner = this.enter(module, caller.instance.prefix + name, statement.renamings, caller);
    const actuals = new Map(
      statement.renamings.flatMap(({ kind, formal, actual }) =>
        kind === 'signal' ? [[formal.text, actual.text]] : [],
      ),
    );
    const bound = (formal: string): [string, Binding] => [formal, caller.signals.get(actuals.get(formal) ?? formal)];
    const signals = new Scope(new Map([TICK, ...module.ports.map((port) => port.name.text)].map(bound)));
    const formals = new Map<Signal, Formal>();
    for (const { name: formal, type, direction } of module.ports) {
      const signal = signals.get(formal.text);
      if (signal === TICK) continue;
      formals.set(signal, { text: formal.text, direction });
      // The two modules may give one type's name different meanings, which only shows here.
      if (signal.type !== (type && inner.types.get(type.text)))
        throw reject(
          `'${signal.text}' and '${formal.text}' of module '${module.name.text}' have different types`,
          statement.module.span,
        );
    }
    const { instance } = inner;
    return {
      kind: 'instance',
      site,
      instance: instance.index,
      module: instance.site(instance.prefix, `module ${module.name.text}`, module.name.span),
      formals,
      body: this.lower(module.body, { ...inner, signals }),
    };
  }
}

export function lowerProgram(main: Module, modules: Map<string, Module>): Program {
  const lowering = new Lowering(modules);
  const outer = lowering.enter(main, '');
  const { instance } = outer;
  const ports = main.ports.map((port) => declareSignal(port, port.direction, outer));
  const signals = outer.signals.with(entriesOf(ports));
  return {
    name: main.name.text,
    site: instance.site('boot', `module ${main.name.text}`, main.name.span),
    ports,
    relations: main.relations.map(({ kind, signals: names, span }) => ({
      kind,
      signals: names.map((name) => signalOf(name, signals)),
      site: instance.site(
        instance.next('relation'),
        names.map((name) => name.text).join(kind === 'exclusion' ? ' # ' : ' => '),
        span,
      ),
    })),
    body: lowering.lower(main.body, { ...outer, signals }),
    instances: lowering.instances,
    host: lowering.objects.host,
    hasVariables: lowering.hasVariables,
  };
}
