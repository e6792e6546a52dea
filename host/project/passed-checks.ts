import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { Failure } from '../../core/source/diagnostic';
import { diskFiles } from '../files/disk';
import { areUnchanged, digestOf, type Reading } from '../files/readings';
import { storedJson } from '../files/stored-json';
import { writeWhole } from '../files/write';

const VERSION = 1;
const schema = z.object({
  version: z.literal(VERSION),
  verdict: z.string(),
  readings: z.array(z.object({ how: z.enum(['read', 'bytes', 'list']), path: z.string(), digest: z.string() })),
});

/** The checks that have passed, with all that they read. Each has a file, so that shards can share the folder. */
export class PassedChecks {
  /** Another build may answer otherwise. */
  private readonly build: string;

  constructor(
    private readonly folder: string,
    code: string[],
  ) {
    this.build = code.map((file) => digestOf(fs.readFileSync(file))).join();
  }

  /** The verdict, if the check would read today what it read then. */
  verdictOf(parameters: object): string | undefined {
    const stored = schema.safeParse(storedJson(this.fileOf(parameters))).data;
    return stored && areUnchanged(stored.readings, diskFiles()) ? stored.verdict : undefined;
  }

  /** A record that cannot be written only costs the next run its time. */
  record(parameters: object, verdict: string, readings: Reading[]): void {
    const file = this.fileOf(parameters);
    try {
      writeWhole(file, file, JSON.stringify({ version: VERSION, verdict, readings }));
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
    }
  }

  private fileOf(parameters: object): string {
    return path.join(this.folder, `${digestOf(JSON.stringify([this.build, parameters]))}.json`);
  }
}
