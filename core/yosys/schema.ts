import * as z from 'zod/mini';
import { unreadable } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/source-file';

const bits = z.array(z.union([z.number(), z.enum(['0', '1', 'x', 'z'])]));
const values = z.optional(z.record(z.string(), z.unknown()));
const placed = { bits, offset: z.optional(z.number()), upto: z.optional(z.number()) };
const named = <Schema extends z.ZodMiniType>(schema: Schema) => z.optional(z.map(z.string(), schema));

const cell = z.object({
  type: z.string(),
  parameters: values,
  attributes: values,
  port_directions: values,
  connections: named(bits),
});
const definition = z.object({
  attributes: values,
  ports: named(z.object({ direction: z.enum(['input', 'output', 'inout']), ...placed })),
  cells: named(cell),
  netnames: named(z.object({ hide_name: z.optional(z.number()), attributes: values, ...placed })),
});
const file = z.object({ modules: z.map(z.string(), definition) });

export type JsonModule = z.output<typeof definition>;
export type JsonCell = z.output<typeof cell>;
export type JsonBits = z.output<typeof bits>;

/** Where a key of the file is, looking on from an offset. */
export function spanOfKey(source: SourceFile, key: string, from = 0): Span {
  const text = `${JSON.stringify(key)}:`;
  const found = source.text.indexOf(text, from);
  return found < 0 ? source.span(from, from + 1) : source.span(found, found + text.length - 1);
}

/** Tables that are keyed by the user's names become maps, so that no name can be mistaken for a property. */
function withMaps(json: unknown, levels: string[][]): unknown {
  if (typeof json !== 'object' || json === null || !levels.length) return json;
  const copy: Record<string, unknown> = { ...json };
  for (const key of levels[0]) {
    const table = copy[key];
    if (typeof table === 'object' && table && !Array.isArray(table))
      copy[key] = new Map(Object.entries(table).map(([name, value]) => [name, withMaps(value, levels.slice(1))]));
  }
  return copy;
}

export function parseYosysJson(source: SourceFile): Map<string, JsonModule> {
  let json: unknown;
  try {
    // Yosys writes comments with its -aig option. Blanks keep the offsets.
    json = JSON.parse(
      source.text.includes('/*')
        ? source.text.replace(/"(?:[^"\\]|\\.)*"|\/\*[^]*?\*\//g, (text) =>
            text[0] === '"' ? text : ' '.repeat(text.length),
          )
        : source.text,
    );
  } catch (thrown) {
    const { message } = thrown as Error;
    const at = Number(
      /position (\d+)/.exec(message)?.[1] ?? (message.includes('end of') ? source.text.trimEnd().length : 0),
    );
    throw unreadable(`the file is not JSON: ${message.replace(/\s+/g, ' ')}`, source.span(at, at + 1));
  }
  const parsed = file.safeParse(withMaps(json, [['modules'], ['ports', 'cells', 'netnames'], ['connections']]));
  if (parsed.success && parsed.data.modules.size) return parsed.data.modules;
  const path = parsed.error?.issues[0].path.filter((key) => typeof key === 'string') ?? ['modules'];
  const span = path.reduce((outer, key) => spanOfKey(source, key, outer.start), source.span(0, 1));
  throw unreadable(`this is not a Yosys netlist: "${path.join('.') || 'modules'}" is missing or malformed`, span);
}

/** A parameter or an attribute as bits, least significant first. Old files have numbers, and new ones binary strings. */
export function bitsOfValue(value: unknown, width: number): string {
  const text =
    typeof value === 'number' && Number.isInteger(value)
      ? BigInt.asUintN(Math.max(32, width), BigInt(value)).toString(2)
      : typeof value === 'string' && /^[01xz]+$/.test(value)
        ? value
        : '';
  return [...text]
    .reverse()
    .join('')
    .padEnd(width, typeof value === 'number' ? '0' : 'x');
}

export function numberOfValue(value: unknown, fallback = 0): number {
  return typeof value === 'number'
    ? value
    : typeof value === 'string' && /^[01]+$/.test(value)
      ? parseInt(value, 2)
      : fallback;
}
