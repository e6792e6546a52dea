import fs from 'node:fs';
import path from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { isDesignFile, PROJECT_FILE, type Written } from '../../core/jobs/formats';
import type { ProjectInfo, Results } from '../../core/jobs/protocol';
import { Failure, unreadable } from '../../core/source/diagnostic';
import { LIMITS } from '../../core/source/limits';
import { attempt, isWithin, readBytes, resolveInside, withSlashes } from '../files/disk';
import { digestOf } from '../files/readings';
import { decodeText } from '../files/text-encoding';
import { bytesOf, writeWhole } from '../files/write';
import { projectAround, readProjectFile, settingsIn } from './project-file';

/** Bounds the listing, for the user who opens a home folder. */
const MOST_FILES = 5000;
const DEEPEST_FOLDER = 6;
const SETTLE_MILLISECONDS = 100;

const isHidden = (name: string): boolean => name.startsWith('.') || name === 'node_modules';

/** An open folder. Every path is relative to it, and none leads out of it. */
export class Project {
  readonly root: string;
  info: ProjectInfo;
  private watcher?: FSWatcher;
  private timer?: NodeJS.Timeout;

  /** A file stands for the project above it, or else for its folder. */
  constructor(given: string) {
    const real = attempt(`open ${given}`, () => fs.realpathSync(given));
    const isFolder = fs.statSync(real).isDirectory();
    this.root = isFolder ? real : (projectAround(real) ?? path.dirname(real));
    const opened = isFolder ? undefined : this.pathOf(real);
    const info = this.readInfo();
    this.info = { ...info, opened, design: opened && isDesignFile(opened) ? opened : info.design };
  }

  /** What the project calls a file, if that is in it. */
  pathOf(file: string): string | undefined {
    const relative = path.relative(this.root, file);
    return relative && isWithin(this.root, file) ? withSlashes(relative) : undefined;
  }

  /** After the project file has changed. While it cannot be read, the last settings hold. */
  reread(): ProjectInfo {
    try {
      return (this.info = this.readInfo());
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      const [problem] = thrown.diagnostics;
      return { ...this.info, problem: { ...problem, span: problem.span && { ...problem.span, file: PROJECT_FILE } } };
    }
  }

  /** Never replaces another file. */
  rename(from: string, to: string): void {
    const [old, fresh] = [this.entryOf(from), this.entryOf(to)];
    attempt(`rename ${from}`, () => {
      const [own, other] = [fs.lstatSync(old), fs.lstatSync(fresh, { throwIfNoEntry: false })];
      // Where case is ignored, another spelling of a name is the file itself.
      if (other && (other.ino !== own.ino || from.toLowerCase() !== to.toLowerCase()))
        throw unreadable(`${to} exists already`);
      if (fresh.startsWith(old + path.sep)) throw unreadable(`${from} cannot be moved into itself`);
      fs.mkdirSync(path.dirname(fresh), { recursive: true });
      fs.renameSync(old, fresh);
    });
  }

  /** A file, a folder or a link in the project: the entry itself, and not what a link leads to. */
  entryOf(file: string): string {
    const entry = path.resolve(this.root, file);
    if (!this.pathOf(entry)) throw unreadable(`${file} is not in the project`);
    return path.join(resolveInside(this.root, path.dirname(entry)), path.basename(entry));
  }

  read(file: string): Results['readFile'] {
    const bytes = readBytes(resolveInside(this.root, file), file, LIMITS.sourceBytes);
    const { text } = decodeText(bytes);
    if (text.includes('\0')) throw unreadable(`${file} is not a text file`);
    return { text, stamp: digestOf(bytes) };
  }

  /** Keeps the file's encoding and line ends. See the protocol for `replaces`. */
  write(file: string, written: Written, replaces?: string | null): Results['writeFile'] {
    const target = resolveInside(this.root, file);
    const old = fs.existsSync(target) ? readBytes(target, file, LIMITS.dataBytes) : undefined;
    if (old && replaces !== undefined && replaces !== digestOf(old)) return null;
    const bytes = bytesOf(file, written, old && decodeText(old).style);
    writeWhole(target, file, bytes);
    return { stamp: digestOf(bytes) };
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

  private readInfo(): ProjectInfo {
    resolveInside(this.root, PROJECT_FILE);
    const stored = readProjectFile(this.root);
    const { files } = this.list();
    const listed = (file?: string): string | undefined =>
      files.find((other) => file && other === path.posix.normalize(file));
    const sizeOf = (file: string): number =>
      attempt(`read ${file}`, () => fs.lstatSync(path.join(this.root, file), { throwIfNoEntry: false })?.size ?? 0);
    return {
      root: this.root,
      name: stored.name ?? path.basename(this.root),
      files,
      large: files.filter((file) => isDesignFile(file) && sizeOf(file) > LIMITS.editedBytes),
      design: listed(stored.design ?? stored.designs?.at(0)?.file) ?? files.find(isDesignFile),
      baseline: listed(stored.baseline),
      ...settingsIn(stored, path.posix.normalize),
    };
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
