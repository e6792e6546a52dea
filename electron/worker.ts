/** The entry of the utility process that runs jobs. */
import path from 'node:path';
import { ThreadPool } from '../host/jobs/thread-pool';
import { serveJobs, type WorkerRequest } from '../host/jobs/worker-process';

const handle = serveJobs(new ThreadPool(path.join(__dirname, '../node/thread.cjs')), (update) =>
  process.parentPort.postMessage(update),
);
process.parentPort.on('message', ({ data }) => handle(data as WorkerRequest));
