/** The entry of a job thread. It runs one job at a time, and is terminated to cancel it. */
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { JobOrder, ThreadUpdate } from './runner';
import { loadJobs } from './stored-code';

const { run, store } = loadJobs(__dirname);
const send = (update: ThreadUpdate): void => parentPort?.postMessage(update);
parentPort?.on('message', (order: JobOrder) => void run(order, send).then(send));
// The build gives a port, and says on it when to store the code.
(workerData as MessagePort | undefined)?.once('message', () => (store(), process.exit()));
