import * as z from 'zod/mini';
import type { Z3 } from '../properties/invariants/all-widths';
import type { Files } from '../source/files';
import { LIMITS } from '../source/limits';
import type { Threads } from '../verify/portfolio/lane';
import type { Yosys } from '../verilog/options';
import { SEMANTICS } from './formats';

/** A file that is written piece by piece. Until `close`, a file of that name stays as it was. */
export interface Sink {
  write(text: string): void;
  close(): void;
  /** Does nothing after `close`. */
  discard(): void;
}

export interface JobContext {
  files: Files;
  threads: Threads;
  yosys: Yosys;
  z3?: Z3;
  /** ELK. Its own types are kept out of the library's, since they do not pass a strict check. */
  layOut?(graph: { id: string }): Promise<{ id: string }>;
  /** Only on the command line. */
  create?(file: string): Sink;
  /** Says what the job is doing, in a few words. */
  progress(message: string): void;
}

/** Something that the app can be asked to do. Parameters and results are plain JSON. */
export interface Job<Schema extends z.ZodMiniType, Result> {
  parameters: Schema;
  run(parameters: z.output<Schema>, context: JobContext): Result | Promise<Result>;
}

export function job<Schema extends z.ZodMiniType, Result>(
  parameters: Schema,
  run: Job<Schema, Result>['run'],
): Job<Schema, Result> {
  return { parameters, run };
}

export const oneOf = <Key extends string>(table: Record<Key, unknown>) => z.enum(Object.keys(table) as Key[]);

export const portPairs = z.array(z.tuple([z.string(), z.string()]));

export const designReference = z.strictObject({
  file: z.string(),
  main: z.optional(z.string()),
  semantics: z.optional(z.enum(SEMANTICS)),
  include: z.optional(z.array(z.string())),
  liberty: z.optional(z.array(z.string())),
  /** What it takes to replay a counterexample: where registers start, whether `x` stays `x`, and new names for ports. */
  powerUp: z.optional(z.enum(['low', 'unknown'])),
  keepsX: z.optional(z.boolean()),
  startHigh: z.optional(z.array(z.string())),
  rename: z.optional(portPairs),
  /** Texts that stand in for files: unsaved edits, or an earlier version. */
  texts: z.optional(z.array(z.strictObject({ path: z.string(), text: z.string() }))),
});

export type DesignReference = z.output<typeof designReference>;

/** In seconds. */
export const timeout = z._default(z.number().check(z.positive()), LIMITS.proofSeconds);

export const breakpoints = z._default(
  z.array(
    z.union([
      z.strictObject({ line: z.int().check(z.positive()), file: z.optional(z.string()) }),
      z.strictObject({ condition: z.string() }),
    ]),
  ),
  [],
);

/** The inputs that are present in each tick: see `netlist/ticks.ts`. */
export const ticks = z.array(z.array(z.string()));
