import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { unreadable } from '../../core/source/diagnostic';
import { LIMITS } from '../../core/source/limits';
import { diskFiles, withSlashes } from '../files/disk';

export const PROJECT_FILE = 'latchwork.json';
const VERSION = 1;

const schema = z.looseObject({
  version: z.literal(VERSION),
  name: z.optional(z.string()),
  description: z.optional(z.string()),
  design: z.optional(z.string()),
  baseline: z.optional(z.string()),
  include: z.optional(z.array(z.string())),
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
        : `"${key}" has the wrong type`;
  throw unreadable(message, placeOf(source.text.indexOf(`"${key}"`)));
}

/** The folders that the nearest project file above a design adds to the search for modules. */
export function includedFolders(design: string): string[] {
  for (let folder = path.dirname(design); ; folder = path.join(folder, '..')) {
    if (fs.existsSync(path.join(folder, PROJECT_FILE))) {
      return (readProjectFile(folder).include ?? []).map((included) => withSlashes(path.join(folder, included)));
    }
    if (path.resolve(folder) === path.resolve(folder, '..')) return [];
  }
}
