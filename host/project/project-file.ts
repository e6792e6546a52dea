import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { PROJECT_FILE, SEMANTICS } from '../../core/jobs/formats';
import { portsBetween, type PortMap } from '../../core/jobs/port-maps';
import { LIMITS } from '../../core/source/limits';
import { readVersioned } from '../../core/source/versioned';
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
  const semantics = `"semantics" must be ${SEMANTICS.map((name) => `"${name}"`).join(' or ')}`;
  return readVersioned(
    diskFiles().read(file, LIMITS.sourceBytes),
    schema,
    VERSION,
    'project file',
    new Map([['semantics', semantics]]),
  );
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
