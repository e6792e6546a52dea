import { Worker } from 'node:worker_threads';
import type { Reply } from '../../core/jobs';
import { failed, type JobOrder, type JobRunner, type JobUpdate, type RunningJob } from './runner';

const MOST_IDLE = 3;
/** The deepest source that is accepted needs more stack than a thread has by default. */
const LIMITS = { stackSizeMb: 64, maxOldGenerationSizeMb: 4096, maxYoungGenerationSizeMb: 96 };

/** Gives each job a thread of its own, so that none waits behind another. Idle threads are kept, warm, for the next. */
export class ThreadPool implements JobRunner {
  private readonly idle: Worker[] = [];
  private readonly all = new Set<Worker>();

  constructor(private readonly entry: string) {}

  /** Starts a thread ahead of its job. */
  prepare(): void {
    if (!this.idle.length) this.idle.push(this.spawn());
  }

  start(order: JobOrder, onProgress: (message: string) => void): RunningJob {
    const thread = this.idle.pop() ?? this.spawn();
    let cancel = (): void => undefined;
    const reply = new Promise<Reply>((resolve) => {
      const finish = (outcome: Reply, isReusable: boolean): void => {
        cancel = () => undefined;
        thread.off('message', onMessage).off('error', onError).off('exit', onExit);
        if (isReusable && this.idle.length < MOST_IDLE) this.idle.push(thread);
        else void thread.terminate();
        resolve(outcome);
      };
      const onMessage = (update: JobUpdate): void =>
        'progress' in update ? onProgress(update.progress) : finish(update, true);
      const onError = ({ code, message }: NodeJS.ErrnoException): void =>
        finish(
          failed(
            'fault',
            code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'the job ran out of memory' : `the job failed: ${message}`,
          ),
          false,
        );
      const onExit = (): void => finish(failed('fault', 'the job stopped without an answer'), false);
      cancel = () => finish(failed('cancelled', 'cancelled'), false);
      thread.on('message', onMessage).on('error', onError).on('exit', onExit).postMessage(order);
    });
    return { reply, cancel: () => cancel() };
  }

  close(): void {
    for (const thread of this.all) void thread.terminate();
  }

  private spawn(): Worker {
    const thread = new Worker(this.entry, { resourceLimits: LIMITS });
    this.all.add(thread);
    // A running job has its own listener; this one keeps an idle thread's error from ending the process.
    thread.on('error', () => undefined);
    thread.on('exit', () => {
      this.all.delete(thread);
      if (this.idle.includes(thread)) this.idle.splice(this.idle.indexOf(thread), 1);
    });
    return thread;
  }
}
