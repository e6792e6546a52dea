/** Starting a thread is a fifth of the time that checking a small design takes, so that is done without one. */
import fs from 'node:fs';
import type { JobRunner } from '../jobs/runner';
import { loadJobs } from '../jobs/stored-code';

const SMALL_BYTES = 1 << 14;

/** Verilog is left out, because only a thread can be stopped inside Yosys. */
export function isSmallCheck([command, file = '']: string[]): boolean {
  if (command !== 'check' || !/\.(strl|blif|bench|kiss2)$/i.test(file)) return false;
  return fs.existsSync(file) && fs.statSync(file).size <= SMALL_BYTES;
}

/** This thread's stack is small, so a job that faults is given to `threads`. */
export const inPlace = (folder: string, threads: JobRunner): JobRunner => ({
  start: (order, onProgress) => ({
    reply: loadJobs(folder)
      .run(order, (update) => 'progress' in update && onProgress(update.progress))
      .then((reply) =>
        'failure' in reply && reply.failure.kind === 'fault' ? threads.start(order, onProgress).reply : reply,
      ),
    cancel: () => undefined,
  }),
  close: () => threads.close(),
});
