import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const COMMAND = fileURLToPath(new URL('../../dist/node/latchwork.cjs', import.meta.url));
const PEAK_MEMORY = fileURLToPath(new URL('peak-memory.cjs', import.meta.url));
const ABC_ENGINES = ['dprove', 'scorr; pdr', 'bmc3'];
const ABC = ['berkeley-abc', 'abc', 'yosys-abc'].find((name) => spawnSync(name, ['-q', 'quit']).status === 0);

export const hasAbc = ABC !== undefined;

export function timed(program, args, options) {
  const start = performance.now();
  const done = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 30, killSignal: 'SIGKILL', ...options });
  return { ...done, seconds: (performance.now() - start) / 1000 };
}

export const abc = (script, options) => timed(ABC, ['-q', script], options);

/** One run of the built command, start-up included. */
export function latchwork(args) {
  const { stdout, stderr, seconds } = timed(process.execPath, ['--require', PEAK_MEMORY, COMMAND, ...args, '--json']);
  const peak = /^peak (\d+)$/m.exec(stderr);
  if (!peak) throw new Error(`latchwork ${args.join(' ')} did not end normally:\n${stderr}`);
  return { answer: JSON.parse(stdout), seconds, megabytes: Number(peak[1]) / 1024 };
}

/** The verdict and time of whichever ABC engine is fastest by itself, or nothing if none decides in the budget. */
export function fastestAbc(files, budget, cwd) {
  const quoted = files.map((file) => `"${file}"`).join(' ');
  const load = files.length === 2 ? `miter ${quoted}; strash; zero` : `read ${quoted}; strash`;
  let best;
  for (const engine of ABC_ENGINES) {
    const timeout = Math.ceil(1000 * (best?.seconds ?? budget));
    const { stdout, seconds, signal } = abc(`${load}; ${engine}`, { timeout, cwd });
    const fails = /was asserted|not equivalent|\bsatisfiable/i.test(stdout);
    const holds = /are equivalent|property proved|unsatisfiable|explored all reachable/i.test(stdout);
    if (!signal && (fails || holds)) best = { holds: !fails, seconds };
  }
  return best;
}
