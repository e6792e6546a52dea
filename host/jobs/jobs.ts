/** The bundle with the jobs, and all that they need of the host. */
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { runJob } from '../../core/jobs';
import { diskFiles } from '../files/disk';
import { createSink } from '../files/write';
import { laneThreads } from './lane-threads';
import type * as Layout from './layout';
import type { JobOrder, RunningJob, ThreadUpdate } from './runner';
import { bundledYosys } from './yosys';
import { bundledZ3 } from './z3';

const PROGRESS_MILLISECONDS = 100;

export type RunOrder = (order: JobOrder, tell: (update: ThreadUpdate) => void) => RunningJob['reply'];

/** `folder` has the other bundles. */
export function orderRunner(folder: string, load: (url: string) => Promise<unknown>): RunOrder {
  const yosys = bundledYosys(() => load(pathToFileURL(path.join(folder, 'yosys/bundle.js')).href));
  const z3 = bundledZ3(path.join(folder, 'z3/z3-built.js'));
  const layout = path.join(folder, 'layout.cjs');
  return async ({ name, parameters, root, threads, isRecorded }, tell) => {
    let lastProgress = Date.now();
    const progress = (message: string): void => {
      if (Date.now() - lastProgress < PROGRESS_MILLISECONDS) return;
      lastProgress = Date.now();
      tell({ progress: message });
    };
    const recorder = isRecorded ? (await import('../files/readings')).recording(diskFiles(root)) : undefined;
    const reply = await runJob(name, parameters, {
      files: recorder?.files ?? diskFiles(root),
      create: root === undefined ? (file) => createSink(file, (partial) => tell({ partial })) : undefined,
      progress,
      z3,
      threads: laneThreads(path.join(folder, 'lane.cjs'), threads),
      layOut: (graph) => (createRequire(layout)(layout) as typeof Layout).layOut(graph),
      yosys: (script, files) => (
        tell({ isInYosys: true }),
        yosys(script, files).finally(() => tell({ isInYosys: false }))
      ),
    });
    return { ...reply, readings: recorder?.readings() };
  };
}
