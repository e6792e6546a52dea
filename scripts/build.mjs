// Bundles the command, the job thread and the Electron shell for Node 18, and the renderer for Chromium 114.
import { once } from 'node:events';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const nodeOnly = process.argv.includes('--node');

const common = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node18',
  mainFields: ['module', 'main'],
  external: ['electron', 'bufferutil', 'utf-8-validate'],
  outExtension: { '.js': '.cjs' },
  minifyWhitespace: true,
  legalComments: 'external',
  logLevel: 'warning',
};

fs.rmSync(nodeOnly ? 'dist/node/jobs.cache' : 'dist', { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: { latchwork: 'host/cli/main.ts' },
    outdir: 'dist/node',
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({
    ...common,
    entryPoints: [
      ...['thread', 'jobs', 'lane', 'layout', 'node-worker'].map((name) => `host/jobs/${name}.ts`),
      'host/library.ts',
    ],
    entryNames: '[name]',
    outdir: 'dist/node',
  }),
  nodeOnly ||
    build({
      ...common,
      entryPoints: ['electron/main.ts', 'electron/preload.ts', 'electron/worker.ts'],
      outdir: 'dist/electron',
    }),
  nodeOnly || import('vite').then((vite) => vite.build({ configFile: 'renderer/vite.config.mjs' })),
]);
// Yosys and Z3 find their WebAssembly beside their bundles, so they are copied and not bundled.
if (!fs.existsSync('dist/node/yosys'))
  fs.cpSync('node_modules/@yowasp/yosys/gen', 'dist/node/yosys', { recursive: true });
for (const file of fs.existsSync('dist/node/z3') ? [] : ['build/z3-built.js', 'build/z3-built.wasm', 'LICENSE.txt'])
  fs.cpSync(`node_modules/z3-solver/${file}`, `dist/node/z3/${file.replace('build/', '')}`);
fs.writeFileSync('dist/node/yosys/package.json', '{ "type": "module" }\n');
fs.chmodSync('dist/node/latchwork.cjs', 0o755);

// V8 stores the code of what has run, so the thread first checks a design.
const { port1, port2 } = new MessageChannel();
const thread = new Worker('./dist/node/thread.cjs', { workerData: port2, transferList: [port2] });
thread.postMessage({ name: 'check', parameters: { design: { file: 'resources/examples/abro/abro.strl' } } });
await once(thread, 'message');
port1.postMessage('store');
await once(thread, 'exit');
