import type { JobFailure, Reply } from '../../core/jobs';
import { error } from '../../core/source/diagnostic';

export interface JobOrder {
  name: string;
  parameters: unknown;
  /** The project that the job's paths are confined to; none on the command line. */
  root?: string;
}

export interface RunningJob {
  /** Never rejects. */
  reply: Promise<Reply>;
  cancel(): void;
}

/** Somewhere to run jobs: threads of this process, or a worker process. */
export interface JobRunner {
  start(order: JobOrder, onProgress: (message: string) => void): RunningJob;
  close(): void;
}

export type JobUpdate = Reply | { progress: string };

export function failed(kind: JobFailure['kind'], message: string): Reply<never> {
  return { failure: { kind, diagnostics: [error(message)] } };
}
