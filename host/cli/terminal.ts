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

/** Runs a job, with its progress on one line of a terminal's standard error. */
export async function runWithProgress<Name extends JobName>(
  runner: JobRunner,
  name: Name,
  parameters: JobParameters<Name>,
): Promise<JobResult<Name>> {
  let isShown = false;
  const show = (message: string): void => {
    isShown = process.stderr.isTTY;
    if (isShown) process.stderr.write(`\r\x1b[K${message}`);
  };
  const reply = (await runner.start({ name, parameters }, show).reply) as Reply<JobResult<Name>>;
  if (isShown) show('');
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

export function print({ code, text, json, diagnostics = [] }: Report, asJson: boolean): void {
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
    process.stderr.write(`${formatDiagnostic(diagnostic, lineOf)}\n`);
  if (diagnostics.length > MOST_DIAGNOSTICS)
    process.stderr.write(`latchwork: ${diagnostics.length - MOST_DIAGNOSTICS} more are not shown\n`);
  const listed = diagnostics.map(({ severity, message, span, notes = [] }) => ({
    severity,
    message,
    ...placeJson(span),
    notes: notes.map((note) => ({ message: note.message, ...placeJson(note.span) })),
  }));
  process.stdout.write(asJson ? `${JSON.stringify({ ...json, diagnostics: listed })}\n` : text);
  process.exitCode = code;
}

export const lines = (...rows: string[]): string => rows.map((row) => `${row}\n`).join('');
