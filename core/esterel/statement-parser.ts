import type { IOrAlt, IToken, TokenType } from 'chevrotain';
import { joinSpans, type Span } from '../source/source-file';
import { DataParser } from './data-parser';
import type {
  Case,
  Datum,
  Delay,
  Emission,
  Expression,
  Invocation,
  Name,
  State,
  Statement,
  StatementForm,
  Transition,
} from './syntax';
import { Contextual, Keyword, Mark, Tag } from './tokens';

function group(kind: 'sequence' | 'parallel', parts: Statement[], head?: Span): Statement {
  if (parts.length === 1) return parts[0];
  return {
    kind,
    parts,
    head: head ?? parts[0].head,
    extent: joinSpans(parts[0].extent, parts[parts.length - 1].extent),
    outer: joinSpans(parts[0].outer, parts[parts.length - 1].outer),
  };
}

/** Statements. Each rule starts after its keyword and tag, which `statement` has read. */
export class StatementParser extends DataParser {
  /** The keywords of the statements being read, outermost first. After an error, those that were left open. */
  protected open: IToken[] = [];
  private alternatives?: IOrAlt<StatementForm>[];
  private tags: (Name | undefined)[] = [];

  /** `end`, and the statement's keyword if it is repeated. */
  private end(keyword: TokenType, index = 7): void {
    this.consume(index, Keyword.end);
    this.option(index, () => this.consume(index, keyword));
  }

  /** Consumes a statement's keyword and its optional `@Tag`. */
  private keyword(type: TokenType, index: number): IToken {
    const keyword = this.consume(index, type);
    const tag = this.option(index, () => this.consume(index, Tag));
    this.ACTION(() => (this.tags[this.open.length] = tag && { text: tag.image.slice(1), span: this.spanOf(tag) }));
    return keyword;
  }

  /** Sequences in parallel. A sequence may end with a semicolon. */
  protected readonly block = this.RULE('block', (): Statement => {
    this.descend();
    const threads = [[this.SUBRULE(this.statement)]];
    let bar: IToken | undefined;
    this.MANY(() =>
      this.OR([
        {
          ALT: () => {
            this.CONSUME(Mark.semicolon);
            this.OPTION({
              GATE: () => this.LA(1).tokenType !== Keyword.weak || this.LA(2).tokenType !== Keyword.when,
              DEF: () => threads[threads.length - 1].push(this.SUBRULE2(this.statement)),
            });
          },
        },
        {
          ALT: () => {
            const token = this.CONSUME(Mark.parallel);
            bar ??= token;
            threads.push([this.SUBRULE3(this.statement)]);
          },
        },
      ]),
    );
    this.ascend();
    return this.ACTION(() =>
      group(
        'parallel',
        threads.map((parts) => group('sequence', parts)),
        bar && this.spanOf(bar),
      ),
    );
  });

  protected readonly statement = this.RULE('statement', (): Statement => {
    const first = this.LA(1);
    this.ACTION(() => (this.tags[this.open.push(first)] = undefined));
    const form = this.OR({ DEF: (this.alternatives ??= this.statementAlternatives()), ERR_MSG: 'a statement' });
    return this.ACTION(() => {
      const tag = this.tags[this.open.length];
      this.open.pop();
      const extent = this.spanFrom(first);
      if (first.tokenType === Mark.openBracket) return Object.assign(form as Statement, { outer: extent });
      const isLeaf = !('body' in form || 'cases' in form || 'states' in form || form.kind === 'run');
      return Object.assign(form, { head: isLeaf ? extent : this.spanOf(first), extent, outer: extent, tag });
    });
  });

  private statementAlternatives(): IOrAlt<StatementForm>[] {
    const forms: [TokenType, (index: number) => StatementForm][] = [
      [Keyword.nothing, () => ({ kind: 'nothing' })],
      [Keyword.pause, () => ({ kind: 'pause' })],
      [Keyword.halt, () => ({ kind: 'halt' })],
      [
        Keyword.emit,
        (index) => ({
          kind: 'emit',
          signal: this.subrule(index, this.name),
          value: this.subrule(index, this.argument),
        }),
      ],
      [
        Keyword.sustain,
        (index) => ({
          kind: 'sustain',
          signal: this.subrule(index, this.name),
          value: this.subrule(index, this.argument),
        }),
      ],
      [
        Keyword.exit,
        (index) => ({ kind: 'exit', trap: this.subrule(index, this.name), value: this.subrule(index, this.argument) }),
      ],
      [Mark.openBracket, (index) => this.subrule(index, this.bracketed)],
      [Keyword.loop, (index) => this.subrule(index, this.loop)],
      [Keyword.every, (index) => this.subrule(index, this.every)],
      [Keyword.repeat, (index) => this.subrule(index, this.repeat, { ARGS: [false] })],
      [
        Keyword.positive,
        (index) => (this.keyword(Keyword.repeat, 40), this.subrule(index, this.repeat, { ARGS: [true] })),
      ],
      [Keyword.present, (index) => this.subrule(index, this.present)],
      [
        Keyword.await,
        (index) => ({ kind: 'await', cases: this.subrule(index, this.delayCases, { ARGS: [Keyword.await] }) }),
      ],
      [Keyword.abort, (index) => this.subrule(index, this.abort, { ARGS: [false] })],
      [Keyword.weak, (index) => this.subrule(index, this.weak)],
      [Keyword.do, (index) => this.subrule(index, this.oldPreemption)],
      [Keyword.suspend, (index) => this.subrule(index, this.suspend)],
      [Keyword.trap, (index) => this.subrule(index, this.trap)],
      [Keyword.signal, (index) => this.subrule(index, this.signal)],
      [Keyword.run, (index) => this.subrule(index, this.run)],
      [Keyword.copymodule, (index) => this.subrule(index, this.run)],
      [Keyword.if, (index) => this.subrule(index, this.conditional)],
      [Keyword.var, (index) => this.subrule(index, this.variables)],
      [Keyword.call, (index) => ({ kind: 'call', call: this.subrule(index, this.invocation) })],
      [Keyword.exec, (index) => this.subrule(index, this.exec)],
      [Contextual.automaton, (index) => this.subrule(index, this.automaton)],
    ];
    return [
      ...forms.map(([type, rest], index) => ({ ALT: () => (this.keyword(type, index), rest(index)) })),
      { GATE: () => this.LA(2).tokenType === Mark.assign, ALT: () => this.SUBRULE(this.assignment) },
    ];
  }

  private readonly weak = this.RULE('weak', (): StatementForm =>
    this.OR<StatementForm>({
      ERR_MSG: "'abort' or 'unemit'",
      DEF: [
        { ALT: () => (this.keyword(Keyword.abort, 1), this.SUBRULE(this.abort, { ARGS: [true] })) },
        { ALT: () => (this.keyword(Contextual.unemit, 2), { kind: 'unemit', signal: this.SUBRULE(this.name) }) },
      ],
    }),
  );

  private readonly assignment = this.RULE('assignment', (): StatementForm => {
    const variable = this.SUBRULE(this.name);
    this.CONSUME(Mark.assign);
    return { kind: 'assign', variable, value: this.SUBRULE(this.datum) };
  });

  private readonly conditional = this.RULE('conditional', (): StatementForm => {
    const cases: Case<Datum>[] = [{ guard: this.SUBRULE(this.datum), body: this.branch(Keyword.then, 1) }];
    this.MANY(() => {
      this.CONSUME(Keyword.elsif);
      cases.push({ guard: this.SUBRULE2(this.datum), body: this.branch(Keyword.then, 2) });
    });
    const otherwise = this.branch(Keyword.else, 3);
    this.end(Keyword.if);
    return { kind: 'if', cases, otherwise };
  });

  private readonly variables = this.RULE('variables', (): StatementForm => {
    const variables = this.SUBRULE(this.typedNames, { ARGS: [Mark.assign] });
    this.CONSUME(Keyword.in);
    const body = this.SUBRULE(this.block);
    this.end(Keyword.var);
    return { kind: 'var', variables, body };
  });

  private readonly execCase = this.RULE('execCase', (): Case<Invocation & { signal: Name }> => {
    const call = this.SUBRULE(this.invocation);
    this.CONSUME(Keyword.return);
    return { guard: { ...call, signal: this.SUBRULE(this.name) }, body: this.branch(Keyword.do, 1) };
  });

  private readonly exec = this.RULE('exec', (): StatementForm => {
    const cases: Case<Invocation & { signal: Name }>[] = [];
    const isList = this.OR({
      ERR_MSG: "a task or 'case'",
      DEF: [
        { ALT: () => (cases.push(this.SUBRULE(this.execCase)), false) },
        {
          ALT: () => (
            this.AT_LEAST_ONE(() => (this.CONSUME(Keyword.case), cases.push(this.SUBRULE2(this.execCase)))),
            true
          ),
        },
      ],
    });
    this.ACTION(() => (isList || cases[0].body) && this.lateEnd(Keyword.exec));
    return { kind: 'exec', cases };
  });

  /** An `end` that belongs or not by what was read, which the grammar cannot say. Only for use in an action. */
  private lateEnd(keyword: TokenType): void {
    this.CONSUME(Keyword.end);
    if (keyword === Keyword.abort && this.LA(1).tokenType === Keyword.weak && this.LA(2).tokenType !== Keyword.when)
      this.CONSUME(Keyword.weak);
    if (this.LA(1).tokenType === keyword) this.CONSUME(keyword);
  }

  private readonly transition = this.RULE('transition', (): Transition => {
    const first = this.LA(1);
    const guard = this.OR<Pick<Transition, 'kind' | 'trigger' | 'condition'>>([
      { ALT: () => (this.CONSUME(Keyword.then), { kind: 'done' }) },
      {
        ALT: () => {
          const kind = this.OPTION(() => this.CONSUME(Keyword.weak)) ? 'weak' : 'strong';
          this.CONSUME(Keyword.when);
          const trigger = this.SUBRULE(this.delay);
          return { kind, trigger, condition: this.OPTION2(() => (this.CONSUME(Keyword.if), this.SUBRULE(this.datum))) };
        },
      },
    ]);
    const action = this.branch(Keyword.do, 3);
    this.CONSUME(Contextual.goto);
    const target = this.SUBRULE(this.name);
    const span = this.spanFrom(first);
    return { ...guard, action, target, span, text: this.ACTION(() => (action ? this.textOf(action.outer) : '')) };
  });

  private readonly state = this.RULE('state', (): State => {
    const first = this.LA(1);
    const isFinal = this.OPTION(() => this.CONSUME(Contextual.final)) !== undefined;
    this.CONSUME(Contextual.state);
    const name = this.SUBRULE(this.name);
    const outputs: Emission[] = [];
    this.OPTION2(() => {
      this.CONSUME(Keyword.output);
      this.list(4, (index) => {
        const start = this.LA(1);
        const signal = this.subrule(index, this.name);
        outputs.push({ signal, value: this.subrule(index, this.argument), span: this.spanFrom(start) });
      });
    });
    const body = this.branch(Keyword.do, 3);
    const transitions: Transition[] = [];
    this.MANY(() => transitions.push(this.SUBRULE(this.transition)));
    return { name, isFinal, outputs, body, transitions, extent: this.spanFrom(first) };
  });

  private readonly automaton = this.RULE('automaton', (): StatementForm => {
    const states: State[] = [];
    this.AT_LEAST_ONE({ ERR_MSG: "'state'", DEF: () => states.push(this.SUBRULE(this.state)) });
    this.OR({ ERR_MSG: "'state', a transition or 'end automaton'", DEF: [{ ALT: () => this.CONSUME(Keyword.end) }] });
    this.CONSUME(Contextual.automaton);
    return { kind: 'automaton', states };
  });

  private readonly bracketed = this.RULE('bracketed', (): StatementForm => {
    const body = this.SUBRULE(this.block);
    this.CONSUME(Mark.closeBracket);
    return body;
  });

  private readonly loop = this.RULE('loop', (): StatementForm => {
    const body = this.SUBRULE(this.block);
    return this.OR<StatementForm>({
      ERR_MSG: "'end loop' or 'each'",
      DEF: [
        { ALT: () => (this.end(Keyword.loop), { kind: 'loop', body }) },
        { ALT: () => (this.CONSUME(Keyword.each), { kind: 'each', body, delay: this.SUBRULE(this.delay) }) },
      ],
    });
  });

  private readonly every = this.RULE('every', (): StatementForm => {
    const delay = this.SUBRULE(this.delay);
    this.CONSUME(Keyword.do);
    const body = this.SUBRULE(this.block);
    this.end(Keyword.every);
    return { kind: 'every', body, delay };
  });

  private readonly repeat = this.RULE('repeat', (positive: boolean): StatementForm => {
    const count = this.SUBRULE(this.datum);
    this.CONSUME(Keyword.times);
    const body = this.SUBRULE(this.block);
    this.end(Keyword.repeat);
    return { kind: 'repeat', body, count, positive };
  });

  /** A keyword and a block, if the keyword comes next. */
  private branch(keyword: TokenType, index: number): Statement | undefined {
    return this.option(index, () => (this.consume(index, keyword), this.subrule(index, this.block)));
  }

  private readonly present = this.RULE('present', (): StatementForm => {
    const cases: Case<Expression>[] = [];
    this.OR({
      ERR_MSG: "a signal or 'case'",
      DEF: [
        { ALT: () => cases.push({ guard: this.SUBRULE(this.expression), body: this.branch(Keyword.then, 1) }) },
        {
          ALT: () =>
            this.AT_LEAST_ONE(() => {
              this.CONSUME(Keyword.case);
              cases.push({ guard: this.SUBRULE2(this.expression), body: this.branch(Keyword.do, 2) });
            }),
        },
      ],
    });
    const otherwise = this.branch(Keyword.else, 3);
    this.end(Keyword.present);
    return { kind: 'present', cases, otherwise };
  });

  /** What follows `await` or an abort's `when`: one delay with an optional handler, or a list of cases. */
  private readonly delayCases = this.RULE('delayCases', (keyword: TokenType): Case<Delay>[] => {
    const cases: Case<Delay>[] = [];
    let needsEnd = true;
    this.OR({
      ERR_MSG: "a signal or 'case'",
      DEF: [
        {
          ALT: () => {
            cases.push({ guard: this.SUBRULE(this.delay), body: this.branch(Keyword.do, 1) });
            needsEnd = cases[0].body !== undefined;
          },
        },
        {
          ALT: () =>
            this.AT_LEAST_ONE(() => {
              this.CONSUME(Keyword.case);
              cases.push({ guard: this.SUBRULE2(this.delay), body: this.branch(Keyword.do, 2) });
            }),
        },
      ],
    });
    this.ACTION(() => needsEnd && this.lateEnd(keyword));
    return cases;
  });

  private readonly abort = this.RULE('abort', (weak: boolean): StatementForm => {
    const body = this.SUBRULE(this.block);
    this.CONSUME(Keyword.when);
    return { kind: 'abort', body, weak, cases: this.SUBRULE(this.delayCases, { ARGS: [Keyword.abort] }) };
  });

  private readonly oldPreemption = this.RULE('oldPreemption', (): StatementForm => {
    const body = this.SUBRULE(this.block);
    return this.OR<StatementForm>({
      ERR_MSG: "'watching' or 'upto'",
      DEF: [
        { ALT: () => (this.CONSUME(Keyword.upto), { kind: 'upto', body, delay: this.SUBRULE(this.delay) }) },
        {
          ALT: () => {
            this.CONSUME(Keyword.watching);
            const guard = this.SUBRULE2(this.delay);
            const handler = this.OPTION(() => {
              this.CONSUME(Keyword.timeout);
              const statement = this.SUBRULE2(this.block);
              this.end(Keyword.timeout);
              return statement;
            });
            return { kind: 'abort', body, weak: false, cases: [{ guard, body: handler }] };
          },
        },
      ],
    });
  });

  private readonly suspend = this.RULE('suspend', (): StatementForm => {
    const body = this.SUBRULE(this.block);
    this.CONSUME(Keyword.when);
    return { kind: 'suspend', body, delay: this.SUBRULE(this.delay) };
  });

  private readonly trap = this.RULE('trap', (): StatementForm => {
    const traps = this.SUBRULE(this.signalDeclarations);
    this.CONSUME(Keyword.in);
    const body = this.SUBRULE(this.block);
    const handlers: Case<Expression>[] = [];
    this.MANY(() => {
      this.CONSUME(Keyword.handle);
      const guard = this.SUBRULE(this.expression);
      this.CONSUME(Keyword.do);
      handlers.push({ guard, body: this.SUBRULE2(this.block) });
    });
    this.end(Keyword.trap);
    return { kind: 'trap', traps, body, handlers };
  });

  private readonly signal = this.RULE('signal', (): StatementForm => {
    const signals = this.SUBRULE(this.signalDeclarations);
    this.CONSUME(Keyword.in);
    const body = this.SUBRULE(this.block);
    this.end(Keyword.signal);
    return { kind: 'signal', signals, body };
  });

  private readonly run = this.RULE('run', (): StatementForm => {
    const first = this.SUBRULE(this.name);
    const second = this.OPTION(() => (this.CONSUME(Mark.slash), this.SUBRULE2(this.name)));
    const renamings = this.OPTION2(() => this.SUBRULE(this.renamings)) ?? [];
    return { kind: 'run', module: second ?? first, instance: second && first, renamings };
  });
}
