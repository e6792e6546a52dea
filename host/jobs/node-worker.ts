/** The entry of the worker process under `serve`. */
import path from 'node:path';
import { ThreadPool } from './thread-pool';
import { serveJobs } from './worker-process';

const pool = new ThreadPool(path.join(__dirname, 'thread.cjs'));
process.on(
  'message',
  serveJobs(pool, (update) => process.send?.(update)),
);
process.on('disconnect', () => process.exit());
