import { EmbeddedActionsParser, type IToken } from 'chevrotain';
import { unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { joinSpans, SourceFile, type Span } from '../source/source-file';
import { lazyLookahead } from './lazy-lookahead';
import type { Expression, Name } from './syntax';
import { messageProvider, tokenSpan } from './syntax-errors';
import { Identifier, Keyword, Mark, vocabulary } from './tokens';

/** Names and signal expressions: the bottom of the grammar. */
export class ExpressionParser extends EmbeddedActionsParser {
  protected source = new SourceFile('', '');
  protected depth = 0;

  constructor() {
    // One token of lookahead; where two alternatives start alike, a gate or their order decides.
    super(vocabulary, {
      maxLookahead: 1,
      lookaheadStrategy: lazyLookahead,
      skipValidations: true,
      errorMessageProvider: messageProvider,
    });
  }

  protected spanOf(token: IToken): Span {
    return this.ACTION(() => tokenSpan(this.source, token));
  }

  /** From a token to the last one consumed. */
  protected spanFrom(first: IToken): Span {
    return this.ACTION(() => joinSpans(this.spanOf(first), this.spanOf(this.LA(0))));
  }

  /** The source of a span on one line, cut where it is too long to be a caption. */
  protected textOf({ start, end }: Span): string {
    return this.source.text.slice(start, Math.min(end, start + 400)).replace(/\s+/g, ' ');
  }

  /** Items with commas between them. `index` tells the lists of one rule apart. */
  protected list(index: number, item: (index: number) => void): void {
    item(index);
    this.many(index, () => (this.consume(index, Mark.comma), item(index + 1)));
  }

  protected descend(): void {
    this.ACTION(() => {
      if (++this.depth <= LIMITS.nesting) return;
      throw unreadable(
        `the source is nested deeper than the limit of ${LIMITS.nesting} levels`,
        this.spanOf(this.LA(1)),
      );
    });
  }

  protected ascend(): void {
    this.ACTION(() => this.depth--);
  }

  protected readonly name = this.RULE('name', (): Name => {
    const token = this.CONSUME(Identifier);
    return { text: token.image, span: this.spanOf(token) };
  });

  protected readonly names = this.RULE('names', (): Name[] => {
    const names = [this.SUBRULE(this.name)];
    this.MANY(() => {
      this.CONSUME(Mark.comma);
      names.push(this.SUBRULE2(this.name));
    });
    return names;
  });

  private readonly operand = this.RULE('operand', (): Expression => {
    const first = this.LA(1);
    return this.OR<Expression>({
      ERR_MSG: 'a signal',
      DEF: [
        { ALT: () => ({ kind: 'name', name: this.SUBRULE(this.name), span: this.spanFrom(first) }) },
        {
          ALT: () => {
            this.CONSUME(Keyword.pre);
            this.CONSUME(Mark.openParenthesis);
            const name = this.SUBRULE2(this.name);
            this.CONSUME(Mark.closeParenthesis);
            return { kind: 'pre', name, span: this.spanFrom(first) };
          },
        },
        {
          ALT: () => {
            this.CONSUME(Keyword.not);
            this.descend();
            const operand = this.SUBRULE(this.operand);
            this.ascend();
            return { kind: 'not', operand, span: this.spanFrom(first) };
          },
        },
        {
          ALT: () => {
            this.CONSUME(Mark.openBracket);
            const inner = this.SUBRULE(this.nested);
            this.CONSUME(Mark.closeBracket);
            return inner;
          },
        },
        {
          ALT: () => {
            this.CONSUME2(Mark.openParenthesis);
            const inner = this.SUBRULE2(this.nested);
            this.CONSUME2(Mark.closeParenthesis);
            return inner;
          },
        },
      ],
    });
  });

  private readonly nested = this.RULE('nested', (): Expression => {
    this.descend();
    const inner = this.SUBRULE(this.expression);
    this.ascend();
    return inner;
  });

  /** `or` of `and`s. */
  protected readonly expression = this.RULE('expression', (): Expression => {
    const terms = [[this.SUBRULE(this.operand)]];
    this.MANY(() => {
      const operator = this.OR([{ ALT: () => this.CONSUME(Keyword.and) }, { ALT: () => this.CONSUME(Keyword.or) }]);
      if (operator.tokenType === Keyword.or) terms.push([]);
      terms[terms.length - 1].push(this.SUBRULE2(this.operand));
    });
    return this.ACTION(() =>
      combine(
        'or',
        terms.map((factors) => combine('and', factors)),
      ),
    );
  });
}

function combine(kind: 'and' | 'or', operands: Expression[]): Expression {
  if (operands.length === 1) return operands[0];
  return { kind, operands, span: joinSpans(operands[0].span, operands[operands.length - 1].span) };
}
