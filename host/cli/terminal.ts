import type { JobFailure, JobName, JobParameters, JobResult, Reply } from '../../core/jobs';
import { formatDiagnostic, type Diagnostic } from '../../core/source/diagnostic';
import { LIMITS } from '../../core/source/limits';
import type { SourceFile, Span } from '../../core/source/source-file';
import { diskFiles } from '../files/disk';
import type { JobRunner } from '../jobs/runner';

export const EXIT = { done: 0, negative: 1, usage: 2, undecided: 3 } as const;

/** What a command has to say: `text` normally, and `json` under `--json`. */
export interface Report {
  code: number;
  text: string;
  json: object;
  diagnostics?: Diagnostic[];
}

export class JobFailed extends Error {
  constructor(readonly failure: JobFailure) {
    super(failure.kind);
  }
}

/** On one line of a terminal's standard error. */
export function showProgress(message: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${message}`);
}

export async function runWithProgress<Name extends JobName>(
  runner: JobRunner,
  name: Name,
  parameters: JobParameters<Name>,
): Promise<JobResult<Name>> {
  const reply = (await runner.start({ name, parameters }, showProgress).reply) as Reply<JobResult<Name>>;
  showProgress('');
  if ('failure' in reply) throw new JobFailed(reply.failure);
  return reply.result;
}

export function failureReport({ kind, diagnostics }: JobFailure): Report {
  const code = kind === 'rejected' ? EXIT.negative : kind === 'undecided' ? EXIT.undecided : EXIT.usage;
  return {
    code,
    text: '',
    json: { verdict: kind === 'rejected' || kind === 'undecided' ? kind : 'error' },
    diagnostics,
  };
}

export function placeJson(span?: Span): object {
  return span ? { file: span.file, line: span.line, column: span.column } : {};
}

const MOST_DIAGNOSTICS = 50;

export function jsonOf({ json, diagnostics = [] }: Report): string {
  const listed = diagnostics.map(({ severity, message, span, notes = [] }) => ({
    severity,
    message,
    ...placeJson(span),
    notes: notes.map((note) => ({ message: note.message, ...placeJson(note.span) })),
  }));
  return `${JSON.stringify({ ...json, diagnostics: listed })}\n`;
}

/** A name from a file must not steer the terminal. */
const harmless = (text: string): string => text.replace(/(?![\t\n])\p{Cc}/gu, '?');

export function print(report: Report, asJson: boolean): void {
  const { code, text, diagnostics = [] } = report;
  const sources = new Map<string, SourceFile | undefined>();
  const lineOf = ({ file, line }: Span): string | undefined => {
    try {
      if (!sources.has(file)) sources.set(file, undefined).set(file, diskFiles().read(file, LIMITS.dataBytes));
    } catch {
      // The message stands without its excerpt.
    }
    return sources.get(file)?.lineText(line);
  };
  for (const diagnostic of diagnostics.slice(0, MOST_DIAGNOSTICS))
    process.stderr.write(`${harmless(formatDiagnostic(diagnostic, lineOf))}\n`);
  if (diagnostics.length > MOST_DIAGNOSTICS)
    process.stderr.write(`latchwork: ${diagnostics.length - MOST_DIAGNOSTICS} more are not shown\n`);
  process.stdout.write(asJson ? jsonOf(report) : process.stdout.isTTY ? harmless(text) : text);
  process.exitCode = code;
}

export const lines = (...rows: string[]): string => rows.map((row) => `${row}\n`).join('');
