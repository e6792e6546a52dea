import { compileEsterel } from '../../core/esterel/compile';
import { runJob } from '../../core/jobs';
import { inputBits, presentNames } from '../../core/simulate/run';
import { Simulator } from '../../core/simulate/simulator';
import { unreadable } from '../../core/source/diagnostic';
import { folderOf } from '../../core/source/files';
import { SourceFile } from '../../core/source/source-file';

export function memoryFiles(texts) {
  return {
    read(path) {
      if (!(path in texts)) throw unreadable(`cannot read ${path}`);
      return new SourceFile(path, texts[path]);
    },
    list: (folder) =>
      Object.keys(texts)
        .filter((path) => folderOf(path) === folder)
        .sort(),
  };
}

export const compile = (text, options = {}) => compileEsterel(memoryFiles({ 'm.strl': text }), 'm.strl', options);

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

/** The failure of an action, as its kind and `line:column message` for each diagnostic. */
export function failureOf(action) {
  try {
    action();
  } catch (thrown) {
    if (!thrown.diagnostics) throw thrown;
    return [
      thrown.kind,
      ...thrown.diagnostics.map(({ span, message }) => (span ? `${span.line}:${span.column} ${message}` : message)),
    ];
  }
  throw new Error('the action did not fail');
}

export async function job(name, parameters, texts) {
  const reply = await runJob(name, parameters, { files: memoryFiles(texts), progress() {} });
  return 'result' in reply ? reply.result : reply;
}
