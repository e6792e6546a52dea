import fs from 'node:fs';

/** One of Latchwork's own notes in the user folder; nothing if it is missing or damaged. */
export function storedJson(file: string): unknown {
  try {
    return JSON.parse(fs.readFileSync(file, 'utf-8'));
  } catch {
    return undefined;
  }
}

export const isNewerThan = (known: number, stored: unknown): boolean =>
  Number((stored as { version?: unknown } | null | undefined)?.version) > known;
