import { EOF, tokenLabel, type IParserErrorMessageProvider, type IToken } from 'chevrotain';
import { error, Failure, type Note } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/source-file';
import { OpenComment, Stray } from './tokens';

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

export function tokenSpan(source: SourceFile, token: IToken): Span {
  if (token.tokenType !== EOF) return source.span(token.startOffset, token.startOffset + token.image.length);
  const end = source.text.trimEnd().length;
  return source.span(end, end);
}

/** The failure for a parse that stopped at `token`. */
export function syntaxFailure(source: SourceFile, token: IToken, message: string, notes: Note[]): Failure {
  const span = tokenSpan(source, token);
  if (token.tokenType === OpenComment) {
    return new Failure('rejected', [
      error("this comment has no closing '}%'", source.span(span.start, span.start + 2)),
    ]);
  }
  if (token.image === '\u00a0')
    return new Failure('rejected', [error('this is a no-break space, U+00A0; replace it with a plain one', span)]);
  return new Failure('rejected', [error(message, span, notes)]);
}
