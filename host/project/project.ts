import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { isDesignFile, type Written } from '../../core/jobs/formats';
import type { ProjectInfo, Results } from '../../core/jobs/protocol';
import { unreadable } from '../../core/source/diagnostic';
import { LIMITS } from '../../core/source/limits';
import { attempt, readBytes, resolveInside, withSlashes } from '../files/disk';
import { decodeText } from '../files/text-encoding';
import { bytesOf, writeWhole } from '../files/write';
import { mapsOf, readProjectFile } from './project-file';

/** Bounds the listing, for the user who opens a home folder. */
const MOST_FILES = 5000;
const DEEPEST_FOLDER = 6;
const SETTLE_MILLISECONDS = 100;

const isHidden = (name: string): boolean => name.startsWith('.') || name === 'node_modules';
const stampOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('base64');

/** An open folder. Every path is relative to it, and none leads out of it. */
export class Project {
  readonly root: string;
  readonly info: ProjectInfo;
  private watcher?: FSWatcher;
  private timer?: NodeJS.Timeout;

  constructor(folder: string) {
    this.root = attempt(`open ${folder}`, () => fs.realpathSync(folder));
    if (!fs.statSync(this.root).isDirectory()) throw unreadable(`cannot open ${folder}: a project is a folder`);
    const {
      name,
      design,
      baseline,
      semantics,
      include = [],
      liberty = [],
      assume = {},
      portMaps,
    } = readProjectFile(this.root);
    const files = this.list().files;
    const listed = (file?: string): string | undefined =>
      files.find((other) => file && other === path.posix.normalize(file));
    this.info = {
      root: this.root,
      name: name ?? path.basename(this.root),
      files,
      design: listed(design) ?? files.find(isDesignFile),
      baseline: listed(baseline),
      semantics,
      include: include.map((included) => path.posix.normalize(included)),
      liberty: liberty.map((file) => path.posix.normalize(file)),
      assume: Object.entries(assume),
      portMaps: mapsOf(portMaps, path.posix.normalize),
    };
  }

  read(file: string): Results['readFile'] {
    const bytes = readBytes(resolveInside(this.root, file), file, LIMITS.sourceBytes);
    const { text } = decodeText(bytes);
    if (text.includes('\0')) throw unreadable(`${file} is not a text file`);
    return { text, stamp: stampOf(bytes) };
  }

  /** Keeps the file's encoding and line ends. See the protocol for `replaces`. */
  write(file: string, written: Written, replaces?: string | null): Results['writeFile'] {
    const target = resolveInside(this.root, file);
    const old = fs.existsSync(target) ? readBytes(target, file, LIMITS.dataBytes) : undefined;
    if (old && replaces !== undefined && replaces !== stampOf(old)) return null;
    const bytes = bytesOf(file, written, old && decodeText(old).style);
    writeWhole(target, file, bytes);
    return { stamp: stampOf(bytes) };
  }

  /** Tells of changes on disk, a burst at a time. */
  watch(onChange: (files: string[], changed: string[]) => void): void {
    const changed = new Set<string>();
    const ignored = (file: string): boolean => path.relative(this.root, file).split(path.sep).some(isHidden);
    const depth = this.list().isComplete ? DEEPEST_FOLDER : 0;
    this.watcher = watch(this.root, {
      ignored,
      depth,
      ignoreInitial: true,
      followSymlinks: false,
      ignorePermissionErrors: true,
    });
    // If the system has no more watches, saving still notices a file that changed under it.
    this.watcher.on('error', () => undefined);
    this.watcher.on('all', (_event, file) => {
      changed.add(withSlashes(path.relative(this.root, file)));
      clearTimeout(this.timer);
      this.timer = setTimeout(() => {
        onChange(this.list().files, [...changed]);
        changed.clear();
      }, SETTLE_MILLISECONDS);
    });
  }

  close(): void {
    clearTimeout(this.timer);
    void this.watcher?.close();
  }

  private list(): { files: string[]; isComplete: boolean } {
    const files: string[] = [];
    const folders = ['.'];
    for (const folder of folders) {
      if (files.length + folders.length > MOST_FILES) return { files: files.sort(), isComplete: false };
      let entries: fs.Dirent[];
      try {
        entries = fs.readdirSync(path.join(this.root, folder), { withFileTypes: true });
      } catch {
        continue;
      }
      for (const entry of entries.filter(({ name }) => !isHidden(name))) {
        const file = path.posix.join(folder, entry.name);
        if (!entry.isDirectory()) files.push(file);
        else if (file.split('/').length <= DEEPEST_FOLDER) folders.push(file);
      }
    }
    return { files: files.sort(), isComplete: true };
  }
}
