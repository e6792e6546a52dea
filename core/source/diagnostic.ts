import { placeOf, type Span } from './source-file';

export interface Note {
  message: string;
  span?: Span;
}

export interface Diagnostic extends Note {
  severity: 'error' | 'warning';
  notes?: Note[];
}

/**
 * Why a job has no result. `rejected`: the design or the run breaks a rule of the language. `unreadable`: the input
 * is missing, malformed or beyond what the product handles. `undecided`: a proof that the job needs ran out of time.
 */
export type FailureKind = 'rejected' | 'unreadable' | 'undecided';

/** An expected failure, told to the user as diagnostics. Any other exception is a fault of the product. */
export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    readonly diagnostics: Diagnostic[],
  ) {
    super(diagnostics.map((diagnostic) => headline(diagnostic.severity, diagnostic)).join('\n'));
  }
}

export function error(message: string, span?: Span, notes?: Note[]): Diagnostic {
  return { severity: 'error', message, span, notes };
}

export function warning(message: string, span?: Span, notes?: Note[]): Diagnostic {
  return { severity: 'warning', message, span, notes };
}

export function unreadable(message: string, span?: Span, notes?: Note[]): Failure {
  return new Failure('unreadable', [error(message, span, notes)]);
}

export function hasErrors(diagnostics: Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === 'error');
}

function headline(label: string, { message, span }: Note): string {
  return `${span ? placeOf(span) : 'latchwork'}: ${label}: ${message}`;
}

const EXCERPT_WIDTH = 160;

function excerpt(span: Span, line: string): string[] {
  const skipped = Math.max(0, span.column - EXCERPT_WIDTH / 2) * Number(line.length > EXCERPT_WIDTH);
  // A control character from a file must not reach the terminal.
  const shown = line.slice(skipped, skipped + EXCERPT_WIDTH).replace(/(?!\t)\p{Cc}/gu, '?');
  const before = span.column - 1 - skipped;
  const width = Math.max(1, Math.min(span.end - span.start, shown.length - before));
  return [`  ${shown}`, `  ${shown.slice(0, before).replace(/[^\t]/g, ' ')}^${'~'.repeat(width - 1)}`];
}

/** `FILE:LINE:COLUMN: error: message`, with the source line and a caret, then the notes. */
export function formatDiagnostic(diagnostic: Diagnostic, lineOf: (span: Span) => string | undefined): string {
  const lines: string[] = [];
  for (const note of [diagnostic, ...(diagnostic.notes ?? [])]) {
    const label = note === diagnostic ? diagnostic.severity : 'note';
    lines.push(note.span || note === diagnostic ? headline(label, note) : `note: ${note.message}`);
    const line = note.span && lineOf(note.span);
    if (note.span && line !== undefined) lines.push(...excerpt(note.span, line));
  }
  return lines.join('\n');
}
