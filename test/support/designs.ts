import path from 'node:path';
import fc from 'fast-check';
import { compileEsterel } from '../../core/esterel/compile';
import { runJob } from '../../core/jobs';
import { loadDesign } from '../../core/jobs/load-design';
import { framer } from '../../core/simulate/frames';
import { tickRecorder } from '../../core/simulate/recorder';
import { inputBits, inputsOf, presentNames } from '../../core/simulate/run';
import { Simulator } from '../../core/simulate/simulator';
import { unreadable } from '../../core/source/diagnostic';
import { folderOf } from '../../core/source/files';
import { SourceFile } from '../../core/source/source-file';
import { ONE_THREAD } from '../../core/verify/portfolio/lane';
import { run } from './command';

export function memoryFiles(texts) {
  const textOf = (file) => {
    if (!Object.hasOwn(texts, file)) throw unreadable(`cannot read ${file}`);
    return texts[file];
  };
  return {
    read: (file) => new SourceFile(file, textOf(file)),
    bytes: (file) => Buffer.from(textOf(file), 'latin1'),
    list: (folder) =>
      Object.keys(texts)
        .filter((file) => folderOf(file) === folder)
        .sort(),
  };
}

/** Jest cannot import Yosys, so these contexts have none. Tests of RTL use the built command. */
export const contextOf = (texts) => ({
  files: memoryFiles(texts),
  progress() {},
  threads: ONE_THREAD,
  yosys: async () => ({ log: 'ERROR: needs Yosys' }),
});

export const compile = (text, options = {}) => compileEsterel(memoryFiles({ 'm.strl': text }), 'm.strl', options);

/** Reads the first of the files. */
export const load = (texts, options = {}) => loadDesign({ file: Object.keys(texts)[0], ...options }, contextOf(texts));

/** A module whose body starts on line 2. */
export const moduleOf = (body, declarations = '') =>
  `module M: input A, B, C; output X, Y, Z; ${declarations}\n${body}\nend module\n`;

/** Ticks are written `A B; ; C`, for inputs and outputs alike. */
export function outputsOf({ netlist }, ticks) {
  const simulator = new Simulator(netlist);
  const react = (tick) => {
    const outputs = simulator.react(inputBits(netlist, tick.trim().split(' ')))
      ? presentNames(netlist.outputs, simulator.outputs())
      : ['stuck'];
    simulator.clock();
    return outputs.join(' ');
  };
  return ticks.split(';').map(react).join(';');
}

/** The outputs of each tick, with their values, as the gates give them whatever checks fail. */
export function outputsOn(netlist, ticks) {
  const simulator = new Simulator(netlist);
  return inputsOf(netlist, ticks).map((inputs) => {
    const outputs = simulator.react(inputs) ? tickRecorder(netlist)(simulator).outputs : ['stuck'];
    simulator.clock();
    return outputs;
  });
}

/** The wires of each tick, up to the first that gets stuck. */
export function framesOf(netlist, ticks) {
  const [simulator, frames] = [new Simulator(netlist), []];
  for (const inputs of inputsOf(netlist, ticks)) {
    const isSettled = simulator.react(inputs);
    frames.push(framer(netlist)(simulator.values, simulator));
    if (!isSettled) break;
    simulator.clock();
  }
  return frames;
}

/** For fast-check. `SEED` and `RUNS` try others. */
export const seeded = (runs) => ({ seed: Number(process.env.SEED ?? 2026), numRuns: Number(process.env.RUNS ?? runs) });

/** Runs a property that returns a verdict, and gives the verdicts that came up. */
export async function verdictsOf(runs, ...property) {
  const [check, seen] = [property.pop(), new Set()];
  await fc.assert(
    fc.asyncProperty(...property, async (...values) => void seen.add(await check(...values))),
    seeded(runs),
  );
  return [...seen].sort();
}

export const located = (diagnostics) =>
  diagnostics.map(({ span, message }) => (span ? `${span.line}:${span.column} ${message}` : message));

/** The failure of an action, as its kind and `line:column message` for each diagnostic. */
export function failureOf(action) {
  try {
    action();
  } catch (thrown) {
    if (!thrown.diagnostics) throw thrown;
    return [thrown.kind, ...located(thrown.diagnostics)];
  }
  throw new Error('the action did not fail');
}

export async function job(name, parameters, texts) {
  const reply = await runJob(name, parameters, contextOf(texts));
  return 'result' in reply ? reply.result : reply;
}

/** Compares the first two of the files. */
export function compare(texts, options = {}) {
  const [before, after] = Object.keys(texts).map((file) => ({
    file,
    liberty: Object.keys(texts).filter((name) => name.endsWith('.lib')),
  }));
  return job('equiv', { before, after, ...options }, texts);
}

/** Runs a script in the bundled Yosys, with the files of a folder, and stores what it writes there. */
export function yosys(folder, script) {
  const { code, err } = run(folder, process.execPath, path.resolve('test/support/yosys.mjs'), script);
  if (code !== 0) throw new Error(err);
}
