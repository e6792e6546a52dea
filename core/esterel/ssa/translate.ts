import type { ControlFlow } from '../../diagram/control-flow';
import type { Files } from '../../source/files';
import { buildCircuit } from '../circuit';
import { readProgram } from '../compile';
import { flowWithUses } from '../control-flow';
import type { LibraryOptions } from '../library';
import { ssaGraph } from './graph';
import { rewriteAsClassic, type Rewrite } from './rewrite';

/** The classic form of a program, and its control flow before and after it is put in SSA form. */
export function translate(
  files: Files,
  path: string,
  { main, include }: LibraryOptions = {},
): Rewrite & { graphs: ControlFlow[] } {
  const options = { main, include, semantics: 'sequential' as const };
  const { library, program, completions } = readProgram(files, path, options);
  const { readings, table } = buildCircuit(program, completions, options);
  const { graph, uses } = flowWithUses(program, completions, table);
  return { ...rewriteAsClassic(program, library, readings), graphs: [graph, ssaGraph(graph, uses)] };
}
