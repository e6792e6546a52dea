import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Failure, unreadable } from '../../core/source/diagnostic';
import type { Files } from '../../core/source/files';
import { SourceFile } from '../../core/source/source-file';
import { decodeText } from './text-encoding';

const MOST_DEFLATION = 1032;

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EFBIG: 'the file would be larger than the system allows',
  EDQUOT: 'the disk quota is used up',
};

/** Runs a file operation, and turns a system error into a message such as `cannot read x: permission is denied`. */
export function attempt<Result>(action: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (thrown) {
    if (thrown instanceof Failure) throw thrown;
    const { code, message } = thrown as NodeJS.ErrnoException;
    throw unreadable(`cannot ${action}: ${REASONS[code ?? ''] ?? message}`);
  }
}

export const withSlashes = (file: string): string => file.split(path.sep).join('/');

/** A file that is compressed with gzip is unpacked, whatever its name. */
export function readBytes(file: string, shownAs: string, maxBytes: number): Buffer {
  return attempt(`read ${shownAs}`, () => {
    const tooLarge = (): Failure => unreadable(`${shownAs} is larger than the limit of ${maxBytes / 2 ** 20} MB`);
    const status = fs.statSync(file);
    if (status.isCharacterDevice() || status.isBlockDevice())
      throw unreadable(`cannot read ${shownAs}: it is a device`);
    if (status.size > maxBytes) throw tooLarge();
    const bytes = fs.readFileSync(file);
    if (bytes.length > maxBytes) throw tooLarge();
    if (bytes.length < 4 || bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
    // The last four bytes claim a size. One that deflate could not reach is a sign of damage.
    const claimed = bytes.readUInt32LE(Math.max(0, bytes.length - 4));
    if (claimed > maxBytes && claimed <= MOST_DEFLATION * bytes.length) throw tooLarge();
    try {
      return gunzipSync(bytes, { maxOutputLength: maxBytes });
    } catch (thrown) {
      throw thrown instanceof RangeError
        ? tooLarge()
        : unreadable(`cannot read ${shownAs}: its gzip data is damaged or cut short`);
    }
  });
}

export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** With links resolved as far as the path exists. */
export function realPath(file: string): string {
  return fs.existsSync(file) || file === path.dirname(file)
    ? fs.realpathSync(file)
    : path.join(realPath(path.dirname(file)), path.basename(file));
}

/** The real place of a project's file. Refuses a path that leads out of the project, by `..` or by a link. */
export function resolveInside(root: string, file: string): string {
  const resolved = attempt(`find ${file}`, () => realPath(path.resolve(root, file)));
  if (!isWithin(fs.realpathSync(root), resolved)) throw unreadable(`${file} is outside the project`);
  // Reading a pipe would wait for ever.
  if (attempt(`find ${file}`, () => fs.statSync(resolved, { throwIfNoEntry: false }))?.isFIFO())
    throw unreadable(`${file} is a pipe`);
  return resolved;
}

/** The disk for `core`. With a root, paths are relative to it and confined to it. */
export function diskFiles(root?: string): Files {
  const locate = (file: string): string => (root === undefined ? file : resolveInside(root, file));
  return {
    read: (file, maxBytes) => new SourceFile(file, decodeText(readBytes(locate(file), file, maxBytes)).text),
    bytes: (file, maxBytes) => readBytes(locate(file), file, maxBytes),
    list(folder) {
      try {
        return fs
          .readdirSync(locate(folder))
          .sort()
          .map((name) => path.posix.join(folder, name));
      } catch {
        return [];
      }
    },
  };
}
