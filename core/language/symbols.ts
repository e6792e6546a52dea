/** The names of a project's sources: where each is declared, and where it is used. */
import type { Span } from '../source/source-file';

export type SymbolKind =
  'module' | 'signal' | 'variable' | 'constant' | 'trap' | 'type' | 'routine' | 'state' | 'instance';

export interface Declared {
  name: string;
  kind: SymbolKind;
  /** Its declaration in a few words. */
  detail: string;
  span: Span;
  /** Where it can be named. A module's is its own text. */
  scope: Pick<Span, 'start' | 'end'>;
  /** The symbol of its module. */
  module: number;
  /** The same for all that are joined by their name alone, such as a signal and the port of a module that is run in its scope. */
  family: number;
}

/** A declaration is one of its symbol's uses. */
export interface Use {
  symbol: number;
  span: Span;
}

export interface SymbolIndex {
  symbols: Declared[];
  uses: Use[];
  /** The files that could not be read, and so are not in it. */
  broken: string[];
}

export class IndexBuilder {
  readonly index: SymbolIndex = { symbols: [], uses: [], broken: [] };

  /** Without a module, it is one. */
  declare(symbol: Omit<Declared, 'family' | 'module'>, module?: number): number {
    const id = this.index.symbols.length;
    this.index.symbols.push({ ...symbol, module: module ?? id, family: id });
    this.use(id, symbol.span);
    return id;
  }

  use(symbol: number | undefined, span: Span): void {
    if (symbol !== undefined) this.index.uses.push({ symbol, span });
  }

  join(a: number, b: number): void {
    this.index.symbols[this.rootOf(a)].family = this.rootOf(b);
  }

  finish(): SymbolIndex {
    this.index.symbols.forEach((symbol, id) => (symbol.family = this.rootOf(id)));
    return this.index;
  }

  private rootOf(symbol: number): number {
    const { symbols } = this.index;
    while (symbols[symbol].family !== symbol) symbol = symbols[symbol].family;
    return symbol;
  }
}

export function useAt({ uses }: SymbolIndex, file: string, offset: number): Use | undefined {
  return uses.find(({ span }) => span.file === file && span.start <= offset && offset <= span.end);
}

/** In the order of the text, each place once. */
export function usesOf({ symbols, uses }: SymbolIndex, symbol: number): Span[] {
  const spans = uses.filter((use) => symbols[use.symbol].family === symbols[symbol].family).map(({ span }) => span);
  return [...new Map(spans.map((span) => [`${span.file} ${span.start}`, span])).values()].sort((a, b) =>
    a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1,
  );
}

export function visibleAt({ symbols }: SymbolIndex, file: string, offset: number): Declared[] {
  return symbols.filter(
    ({ kind, span, scope }) =>
      kind === 'module' || (span.file === file && scope.start <= offset && offset <= scope.end),
  );
}

/** A symbol that has the name already, in a module that a renaming would touch. */
export function clashOf({ symbols }: SymbolIndex, symbol: number, name: string): Declared | undefined {
  const { kind, family } = symbols[symbol];
  const touched = new Set(symbols.filter((other) => other.family === family).map(({ module }) => module));
  return symbols.find(
    (other) =>
      other.name === name &&
      other.family !== family &&
      (kind === 'module' ? other.kind === kind : other.kind !== 'module' && touched.has(other.module)),
  );
}
