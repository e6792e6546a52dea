// npm run bench [-- FOLDER | --simulation [NETLIST]]. See docs/testing.md.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { benchProofs } from './proofs.mjs';
import { benchSimulation } from './simulation.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'latchwork-bench-'));
const given = (path) => path && resolve(process.env.INIT_CWD ?? '.', path);
const [first, second] = process.argv.slice(2);

try {
  if (first !== '--simulation') benchProofs(scratch, given(first));
  if (first === '--simulation' || !first) benchSimulation(scratch, given(second));
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true });
}
