import { createToken, Lexer, type IToken, type TokenType } from 'chevrotain';

/** How the editor colours a token. */
export type TokenClass =
  'keyword' | 'declaration' | 'operator' | 'name' | 'tag' | 'literal' | 'comment' | 'punctuation';

const classes = new Map<TokenType, TokenClass>();

function token(kind: TokenClass, config: Parameters<typeof createToken>[0]): TokenType {
  const type = createToken(config);
  classes.set(type, kind);
  return type;
}

export const Identifier = token('name', { name: 'Identifier', label: 'a name', pattern: /[A-Za-z_]\w*/ });

function words<Word extends string>(kind: TokenClass, list: readonly Word[], categories: TokenType[] = []) {
  const entries = list.map((word) => [
    word,
    token(kind, { name: word, label: `'${word}'`, pattern: Lexer.NA, categories }),
  ]);
  return Object.fromEntries(entries) as Record<Word, TokenType>;
}

/** Any token that only the data part of Esterel uses. */
export const DataToken = createToken({ name: 'DataToken', pattern: Lexer.NA });

// prettier-ignore
export const Keyword = {
  ...words('keyword', [
    'abort', 'await', 'case', 'copymodule', 'do', 'each', 'else', 'emit', 'end', 'every', 'exit', 'halt', 'handle',
    'immediate', 'in', 'loop', 'nothing', 'pause', 'positive', 'present', 'repeat', 'run', 'signal', 'suspend',
    'sustain', 'then', 'timeout', 'times', 'trap', 'upto', 'watching', 'weak', 'when',
  ]),
  ...words('declaration', ['module', 'input', 'output', 'inputoutput', 'relation']),
  ...words('operator', ['and', 'or', 'not', 'pre']),
};

// prettier-ignore
const DataKeyword = {
  ...words('keyword', ['call', 'combine', 'elsif', 'exec', 'if', 'var', 'with'], [DataToken]),
  ...words('declaration', ['constant', 'function', 'procedure', 'return', 'sensor', 'task', 'type'], [DataToken]),
};

const keywordTypes = new Map<string, TokenType>(Object.entries({ ...Keyword, ...DataKeyword }));

const symbol = (name: string, text: string, kind: TokenClass = 'punctuation'): TokenType =>
  token(kind, { name, label: `'${text}'`, pattern: text });

export const Mark = {
  parallel: symbol('Parallel', '||', 'keyword'),
  implies: symbol('Implies', '=>', 'operator'),
  excludes: symbol('Excludes', '#', 'operator'),
  semicolon: symbol('Semicolon', ';'),
  colon: symbol('Colon', ':'),
  comma: symbol('Comma', ','),
  period: symbol('Period', '.'),
  slash: symbol('Slash', '/'),
  openBracket: symbol('OpenBracket', '['),
  closeBracket: symbol('CloseBracket', ']'),
  openParenthesis: symbol('OpenParenthesis', '('),
  closeParenthesis: symbol('CloseParenthesis', ')'),
};

export const Integer = token('literal', { name: 'Integer', label: 'a count', pattern: /\d+/ });
export const Tag = token('tag', { name: 'Tag', label: 'a tag', pattern: /@[A-Za-z_]\w*/ });
/** A `%{` with no `}%`. */
export const OpenComment = token('comment', { name: 'OpenComment', pattern: /%\{[^]*/ });
/** Any other character, so that lexing never fails and the parser reports the place. */
export const Stray = createToken({ name: 'Stray', pattern: /[\ud800-\udbff][\udc00-\udfff]|[^]/ });

export const vocabulary: TokenType[] = [
  createToken({ name: 'Space', pattern: /[ \t\n\f\v\u00a0]+/, group: Lexer.SKIPPED }),
  token('comment', { name: 'BlockComment', pattern: /%\{[^]*?\}%/, group: 'comments' }),
  OpenComment,
  token('comment', { name: 'LineComment', pattern: /%[^\n]*/, group: 'comments' }),
  Identifier,
  token('literal', {
    name: 'DataLiteral',
    pattern: /\d+\.\d+(?:e[-+]?\d+)?f?|"(?:[^"\n]|"")*"/,
    categories: [DataToken],
  }),
  Integer,
  Tag,
  Mark.implies,
  token('operator', { name: 'DataOperator', pattern: /:=|\?\??|<>|[<>]=?|[-+*=]/, categories: [DataToken] }),
  ...Object.values(Mark).filter((type) => type !== Mark.implies),
  Stray,
  DataToken,
  ...keywordTypes.values(),
];

// Safe mode tries the patterns in order, and spares the start-up cost of a table over all first characters.
const lexer = new Lexer(vocabulary, { positionTracking: 'onlyOffset', safeMode: true, skipValidations: true });

export function tokenize(text: string): { tokens: IToken[]; comments: IToken[] } {
  const { tokens, groups } = lexer.tokenize(text);
  for (const found of tokens) {
    const keyword = found.tokenType === Identifier ? keywordTypes.get(found.image) : undefined;
    if (keyword) Object.assign(found, { tokenType: keyword, tokenTypeIdx: keyword.tokenTypeIdx });
  }
  return { tokens, comments: groups.comments };
}

export interface ColouredRange {
  start: number;
  end: number;
  kind: TokenClass;
}

/** The compiler's own tokens, in order, for the editor. */
export function colouredRanges(text: string): ColouredRange[] {
  const { tokens, comments } = tokenize(text);
  return [...tokens, ...comments]
    .flatMap(({ tokenType, startOffset: start, image }) => {
      const kind = classes.get(tokenType);
      return kind ? [{ start, end: start + image.length, kind }] : [];
    })
    .sort((a, b) => a.start - b.start);
}
