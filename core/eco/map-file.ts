/** The file that stands beside an optimised netlist. `docs/eco.md` describes it. */
import * as z from 'zod/mini';
import { Failure, unreadable } from '../source/diagnostic';
import type { SourceFile } from '../source/source-file';
import { readVersioned } from '../source/versioned';
import type { Correspondence } from './correspondence';
import { formulaText, parseFormula, type Formula } from './equations';

const VERSION = 1;
const FORMAT = 'latchwork-map';

const defined = z.array(z.object({ name: z.string(), value: z.string() }));
const schema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  originals: defined,
  registers: defined,
  helpers: defined,
  spares: z.array(
    z.object({ name: z.string(), next: z.string(), value: z.optional(z.string()), initial: z.literal([0, 1]) }),
  ),
  gates: z.array(
    z.object({
      name: z.string(),
      equation: z.optional(z.string()),
      origins: z.array(z.object({ file: z.string(), line: z.int().check(z.positive()) })),
    }),
  ),
});

/** One entry a line, so that the file can be read and searched. */
export function writeMap({ values, meanings, helpers, spares, gates }: Correspondence): string {
  const listed = (formulas: Map<string, Formula>) =>
    Array.from(formulas, ([name, formula]) => ({ name, value: formulaText(formula) }));
  const lists: Omit<z.output<typeof schema>, 'format' | 'version'> = {
    originals: listed(values),
    registers: listed(meanings),
    helpers: listed(helpers),
    spares: Array.from(spares, ([name, { next, initial, meaning }]) => ({
      name,
      value: meaning && formulaText(meaning),
      next: formulaText(next),
      initial,
    })),
    gates: Array.from(gates, ([name, { equation, origins }]) => ({
      name,
      equation: equation && formulaText(equation),
      origins,
    })),
  };
  const sections = Object.entries(lists).map(
    ([key, entries]) => `"${key}": [${entries.map((entry) => `\n    ${JSON.stringify(entry)}`).join(',')}\n  ]`,
  );
  return `{\n  ${[`"format": "${FORMAT}"`, `"version": ${VERSION}`, ...sections].join(',\n  ')}\n}\n`;
}

export function readMap(source: SourceFile): Correspondence {
  const { originals, registers, helpers, spares, gates } = readVersioned(source, schema, VERSION, 'map');
  const refuse = (problem: string, text: string): Failure => {
    const at = Math.max(0, source.text.indexOf(JSON.stringify(text)));
    return unreadable(`the map has ${problem}`, source.span(at, at + 1));
  };
  const parsed = (text: string): Formula => {
    try {
      const formula = parseFormula(text);
      if (formula) return formula;
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
    }
    throw refuse('a formula that cannot be read', text);
  };
  const formulas = (entries: z.output<typeof defined>) =>
    new Map(entries.map(({ name, value }) => [name, parsed(value)]));
  const shared = formulas(helpers);
  const later = new Set(shared.keys());
  for (const [name, { names }] of shared) {
    if (names.some((read) => later.has(read))) throw refuse('a helper that reads itself or a later one', name);
    later.delete(name);
  }
  return {
    values: formulas(originals),
    meanings: formulas(registers),
    helpers: shared,
    spares: new Map(
      spares.map(({ name, next, initial, value }) => [
        name,
        { next: parsed(next), initial, meaning: value === undefined ? undefined : parsed(value) },
      ]),
    ),
    gates: new Map(
      gates.map(({ name, equation, origins }) => [
        name,
        { origins, equation: equation === undefined ? undefined : parsed(equation) },
      ]),
    ),
  };
}
