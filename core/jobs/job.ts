import * as z from 'zod/mini';
import type { Files } from '../source/files';
import { LIMITS } from '../source/limits';
import type { Threads } from '../verify/portfolio/lane';
import type { Yosys } from '../verilog/options';

export interface JobContext {
  files: Files;
  threads: Threads;
  yosys: Yosys;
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

export const portPairs = z.array(z.tuple([z.string(), z.string()]));

export const designReference = z.strictObject({
  file: z.string(),
  main: z.optional(z.string()),
  include: z.optional(z.array(z.string())),
  liberty: z.optional(z.array(z.string())),
  /** Registers to start at 1, and new names for ports: what it takes to replay a counterexample. */
  startHigh: z.optional(z.array(z.string())),
  rename: z.optional(portPairs),
  /** Texts that stand in for files: unsaved edits, or an earlier version. */
  texts: z.optional(z.array(z.strictObject({ path: z.string(), text: z.string() }))),
});

export type DesignReference = z.output<typeof designReference>;

/** In seconds. */
export const timeout = z._default(z.number().check(z.positive()), LIMITS.proofSeconds);

/** The names of the inputs that are present in each tick. */
export const ticks = z.array(z.array(z.string()));
