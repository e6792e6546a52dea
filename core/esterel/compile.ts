import type { Design } from '../netlist/design';
import { sweep } from '../netlist/sweep';
import { error, Failure, hasErrors, type Diagnostic } from '../source/diagnostic';
import type { Files } from '../source/files';
import { buildCircuit } from './circuit';
import { Completions, findInstantaneousLoops } from './completion';
import { buildControlFlow } from './control-flow';
import { checkExpansion } from './expansion';
import { goalsOf } from './goals';
import { kernelsIn, type Program, type Semantics } from './kernel';
import { loadLibrary, type Library, type LibraryOptions } from './library';
import { lowerProgram } from './lower';
import type { CircuitOptions } from './rules';
import { checkScopes } from './scopes';
import { buildStatechart } from './statechart';

export type CompileOptions = LibraryOptions & CircuitOptions;

function stopOnErrors(diagnostics: Diagnostic[]): void {
  if (hasErrors(diagnostics)) throw new Failure('rejected', diagnostics);
}

function unemitErrors({ body }: Program, semantics?: Semantics): Diagnostic[] {
  if (semantics === 'sequential') return [];
  const places = new Set(kernelsIn(body).flatMap(({ kind, site }) => (kind === 'unemit' ? [site.head] : [])));
  return [...places].map((span) => error("'weak unemit' has a meaning only under the sequential semantics", span));
}

/** From source to kernel. Throws a `Failure` for a static error. */
export function readProgram(
  files: Files,
  path: string,
  options: CompileOptions,
): { library: Library; program: Program; completions: Completions } {
  const library = loadLibrary(files, path, options);
  const { modules, main, diagnostics } = library;
  for (const module of modules.values())
    for (const diagnostic of checkScopes(module, modules)) diagnostics.push(diagnostic);
  stopOnErrors(diagnostics);
  checkExpansion(modules);
  const program = lowerProgram(main, modules);
  const completions = new Completions();
  stopOnErrors([...findInstantaneousLoops(program.body, completions), ...unemitErrors(program, options.semantics)]);
  return { library, program, completions };
}

/** From source to netlist. Throws a `Failure` for a static error; constructiveness is `checkConstructive`'s job. */
export function compileEsterel(files: Files, path: string, options: CompileOptions = {}): Design {
  const { library, program, completions } = readProgram(files, path, options);
  const circuit = buildCircuit(program, completions, options);
  return {
    path,
    sources: library.sources,
    modules: [...library.modules.values()].filter(({ name }) => name.span.file === path).map(({ name }) => name.text),
    netlist: sweep(circuit.netlist, circuit.observed).netlist,
    unswept: circuit.netlist,
    warnings: library.diagnostics,
    controlFlow: () => buildControlFlow(program, completions, circuit.table),
    goals: () => goalsOf(program, circuit.table),
    statechart: () => buildStatechart(program, circuit.table),
  };
}
