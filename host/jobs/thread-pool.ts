import fs from 'node:fs';
import { Worker } from 'node:worker_threads';
import type { Reply } from '../../core/jobs';
import { LIMITS } from '../../core/source/limits';
import { failed, HEAP_MEGABYTES, type JobOrder, type JobRunner, type RunningJob, type ThreadUpdate } from './runner';

const MOST_IDLE = 3;
/** The deepest source that is accepted needs more stack than a thread has by default. */
const RESOURCES = { stackSizeMb: 64, maxOldGenerationSizeMb: HEAP_MEGABYTES, maxYoungGenerationSizeMb: 96 };
const OUT_OF_MEMORY = `the job ran out of memory: its limit is ${HEAP_MEGABYTES} MB, which LATCHWORK_MEMORY sets`;

function rtlSecondsOf({ parameters }: JobOrder): number {
  const { check, timeout = check?.timeout } = (parameters ?? {}) as { timeout?: number; check?: { timeout?: number } };
  return Math.min(1e6, Math.max(LIMITS.leastRtlSeconds, timeout ?? LIMITS.rtlSeconds));
}

/** Gives each job a thread of its own, so that none waits behind another. Idle threads are kept, warm, for the next, and do not keep the process alive. */
export class ThreadPool implements JobRunner {
  private readonly idle: Worker[] = [];
  private readonly all = new Set<Worker>();
  private readonly running = new Set<() => void>();

  constructor(private readonly entry: string) {}

  /** Starts a thread ahead of its job. */
  prepare(): void {
    if (!this.idle.length) this.rest(this.spawn());
  }

  start(order: JobOrder, onProgress: (message: string) => void): RunningJob {
    const thread = this.idle.pop() ?? this.spawn();
    let cancel = (): void => undefined;
    let watchdog: NodeJS.Timeout | undefined;
    const partials: string[] = [];
    const reply = new Promise<Reply>((resolve) => {
      const finish = (outcome: Reply, isReusable: boolean): void => {
        this.running.delete(cancel);
        cancel = () => undefined;
        clearTimeout(watchdog);
        for (const partial of partials) fs.rmSync(partial, { force: true });
        thread.off('message', onMessage).off('error', onError).off('exit', onExit);
        if (isReusable && this.idle.length < MOST_IDLE) this.rest(thread);
        else void thread.terminate();
        resolve(outcome);
      };
      const watch = (seconds: number): void => {
        const message = `Yosys has not read the design within the limit of ${seconds} s; a loop in it may have no end`;
        watchdog = setTimeout(() => finish(failed('undecided', message), false), 1000 * seconds);
      };
      const onMessage = (update: ThreadUpdate): void => {
        if ('progress' in update) onProgress(update.progress);
        else if ('partial' in update) partials.push(update.partial);
        else if (!('isInYosys' in update)) finish(update, true);
        else if (update.isInYosys) watch(rtlSecondsOf(order));
        else clearTimeout(watchdog);
      };
      const onError = ({ code, message }: NodeJS.ErrnoException): void =>
        finish(
          failed('fault', code === 'ERR_WORKER_OUT_OF_MEMORY' ? OUT_OF_MEMORY : `the job failed: ${message}`),
          false,
        );
      const onExit = (): void => finish(failed('fault', 'the job stopped without an answer'), false);
      cancel = () => finish(failed('cancelled', 'cancelled'), false);
      this.running.add(cancel);
      thread.ref();
      thread.on('message', onMessage).on('error', onError).on('exit', onExit).postMessage(order);
    });
    return { reply, cancel: () => cancel() };
  }

  close(): void {
    for (const cancel of this.running) cancel();
    for (const thread of this.all) void thread.terminate();
  }

  private rest(thread: Worker): void {
    thread.unref();
    this.idle.push(thread);
  }

  private spawn(): Worker {
    const thread = new Worker(this.entry, { resourceLimits: RESOURCES });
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
