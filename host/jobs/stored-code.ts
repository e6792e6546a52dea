/**
 * Compiling the jobs takes longer than checking a small design, so the build stores V8's code for them. Another version
 * of V8 rejects that, and compiles as usual.
 */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import type * as Jobs from './jobs';

/** From the folder of the bundles. `store` writes the code of all that has run so far. */
export function loadJobs(folder: string): { run: Jobs.RunOrder; store(): void } {
  const [filename, cache] = ['jobs.cjs', 'jobs.cache'].map((name) => path.join(folder, name));
  // The bundle is all ASCII, and this decodes fastest.
  const script = new vm.Script(`(function (module, require) {${fs.readFileSync(filename, 'latin1')}\n})`, {
    filename,
    cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
  });
  const loaded = { exports: {} as typeof Jobs };
  (script.runInThisContext() as (module: object, require: NodeJS.Require) => void)(loaded, createRequire(filename));
  return {
    run: loaded.exports.orderRunner(folder, (url) => import(url)),
    store: () => fs.writeFileSync(cache, script.createCachedData()),
  };
}
