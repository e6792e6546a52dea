import type { SourceFile } from './source-file';

/** All that `core` knows of a file system. Paths use `/`. */
export interface Files {
  /** Throws a `Failure` that names the file when it cannot be read or is larger than `maxBytes`. */
  read(path: string, maxBytes: number): SourceFile;
  bytes(path: string, maxBytes: number): Uint8Array;
  /** The paths of the files directly in a folder, sorted; none if there is no such folder. */
  list(folder: string): string[];
}

export function folderOf(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash < 0 ? '.' : path.slice(0, Math.max(slash, 1));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** In lower case, with its dot, and looking through a `.gz`; empty if there is none. */
export function extensionOf(path: string): string {
  return /\.[^./]*$/.exec(path.replace(/\.gz$/i, ''))?.[0].toLowerCase() ?? '';
}

export function stemOf(path: string): string {
  const name = baseName(path).replace(/\.gz$/i, '');
  return name.slice(0, name.length - extensionOf(path).length);
}
