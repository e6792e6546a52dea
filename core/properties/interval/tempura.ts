/**
 * Runs the executable subset of interval logic. In each tick the program is reduced to values for its variables, and to
 * what is left for the next tick. A part that needs a value, or needs to know whether its interval ends, waits for the others.
 */
import { Failure, error } from '../../source/diagnostic';
import { LIMITS } from '../../source/limits';
import type { Span } from '../../source/source-file';
import { count } from '../../source/wording';
import { after, derived } from '../operators';
import { all, make, number, remembering, type Formula } from '../syntax';
import { INTEGERS, valueOf, type Parameters } from '../values';

/** An interval that is under way. */
interface Scope {
  ends?: boolean;
  rest: (() => Formula)[];
}

/** Thrown where a task has to wait, before it has changed anything. */
class Waiting {
  constructor(
    readonly reason: string,
    readonly span: Span,
  ) {}
}

class Tick {
  readonly values = new Map<string, bigint>();
  private tasks: (() => void)[] = [];

  constructor(
    private readonly past: Map<string, bigint>[],
    private readonly parameters: Parameters,
  ) {}

  /** What is left, unless the program ends. */
  run(program: Formula): Formula | undefined {
    const scope: Scope = { rest: [] };
    this.start(program, scope);
    for (let rounds = 0; this.tasks.length; rounds++) {
      const [tasks, waiting]: [Tick['tasks'], Waiting[]] = [this.tasks, []];
      this.tasks = [];
      for (const task of tasks) {
        try {
          task();
        } catch (thrown) {
          if (!(thrown instanceof Waiting)) throw thrown;
          waiting.push(thrown);
          this.tasks.push(task);
        }
      }
      const [{ reason, span }] = [
        waiting.find((own) => own.reason.includes("'")) ?? waiting[0] ?? { reason: '', span: program.span },
      ];
      if (waiting.length === tasks.length) throw this.fault(reason, span);
      if (rounds > LIMITS.boundTicks * 10) throw this.fault('a loop goes round without taking a tick', program.span);
    }
    if (scope.ends === undefined) throw this.fault('nothing says whether the program ends', program.span);
    return scope.ends
      ? undefined
      : all(
          program.span,
          scope.rest.map((part) => part()),
        );
  }

  private fault(message: string, span: Span): Failure {
    return new Failure('rejected', [error(`in tick ${this.past.length + 1}, ${message}`, span)]);
  }

  private value(root: Formula, tick = this.past.length): bigint {
    const leaf = ({ op, name = '', args, span }: Formula): bigint => {
      if (op === 'prev') return tick ? this.value(args[0], tick - 1) : 0n;
      const value = op === 'name' ? (this.past[tick] ?? this.values).get(name) : this.parameters.get(name);
      if (value === undefined) throw new Waiting(`nothing gives '${name}' a value`, span);
      return value;
    };
    const of = remembering((part: Formula): bigint => valueOf(part, INTEGERS, of, leaf));
    return of(root);
  }

  private ends({ ends }: Scope, span: Span): boolean {
    if (ends === undefined) throw new Waiting('nothing says whether this interval ends', span);
    return ends;
  }

  private settle(scope: Scope, ends: boolean, span: Span): void {
    if ((scope.ends ??= ends) !== ends)
      throw this.fault(`this needs its interval to ${ends ? 'end' : 'go on'}, and another part does not`, span);
  }

  private start(formula: Formula, scope: Scope): void {
    this.tasks.push(() => this.reduce(formula, scope));
  }

  /** A variable that has no value yet takes one. Any other condition is only checked. */
  private establish(formula: Formula): void {
    const { op, args, span } = formula;
    const [target, source] = op === '=' ? args : op === 'not' ? [args[0], number(0, span)] : [formula, number(1, span)];
    if (target.op === 'name' && !this.values.has(target.name ?? ''))
      this.values.set(target.name ?? '', this.value(source));
    else if (!this.value(formula)) throw this.fault('this does not hold', span);
  }

  private reduce(formula: Formula, scope: Scope): void {
    const { op, args, span, name } = formula;
    const [a, b, c] = args;
    const later = (part: Formula): unknown => scope.rest.push(() => part);
    const takes = (): Formula => make('=', span, [a, number(this.value(b), span)]);
    switch (op === 'derived' ? name : op === 'not' && a.op === 'empty' ? 'more' : op) {
      case 'and':
        return args.forEach((part) => this.start(part, scope));
      case 'if':
      case 'implies':
        if (!a.isState) break;
        return this.start(this.value(a) ? b : (c ?? number(1, span)), scope);
      case 'empty':
      case 'more':
        return this.settle(scope, op === 'empty', span);
      case 'next':
        return (this.settle(scope, false, span), void later(a));
      case 'always':
        return (this.start(a, scope), void later(formula));
      case 'fin':
        return this.ends(scope, span) ? this.start(a, scope) : void later(formula);
      case 'keep':
        return this.ends(scope, span) ? undefined : (this.start(a, scope), void later(formula));
      case 'halt':
        if (!a.isState) break;
        return (this.settle(scope, this.value(a) !== 0n, span), void later(formula));
      case 'assign':
        return this.start(derived('fin', span, [takes()], formula), scope);
      case 'delay':
        if (formula.value)
          this.tasks.push(
            () =>
              this.ends(scope, span) ||
              later(derived('later', span, [takes()], after(Number(formula.value) - 1, formula))),
          );
        else this.start(make('=', span, args), scope);
        return void later(formula);
      case 'later':
        // One `next` of its meaning goes in each tick. It lapses if the interval ends first.
        return formula.meaning?.op === 'next'
          ? void later(derived('later', span, args, formula.meaning.args[0]))
          : this.start(a, scope);
      case 'while':
        return this.start(this.value(a) ? make('chop', span, [b, formula]) : make('empty', span), scope);
      case 'star':
        return this.ends(scope, span) ? undefined : this.start(make('chop', span, [a, formula]), scope);
      case 'chop': {
        const inner: Scope = { rest: [] };
        this.start(a, inner);
        return void this.tasks.push(() => {
          if (this.ends(inner, a.span)) return this.start(b, scope);
          this.settle(scope, false, span);
          scope.rest.push(() =>
            make('chop', span, [
              all(
                a.span,
                inner.rest.map((part) => part()),
              ),
              b,
            ]),
          );
        });
      }
    }
    if (!formula.isState) throw this.fault('this is outside the subset that can be run', span);
    this.establish(formula);
  }
}

/** By tick, the variables that the program gives a value. */
export function runProgram(program: Formula, parameters: Parameters): Map<string, bigint>[] {
  const ticks: Map<string, bigint>[] = [];
  for (let left: Formula | undefined = program; left;) {
    if (ticks.length === LIMITS.intervalTicks)
      throw new Failure('rejected', [
        error(`the program has not ended within the limit of ${count(LIMITS.intervalTicks, 'tick')}`, program.span),
      ]);
    const tick: Tick = new Tick(ticks, parameters);
    left = tick.run(left);
    ticks.push(tick.values);
  }
  return ticks;
}
