import type { IToken, TokenType } from 'chevrotain';
import type { Arithmetic } from '../netlist/data';
import { error, Failure } from '../source/diagnostic';
import { joinSpans, type Span } from '../source/source-file';
import { ExpressionParser } from './expression-parser';
import type { Datum, Declaration, Delay, Invocation, Name, Renaming, RenamingKind } from './syntax';
import { Contextual, Identifier, Integer, Keyword, Mark, Real, Text } from './tokens';

/** How tightly each operator binds. */
const LEVELS = new Map<TokenType, number>([
  [Keyword.or, 1],
  [Keyword.and, 2],
  [Mark.equals, 4],
  [Mark.comparison, 4],
  [Mark.plus, 5],
  [Mark.minus, 5],
  [Mark.star, 6],
  [Mark.slash, 6],
  [Contextual.mod, 6],
]);
const [NOT_LEVEL, SUM_LEVEL, SIGN_LEVEL] = [3, 5, 7];

const SIGNAL_TEST_STARTS = [Identifier, Mark.openBracket, Mark.openParenthesis, Keyword.pre, Keyword.not];

type DatumForm = Datum extends infer Form ? (Form extends unknown ? Omit<Form, 'span' | 'text'> : never) : never;

/** Data expressions, delays, and the parts of declarations. */
export class DataParser extends ExpressionParser {
  private located(form: DatumForm, span: Span): Datum {
    return this.ACTION(() => Object.assign(form, { span, text: this.textOf(span) }));
  }

  private literalOf(token: IToken): DatumForm {
    const { tokenType, image } = token;
    if (tokenType === Text) return { kind: 'literal', type: 'string', value: image.slice(1, -1).replaceAll('""', '"') };
    const type = tokenType === Integer ? 'integer' : /f$/i.test(image) ? 'float' : 'double';
    const value = type === 'float' ? Math.fround(parseFloat(image)) : parseFloat(image);
    const most = 2 ** 31 - Number(this.LA(-1).tokenType !== Mark.minus);
    if (type === 'integer' ? value <= most : Number.isFinite(value))
      return { kind: 'literal', type, value: type === 'integer' ? value | 0 : value };
    const message =
      type === 'integer' ? `an integer must be at most ${2 ** 31 - 1}` : `this is too large for a ${type}`;
    throw new Failure('rejected', [error(message, this.spanOf(token))]);
  }

  protected readonly nameList = this.RULE('nameList', (): Name[] => {
    this.CONSUME(Mark.openParenthesis);
    const names = this.OPTION(() => this.SUBRULE(this.names)) ?? [];
    this.CONSUME(Mark.closeParenthesis);
    return names;
  });

  private readonly datumList = this.RULE('datumList', (): Datum[] => {
    const operands: Datum[] = [];
    this.CONSUME(Mark.openParenthesis);
    this.OPTION(() => this.list(1, (index) => operands.push(this.subrule(index, this.datum))));
    this.CONSUME(Mark.closeParenthesis);
    return operands;
  });

  private readonly dataOperand = this.RULE('dataOperand', (): Datum => {
    const first = this.LA(1);
    const prefix = (type: TokenType, operator: Arithmetic, level: number) => ({
      ALT: (): DatumForm => {
        this.CONSUME(type);
        return { kind: 'apply', operator, operands: [this.subrule(level, this.datum, { ARGS: [level] })] };
      },
    });
    const literal = (type: TokenType) => ({
      ALT: (): DatumForm => {
        const token = this.CONSUME(type);
        return this.ACTION(() => this.literalOf(token));
      },
    });
    const form = this.OR<DatumForm>({
      ERR_MSG: 'a value',
      DEF: [
        {
          ALT: () => {
            const name = this.SUBRULE(this.name);
            const operands = this.OPTION(() => this.SUBRULE(this.datumList));
            return operands ? { kind: 'call', name, operands } : { kind: 'name', name };
          },
        },
        ...[Integer, Real, Text].map(literal),
        { ALT: () => (this.CONSUME(Mark.value), { kind: 'value', name: this.SUBRULE2(this.name) }) },
        { ALT: () => (this.CONSUME(Mark.trapValue), { kind: 'trap', name: this.SUBRULE3(this.name) }) },
        {
          ALT: () => {
            this.CONSUME(Keyword.pre);
            this.CONSUME(Mark.openParenthesis);
            this.CONSUME2(Mark.value);
            const name = this.SUBRULE4(this.name);
            this.CONSUME(Mark.closeParenthesis);
            return { kind: 'previous', name };
          },
        },
        prefix(Mark.minus, 'negate', SIGN_LEVEL),
        prefix(Keyword.not, 'not', NOT_LEVEL),
        {
          ALT: () => {
            this.CONSUME2(Mark.openParenthesis);
            const inner = this.SUBRULE(this.datum);
            this.CONSUME2(Mark.closeParenthesis);
            return inner;
          },
        },
      ],
    });
    return this.located(form, this.spanFrom(first));
  });

  /** An expression whose operators bind at least as tightly as `level`. */
  protected readonly datum = this.RULE('datum', (level: number = 0): Datum => {
    const { depth } = this;
    this.descend();
    let left = this.SUBRULE(this.dataOperand);
    // Which operators go on depends on the level, which the grammar cannot say.
    this.ACTION(() => {
      for (let next = this.LA(1); (LEVELS.get(next.tokenType) ?? -1) >= level; next = this.LA(1)) {
        this.descend();
        this.CONSUME(next.tokenType);
        const right = this.SUBRULE(this.datum, { ARGS: [(LEVELS.get(next.tokenType) ?? 0) + 1] });
        const form = { kind: 'apply' as const, operator: next.image as Arithmetic, operands: [left, right] };
        left = this.located(form, joinSpans(left.span, right.span));
      }
      this.depth = depth;
    });
    return left;
  });

  /** The `(value)` of an emission or an exit, if it has one. */
  protected readonly argument = this.RULE('argument', (): Datum | undefined =>
    this.OPTION(() => {
      this.CONSUME(Mark.openParenthesis);
      const value = this.SUBRULE(this.datum);
      this.CONSUME(Mark.closeParenthesis);
      return value;
    }),
  );

  protected readonly invocation = this.RULE('invocation', (): Invocation => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.name);
    const references = this.SUBRULE(this.nameList);
    return { name, references, operands: this.SUBRULE(this.datumList), span: this.spanFrom(first) };
  });

  /** Whether a delay starts with a count: something that reads as a number, and then a signal test. */
  private startsWithCount(): boolean {
    const typeAt = (at: number): TokenType => this.LA(at).tokenType;
    if (typeAt(1) === Keyword.pre) return typeAt(3) === Mark.value;
    if (typeAt(1) !== Identifier && typeAt(1) !== Mark.openParenthesis) return !SIGNAL_TEST_STARTS.includes(typeAt(1));
    let at = typeAt(1) === Identifier ? 2 : 1;
    for (let open = 0; open > 0 || (typeAt(at) === Mark.openParenthesis && at <= 2); at++) {
      if (Number.isNaN(this.LA(at).startOffset)) return false;
      open += Number(typeAt(at) === Mark.openParenthesis) - Number(typeAt(at) === Mark.closeParenthesis);
    }
    const isNextStatement = typeAt(at + 1) === Mark.assign;
    return (LEVELS.get(typeAt(at)) ?? 0) >= SUM_LEVEL || (SIGNAL_TEST_STARTS.includes(typeAt(at)) && !isNextStatement);
  }

  protected readonly delay = this.RULE('delay', (): Delay => {
    const first = this.LA(1);
    const immediate = this.OPTION(() => this.CONSUME(Keyword.immediate)) !== undefined;
    const count = this.OPTION2({
      GATE: () => !immediate && this.startsWithCount(),
      DEF: () => this.SUBRULE(this.datum, { ARGS: [SUM_LEVEL] }),
    });
    return { test: this.SUBRULE(this.expression), immediate, count, span: this.spanFrom(first) };
  });

  /** A function's name, or an operator in its place. */
  private readonly callable = this.RULE('callable', (): Name => {
    const types = [Identifier, Keyword.not, ...LEVELS.keys()];
    const token = this.OR({
      ERR_MSG: 'a function or an operator',
      DEF: types.map((type) => ({ ALT: () => this.CONSUME(type) })),
    });
    return { text: token.image, span: this.spanOf(token) };
  });

  private readonly signalType = this.RULE('signalType', (): Pick<Declaration, 'type' | 'combine'> =>
    this.OR({
      ERR_MSG: "a type or 'combine'",
      DEF: [
        { ALT: () => ({ type: this.SUBRULE(this.name) }) },
        {
          ALT: () => {
            this.CONSUME(Keyword.combine);
            const type = this.SUBRULE2(this.name);
            this.CONSUME(Keyword.with);
            return { type, combine: this.SUBRULE(this.callable) };
          },
        },
      ],
    }),
  );

  private readonly signalDeclaration = this.RULE('signalDeclaration', (): Declaration => {
    const name = this.SUBRULE(this.name);
    const typed = this.OPTION(() =>
      this.OR<Omit<Declaration, 'name'>>([
        { ALT: () => (this.CONSUME(Mark.colon), this.SUBRULE(this.signalType)) },
        {
          ALT: () => {
            this.CONSUME(Mark.assign);
            const initial = this.SUBRULE(this.datum);
            this.CONSUME2(Mark.colon);
            return { initial, ...this.SUBRULE2(this.signalType) };
          },
        },
        {
          ALT: () => {
            this.CONSUME(Mark.openParenthesis);
            const type = this.SUBRULE3(this.signalType);
            this.CONSUME(Mark.closeParenthesis);
            return type;
          },
        },
      ]),
    );
    return { name, ...typed };
  });

  /** Of signals, sensors or traps. Each has a type of its own, or none. */
  protected readonly signalDeclarations = this.RULE('signalDeclarations', (): Declaration[] => {
    const declarations: Declaration[] = [];
    this.list(1, (index) => declarations.push(this.subrule(index, this.signalDeclaration)));
    return declarations;
  });

  /** Variables or constants: a type holds for all the names since the last. `gives` stands before a value. */
  protected readonly typedNames = this.RULE('typedNames', (gives: TokenType): Declaration[] => {
    const declarations: Declaration[] = [];
    const item = (index: number): void => {
      const name = this.subrule(index, this.name);
      const initial = this.ACTION(() =>
        this.LA(1).tokenType === gives ? (this.CONSUME(gives), this.SUBRULE(this.datum)) : undefined,
      );
      declarations.push({ name, initial });
    };
    this.AT_LEAST_ONE_SEP({
      SEP: Mark.comma,
      ERR_MSG: 'a name',
      DEF: () => {
        const first = declarations.length;
        this.list(1, item);
        this.CONSUME(Mark.colon);
        const type = this.SUBRULE3(this.name);
        for (const declaration of declarations.slice(first)) declaration.type = type;
      },
    });
    return declarations;
  });

  private readonly renaming = this.RULE('renaming', (kind: RenamingKind): Renaming => {
    const actual = this.OR<Pick<Renaming, 'actual' | 'value'>>({
      ERR_MSG: 'a renaming',
      DEF: [
        {
          GATE: () => kind === 'constant',
          ALT: () => {
            const value = this.SUBRULE(this.datum, { ARGS: [SIGN_LEVEL] });
            return { actual: value, value };
          },
        },
        { GATE: () => kind === 'function', ALT: () => ({ actual: this.SUBRULE(this.callable) }) },
        { ALT: () => ({ actual: this.SUBRULE(this.name) }) },
      ],
    });
    this.CONSUME(Mark.slash);
    return { kind, ...actual, formal: this.SUBRULE2(this.name) };
  });

  protected readonly renamings = this.RULE('renamings', (): Renaming[] => {
    const renamings: Renaming[] = [];
    const kinds = ['signal', 'type', 'constant', 'function', 'procedure', 'task'] as const;
    this.CONSUME(Mark.openBracket);
    this.MANY(() => {
      const kind = this.OR(kinds.map((word) => ({ ALT: () => (this.CONSUME(Keyword[word]), word) })));
      this.list(1, (index) => renamings.push(this.subrule(index, this.renaming, { ARGS: [kind] })));
      this.OPTION(() => this.CONSUME(Mark.semicolon));
    });
    this.CONSUME(Mark.closeBracket);
    return renamings;
  });
}
