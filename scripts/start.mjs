// Opens the desktop app. Without a display or an Electron runtime, says why and offers the same workbench to a browser.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';

const root = path.join(import.meta.dirname, '..');
const project = process.argv.slice(2).map((folder) => path.resolve(process.env.INIT_CWD ?? '.', folder));

/** Runs the app until it ends. Returns why it could not, if so. */
function runDesktop() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'there is no display';
  // The package fetches its runtime on first use. A child process keeps a failed download's noise to itself.
  const entry = createRequire(import.meta.url).resolve('electron');
  console.error('Starting Electron; the first start downloads its runtime.');
  const found = spawnSync(process.execPath, ['-p', 'require(process.argv[1])', entry], { encoding: 'utf-8' });
  if (found.status !== 0) return 'the Electron runtime could not be downloaded';
  // Chromium refuses to run as root with its sandbox on.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const started = Date.now();
  const { status, signal, error } = spawnSync(found.stdout.trim().split('\n').at(-1), [root, ...flags, ...project], {
    stdio: 'inherit',
  });
  if (status === 0 || signal === 'SIGINT' || Date.now() - started > 10_000) return undefined;
  return `Electron could not start (${error?.message ?? signal ?? `exit status ${status}`})`;
}

const obstacle = runDesktop();
if (obstacle) {
  console.error(`The desktop window cannot open: ${obstacle}. Serving the workbench to a browser instead.`);
  const server = spawnSync(process.execPath, [path.join(root, 'dist/node/latchwork.cjs'), 'serve', ...project], {
    stdio: 'inherit',
  });
  process.exitCode = server.status ?? 0;
}
