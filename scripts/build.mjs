// Bundles the command, the job thread and the Electron shell for Node 18, and the renderer for Chromium 114.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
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
  legalComments: 'eof',
  logLevel: 'warning',
};

if (!nodeOnly) fs.rmSync('dist', { recursive: true, force: true });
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
      'host/jobs/thread.ts',
      'host/jobs/lane.ts',
      'host/jobs/layout.ts',
      'host/jobs/node-worker.ts',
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
// Yosys finds its WebAssembly beside its bundle, so it is copied and not bundled.
if (!fs.existsSync('dist/node/yosys'))
  fs.cpSync('node_modules/@yowasp/yosys/gen', 'dist/node/yosys', { recursive: true });
fs.writeFileSync('dist/node/yosys/package.json', '{ "type": "module" }\n');
fs.chmodSync('dist/node/latchwork.cjs', 0o755);
