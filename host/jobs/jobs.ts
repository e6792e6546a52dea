/** What a job thread does: one job at a time. It is terminated to cancel that. */
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { runJob } from '../../core/jobs';
import { diskFiles } from '../files/disk';
import { createSink } from '../files/write';
import { laneThreads } from './lane-threads';
import type * as Layout from './layout';
import type { JobOrder, ThreadUpdate } from './runner';
import { bundledYosys } from './yosys';

const PROGRESS_MILLISECONDS = 100;

/** `folder` has the other bundles. */
export function serveOrders(port: MessagePort, folder: string, load: (url: string) => Promise<unknown>): void {
  const send = (update: ThreadUpdate): void => port.postMessage(update);
  const yosys = bundledYosys(
    () => load(pathToFileURL(path.join(folder, 'yosys/bundle.js')).href),
    (isInYosys) => send({ isInYosys }),
  );
  const layout = path.join(folder, 'layout.cjs');
  port.on('message', async ({ name, parameters, root, threads, isRecorded }: JobOrder) => {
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
      threads: laneThreads(path.join(folder, 'lane.cjs'), threads),
      layOut: (graph) => (createRequire(layout)(layout) as typeof Layout).layOut(graph),
      yosys,
    });
    send({ ...reply, readings: recorder?.readings() });
  });
}
