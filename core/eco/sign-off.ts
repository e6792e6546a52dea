/** The record of a sign-off: the texts of a design as they were, and the netlist that was made from them. */
import * as z from 'zod/mini';
import type { SourceFile } from '../source/source-file';
import { readVersioned } from '../source/versioned';

const VERSION = 1;
const FORMAT = 'latchwork-sign-off';

/** Paths are relative to the record's folder. */
const schema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  design: z.string(),
  netlist: z.string(),
  main: z.optional(z.string()),
  texts: z.array(z.object({ path: z.string(), text: z.string() })),
});

export type SignOff = Omit<z.output<typeof schema>, 'format' | 'version'>;

export const writeSignOff = (record: SignOff): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, ...record }, null, 2)}\n`;

export const readSignOff = (source: SourceFile): SignOff => readVersioned(source, schema, VERSION, 'sign-off record');
