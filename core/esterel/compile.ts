import type { Design } from '../netlist/design';
import { sweep } from '../netlist/sweep';
import { Failure, hasErrors, type Diagnostic } from '../source/diagnostic';
import type { Files } from '../source/files';
import { buildCircuit } from './circuit';
import { Completions, findInstantaneousLoops } from './completion';
import { buildControlFlow } from './control-flow';
import { checkExpansion } from './expansion';
import { loadLibrary, type LibraryOptions } from './library';
import { lowerProgram } from './lower';
import { checkScopes } from './scopes';

function stopOnErrors(diagnostics: Diagnostic[]): void {
  if (hasErrors(diagnostics)) throw new Failure('rejected', diagnostics);
}

/** From source to netlist. Throws a `Failure` for a static error; constructiveness is `checkConstructive`'s job. */
export function compileEsterel(files: Files, path: string, options: LibraryOptions = {}): Design {
  const { sources, modules, main, diagnostics } = loadLibrary(files, path, options);
  stopOnErrors([...diagnostics, ...[...modules.values()].flatMap((module) => checkScopes(module, modules))]);
  checkExpansion(modules);
  const program = lowerProgram(main, modules);
  const completions = new Completions();
  stopOnErrors(findInstantaneousLoops(program.body, completions));
  const circuit = buildCircuit(program, completions);
  return {
    path,
    sources,
    modules: [...modules.values()].filter(({ name }) => name.span.file === path).map(({ name }) => name.text),
    netlist: sweep(circuit.netlist, circuit.observed).netlist,
    unswept: circuit.netlist,
    warnings: diagnostics,
    controlFlow: () => buildControlFlow(program, completions, circuit.table),
  };
}
