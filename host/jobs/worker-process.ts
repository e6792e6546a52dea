/** Both ends of the worker process: Electron's utility process in the app, and a forked Node under `serve`. */
import type { Reply } from '../../core/jobs';
import { failed, type JobOrder, type JobRunner, type JobUpdate, type RunningJob } from './runner';
import type { ThreadPool } from './thread-pool';

/** A message without an order cancels the job. */
export interface WorkerRequest {
  id: number;
  order?: JobOrder;
}

export type WorkerUpdate = { id: number } & JobUpdate;

export interface WorkerHandle {
  send(request: WorkerRequest): void;
  kill(): void;
}

export type SpawnWorker = (onUpdate: (update: WorkerUpdate) => void, onExit: () => void) => WorkerHandle;

/** Inside the worker process: returns the handler of its requests. */
export function serveJobs(pool: ThreadPool, send: (update: WorkerUpdate) => void): (request: WorkerRequest) => void {
  const running = new Map<number, RunningJob>();
  pool.prepare();
  return ({ id, order }) => {
    if (!order) return running.get(id)?.cancel();
    const job = pool.start(order, (progress) => send({ id, progress }));
    running.set(id, job);
    pool.prepare();
    void job.reply.then((reply) => {
      running.delete(id);
      send({ id, ...reply });
    });
  };
}

/** Outside it. If the process dies, its jobs fail, and the next job starts another. */
export class WorkerProcess implements JobRunner {
  private worker?: WorkerHandle;
  private readonly waiting = new Map<number, (update: JobUpdate) => void>();
  private lastId = 0;

  constructor(private readonly spawn: SpawnWorker) {}

  start(order: JobOrder, onProgress: (message: string) => void): RunningJob {
    const id = ++this.lastId;
    const reply = new Promise<Reply>((resolve) => {
      this.waiting.set(id, (update) => {
        if ('progress' in update) return onProgress(update.progress);
        this.waiting.delete(id);
        resolve('result' in update ? { result: update.result } : { failure: update.failure });
      });
    });
    this.worker ??= this.spawn(
      (update) => this.waiting.get(update.id)?.(update),
      () => this.lose(),
    );
    this.worker.send({ id, order });
    return { reply, cancel: () => this.waiting.has(id) && this.worker?.send({ id }) };
  }

  close(): void {
    this.worker?.kill();
  }

  private lose(): void {
    this.worker = undefined;
    for (const deliver of [...this.waiting.values()])
      deliver(failed('fault', 'the worker process stopped; run the job again'));
  }
}
