/**
 * The entry of a job thread. Compiling the jobs takes longer than checking a small design, so the build stores V8's code
 * for them. Another version of V8 rejects that, and compiles as usual.
 */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type * as Jobs from './jobs';

const [filename, cache] = ['jobs.cjs', 'jobs.cache'].map((name) => path.join(__dirname, name));
// The bundle is all ASCII, and this decodes fastest.
const script = new vm.Script(`(function (module, require) {${fs.readFileSync(filename, 'latin1')}\n})`, {
  filename,
  cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
});
const loaded = { exports: {} as typeof Jobs };
(script.runInThisContext() as (module: object, require: NodeJS.Require) => void)(loaded, createRequire(filename));
if (parentPort) loaded.exports.serveOrders(parentPort, __dirname, (url) => import(url));
// The build gives a port, and says on it when to store the code.
(workerData as MessagePort | undefined)?.once('message', () => {
  fs.writeFileSync(cache, script.createCachedData());
  process.exit();
});
