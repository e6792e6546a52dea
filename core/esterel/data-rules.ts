import { isHostType, typeName, type Arithmetic, type DataType } from '../netlist/data';
import type { TaskRun } from '../netlist/host-code';
import { FALSE, negate, TRUE, type Literal } from '../netlist/literal';
import type { Span } from '../source/source-file';
import type { HostCall, KernelOf, Site, Task, Term, Variable } from './kernel';
import { Variables } from './variables';
import type { Control, Counter, Wiring } from './wiring';

/** One statement's expressions under way: where they are read, and what control has to wait for. */
interface Evaluation {
  site: Site;
  go: Literal;
  waitsFor: Literal[];
  callsHost: boolean;
  /** Constants may share their operands many times over. */
  known: Map<Term[], { runs: Literal; result: Literal }>;
}

/** The gates of expressions, assignments, host calls and computed counts. */
export class DataRules {
  private readonly variables: Variables;
  private readonly counters = new Map<Term, Variable>();
  private readonly tasks = new Map<Task, TaskRun>();

  constructor(
    private readonly wiring: Wiring,
    private readonly marksSensors = false,
  ) {
    this.variables = new Variables(wiring);
  }

  /** The values of terms, and control after them: as in v5, it goes on only once the signals that they read have theirs. */
  evaluate(site: Site, terms: Term[], go: Literal): { values: Literal[]; go: Literal } {
    if (go === FALSE) return { values: terms.map(() => FALSE), go };
    const evaluation: Evaluation = { site, go, waitsFor: [], callsHost: false, known: new Map() };
    const values = terms.map((term) => this.value(term, go, evaluation));
    return { values, go: this.after(evaluation) };
  }

  assign(statement: KernelOf<'assign'>, start: Literal): Literal {
    const { values, go } = this.evaluate(statement.site, statement.value ? [statement.value] : [], start);
    return this.variables.assign(statement.variable, values.at(0), go, statement);
  }

  call(statement: KernelOf<'call'>, start: Literal): Literal {
    const { wiring } = this;
    const { site, call } = statement;
    const { gate, go } = this.invoke(site, 'procedure', call.routine.name, call, start);
    if (call.references.length) wiring.check('host', go, `the procedure '${call.routine.name}' is host code`, site);
    return call.references.reduce((wire, variable, k) => {
      const result = wiring.operator(
        wiring.label(site, 'data', undefined, 'result'),
        'result',
        variable.type,
        [go, gate],
        k,
      );
      return this.variables.assign(variable, result, wire, statement);
    }, go);
  }

  /** The start of a task, or its return, which gives the reference arguments their new values. */
  task(statement: KernelOf<'start' | 'finish'>, go: Literal): Literal {
    const { wiring } = this;
    const { site, task } = statement;
    if (statement.kind === 'start') return this.invoke(site, 'task', task.signal.text, task, go).go;
    wiring.gates.connect(this.runOf(task).returns, go);
    if (task.references.length) wiring.check('host', go, `the task '${task.routine.name}' is host code`, site);
    return task.references.reduce((wire, variable, k) => {
      const label = wiring.label(site, 'data', undefined, 'result');
      return this.variables.assign(
        variable,
        wiring.operator(label, 'returned', variable.type, [go], `${task.signal.text}_${k}`),
        wire,
        statement,
      );
    }, go);
  }

  /** Tells the host what becomes of a task, from the wires of the pause in which it is awaited. */
  awaitTask(task: Task, control: Control, resumed: Literal, selected: Literal): void {
    const { gates } = this.wiring;
    const run = this.runOf(task);
    const label = this.wiring.label(task.signal.site, 'next', undefined, 'task');
    const held = gates.and(label, [control.suspend, selected]);
    const survives = (wire: Literal): Literal => gates.and(label, [wire, negate(control.kill)]);
    gates.connect(run.starts, survives(control.go));
    gates.connect(run.goesOn, survives(gates.or(label, [resumed, held])));
    gates.connect(run.isSuspended, survives(held));
  }

  /** Evaluates a count as its statement starts. `isPositive` is a data test. */
  startCount(site: Site, count: Term, start: Literal): { go: Literal; isPositive(): Literal } {
    const { values, go } = this.evaluate(site, [count], start);
    this.variables.store(this.counterOf(site, count), values[0], go);
    return { go, isPositive: () => this.withLiteral(site, count.span, '>', 'boolean', values[0], 0) };
  }

  /** Counts down from what `startCount` gave. A count below 1 ends at the first occurrence. */
  countDown(site: Site, count: Term, occurs: Literal): Counter {
    const close = (): void => undefined;
    if (occurs === FALSE) return { last: FALSE, more: FALSE, close };
    const { wiring } = this;
    const counter = this.counterOf(site, count);
    const left = this.variables.held(counter);
    const isMore = this.withLiteral(site, count.span, '>', 'boolean', left, 1);
    const [more, last] = [isMore, negate(isMore)].map((test, k) =>
      wiring.gates.add('and', wiring.label(site, 'count', count.span, k ? 'last' : 'more'), [occurs, test]),
    );
    this.variables.store(counter, this.withLiteral(site, count.span, '-', 'integer', left, 1), more);
    return { last, more, close };
  }

  close(): TaskRun[] {
    this.variables.close();
    return [...this.tasks.values()];
  }

  private counterOf(site: Site, count: Term): Variable {
    // The two halves of an `every` share their guard, and are never active together.
    const own = { ...site, name: `${site.name}_count`, head: count.span };
    const counter = this.counters.get(count) ?? { site: own, type: 'integer', startsUnset: false };
    this.counters.set(count, counter);
    return counter;
  }

  private withLiteral(
    site: Site,
    span: Span,
    operator: Arithmetic,
    type: DataType,
    word: Literal,
    value: number,
  ): Literal {
    const { wiring } = this;
    const literal = wiring.operator(wiring.label(site, 'data', span, 'literal'), 'literal', 'integer', [], value);
    return wiring.apply(site, span, operator, type, [word, literal], TRUE);
  }

  private runOf(task: Task): TaskRun {
    const wire = (word: string): Literal =>
      this.wiring.gates.add('or', this.wiring.label(task.signal.site, 'next', undefined, word));
    const run = this.tasks.get(task) ?? {
      task: task.routine.name,
      returnSignal: task.signal.text,
      starts: wire('starts'),
      goesOn: wire('goes_on'),
      isSuspended: wire('suspended'),
      returns: wire('returns'),
    };
    this.tasks.set(task, run);
    return run;
  }

  private invoke(
    site: Site,
    operator: 'procedure' | 'task',
    name: string,
    call: HostCall,
    start: Literal,
  ): { gate: Literal; go: Literal } {
    const { wiring } = this;
    const { values, go } = this.evaluate(site, call.operands, start);
    if (go === FALSE) return { gate: FALSE, go };
    const references = call.references.map((variable) => this.variables.value(variable, go));
    const gate = wiring.operator(
      wiring.label(site, 'data', undefined, operator),
      operator,
      'boolean',
      [go, ...references, ...values],
      name,
    );
    return { gate, go: this.after({ site, go, waitsFor: [gate], callsHost: true }) };
  }

  private after({ site, go, waitsFor, callsHost }: Omit<Evaluation, 'known'>): Literal {
    if (!waitsFor.length) return go;
    const { wiring } = this;
    const label = wiring.label(site, 'test', undefined, 'waits');
    return wiring.history.follow(
      wiring.operator(label, callsHost ? 'after' : 'wait', undefined, [go, ...new Set(waitsFor)]),
      go,
    );
  }

  /** `runs` is 1 if the term is evaluated: the right of an `and` or an `or` is not, once the left decides. */
  private value(term: Term, runs: Literal, evaluation: Evaluation): Literal {
    const { wiring } = this;
    const { site, go, waitsFor } = evaluation;
    const { type, span } = term;
    const label = (word: string) => wiring.label(site, 'data', span, word);
    const requireSet = (isSet: Literal, what: string): void => {
      if (isSet === TRUE) return;
      const fails = wiring.gates.and(wiring.label(site, 'check', span, 'unset'), [runs, negate(isSet)]);
      wiring.check('unset', fails, `${what} is read before it has a value`, site, span);
    };
    switch (term.kind) {
      case 'literal':
        return wiring.operator(label('literal'), 'literal', type, [], term.value);
      case 'constant':
        wiring.check('host', runs, `the constant '${term.name}' has its value in host code`, site, span);
        return wiring.operator(label('constant'), 'constant', type, [TRUE], term.name);
      case 'variable':
        requireSet(
          this.variables.isSet(term.variable, go),
          `the variable '${term.variable.site.statement.slice('var '.length)}'`,
        );
        return this.variables.value(term.variable, go);
      case 'value':
      case 'previous': {
        const wires = wiring.wiresOf(term.signal);
        const isNow = term.kind === 'value';
        requireSet(wires.isSet(isNow), isNow ? `'${term.signal.text}'` : `pre(?${term.signal.text})`);
        if (term.signal.kind === 'sensor')
          return this.marksSensors
            ? wiring.operator(label('sensor'), 'after', type, [wires.value(true), runs])
            : wires.value(true);
        if (isNow) waitsFor.push(wires.value(true));
        return wires.value(isNow);
      }
      case 'apply': {
        const { callable } = term;
        const known = evaluation.known.get(term.operands);
        if (known?.runs === runs) return known.result;
        const operands: Literal[] = [];
        for (const operand of term.operands) {
          const isSkippable = operands.length > 0 && (callable === 'and' || callable === 'or');
          const goesOn = callable === 'or' ? negate(operands[0]) : operands[0];
          const enable = isSkippable
            ? wiring.gates.and(wiring.label(site, 'check', span, 'goes_on'), [runs, goesOn])
            : runs;
          operands.push(this.value(operand, enable, evaluation));
        }
        const compared = term.operands.at(0)?.type;
        if (typeof callable === 'string' && compared && isHostType(compared))
          wiring.check('host', runs, `comparing values of type ${typeName(compared)} is host code`, site, span);
        const result = wiring.apply(site, span, callable, type, operands, runs);
        evaluation.known.set(term.operands, { runs, result });
        if (typeof callable === 'string') return result;
        evaluation.callsHost = true;
        waitsFor.push(result);
        return result;
      }
    }
  }
}
