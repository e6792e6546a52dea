import type { IOrAlt, IToken, TokenType } from 'chevrotain';
import { joinSpans, type Span } from '../source/source-file';
import { ExpressionParser } from './expression-parser';
import type { Case, Delay, Expression, Name, Renaming, Statement, StatementForm } from './syntax';
import { Keyword, Mark, Tag } from './tokens';

function group(kind: 'sequence' | 'parallel', parts: Statement[], head?: Span): Statement {
  if (parts.length === 1) return parts[0];
  return {
    kind,
    parts,
    head: head ?? parts[0].head,
    extent: joinSpans(parts[0].extent, parts[parts.length - 1].extent),
  };
}

/** Statements. Each rule starts after its keyword and tag, which `statement` has read. */
export class StatementParser extends ExpressionParser {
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
            this.OPTION(() => threads[threads.length - 1].push(this.SUBRULE2(this.statement)));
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
      if (first.tokenType === Mark.openBracket) return form as Statement;
      const extent = this.spanFrom(first);
      const isLeaf = !('body' in form || 'cases' in form || form.kind === 'run');
      return { ...form, head: isLeaf ? extent : this.spanOf(first), extent, tag };
    });
  });

  private statementAlternatives(): IOrAlt<StatementForm>[] {
    const forms: [TokenType, (index: number) => StatementForm][] = [
      [Keyword.nothing, () => ({ kind: 'nothing' })],
      [Keyword.pause, () => ({ kind: 'pause' })],
      [Keyword.halt, () => ({ kind: 'halt' })],
      [Keyword.emit, (index) => ({ kind: 'emit', signal: this.subrule(index, this.name) })],
      [Keyword.sustain, (index) => ({ kind: 'sustain', signal: this.subrule(index, this.name) })],
      [Keyword.exit, (index) => ({ kind: 'exit', trap: this.subrule(index, this.name) })],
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
      [Keyword.weak, (index) => (this.keyword(Keyword.abort, 41), this.subrule(index, this.abort, { ARGS: [true] }))],
      [Keyword.do, (index) => this.subrule(index, this.oldPreemption)],
      [Keyword.suspend, (index) => this.subrule(index, this.suspend)],
      [Keyword.trap, (index) => this.subrule(index, this.trap)],
      [Keyword.signal, (index) => this.subrule(index, this.signal)],
      [Keyword.run, (index) => this.subrule(index, this.run)],
      [Keyword.copymodule, (index) => this.subrule(index, this.run)],
    ];
    return forms.map(([type, rest], index) => ({ ALT: () => (this.keyword(type, index), rest(index)) }));
  }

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
    const count = this.SUBRULE(this.count);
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
    // Whether an `end` belongs here depends on what was read, which the grammar cannot say.
    this.ACTION(() => {
      if (!needsEnd) return;
      this.CONSUME(Keyword.end);
      if (keyword === Keyword.abort && this.LA(1).tokenType === Keyword.weak) this.CONSUME(Keyword.weak);
      if (this.LA(1).tokenType === keyword) this.CONSUME(keyword);
    });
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
    const traps = this.SUBRULE(this.names);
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
    const signals = this.SUBRULE(this.names);
    this.CONSUME(Keyword.in);
    const body = this.SUBRULE(this.block);
    this.end(Keyword.signal);
    return { kind: 'signal', signals, body };
  });

  private readonly renaming = this.RULE('renaming', (): Renaming => {
    const actual = this.SUBRULE(this.name);
    this.CONSUME(Mark.slash);
    return { actual, formal: this.SUBRULE2(this.name) };
  });

  private readonly run = this.RULE('run', (): StatementForm => {
    const first = this.SUBRULE(this.name);
    const second = this.OPTION(() => (this.CONSUME(Mark.slash), this.SUBRULE2(this.name)));
    const renamings: Renaming[] = [];
    this.OPTION2(() => {
      this.CONSUME(Mark.openBracket);
      this.MANY(() => {
        this.CONSUME(Keyword.signal);
        this.AT_LEAST_ONE_SEP({
          SEP: Mark.comma,
          ERR_MSG: 'a renaming',
          DEF: () => renamings.push(this.SUBRULE(this.renaming)),
        });
        this.OPTION3(() => this.CONSUME(Mark.semicolon));
      });
      this.CONSUME(Mark.closeBracket);
    });
    return { kind: 'run', module: second ?? first, instance: second && first, renamings };
  });
}
