import { unreadable } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/source-file';

/** The text is not structural Verilog. It may be RTL, or wrong: Yosys can tell which. */
export class NotStructural extends Error {
  constructor(readonly span: Span) {
    super('not structural Verilog');
  }
}

const SKIP =
  /(?:\s+|\/\/.*|\/\*[^]*?\*\/|`(?:timescale|default_nettype)\b.*|`(?:(?:end)?celldefine|resetall)\b|\(\*(?!\s*\))(?:"(?:[^"\\]|\\.)*"|(?!\binit\b)[^"])*?\*\))/y;
const TOKEN =
  /[A-Za-z_][\w$]*|\\\S+|(?:\d[\d_]*\s*)?'[bodh]\s*[\w?]+|\d[\d_]*(?:\.\d+)?|<=|~\^|\^~|~&|~\||&&|\|\||[=!]=|[^]/iy;

/** Verilog's tokens, one at a time, without comments, attributes and the directives that change nothing. */
export class Scanner {
  /** Empty at the end of the file. An escaped name keeps its backslash, so it is never taken for a keyword. */
  token = '';
  start = 0;
  private end = 0;
  protected previousEnd = 0;

  constructor(readonly source: SourceFile) {
    this.next();
  }

  next(): string {
    const { text } = this.source;
    const taken = this.token;
    this.start = this.previousEnd = SKIP.lastIndex = this.end;
    while (SKIP.test(text)) this.start = SKIP.lastIndex;
    if (text.startsWith('/*', this.start))
      throw unreadable("this comment has no closing '*/'", this.source.span(this.start, this.start + 2));
    TOKEN.lastIndex = this.start;
    this.token = TOKEN.exec(text)?.[0] ?? '';
    this.end = this.start + this.token.length;
    return taken;
  }

  take(token: string): boolean {
    return this.token === token && Boolean(this.next());
  }

  expect(token: string): void {
    if (!this.take(token)) throw this.giveUp();
  }

  giveUp(): NotStructural {
    return new NotStructural(this.source.span(this.start, this.end));
  }

  /** From an offset to the end of the last token taken. */
  spanFrom(start: number): Span {
    return this.source.span(start, this.previousEnd);
  }
}
