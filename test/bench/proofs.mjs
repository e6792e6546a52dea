// Times `equiv` and `prove` beside ABC.
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { generatedCases, millionGates } from './circuits.mjs';
import { fastestAbc, hasAbc, latchwork } from './tools.mjs';

const BUDGET = 20;
/** Below this, a ratio measures start-up alone. */
const SHORTEST_TIMED = 0.3;
const HOLDS = { equivalent: true, proved: true, different: false, failed: false };

function stored(scratch, name, circuit) {
  const file = join(scratch, `${name}.aig`);
  writeFileSync(file, circuit.toAiger());
  return file;
}

/** Two netlists with one name up to the first dot are compared; a netlist by itself is proved. */
function folderCases(folder) {
  const groups = new Map();
  for (const file of readdirSync(folder).sort()) {
    if (!/\.(aig|blif|bench)$/.test(file)) continue;
    const [name] = file.split('.');
    groups.set(name, [...(groups.get(name) ?? []), resolve(folder, file)]);
  }
  if (!groups.size) throw new Error(`${folder} has no .aig, .blif or .bench file`);
  return [...groups].map(([name, files]) => ({ name, files }));
}

function measure(scratch, { name, files, expected }) {
  const command = files.length === 1 ? 'prove' : 'equiv';
  const { answer, seconds, megabytes } = latchwork([command, ...files, '--timeout', String(BUDGET)]);
  const abc = hasAbc ? fastestAbc(files, BUDGET, scratch) : undefined;
  const holds = HOLDS[answer.verdict];
  const disputed = holds !== undefined && [expected, abc?.holds].includes(!holds);
  if (disputed || answer.verdict === 'error') process.exitCode = 1;
  const peer = abc ? [abc.seconds.toFixed(2), (seconds / abc.seconds).toFixed(2)] : ['-', '-'];
  printRow(name, disputed ? 'DISPUTED' : answer.verdict, seconds.toFixed(2), megabytes.toFixed(0), ...peer);
  return { command, decided: holds !== undefined, seconds, abc };
}

function printRow(name, verdict, ...figures) {
  console.log(name.padEnd(32) + verdict.padEnd(11) + figures.map((figure) => figure.padStart(8)).join(''));
}

function summary(command, rows) {
  const ours = `${command}: decided ${rows.filter((row) => row.decided).length} of ${rows.length}`;
  if (!hasAbc) return `${ours}; ABC is not installed, so there is no ratio`;
  const timed = rows.filter((row) => row.abc?.seconds > SHORTEST_TIMED);
  const mean = Math.exp(timed.reduce((sum, row) => sum + Math.log(row.seconds / row.abc.seconds), 0) / timed.length);
  const ratio = timed.length ? `${mean.toFixed(2)} times ABC's time on the ${timed.length}` : 'there is none';
  return `${ours}, ABC ${rows.filter((row) => row.abc).length}; ${ratio} that ABC needs over ${SHORTEST_TIMED} s for`;
}

export function benchProofs(scratch, folder) {
  const cases = folder
    ? folderCases(folder)
    : [...generatedCases()].map(({ name, circuits, expected }) => ({
        name,
        expected,
        files: circuits.map((circuit, k) => stored(scratch, `${name}-${k}`, circuit)),
      }));
  printRow('case', 'verdict', 's', 'MB', 'ABC s', 'ratio');
  const rows = cases.map((own) => measure(scratch, own));
  for (const command of new Set(rows.map((row) => row.command))) {
    const ofCommand = rows.filter((row) => row.command === command);
    console.log(summary(command, ofCommand));
  }
  if (!folder) {
    const { answer, seconds, megabytes } = latchwork(['check', stored(scratch, 'million', millionGates())]);
    console.log(`check: ${answer.size.gates} gates of AIGER in ${seconds.toFixed(2)} s and ${megabytes.toFixed(0)} MB`);
  }
}
