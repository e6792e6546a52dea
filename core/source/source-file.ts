/** A stretch of a file. Offsets count UTF-16 units of the text with LF line ends; lines and columns start at 1. */
export interface Span {
  file: string;
  start: number;
  end: number;
  line: number;
  column: number;
  endLine: number;
}

/** Decoded text with LF line ends, and the arithmetic between offsets and lines. */
export class SourceFile {
  readonly text: string;
  private readonly lineStarts = [0];

  constructor(
    readonly path: string,
    text: string,
  ) {
    this.text = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
    for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);
  }

  get lineCount(): number {
    return this.lineStarts.length;
  }

  lineAt(offset: number): number {
    let low = 0;
    let high = this.lineStarts.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  lineText(line: number): string {
    const end = line < this.lineCount ? this.lineStarts[line] - 1 : this.text.length;
    return this.text.slice(this.lineStarts[line - 1], end);
  }

  /** A place as another tool gives it. Without columns, the line's text. Nothing if the file has no such line. */
  spanOfLines(line: number, column?: number, endLine = line, endColumn?: number): Span | undefined {
    if (!(line >= 1 && line <= endLine && endLine <= this.lineCount)) return undefined;
    const offset = (at: number, within: number): number =>
      this.lineStarts[at - 1] + Math.min(within, this.lineText(at).length);
    const start = offset(line, column ? column - 1 : Math.max(0, this.lineText(line).search(/\S/)));
    return this.span(start, Math.max(start, offset(endLine, endColumn ? endColumn - 1 : Infinity)));
  }

  span(start: number, end: number): Span {
    const line = this.lineAt(start);
    const endLine = this.lineAt(Math.max(start, end - 1));
    return { file: this.path, start, end, line, column: start - this.lineStarts[line - 1] + 1, endLine };
  }
}

/** The span from the start of `first` to the end of `last`. */
export function joinSpans(first: Span, last: Span): Span {
  return { ...first, end: last.end, endLine: last.endLine };
}

export function placeOf(span: Span): string {
  return `${span.file}:${span.line}:${span.column}`;
}
