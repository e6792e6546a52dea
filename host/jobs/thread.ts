/** The entry of a job thread. It runs one job at a time, and is terminated to cancel it. */
import { createRequire } from 'node:module';
import path from 'node:path';
import { parentPort } from 'node:worker_threads';
import { runJob } from '../../core/jobs';
import { diskFiles } from '../files/disk';
import { createSink } from '../files/sink';
import { laneThreads } from './lane-threads';
import type * as Layout from './layout';
import type { JobOrder, JobUpdate } from './runner';
import { bundledYosys } from './yosys';

const PROGRESS_MILLISECONDS = 100;

const threads = laneThreads(path.join(__dirname, 'lane.cjs'));
const yosys = bundledYosys(path.join(__dirname, 'yosys/bundle.js'));
const send = (update: JobUpdate): void => parentPort?.postMessage(update);

parentPort?.on('message', ({ name, parameters, root }: JobOrder) => {
  let lastProgress = Date.now();
  const progress = (message: string): void => {
    if (Date.now() - lastProgress < PROGRESS_MILLISECONDS) return;
    lastProgress = Date.now();
    send({ progress: message });
  };
  void runJob(name, parameters, {
    files: diskFiles(root),
    create: root === undefined ? createSink : undefined,
    progress,
    threads,
    layOut: (graph) => (createRequire(__filename)('./layout.cjs') as typeof Layout).layOut(graph),
    yosys,
  }).then(send);
});
