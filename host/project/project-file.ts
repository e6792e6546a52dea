import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { PROJECT_FILE, SEMANTICS } from '../../core/jobs/formats';
import { portsBetween, type PortMap } from '../../core/jobs/port-maps';
import { unreadable } from '../../core/source/diagnostic';
import { LIMITS } from '../../core/source/limits';
import { diskFiles, withSlashes } from '../files/disk';

const VERSION = 1;

const schema = z.looseObject({
  version: z.literal(VERSION),
  name: z.optional(z.string()),
  description: z.optional(z.string()),
  design: z.optional(z.string()),
  baseline: z.optional(z.string()),
  semantics: z.optional(z.enum(SEMANTICS)),
  include: z.optional(z.array(z.string())),
  liberty: z.optional(z.array(z.string())),
  assume: z.optional(z.record(z.string(), z.int().check(z.nonnegative()))),
  portMaps: z.optional(
    z.array(z.object({ before: z.string(), after: z.string(), ports: z.record(z.string(), z.string()) })),
  ),
});

export type ProjectSettings = z.output<typeof schema>;

/** A folder without a project file is a project with the default settings. */
export function readProjectFile(folder: string): ProjectSettings {
  const file = withSlashes(path.join(folder, PROJECT_FILE));
  if (!fs.existsSync(file)) return { version: VERSION };
  const source = diskFiles().read(file, LIMITS.sourceBytes);
  const placeOf = (offset: number) => source.span(Math.max(offset, 0), Math.max(offset, 0) + 1);
  let json: unknown;
  try {
    json = JSON.parse(source.text);
  } catch (thrown) {
    const { message } = thrown as Error;
    throw unreadable(
      `the project file is not JSON: ${message.replace(/\s+/g, ' ')}`,
      placeOf(Number(/position (\d+)/.exec(message)?.[1] ?? 0)),
    );
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const key = String(parsed.error.issues[0].path[0] ?? 'version');
  const version = z.object({ version: z.number() }).safeParse(json).data?.version ?? 0;
  const message =
    version > VERSION
      ? `the project file has version ${version}, and this Latchwork reads version ${VERSION}; open it with a newer one`
      : key === 'version'
        ? `the project file must be an object with "version": ${VERSION}`
        : key === 'semantics'
          ? `"semantics" must be ${SEMANTICS.map((name) => `"${name}"`).join(' or ')}`
          : `"${key}" has the wrong type`;
  throw unreadable(message, placeOf(source.text.indexOf(`"${key}"`)));
}

export function mapsOf(maps: ProjectSettings['portMaps'] = [], locate: (file: string) => string): PortMap[] {
  return maps.map(({ before, after, ports }) => ({
    before: locate(before),
    after: locate(after),
    ports: Object.entries(ports),
  }));
}

/** What the nearest project file above a design says, with paths as the command line needs them. */
export function settingsAround(design: string) {
  let folder = path.dirname(design);
  while (!fs.existsSync(path.join(folder, PROJECT_FILE)) && path.resolve(folder) !== path.resolve(folder, '..'))
    folder = path.join(folder, '..');
  const { semantics, include = [], liberty = [], assume = {}, portMaps } = readProjectFile(folder);
  const locate = (file: string): string => withSlashes(path.join(folder, file));
  const maps = mapsOf(portMaps, (file) => path.resolve(folder, file));
  return {
    semantics,
    include: include.map(locate),
    liberty: liberty.map(locate),
    assume: Object.entries(assume),
    portsOf: (before: string, after: string) => portsBetween(maps, path.resolve(before), path.resolve(after)),
  };
}
