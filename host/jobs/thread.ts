/** The entry of a job thread. It runs one job at a time, and is terminated to cancel it. */
import { createRequire } from 'node:module';
import path from 'node:path';
import { parentPort } from 'node:worker_threads';
import { runJob } from '../../core/jobs';
import { diskFiles } from '../files/disk';
import { createSink } from '../files/write';
import { laneThreads } from './lane-threads';
import type * as Layout from './layout';
import type { JobOrder, ThreadUpdate } from './runner';
import { bundledYosys } from './yosys';

const PROGRESS_MILLISECONDS = 100;

const send = (update: ThreadUpdate): void => parentPort?.postMessage(update);
const yosys = bundledYosys(path.join(__dirname, 'yosys/bundle.js'), (isInYosys) => send({ isInYosys }));

parentPort?.on('message', async ({ name, parameters, root, threads, isRecorded }: JobOrder) => {
  let lastProgress = Date.now();
  const progress = (message: string): void => {
    if (Date.now() - lastProgress < PROGRESS_MILLISECONDS) return;
    lastProgress = Date.now();
    send({ progress: message });
  };
  const recorder = isRecorded ? (await import('../files/readings')).recording(diskFiles(root)) : undefined;
  const reply = await runJob(name, parameters, {
    files: recorder?.files ?? diskFiles(root),
    create: root === undefined ? (file) => createSink(file, (partial) => send({ partial })) : undefined,
    progress,
    threads: laneThreads(path.join(__dirname, 'lane.cjs'), threads),
    layOut: (graph) => (createRequire(__filename)('./layout.cjs') as typeof Layout).layOut(graph),
    yosys,
  });
  send({ ...reply, readings: recorder?.readings() });
});
