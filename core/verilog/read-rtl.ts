/** RTL goes through Yosys, whose `src` attributes become origins. */
import { readYosysJson } from '../formats/yosys-json-reader';
import { error, unreadable, warning, type Diagnostic, type Failure } from '../source/diagnostic';
import { baseName, stemOf } from '../source/files';
import { LIMITS } from '../source/limits';
import { SourceFile, type Span } from '../source/source-file';
import { listOf } from '../source/wording';
import type { VerilogDesign, VerilogOptions } from './options';
import { gatherYosysInput, TRANSLATE_OFF, type YosysInput } from './yosys-input';

const AS_FOR_SYNTHESIS =
  'the source is read as for synthesis: SYNTHESIS and YOSYS are defined, and translate_off is obeyed';

/** What Yosys only warns of, and then gives a meaning that a simulator would not. */
const MISREADINGS: [RegExp, string][] = [
  [
    /^(?:(\S+?):(\d+)\S*: )?Warning: Identifier `\\(\S+\.\S+)' is implicitly declared/gm,
    'a reference into another module',
  ],
  [/^()()Warning: multiple conflicting drivers for \S+?\.\\?(.*):$/gm, 'a net with several drivers'],
];

function failureOf(log: string, { sources }: YosysInput, stoppedAt: Span): Failure {
  const [, alias, line, message = log.trim() || 'Yosys gave no reason'] =
    /^(?:(\S+?):(\d+)\S*: )?ERROR: (.*)/m.exec(log) ?? [];
  const named = [...sources].reduce((text, [known, { path }]) => text.replaceAll(known, () => baseName(path)), message);
  return unreadable(
    message.startsWith('Assert `')
      ? 'Yosys does not support a construct of this design, and does not say which'
      : named.replace(/[`']\\?(\S*?)'/g, "'$1'").replace(/[.!]$/, ''),
    sources.get(alias)?.spanOfLines(Number(line)) ?? stoppedAt,
  );
}

function misreadings(log: string, { sources }: YosysInput, fallback: Span): Diagnostic[] {
  return MISREADINGS.flatMap(([pattern, construct]) =>
    Array.from(log.matchAll(pattern), ([, alias, line, name]) =>
      error(`${construct}, ${name}`, sources.get(alias)?.spanOfLines(Number(line)) ?? fallback),
    ).slice(0, 1),
  );
}

export async function readRtl(source: SourceFile, stoppedAt: Span, options: VerilogOptions): Promise<VerilogDesign> {
  const { main } = options;
  if (source.text.length > LIMITS.sourceBytes)
    throw unreadable(
      `this is not structural Verilog, and RTL has a limit of ${LIMITS.sourceBytes / 2 ** 20} MB`,
      stoppedAt,
    );
  if (main !== undefined && !/^\w[\w$]*$/.test(main)) throw unreadable(`'${main}' is not the name of a module`);
  const input = gatherYosysInput(source, options);
  const { sources, texts } = input;
  const [top] = sources.keys();
  const packages = [...sources]
    .filter(([alias, { text }]) => /^lib\/\w+\.sv$/.test(alias) && /^\s*package\b/m.test(text))
    .map(([alias]) => alias);
  const script = (dialect: string): string =>
    // None of these passes chooses a value for an x, so each reaches the reader, which says what it takes it for.
    `verilog_defaults -add -Ilib ${dialect}; read_verilog ${[...packages.reverse(), top].join(' ')}; hierarchy -libdir lib ${main ? `-top ${main}` : '-auto-top'}; ` +
    // On a copy whose assignments are buffers, `check` sees a constant as a driver.
    'proc -norom -noopt; design -push-copy; insbuf; check; design -pop; opt_expr -keepdc * c:*_CMP* %d; tribuf; memory_collect; opt_clean; write_json out.json';
  let run = await options.yosys(script('-sv'), texts);
  // Old designs use SystemVerilog's keywords as names.
  const plain = run.output === undefined && top.endsWith('.v') ? await options.yosys(script(''), texts) : undefined;
  if (plain?.output !== undefined) run = plain;
  if (run.output === undefined) throw failureOf(run.log, input, stoppedAt);

  const fallback = source.spanOfLines(1) ?? stoppedAt;
  const {
    netlist,
    warnings,
    withDontCares,
    modules: used,
  } = readYosysJson(new SourceFile(source.path, run.output), {
    cells: options.cells,
    watched: options.watched,
    sourceOf: (alias) => sources.get(alias),
    fallback,
  });
  const modules = Array.from(
    source.text.replace(/\/\/.*|\/\*[^]*?\*\//g, '').matchAll(/\bmodule\s+([\w$]+)/g),
    ([, name]) => name,
  );
  const isUsed = (name: string): boolean => used.some((derived) => derived.split('\\').includes(name));
  const outside = modules.filter((name) => !isUsed(name));
  if (main === undefined && outside.length)
    warnings.push(warning(`'${netlist.name}' is taken as the top, and does not contain ${listOf(outside)}`, fallback));
  netlist.obstacles?.push(...misreadings(run.log, input, fallback));
  if (Object.values(texts).some((text) => TRANSLATE_OFF.test(text) || /\b(SYNTHESIS|YOSYS)\b/.test(text)))
    netlist.assumptions?.push(AS_FOR_SYNTHESIS);
  // A file beside the design is offered to Yosys for any word that is its name, and may not have been needed.
  const needed = [...sources].filter(
    ([alias, { text }]) =>
      !/^lib\/.*\.s?v$/i.test(alias) || isUsed(stemOf(alias)) || /^\s*(package|interface)\b/m.test(text),
  );
  return { netlist, warnings, withDontCares, sources: needed.map(([, file]) => file), modules };
}
