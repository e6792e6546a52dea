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

function words<Word extends string>(kind: TokenClass, list: readonly Word[]) {
  const entries = list.map((word) => [word, token(kind, { name: word, label: `'${word}'`, pattern: Lexer.NA })]);
  return Object.fromEntries(entries) as Record<Word, TokenType>;
}

// prettier-ignore
export const Keyword = {
  ...words('keyword', [
    'abort', 'await', 'case', 'copymodule', 'do', 'each', 'else', 'emit', 'end', 'every', 'exit', 'halt', 'handle',
    'immediate', 'in', 'loop', 'nothing', 'pause', 'positive', 'present', 'repeat', 'run', 'signal', 'suspend',
    'sustain', 'then', 'timeout', 'times', 'trap', 'upto', 'watching', 'weak', 'when',
    'call', 'combine', 'elsif', 'exec', 'if', 'var', 'with',
  ]),
  ...words('declaration', [
    'module', 'input', 'output', 'inputoutput', 'relation', 'constant', 'function', 'procedure', 'return', 'sensor',
    'task', 'type',
  ]),
  ...words('operator', ['and', 'or', 'not', 'pre']),
};

export const Contextual = {
  ...words('keyword', ['automaton', 'state', 'final', 'goto', 'unemit']),
  ...words('operator', ['mod']),
};

const keywordTypes = new Map<string, TokenType>(Object.entries(Keyword));

const symbol = (name: string, text: string, kind: TokenClass = 'punctuation'): TokenType =>
  token(kind, { name, label: `'${text}'`, pattern: text });

export const Mark = {
  parallel: symbol('Parallel', '||', 'keyword'),
  implies: symbol('Implies', '=>', 'operator'),
  excludes: symbol('Excludes', '#', 'operator'),
  assign: symbol('Assign', ':=', 'operator'),
  trapValue: symbol('TrapValue', '??', 'operator'),
  value: symbol('Value', '?', 'operator'),
  comparison: token('operator', { name: 'Comparison', label: 'a comparison', pattern: /<>|[<>]=?/ }),
  equals: symbol('Equals', '=', 'operator'),
  plus: symbol('Plus', '+', 'operator'),
  minus: symbol('Minus', '-', 'operator'),
  star: symbol('Star', '*', 'operator'),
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

export const Integer = token('literal', { name: 'Integer', label: 'a number', pattern: /\d+/ });
export const Real = token('literal', {
  name: 'Real',
  label: 'a number',
  pattern: /(?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?f?|\d+e[-+]?\d+f?/i,
});
export const Text = token('literal', { name: 'Text', label: 'a string', pattern: /"(?:[^"\n]|"")*"/ });
export const Tag = token('tag', { name: 'Tag', label: 'a tag', pattern: /@[A-Za-z_]\w*/ });
/** A `%{` with no `}%`. */
export const OpenComment = token('comment', { name: 'OpenComment', pattern: /%\{[^]*/ });
/** Any other character, so that lexing never fails and the parser reports the place. */
export const Stray = createToken({ name: 'Stray', pattern: /[\ud800-\udbff][\udc00-\udfff]|[^]/ });

export const vocabulary: TokenType[] = [
  createToken({ name: 'Space', pattern: /[ \t\n\f\v]+/, group: Lexer.SKIPPED }),
  token('comment', { name: 'BlockComment', pattern: /%\{[^]*?\}%/, group: 'comments' }),
  OpenComment,
  token('comment', { name: 'LineComment', pattern: /%[^\n]*/, group: 'comments' }),
  Identifier,
  Real,
  Integer,
  Text,
  Tag,
  ...Object.values(Mark),
  Stray,
  ...keywordTypes.values(),
  ...Object.values(Contextual),
];

// Safe mode tries the patterns in order, and spares the start-up cost of a table over all first characters.
const lexer = new Lexer(vocabulary, { positionTracking: 'onlyOffset', safeMode: true, skipValidations: true });

function retype(found: IToken, type: TokenType): void {
  found.tokenType = type;
  found.tokenTypeIdx = type.tokenTypeIdx ?? 0;
}

const OPERAND_ENDS = [Identifier, Integer, Real, Mark.closeParenthesis];
const OPERAND_STARTS = [
  Identifier,
  Integer,
  Real,
  Mark.openParenthesis,
  Mark.value,
  Mark.trapValue,
  Mark.minus,
  Keyword.pre,
];

/** Esterel v5 lets these words be names, so they are keywords only where no name could stand. */
function markContextual(tokens: IToken[]): void {
  let automata = 0;
  tokens.forEach((found, at) => {
    if (found.tokenType !== Identifier) return;
    const [before, after] = [tokens[at - 1], tokens[at + 1]] as (IToken | undefined)[];
    switch (found.image) {
      case 'mod':
        if (before && after && OPERAND_ENDS.includes(before.tokenType) && OPERAND_STARTS.includes(after.tokenType))
          retype(found, Contextual.mod);
        break;
      case 'unemit':
        if (before?.tokenType === Keyword.weak) retype(found, Contextual.unemit);
        break;
      case 'automaton': {
        const closes = automata > 0 && before?.tokenType === Keyword.end;
        const next = after?.tokenType === Tag ? tokens.at(at + 2) : after;
        if (!closes && next?.image !== 'state' && next?.image !== 'final') break;
        automata += closes ? -1 : 1;
        retype(found, Contextual.automaton);
        break;
      }
      case 'state':
      case 'final':
      case 'goto':
        if (automata > 0 && after?.tokenType === Identifier) retype(found, Contextual[found.image]);
    }
  });
}

export function tokenize(text: string): { tokens: IToken[]; comments: IToken[] } {
  const { tokens, groups } = lexer.tokenize(text);
  for (const found of tokens) {
    const keyword = found.tokenType === Identifier ? keywordTypes.get(found.image) : undefined;
    if (keyword) retype(found, keyword);
  }
  markContextual(tokens);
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
