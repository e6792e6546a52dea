/** The files that Yosys is handed for a design, in a file system of its own. */
import { baseName, extensionOf, folderOf, stemOf } from '../source/files';
import { LIMITS } from '../source/limits';
import type { SourceFile } from '../source/source-file';
import { neighbours, type VerilogOptions } from './options';

export const TRANSLATE_OFF = /\b(?:synopsys|synthesis)\s+translate_off\b/;

const INCLUDE = /(`include\s*)"([^"\n]+)"/g;
const DATA_FILE = /(?<!(?:dumpfile|fopen)\(\s?)"(?:\.\/)?((?:[\w-]+\/)*[\w-]+\.[\w.]+)"/g;

/** Yosys ORs the arms that these promise to be exclusive. Without them the first arm wins, as the language has it. */
const withOrderedCases = (text: string): string =>
  text
    .replace(/\bunique(0?)(?=\s+(?:case[xz]?|if)\b)/g, (word, zero) => (zero ? ' '.repeat(word.length) : 'priority'))
    .replace(/\bparallel_case\b/g, 'ordering_case');

export interface YosysInput {
  /** By the name that Yosys knows. The design's own file is first. */
  sources: Map<string, SourceFile>;
  texts: Record<string, string>;
}

/** The design's file, and each file that one already taken names: a module, a package, an include or a memory image. */
export function gatherYosysInput(source: SourceFile, options: VerilogOptions): YosysInput {
  const { files } = options;
  const sources = new Map([[`top${extensionOf(source.path)}`, source]]);
  const texts: [string, string][] = [];
  const take = (alias: string, path: string): unknown =>
    sources.has(alias) || sources.set(alias, files.read(path, LIMITS.sourceBytes));
  const find = (name: string, from: SourceFile): string | undefined =>
    [folderOf(from.path), folderOf(source.path), ...options.include]
      .flatMap((folder) => files.list(name.includes('/') ? `${folder}/${folderOf(name)}` : folder))
      .find((file) => baseName(file) === baseName(name));
  const headers = new Map<string, string>();
  const defined = new Set<string>();
  const others = neighbours(source.path, options).filter((file) => file !== source.path);

  for (const [alias, file] of sources) {
    const code = file.text.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g, (part) =>
      part[0] === '"' ? part : '',
    );
    const text = withOrderedCases(file.text).replace(INCLUDE, (whole, directive: string, name: string) => {
      const path = code.includes(whole) ? find(name, file) : undefined;
      if (path === undefined) return whole;
      const header = headers.get(path) ?? `lib/${headers.size}.include`;
      if (headers.set(path, header).size > LIMITS.nesting) return whole;
      take(header, path);
      return `${directive}"${header}"`;
    });
    texts.push([alias, `${text}\n`]);
    const rest = code.replace(INCLUDE, '');
    for (const [, name] of rest.matchAll(/\b(?:module|package)\s+([\w$]+)/g)) defined.add(name);
    const words = new Set(rest.match(/[\w$]+/g));
    for (const other of others)
      if (words.has(stemOf(other)) && !defined.has(stemOf(other)))
        take(`lib/${stemOf(other)}${extensionOf(other)}`, other);
  }
  // The name of a memory image may be a parameter, given in another file.
  for (const [, text] of texts.some(([, text]) => text.includes('$readmem')) ? [...texts] : []) {
    for (const [, name] of text.matchAll(DATA_FILE)) {
      const path = sources.has(name) ? undefined : find(name, source);
      if (path !== undefined) texts.push([name, files.read(path, LIMITS.sourceBytes).text]);
    }
  }
  return { sources, texts: Object.fromEntries(texts) };
}
