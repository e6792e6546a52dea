/** From tokens alone, since RTL is parsed by Yosys. A module is one scope, so a name that a function or a block declares again is the same name. */
import { isVerilogKeyword } from '../formats/verilog-names';
import type { SourceFile, Span } from '../source/source-file';
import type { IndexBuilder, SymbolKind } from './symbols';

const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|`\w+|\$[\w$]+|\d*\s*'s?[bodh]\s*[\w?]+|\d[\w.]*|([A-Za-z_][\w$]*|\\\S+|[()[\]{};,.=#])/gi;
const DECLARING: Record<string, SymbolKind> = {
  ...Object.fromEntries(['input', 'output', 'inout', 'wire', 'reg', 'logic', 'tri'].map((word) => [word, 'signal'])),
  ...Object.fromEntries(['integer', 'int', 'genvar'].map((word) => [word, 'variable'])),
  parameter: 'constant',
  localparam: 'constant',
  function: 'routine',
  task: 'routine',
};

interface Token {
  text: string;
  span: Span;
}

interface Known {
  symbol: number;
  tokens: Token[];
  scope: Map<string, number>;
}

const isName = (token?: Token): token is Token =>
  token !== undefined && /^[A-Za-z_\\]/.test(token.text) && !isVerilogKeyword(token.text);
const nesting = (text: string): number => Number('([{'.includes(text)) - Number(')]}'.includes(text));

function declareNames(builder: IndexBuilder, { symbol, tokens, scope }: Known, source: SourceFile): void {
  const extent = builder.index.symbols[symbol].scope;
  const declare = ({ text: name, span }: Token, kind: SymbolKind, detail: string): void =>
    void (scope.has(name) || scope.set(name, builder.declare({ name, kind, detail, span, scope: extent }, symbol)));
  /** The declaration that is open, and whether its next name has come. */
  let open: { kind: SymbolKind; start: number; depth: number; head?: string; isDue: boolean } | undefined;
  let depth = 0;
  tokens.forEach((token, k) => {
    const { text, span } = token;
    depth += nesting(text);
    if (open && (text === ';' || depth < open.depth)) open = undefined;
    if (Object.hasOwn(DECLARING, text) && (!open?.isDue || open.head !== undefined))
      open = { kind: DECLARING[text], start: span.start, depth, isDue: true };
    else if (open?.depth === depth && text === ',') open.isDue = true;
    else if (open?.depth === depth && open.isDue && isName(token) && !isName(tokens[k + 1])) {
      open.head ??= source.text.slice(open.start, span.start).replace(/\s+/g, ' ');
      declare(token, open.kind, open.head + text);
      open.isDue = false;
    } else if (
      !open &&
      !depth &&
      isName(token) &&
      tokens[k + 1]?.text === '(' &&
      (isName(tokens[k - 1]) || (tokens[k - 1]?.text === ')' && tokens[k + 2]?.text === '.'))
    )
      declare(token, 'instance', `instance ${text}`);
  });
}

function resolveNames(
  builder: IndexBuilder,
  { tokens, scope }: Known,
  moduleNamed: (name: string) => Known | undefined,
): void {
  let child: Known | undefined;
  tokens.forEach((token, k) => {
    if (token.text === ';') child = undefined;
    if (!isName(token)) return;
    const placed = isName(tokens[k + 1]) || tokens[k + 1]?.text === '#' ? moduleNamed(token.text) : undefined;
    const isPin = tokens[k - 1]?.text === '.';
    const symbol = placed?.symbol ?? (isPin ? child?.scope : scope)?.get(token.text);
    child = placed ?? child;
    if (builder.index.symbols[symbol ?? -1]?.span !== token.span) builder.use(symbol, token.span);
    // `.name` alone connects a port to the net of the same name.
    if (isPin && symbol !== undefined && tokens[k + 1]?.text !== '(' && scope.has(token.text))
      builder.join(symbol, scope.get(token.text) ?? symbol);
  });
  if (!tokens.some(({ text }, k) => text === '.' && /^[,)]$/.test(tokens[k + 1]?.text))) return;
  // So does `.*`, for all ports.
  for (const other of tokens.flatMap(({ text }) => moduleNamed(text) ?? []))
    for (const [name, symbol] of other.scope) if (scope.has(name)) builder.join(symbol, scope.get(name) ?? symbol);
}

export function indexVerilog(builder: IndexBuilder, sources: SourceFile[]): void {
  const modules = sources.flatMap((source) => {
    const tokens = [...source.text.matchAll(TOKEN)].flatMap(({ 1: text, index }) =>
      text ? [{ text, span: source.span(index, index + text.length) }] : [],
    );
    return tokens.flatMap(({ text, span }, first): Known[] => {
      const name = tokens[first + 1];
      if (text !== 'module' || !isName(name)) return [];
      let last = first + 2;
      while (last < tokens.length && !/^(end)?module$/.test(tokens[last].text)) last++;
      const extent = { start: span.start, end: tokens[last]?.span.end ?? source.text.length };
      const known = {
        symbol: builder.declare({
          name: name.text,
          kind: 'module',
          detail: `module ${name.text}`,
          span: name.span,
          scope: extent,
        }),
        tokens: tokens.slice(first + 2, last),
        scope: new Map(),
      };
      declareNames(builder, known, source);
      return [known];
    });
  });
  const { symbols } = builder.index;
  const named = new Map<string, Known[]>();
  for (const known of modules)
    named.set(symbols[known.symbol].name, [...(named.get(symbols[known.symbol].name) ?? []), known]);
  for (const known of modules)
    resolveNames(
      builder,
      known,
      (name) =>
        named.get(name)?.find(({ symbol }) => symbols[symbol].span.file === symbols[known.symbol].span.file) ??
        named.get(name)?.[0],
    );
}
