import type { SourceFile, Span } from '../source/source-file';

const LONGEST_EXCERPT = 160;

export interface Match {
  span: Span;
  /** The line around it. */
  before: string;
  text: string;
  after: string;
}

export function matchAt(source: SourceFile, span: Span): Match {
  const line = source.lineText(span.line);
  const [start, end] = [span.column - 1, span.column - 1 + Math.min(span.end - span.start, LONGEST_EXCERPT)];
  const lead = line.slice(0, start).trimStart();
  return {
    span,
    before: lead.length > 24 ? `…${lead.slice(-23)}` : lead,
    text: line.slice(start, end),
    after: line.slice(end, end + LONGEST_EXCERPT),
  };
}
