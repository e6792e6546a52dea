import { assemble } from '../import/assembler';
import { chooseTop } from '../import/hierarchy';
import { unreadable, type Diagnostic } from '../source/diagnostic';
import { stemOf } from '../source/files';
import { LIMITS } from '../source/limits';
import type { SourceFile } from '../source/source-file';
import { elaborate } from './elaborate';
import { neighbours, type VerilogDesign, type VerilogOptions } from './options';
import { parseVerilog } from './parser';
import { readRtl } from './read-rtl';
import { NotStructural } from './scanner';
import type { VerilogModule } from './syntax';
import { TRANSLATE_OFF } from './yosys-input';

function readStructural(source: SourceFile, options: VerilogOptions): VerilogDesign {
  const parse = (file: SourceFile): VerilogModule[] => {
    const directive = TRANSLATE_OFF.exec(file.text);
    if (directive) throw new NotStructural(file.span(directive.index, directive.index + directive[0].length));
    return parseVerilog(file);
  };
  const own = parse(source);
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
      for (const module of parse(sources[sources.length - 1]))
        if (!modules.has(module.name)) modules.set(module.name, module);
    }
  }
  const warnings: Diagnostic[] = [];
  const top = chooseTop(own, modules, options.main, warnings);
  const assembled = assemble(top.name, (assembler) => elaborate(assembler, top, { modules, cells: options.cells }));
  return {
    ...assembled,
    warnings: [...warnings, ...assembled.warnings],
    sources,
    modules: own.map(({ name }) => name),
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
