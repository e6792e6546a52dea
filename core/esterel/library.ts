import { error, Failure, warning, type Diagnostic } from '../source/diagnostic';
import { extensionOf, folderOf, stemOf, type Files } from '../source/files';
import { LIMITS } from '../source/limits';
import type { SourceFile } from '../source/source-file';
import { listOf, suggestion } from '../source/wording';
import { parseModules } from './parser';
import { statementsIn, type Module, type Name } from './syntax';
import { Keyword, tokenize } from './tokens';

/** The modules of one program, gathered from its files. */
export interface Library {
  sources: SourceFile[];
  modules: Map<string, Module>;
  main: Module;
  diagnostics: Diagnostic[];
}

export interface LibraryOptions {
  main?: string;
  /** Folders to search for modules, after the folder of the file that runs them. */
  include?: string[];
}

export function modulesRunBy(module: Module): Name[] {
  return statementsIn(module.body).flatMap((statement) => (statement.kind === 'run' ? [statement.module] : []));
}

/** Finds the file that defines a module without parsing its neighbours, whose errors are not this program's. */
class ModuleFinder {
  private readonly folders = new Map<string, Map<string, SourceFile[]>>();

  constructor(private readonly files: Files) {}

  /** The candidates in the first folder that has any. A file named after the module beats the others. */
  find(name: string, folders: string[]): SourceFile[] {
    const found = folders.map((folder) => this.index(folder).get(name)).find(Boolean) ?? [];
    const namesakes = found.filter((source) => stemOf(source.path).toLowerCase() === name.toLowerCase());
    return namesakes.length ? namesakes : found;
  }

  private index(folder: string): Map<string, SourceFile[]> {
    const index = this.folders.get(folder) ?? new Map<string, SourceFile[]>();
    if (this.folders.has(folder)) return index;
    this.folders.set(folder, index);
    for (const path of this.files.list(folder).filter((file) => extensionOf(file) === '.strl')) {
      let source: SourceFile;
      try {
        source = this.files.read(path, LIMITS.sourceBytes);
      } catch (thrown) {
        if (thrown instanceof Failure) continue;
        throw thrown;
      }
      tokenize(source.text).tokens.forEach((token, at, tokens) => {
        if (tokens[at - 1]?.tokenType !== Keyword.module || tokens[at + 1]?.image !== ':') return;
        index.set(token.image, [...new Set([...(index.get(token.image) ?? []), source])]);
      });
    }
    return index;
  }
}

function chooseMain(own: Module[], wanted: string | undefined, diagnostics: Diagnostic[]): Module {
  const names = own.map((module) => module.name.text);
  if (wanted !== undefined) {
    if (names.includes(wanted)) return own[names.indexOf(wanted)];
    const message = `${own[0].name.span.file} has no module '${wanted}'; it defines ${listOf(names)}`;
    throw new Failure('unreadable', [error(message)]);
  }
  const run = new Set(own.flatMap(modulesRunBy).map((name) => name.text));
  const roots = own.filter((module) => !run.has(module.name.text));
  if (roots.length > 1) {
    const all = listOf(roots.map((root) => root.name.text));
    const message = `${all} are run by no other module; '${roots[0].name.text}' is taken as the main module`;
    diagnostics.push(warning(message, roots[0].name.span));
  }
  return roots[0] ?? own[0];
}

/** Reads a file, and every file that defines a module that it needs. */
export function loadLibrary(files: Files, path: string, options: LibraryOptions = {}): Library {
  const sources = [files.read(path, LIMITS.sourceBytes)];
  const own = parseModules(sources[0]);
  const modules = new Map<string, Module>();
  const diagnostics: Diagnostic[] = [];
  const define = (module: Module): void => {
    const earlier = modules.get(module.name.text);
    if (!earlier) return void modules.set(module.name.text, module);
    const notes = [{ message: 'the other definition', span: earlier.name.span }];
    diagnostics.push(error(`module '${module.name.text}' is defined twice`, module.name.span, notes));
  };
  own.forEach(define);

  const finder = new ModuleFinder(files);
  const parsed = new Map([[sources[0].path, own]]);
  const modulesOf = (source: SourceFile): Module[] => {
    const found = parsed.get(source.path) ?? parseModules(source);
    if (!parsed.has(source.path)) sources.push(source);
    parsed.set(source.path, found);
    return found;
  };
  // The map grows while it is walked. Only the modules that are run come in from other files.
  for (const module of modules.values()) {
    const file = module.name.span.file;
    for (const { text, span } of modulesRunBy(module)) {
      const beside = parsed.get(file)?.find((other) => other.name.text === text);
      if (beside && modules.get(text)?.name.span.file !== file) define(beside);
      const bound = modules.get(text)?.name.span.file;
      // Nor may a module from another folder stand in, unnoticed, for one that this file's own folder has.
      const rivals =
        bound !== undefined && !beside && folderOf(bound) !== folderOf(file) ? finder.find(text, [folderOf(file)]) : [];
      rivals
        .slice(0, 1)
        .flatMap(modulesOf)
        .filter((other) => other.name.text === text)
        .forEach(define);
      if (bound !== undefined) continue;
      const candidates = finder.find(text, [folderOf(file), ...(options.include ?? [])]);
      const found = candidates.length === 1 ? modulesOf(candidates[0]).filter((other) => other.name.text === text) : [];
      found.forEach(define);
      if (found.length) continue;
      const message =
        candidates.length > 1
          ? `module '${text}' is defined in ${listOf(candidates.map((source) => source.path))}; keep one, or name it ${text}.strl`
          : `no module '${text}' in this file, its folder or an included folder${suggestion(text, modules.keys())}`;
      diagnostics.push(error(message, span));
    }
  }
  return { sources, modules, main: chooseMain(own, options.main, diagnostics), diagnostics };
}
