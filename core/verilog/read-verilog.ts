import { readYosysJson } from '../formats/yosys-json-reader';
import { Assembler, type Assembled } from '../import/assembler';
import type { CellLibrary } from '../import/cells';
import { chooseTop } from '../import/hierarchy';
import { unreadable, type Diagnostic } from '../source/diagnostic';
import { baseName, extensionOf, folderOf, stemOf, type Files } from '../source/files';
import { LIMITS } from '../source/limits';
import { SourceFile, type Span } from '../source/source-file';
import { elaborate } from './elaborate';
import { parseVerilog } from './parser';
import { NotStructural } from './scanner';
import type { VerilogModule } from './syntax';

/** Runs Yosys on a script, in a file system of its own. `output` is the file `out.json`, if the run succeeded. */
export type Yosys = (script: string, files: Record<string, string>) => Promise<{ output?: string; log: string }>;

export interface VerilogOptions {
  files: Files;
  yosys: Yosys;
  cells: CellLibrary;
  include: string[];
  main?: string;
}

export type VerilogDesign = Assembled & { sources: SourceFile[]; modules: string[] };

/** The Verilog files that a design can reach: those in its own folder, then those in the included ones. */
function neighbours(path: string, { files, include }: VerilogOptions): string[] {
  return [folderOf(path), ...include]
    .flatMap((folder) => files.list(folder))
    .filter((file) => ['.v', '.sv', '.vh', '.svh'].includes(extensionOf(file)));
}

function readStructural(source: SourceFile, options: VerilogOptions): VerilogDesign {
  const own = parseVerilog(source);
  const sources = [source];
  const modules = new Map<string, VerilogModule>();
  for (const module of own) {
    if (modules.has(module.name)) throw unreadable(`the module '${module.name}' is defined twice`, module.span);
    modules.set(module.name, module);
  }
  // As with a simulator's library folders, a missing module is looked for in a file of its name.
  const candidates = new Map(
    neighbours(source.path, options)
      .reverse()
      .map((file) => [stemOf(file), file]),
  );
  for (const { children } of modules.values()) {
    for (const { type } of children) {
      const file = modules.has(type) || options.cells(type) ? undefined : candidates.get(type);
      if (file === undefined || sources.some(({ path }) => path === file)) continue;
      sources.push(options.files.read(file, LIMITS.dataBytes));
      for (const module of parseVerilog(sources[sources.length - 1]))
        if (!modules.has(module.name)) modules.set(module.name, module);
    }
  }
  const warnings: Diagnostic[] = [];
  const top = chooseTop(own, modules, options.main, warnings);
  const assembler = new Assembler(top.name);
  elaborate(assembler, top, { modules, cells: options.cells });
  const assembled = assembler.finish();
  return {
    netlist: assembled.netlist,
    warnings: [...warnings, ...assembled.warnings],
    sources,
    modules: own.map(({ name }) => name),
  };
}

/** The design's file, and each neighbour that a file already taken names, as a module, a package or an include. */
function filesForYosys(source: SourceFile, options: VerilogOptions): Map<string, SourceFile> {
  const taken = new Map([[`top${extensionOf(source.path)}`, source]]);
  const defined = new Set<string>();
  const others = neighbours(source.path, options).filter((file) => file !== source.path);
  for (const { text } of taken.values()) {
    for (const [, name] of text.matchAll(/\b(?:module|package)\s+([\w$]+)/g)) defined.add(name);
    const words = new Set(text.replace(/\/\/.*|\/\*[^]*?\*\//g, '').match(/[\w$]+/g));
    for (const file of others) {
      const alias = `lib/${baseName(file)}`;
      const isNamed = text.includes(`${baseName(file)}"`) || (words.has(stemOf(file)) && !defined.has(stemOf(file)));
      if (isNamed && !taken.has(alias)) taken.set(alias, options.files.read(file, LIMITS.sourceBytes));
    }
  }
  return taken;
}

async function readRtl(source: SourceFile, stoppedAt: Span, options: VerilogOptions): Promise<VerilogDesign> {
  const { main } = options;
  if (source.text.length > LIMITS.sourceBytes)
    throw unreadable(
      `this is not structural Verilog, and RTL has a limit of ${LIMITS.sourceBytes / 2 ** 20} MB`,
      stoppedAt,
    );
  if (main !== undefined && !/^\w[\w$]*$/.test(main)) throw unreadable(`'${main}' is not the name of a module`);
  const taken = filesForYosys(source, options);
  const [top] = taken.keys();
  const packages = [...taken]
    .filter(([alias, { text }]) => alias !== top && /^lib\/\w+\.sv$/.test(alias) && /^\s*package\b/m.test(text))
    .map(([alias]) => alias);
  const script = (dialect: string): string =>
    // None of these passes chooses a value for an x, so each reaches the reader, which says what it takes it for.
    `verilog_defaults -add -Ilib ${dialect}; read_verilog ${[...packages.reverse(), top].join(' ')}; hierarchy -libdir lib ${main ? `-top ${main}` : '-auto-top'}; ` +
    'proc -norom; tribuf; memory_collect; opt_clean; write_json out.json';
  const texts = Object.fromEntries([...taken].map(([alias, { text }]) => [alias, `${text}\n`]));
  let run = await options.yosys(script('-sv'), texts);
  // Old designs use SystemVerilog's keywords as names.
  const plain = run.output === undefined && top.endsWith('.v') ? await options.yosys(script(''), texts) : undefined;
  if (plain?.output !== undefined) run = plain;
  if (run.output === undefined) {
    const [, alias, line, message = run.log.trim() || 'Yosys gave no reason'] =
      /^(?:(\S+?):(\d+)\S*: )?ERROR: (.*)/m.exec(run.log) ?? [];
    const place = taken.get(alias)?.spanOfLines(Number(line));
    throw unreadable(
      message
        .replaceAll(top, baseName(source.path))
        .replace(/[`']\\?(\S*?)'/g, "'$1'")
        .replace(/[.!]$/, ''),
      place ?? stoppedAt,
    );
  }
  const read = readYosysJson(new SourceFile(source.path, run.output), {
    cells: options.cells,
    sourceOf: (alias) => taken.get(alias),
    fallback: source.spanOfLines(1),
  });
  return {
    ...read,
    sources: [...taken.values()],
    modules: Array.from(source.text.matchAll(/^\s*module\s+([\w$]+)/gm), ([, name]) => name),
  };
}

/** Structural Verilog is read here, gate for gate. Anything else goes through Yosys, whose `src` attributes become origins. */
export async function readVerilog(source: SourceFile, options: VerilogOptions): Promise<VerilogDesign> {
  try {
    return readStructural(source, options);
  } catch (thrown) {
    if (thrown instanceof NotStructural) return readRtl(source, thrown.span, options);
    throw thrown;
  }
}
