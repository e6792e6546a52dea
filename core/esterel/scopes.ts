import type { Diagnostic } from '../source/diagnostic';
import { suggestion } from '../source/wording';
import { checkRun } from './run-check';
import { Scope, TICK } from './scope';
import {
  childrenOf,
  type Datum,
  type Declaration,
  type Delay,
  type Expression,
  type Module,
  type Name,
  type State,
  type Statement,
} from './syntax';
import { isSensor, NO_NAMES, Typing, type Names } from './typing';

export { Scope, TICK };

/** For each variable that a thread uses: a place where it does, which is a write if there is one. */
type Uses = Map<Declaration, { name: Name; isWrite: boolean }>;

const TRANSITION_ORDER = ['strong', 'weak', 'done'];

/** Checks that each name in one module is declared once, and is used as what it is. */
class ScopeChecker {
  readonly typing: Typing;
  private readonly tags: Name[] = [];
  private readonly instances: Name[] = [];
  private uses: Uses = new Map();

  constructor(
    private readonly module: Module,
    private readonly modules: Map<string, Module>,
  ) {
    this.typing = new Typing(module);
    this.typing.onUse = (variable, name, isWrite) => this.noteUse(variable, { name, isWrite });
  }

  checkModule(): void {
    const { typing } = this;
    const { ports, relations, body } = this.module;
    typing.checkDeclarations();
    const signals = this.declare(NO_NAMES, 'signals', ports, 'signal');
    for (const port of ports) {
      if (isSensor(port) && (!port.type || port.initial || port.combine))
        typing.report(port.name, `a sensor has a type and nothing else, as in 'sensor ${port.name.text} : integer'`);
    }
    const inputs = new Set(
      ports.filter((port) => port.direction !== 'output' && !isSensor(port)).map((port) => port.name.text),
    );
    for (const name of relations.flatMap((relation) => relation.signals)) {
      if (inputs.has(name.text)) continue;
      typing.report(name, `a relation is about inputs, and '${name.text}' is not one${suggestion(name.text, inputs)}`);
    }
    this.check(body, signals);
    typing.requireDistinct(this.tags, 'tag');
    typing.requireDistinct(this.instances, 'instance');
  }

  private noteUse(variable: Declaration, use: { name: Name; isWrite: boolean }): void {
    const known = this.uses.get(variable);
    if (!known || (use.isWrite && !known.isWrite)) this.uses.set(variable, use);
  }

  /** Checks threads that run side by side: a variable that one of them writes is that one's alone. */
  private concurrently(threads: (() => void)[]): void {
    const outer = this.uses;
    const earlier: Uses = new Map();
    for (const thread of threads) {
      const own: Uses = (this.uses = new Map());
      thread();
      for (const [variable, use] of own) {
        const other = earlier.get(variable);
        if (!other || (use.isWrite && !other.isWrite)) earlier.set(variable, use);
        if (!other || !(other.isWrite || use.isWrite)) continue;
        const verb = ({ isWrite }: typeof use): string => (isWrite ? 'written' : 'read');
        const message = `the variable '${variable.name.text}' is shared between threads: it is ${verb(use)} here; use a valued signal`;
        this.typing.report(use.name, message, [`and ${verb(other)} here, in a concurrent thread`, other.name.span]);
      }
    }
    this.uses = outer;
    for (const [variable, use] of earlier) this.noteUse(variable, use);
  }

  /** Initial values are read in the scope around. */
  private declare(
    names: Names,
    space: 'signals' | 'traps' | 'variables',
    declarations: Declaration[],
    what: string,
  ): Names {
    const { typing } = this;
    typing.requireDistinct(
      declarations.map(({ name }) => name),
      what,
    );
    for (const declaration of declarations) {
      if (space === 'signals' && declaration.name.text === TICK)
        typing.report(declaration.name, "'tick' is predefined and cannot be declared");
      typing.checkDeclaration(declaration, names);
    }
    return {
      ...names,
      [space]: names[space].with(declarations.map((declaration) => [declaration.name.text, declaration])),
    };
  }

  /** A signal that has a status. */
  private signal(name: Name, { signals }: Names): Declaration | undefined {
    const signal = this.typing.find(name, signals, 'signal');
    return isSensor(signal)
      ? this.typing.report(name, `'${name.text}' is a sensor: it has only a value, ?${name.text}`)
      : signal;
  }

  private checkExpression(expression: Expression, names: Names, traps?: Scope<Declaration>): void {
    if (!('name' in expression)) {
      for (const operand of expression.kind === 'not' ? [expression.operand] : expression.operands)
        this.checkExpression(operand, names, traps);
    } else if (traps) {
      if (expression.kind === 'pre') this.typing.report(expression.name, 'a trap has no previous status');
      this.typing.find(expression.name, traps, 'trap');
    } else if (expression.name.text !== TICK) this.signal(expression.name, names);
  }

  private checkDelay({ test, count }: Delay, names: Names): void {
    if (count) this.typing.expect(count, 'integer', names, 'a count');
    this.checkExpression(test, names);
  }

  private checkEmission(signal: Name, value: Datum | undefined, names: Names): void {
    if (signal.text === TICK) this.typing.report(signal, "'tick' cannot be emitted");
    else this.typing.checkValue(signal, this.signal(signal, names), value, names);
  }

  private checkState({ name, isFinal, outputs, body, transitions }: State, states: Scope<Name>, names: Names): void {
    const { typing } = this;
    if (isFinal && (outputs.length || body || transitions.length))
      typing.report(name, 'a final state ends its automaton, so it has no outputs, body or transitions');
    const checkGuards = (kind: string): void => {
      for (const { trigger, condition } of transitions.filter((transition) => transition.kind === kind)) {
        if (trigger) this.checkDelay(trigger, names);
        if (trigger?.count && kind === 'weak')
          typing.report(trigger.count, "a weak transition takes no count; put an 'await' in the state's body");
        if (condition) typing.expect(condition, 'boolean', names, "'if'");
      }
    };
    checkGuards('strong');
    this.concurrently([
      () => body && this.check(body, names),
      () => {
        for (const { signal, value } of outputs) this.checkEmission(signal, value, names);
        checkGuards('weak');
      },
    ]);
    transitions.forEach((transition, k) => {
      const { kind, action, target } = transition;
      const last = transitions[k - 1]?.kind ?? 'strong';
      if (last === 'done' || TRANSITION_ORDER.indexOf(kind) < TRANSITION_ORDER.indexOf(last))
        typing.report(
          transition,
          "transitions stand in the order of their priority: the strong ones, the weak ones, then one 'then'",
        );
      if (kind === 'done' && !body)
        typing.report(transition, `'then' is taken when the state's body terminates, and '${name.text}' has no body`);
      typing.find(target, states, 'state');
      if (action) this.check(action, names);
    });
  }

  private check(statement: Statement, names: Names): void {
    const { typing } = this;
    if (statement.tag) this.tags.push(statement.tag);
    switch (statement.kind) {
      case 'emit':
      case 'sustain':
        return this.checkEmission(statement.signal, statement.value, names);
      case 'unemit':
        if (statement.signal.text === TICK) return typing.report(statement.signal, "'tick' is always present");
        return void this.signal(statement.signal, names);
      case 'exit':
        return typing.checkValue(
          statement.trap,
          typing.find(statement.trap, names.traps, 'trap'),
          statement.value,
          names,
        );
      case 'assign':
        return typing.expect(
          statement.value,
          typing.written(statement.variable, names),
          names,
          `'${statement.variable.text}'`,
        );
      case 'call':
        return void typing.checkInvocation('procedure', statement.call, names);
      case 'run': {
        if (statement.instance) this.instances.push(statement.instance);
        const callee = this.modules.get(statement.module.text);
        return callee && checkRun(statement, callee, names, typing);
      }
      case 'signal':
        return this.check(statement.body, this.declare(names, 'signals', statement.signals, 'signal'));
      case 'var':
        return this.check(statement.body, this.declare(names, 'variables', statement.variables, 'variable'));
      case 'parallel':
        return this.concurrently(statement.parts.map((part) => () => this.check(part, names)));
      case 'trap': {
        this.check(statement.body, this.declare(names, 'traps', statement.traps, 'trap'));
        const own = statement.traps.map((trap): [string, Declaration] => [trap.name.text, trap]);
        return this.concurrently(
          statement.handlers.map(({ guard, body }) => () => {
            this.checkExpression(guard, names, new Scope(new Map(own)));
            if (body) this.check(body, { ...names, handled: names.handled.with(own) });
          }),
        );
      }
      case 'automaton': {
        const states = statement.states.map(({ name }) => name);
        typing.requireDistinct(states, 'state');
        const scope = new Scope(new Map(states.map((name) => [name.text, name])));
        return statement.states.forEach((state) => this.checkState(state, scope, names));
      }
      case 'exec':
        for (const { guard } of statement.cases) {
          typing.checkInvocation('task', guard, names);
          const signal = this.signal(guard.signal, names);
          if (signal && !('direction' in signal && signal.direction === 'return'))
            typing.report(
              guard.signal,
              `a task ends by a signal that is declared with 'return', and '${guard.signal.text}' is not`,
            );
        }
        break;
      case 'if':
        for (const { guard } of statement.cases) typing.expect(guard, 'boolean', names, "'if'");
        break;
      case 'repeat':
        typing.expect(statement.count, 'integer', names, 'a count');
        break;
      case 'present':
        for (const { guard } of statement.cases) this.checkExpression(guard, names);
        break;
      case 'await':
      case 'abort':
        for (const { guard } of statement.cases) this.checkDelay(guard, names);
        break;
    }
    if ('delay' in statement) {
      this.checkDelay(statement.delay, names);
      if (statement.kind === 'each' && statement.delay.immediate)
        typing.report(statement.delay, "'each' cannot be immediate: the loop would restart for ever in one tick");
    }
    for (const child of childrenOf(statement)) this.check(child, names);
  }
}

export function checkScopes(module: Module, modules: Map<string, Module>): Diagnostic[] {
  const checker = new ScopeChecker(module, modules);
  checker.checkModule();
  return checker.typing.diagnostics.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
}
