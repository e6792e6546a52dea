import type { JobFailure, Reply } from '../../core/jobs';
import { error } from '../../core/source/diagnostic';
import { LIMITS } from '../../core/source/limits';
import type { Reading } from '../files/readings';

/** For each thread. */
export const HEAP_MEGABYTES = Math.max(32, Number(process.env.LATCHWORK_MEMORY) || LIMITS.heapMegabytes);

export interface JobOrder {
  name: string;
  parameters: unknown;
  /** The project that the job's paths are confined to; none on the command line. */
  root?: string;
  /** The most that its engines may use. */
  threads?: number;
  /** Whether its reply is to list what it has read. */
  isRecorded?: boolean;
}

export interface RunningJob {
  /** Never rejects. */
  reply: Promise<Reply & { readings?: Reading[] }>;
  cancel(): void;
}

/** Somewhere to run jobs: threads of this process, or a worker process. */
export interface JobRunner {
  start(order: JobOrder, onProgress: (message: string) => void): RunningJob;
  close(): void;
}

export type JobUpdate = Reply | { progress: string };

/** A thread also tells its pool of a file that is not whole yet, and when it enters and leaves Yosys. */
export type ThreadUpdate = (JobUpdate & { readings?: Reading[] }) | { partial: string } | { isInYosys: boolean };

export function failed(kind: JobFailure['kind'], message: string): Reply<never> {
  return { failure: { kind, diagnostics: [error(message)] } };
}
