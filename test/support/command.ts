import { spawnSync } from 'node:child_process';
import path from 'node:path';

export const ENTRY = path.resolve('dist/node/latchwork.cjs');
export const EXAMPLES = path.resolve('resources/examples');

export function run(folder, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: folder,
    encoding: 'utf-8',
    timeout: 100_000,
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  return { code: status, out: stdout, err: stderr };
}

/** Runs the built command in a folder. No input may make it print a stack trace. */
export function latchwork(folder, ...args) {
  const result = run(folder, process.execPath, ENTRY, ...args);
  expect(result.err).not.toMatch(/^\s+at .*:\d+:\d+\)?$|internal error/m);
  return result;
}
