import { error, type Diagnostic } from '../source/diagnostic';
import { suggestion } from '../source/wording';
import { childrenOf, type Expression, type Module, type Name, type Statement } from './syntax';

export const TICK = 'tick';

/** A chain of declarations, innermost first. */
export class Scope<Meaning> {
  constructor(
    private readonly own = new Map<string, Meaning>(),
    private readonly outer?: Scope<Meaning>,
  ) {}

  with(entries: [string, Meaning][]): Scope<Meaning> {
    return new Scope(new Map(entries), this);
  }

  find(name: string): Meaning | undefined {
    return this.own.get(name) ?? this.outer?.find(name);
  }

  names(): string[] {
    return [...this.own.keys(), ...(this.outer?.names() ?? [])];
  }
}

/** Checks that each name in one module is declared once, and is used as what it is. */
class ScopeChecker {
  readonly diagnostics: Diagnostic[] = [];
  private readonly tags: Name[] = [];
  private readonly instances: Name[] = [];

  constructor(private readonly modules: Map<string, Module>) {}

  checkModule({ ports, relations, body }: Module): void {
    const signals = this.declare(
      new Scope<Name>(),
      ports.map((port) => port.name),
      'signal',
    );
    const inputs = new Set(ports.filter((port) => port.direction !== 'output').map((port) => port.name.text));
    for (const name of relations.flatMap((relation) => relation.signals)) {
      if (inputs.has(name.text)) continue;
      this.report(name, `a relation is about inputs, and '${name.text}' is not one${suggestion(name.text, inputs)}`);
    }
    this.check(body, signals, new Scope());
    this.requireDistinct(this.tags, 'tag');
    this.requireDistinct(this.instances, 'instance');
  }

  private report(name: Name, message: string): void {
    this.diagnostics.push(error(message, name.span));
  }

  private requireDistinct(names: Name[], what: string, verb = 'declared'): void {
    const first = new Map<string, Name>();
    for (const name of names) {
      const earlier = first.get(name.text);
      if (!earlier) first.set(name.text, name);
      else {
        const notes = [{ message: `first ${verb} here`, span: earlier.span }];
        this.diagnostics.push(error(`${what} '${name.text}' is ${verb} twice`, name.span, notes));
      }
    }
  }

  private declare(scope: Scope<Name>, names: Name[], what: 'signal' | 'trap'): Scope<Name> {
    this.requireDistinct(names, what);
    const tick = what === 'signal' && names.find((name) => name.text === TICK);
    if (tick) this.report(tick, "'tick' is predefined and cannot be declared");
    return scope.with(names.map((name) => [name.text, name]));
  }

  private use(name: Name, scope: Scope<Name>, what: 'signal' | 'trap'): void {
    if (scope.find(name.text) || (what === 'signal' && name.text === TICK)) return;
    this.report(name, `no ${what} '${name.text}' is declared here${suggestion(name.text, scope.names())}`);
  }

  private checkExpression(expression: Expression, scope: Scope<Name>, what: 'signal' | 'trap'): void {
    if ('name' in expression) {
      if (expression.kind === 'pre' && what === 'trap') this.report(expression.name, 'a trap has no previous status');
      return this.use(expression.name, scope, what);
    }
    const operands = expression.kind === 'not' ? [expression.operand] : expression.operands;
    for (const operand of operands) this.checkExpression(operand, scope, what);
  }

  private checkRun(run: Statement & { kind: 'run' }, signals: Scope<Name>): void {
    if (run.instance) this.instances.push(run.instance);
    const callee = this.modules.get(run.module.text);
    if (!callee) return;
    const formals = new Map(callee.ports.map((port) => [port.name.text, port]));
    this.requireDistinct(
      run.renamings.map((renaming) => renaming.formal),
      'signal',
      'renamed',
    );
    for (const { actual, formal } of run.renamings) {
      this.use(actual, signals, 'signal');
      const port = formals.get(formal.text);
      if (!port && formal.text !== TICK) {
        const hint = suggestion(formal.text, formals.keys());
        this.report(formal, `module '${run.module.text}' has no signal '${formal.text}'${hint}`);
      } else if (actual.text === TICK && port?.direction === 'output') {
        this.report(actual, `'tick' cannot stand for the output '${formal.text}'`);
      }
    }
    const renamed = new Set(run.renamings.map((renaming) => renaming.formal.text));
    for (const [name, port] of formals) {
      if (renamed.has(name) || signals.find(name)) continue;
      const message = `module '${run.module.text}' needs a signal '${name}': declare one here, or rename it with [signal X / ${name}]`;
      this.diagnostics.push(error(message, run.module.span, [{ message: 'its declaration', span: port.name.span }]));
    }
  }

  private check(statement: Statement, signals: Scope<Name>, traps: Scope<Name>): void {
    if (statement.tag) this.tags.push(statement.tag);
    switch (statement.kind) {
      case 'emit':
      case 'sustain':
        if (statement.signal.text === TICK) this.report(statement.signal, "'tick' cannot be emitted");
        return this.use(statement.signal, signals, 'signal');
      case 'exit':
        return this.use(statement.trap, traps, 'trap');
      case 'run':
        return this.checkRun(statement, signals);
      case 'signal':
        return this.check(statement.body, this.declare(signals, statement.signals, 'signal'), traps);
      case 'trap': {
        this.check(statement.body, signals, this.declare(traps, statement.traps, 'trap'));
        const handled = new Scope(new Map(statement.traps.map((name) => [name.text, name])));
        for (const { guard, body } of statement.handlers) {
          this.checkExpression(guard, handled, 'trap');
          if (body) this.check(body, signals, traps);
        }
        return;
      }
      case 'present':
        for (const { guard } of statement.cases) this.checkExpression(guard, signals, 'signal');
        break;
      case 'await':
      case 'abort':
        for (const { guard } of statement.cases) this.checkExpression(guard.test, signals, 'signal');
        break;
    }
    if ('delay' in statement) {
      const { test, immediate, count, span } = statement.delay;
      this.checkExpression(test, signals, 'signal');
      if (statement.kind === 'each' && immediate) {
        this.diagnostics.push(error("'each' cannot be immediate: the loop would restart for ever in one tick", span));
      }
      if (statement.kind === 'suspend' && count > 1) this.diagnostics.push(error("'suspend' takes no count", span));
    }
    for (const child of childrenOf(statement)) this.check(child, signals, traps);
  }
}

export function checkScopes(module: Module, modules: Map<string, Module>): Diagnostic[] {
  const checker = new ScopeChecker(modules);
  checker.checkModule(module);
  return checker.diagnostics.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
}
