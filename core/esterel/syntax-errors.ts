import { EOF, tokenLabel, tokenMatcher, type IParserErrorMessageProvider, type IToken } from 'chevrotain';
import { error, Failure, unreadable, type Note } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/source-file';
import { DataToken, Identifier, Keyword, Mark, OpenComment, Stray } from './tokens';

export function describeToken(token: IToken): string {
  if (token.tokenType === EOF) return 'the end of the file';
  if (token.tokenType !== Stray || /^[!-~]$/.test(token.image)) return `'${token.image.slice(0, 40)}'`;
  return `the character U+${token.image.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
}

export const messageProvider: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected, actual }) =>
    `expected ${tokenLabel(expected)}, found ${describeToken(actual)}`,
  buildNotAllInputParsedMessage: ({ firstRedundant }) => `expected 'module', found ${describeToken(firstRedundant)}`,
  buildNoViableAltMessage: ({ actual, customUserDescription }) =>
    `expected ${customUserDescription}, found ${describeToken(actual[0])}`,
  buildEarlyExitMessage: ({ actual, customUserDescription }) =>
    `expected ${customUserDescription}, found ${describeToken(actual[0])}`,
};

/** Whether the parser stopped at a value, a type or a variable, and not at a mistake. */
function stoppedAtData(tokens: IToken[], index: number): boolean {
  const is = (offset: number, ...types: IToken['tokenType'][]): boolean =>
    index + offset in tokens && types.some((type) => tokenMatcher(tokens[index + offset], type));
  const afterName = is(-1, Identifier);
  return (
    is(0, DataToken) ||
    (is(0, Identifier) && is(1, DataToken)) ||
    (afterName && is(0, Mark.colon) && is(1, Identifier, DataToken)) ||
    (afterName && is(0, Mark.openParenthesis) && is(-2, Keyword.emit, Keyword.sustain, Keyword.exit)) ||
    (afterName && is(0, Mark.openParenthesis) && is(-2, Keyword.input, Keyword.output, Keyword.signal, Mark.comma))
  );
}

export function tokenSpan(source: SourceFile, token: IToken): Span {
  if (token.tokenType !== EOF) return source.span(token.startOffset, token.startOffset + token.image.length);
  const end = source.text.trimEnd().length;
  return source.span(end, end);
}

/** The failure for a parse that stopped at `token`. A program with data is unreadable here, which is not a verdict. */
export function syntaxFailure(
  source: SourceFile,
  tokens: IToken[],
  token: IToken,
  message: string,
  notes: Note[],
): Failure {
  const span = tokenSpan(source, token);
  if (token.tokenType === OpenComment) {
    return new Failure('rejected', [
      error("this comment has no closing '}%'", source.span(span.start, span.start + 2)),
    ]);
  }
  if (token.tokenType !== EOF && stoppedAtData(tokens, tokens.indexOf(token))) {
    return unreadable(`${describeToken(token)} starts Esterel's data part; only pure signals are supported`, span);
  }
  return new Failure('rejected', [error(message, span, notes)]);
}
