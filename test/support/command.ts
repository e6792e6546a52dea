import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { scratchFolder } from './scratch';

export const ENTRY = path.resolve('dist/node/latchwork.cjs');
export const EXAMPLES = path.resolve('resources/examples');

/** Nothing is kept in the real user folder. */
export const environment = { ...process.env, LATCHWORK_HOME: scratchFolder() };

export const run = (...given) => runWith({}, ...given);

export function runWith(variables, folder, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: folder,
    env: { ...environment, ...variables },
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
