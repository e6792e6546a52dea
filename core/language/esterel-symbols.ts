import { parseModules } from '../esterel/parser';
import {
  childrenOf,
  type Datum,
  type Declaration,
  type Delay,
  type Expression,
  type Invocation,
  type Module,
  type Name,
  type Statement,
} from '../esterel/syntax';
import { Failure } from '../source/diagnostic';
import { folderOf, stemOf } from '../source/files';
import type { SourceFile, Span } from '../source/source-file';
import type { IndexBuilder, SymbolKind } from './symbols';

/** Variables and constants share their names; so do functions, procedures and tasks. */
type Space = Exclude<SymbolKind, 'constant' | 'instance'>;
/** By `space name`. */
type Scope = ReadonlyMap<string, number>;

const RENAMED: Record<string, Space> = {
  signal: 'signal',
  type: 'type',
  constant: 'variable',
  function: 'routine',
  procedure: 'routine',
  task: 'routine',
};

interface Known {
  syntax: Module;
  symbol: number;
  scope: Map<string, number>;
}

class Resolver {
  constructor(
    private readonly builder: IndexBuilder,
    private readonly modules: Known[],
    private readonly own: Known,
  ) {}

  declareInterface(): void {
    const { syntax, scope } = this.own;
    const { types, constants, routines, ports, relations, extent } = syntax;
    for (const name of types) this.declare(scope, 'type', { name }, 'type', extent);
    for (const constant of constants) this.declare(scope, 'constant', constant, 'constant', extent);
    for (const { kind, name } of routines) this.declare(scope, 'routine', { name }, kind, extent);
    for (const port of ports) this.declare(scope, 'signal', port, port.direction, extent);
    for (const { references, parameters, result } of routines)
      for (const type of [...references, ...parameters, result]) this.use(scope, 'type', type);
    for (const declaration of [...constants, ...ports]) this.parts(scope, declaration);
    for (const name of relations.flatMap(({ signals }) => signals)) this.use(scope, 'signal', name);
  }

  resolveBody(): void {
    const pending: [Statement, Scope][] = [[this.own.syntax.body, this.own.scope]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [statement, outer] = next;
      const inner = this.statement(statement, outer);
      for (const child of childrenOf(statement)) pending.push([child, inner]);
    }
  }

  private declare(
    scope: Map<string, number>,
    kind: Space | 'constant',
    { name, type, initial }: Declaration,
    word: string,
    extent: Span,
  ): void {
    const detail = `${word} ${name.text}${initial ? ` ${kind === 'constant' ? '=' : ':='} ${initial.text}` : ''}${type ? ` : ${type.text}` : ''}`;
    const symbol = this.builder.declare(
      { name: name.text, kind, detail, span: name.span, scope: { start: extent.start, end: extent.end } },
      this.own.symbol,
    );
    scope.set(`${kind === 'constant' ? 'variable' : kind} ${name.text}`, symbol);
  }

  private use(scope: Scope, space: Space, name?: Name): void {
    if (name) this.builder.use(scope.get(`${space} ${name.text}`), name.span);
  }

  private parts(scope: Scope, { type, initial, combine }: Declaration): void {
    this.use(scope, 'type', type);
    this.use(scope, 'routine', combine);
    this.datum(scope, initial);
  }

  private datum(scope: Scope, datum?: Datum): void {
    if (datum && 'name' in datum)
      this.use(
        scope,
        ({ name: 'variable', value: 'signal', previous: 'signal', trap: 'trap', call: 'routine' } as const)[datum.kind],
        datum.name,
      );
    if (datum && 'operands' in datum) for (const operand of datum.operands) this.datum(scope, operand);
  }

  private test(scope: Scope, test: Expression, space: Space = 'signal'): void {
    if ('name' in test) this.use(scope, space, test.name);
    else for (const operand of 'operand' in test ? [test.operand] : test.operands) this.test(scope, operand, space);
  }

  private delay(scope: Scope, delay?: Delay): void {
    if (delay) this.test(scope, delay.test);
    this.datum(scope, delay?.count);
  }

  private invocation(scope: Scope, { name, references, operands }: Invocation): void {
    this.use(scope, 'routine', name);
    for (const reference of references) this.use(scope, 'variable', reference);
    for (const operand of operands) this.datum(scope, operand);
  }

  /** Returns the scope of what is inside it. */
  private statement(statement: Statement, scope: Scope): Scope {
    const nested = (kind: Space, declarations: Declaration[], word: string = kind): Scope => {
      const inner = new Map(scope);
      for (const declaration of declarations) this.parts(scope, declaration);
      for (const declaration of declarations) this.declare(inner, kind, declaration, word, statement.extent);
      return inner;
    };
    if ('signal' in statement) this.use(scope, 'signal', statement.signal);
    if ('value' in statement) this.datum(scope, statement.value);
    if ('delay' in statement) this.delay(scope, statement.delay);
    switch (statement.kind) {
      case 'signal':
        return nested('signal', statement.signals);
      case 'var':
        return nested('variable', statement.variables, 'var');
      case 'trap': {
        const inner = nested('trap', statement.traps);
        for (const { guard } of statement.handlers) this.test(inner, guard, 'trap');
        return inner;
      }
      case 'automaton': {
        const inner = nested(
          'state',
          statement.states.map(({ name }) => ({ name })),
        );
        for (const { signal, value } of statement.states.flatMap(({ outputs }) => outputs)) {
          this.use(scope, 'signal', signal);
          this.datum(scope, value);
        }
        for (const { trigger, condition, target } of statement.states.flatMap(({ transitions }) => transitions)) {
          this.delay(scope, trigger);
          this.datum(scope, condition);
          this.use(inner, 'state', target);
        }
        return inner;
      }
      case 'assign':
        this.use(scope, 'variable', statement.variable);
        break;
      case 'exit':
        this.use(scope, 'trap', statement.trap);
        break;
      case 'call':
        this.invocation(scope, statement.call);
        break;
      case 'repeat':
        this.datum(scope, statement.count);
        break;
      case 'exec':
        for (const { guard } of statement.cases) this.invocation(scope, guard);
        for (const { guard } of statement.cases) this.use(scope, 'signal', guard.signal);
        break;
      case 'if':
        for (const { guard } of statement.cases) this.datum(scope, guard);
        break;
      case 'present':
        for (const { guard } of statement.cases) this.test(scope, guard);
        break;
      case 'await':
      case 'abort':
        for (const { guard } of statement.cases) this.delay(scope, guard);
        break;
      case 'run':
        this.run(statement, scope);
    }
    return scope;
  }

  private run({ module, renamings }: Statement & { kind: 'run' }, scope: Scope): void {
    const { file } = module.span;
    const nearness = ({ syntax: { name } }: Known): number =>
      4 * Number(name.span.file === file) +
      2 * Number(folderOf(name.span.file) === folderOf(file)) +
      Number(stemOf(name.span.file).toLowerCase() === module.text.toLowerCase());
    const child = this.modules
      .filter(({ syntax }) => syntax.name.text === module.text)
      .sort((a, b) => nearness(b) - nearness(a))
      .at(0);
    const implicit = new Map(child?.scope);
    this.builder.use(child?.symbol, module.span);
    for (const { kind, actual, value, formal } of renamings) {
      if (value) this.datum(scope, value);
      else this.use(scope, RENAMED[kind], actual);
      this.use(implicit, RENAMED[kind], formal);
      implicit.delete(`${RENAMED[kind]} ${formal.text}`);
    }
    for (const [key, symbol] of implicit) if (scope.has(key)) this.builder.join(symbol, scope.get(key) ?? symbol);
  }
}

export function indexEsterel(builder: IndexBuilder, sources: SourceFile[]): void {
  const modules = sources.flatMap((source): Known[] => {
    try {
      return parseModules(source).map((syntax) => {
        const { name, extent } = syntax;
        return {
          syntax,
          scope: new Map(),
          symbol: builder.declare({
            name: name.text,
            kind: 'module',
            detail: `module ${name.text}`,
            span: name.span,
            scope: extent,
          }),
        };
      });
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      builder.index.broken.push(source.path);
      return [];
    }
  });
  const resolvers = modules.map((module) => new Resolver(builder, modules, module));
  for (const resolver of resolvers) resolver.declareInterface();
  for (const resolver of resolvers) resolver.resolveBody();
}
