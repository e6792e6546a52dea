/** What a job has read, so that it can be told later whether it would read the same. */
import { createHash } from 'node:crypto';
import { Failure } from '../../core/source/diagnostic';
import { baseName, extensionOf, type Files } from '../../core/source/files';
import { LIMITS } from '../../core/source/limits';

/** The digest is empty for a file that could not be read. */
export interface Reading {
  how: keyof Files;
  path: string;
  digest: string;
}

const SEARCHED = ['.strl', '.v', '.sv', '.vg', '.vh', '.svh'];

export const digestOf = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

/** Of a folder, only what could hold a module or hide a file that was read counts: logs and reports come and go. */
function listingDigest(listed: string[], readings: Reading[]): string {
  const names = new Set(readings.map(({ path }) => baseName(path)));
  return digestOf(
    listed.filter((file) => SEARCHED.includes(extensionOf(file)) || names.has(baseName(file))).join('\0'),
  );
}

export function recording(files: Files): { files: Files; readings(): Reading[] } {
  const [contents, folders] = [new Map<string, Reading>(), new Map<string, string[]>()];
  const noting = <Content>(
    how: Reading['how'],
    path: string,
    read: () => Content,
    digest: (own: Content) => string,
  ) => {
    const reading = { how, path, digest: '' };
    try {
      const content = read();
      reading.digest = digest(content);
      return content;
    } finally {
      contents.set(JSON.stringify(reading), reading);
    }
  };
  return {
    files: {
      read: (path, most) =>
        noting(
          'read',
          path,
          () => files.read(path, most),
          ({ text }) => digestOf(text),
        ),
      bytes: (path, most) => noting('bytes', path, () => files.bytes(path, most), digestOf),
      list: (path) => folders.get(path) ?? folders.set(path, files.list(path)).get(path) ?? [],
    },
    readings() {
      const read = [...contents.values()];
      return [
        ...read,
        ...Array.from(folders, ([path, listed]): Reading => ({
          how: 'list',
          path,
          digest: listingDigest(listed, read),
        })),
      ];
    },
  };
}

export function areUnchanged(readings: Reading[], files: Files): boolean {
  const again = recording(files);
  for (const { how, path } of readings) {
    try {
      again.files[how](path, LIMITS.dataBytes);
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
    }
  }
  return JSON.stringify(again.readings()) === JSON.stringify(readings);
}
