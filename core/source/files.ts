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

/** Without `.`, and with `..` only at its start. */
function stepsOf(path: string): string[] {
  const steps: string[] = [];
  path.split('/').forEach((step, k) => {
    if (step === '..' && steps.length && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.' && (step || !k)) steps.push(step);
  });
  return steps;
}

const isAbsolute = (path: string): boolean => /^(\/|[A-Za-z]:\/)/.test(path);

export const pathFrom = (folder: string, path: string): string =>
  stepsOf(isAbsolute(path) ? path : `${folder}/${path}`).join('/');

/** The reverse of `pathFrom`. Both must be absolute, or both relative to a folder that `folder` is in. */
export function relativePath(folder: string, path: string): string {
  const [from, to] = [stepsOf(folder), stepsOf(path)];
  const shared = [...from, undefined].findIndex((step, k) => step !== to[k]);
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}
