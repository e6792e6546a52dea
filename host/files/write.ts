/**
 * A file takes its name only when all of it is on the disk, so a failure leaves the old one as it was. The usual library
 * for this takes a short write, as on a disk that has just filled up, for a whole one.
 */
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Written } from '../../core/jobs/formats';
import type { Sink } from '../../core/jobs/job';
import { attempt } from './disk';
import { encodeText, PLAIN_TEXT } from './text-encoding';

const FLUSH_CHARACTERS = 1 << 18;

class Replacement {
  /** Where the bytes go until then. A pipe or a device has none, since renaming over it would replace it. */
  readonly partial?: string;
  private readonly target: string;
  private descriptor?: number;

  constructor(file: string) {
    const status = fs.statSync(file, { throwIfNoEntry: false });
    if (status) fs.accessSync(file, fs.constants.W_OK);
    else fs.mkdirSync(path.dirname(file), { recursive: true });
    this.target = status?.isFile() ? fs.realpathSync(file) : file;
    if (status?.isFile() !== false)
      this.partial = path.join(path.dirname(this.target), `.latchwork-${Math.random().toString(36).slice(2)}.part`);
    this.descriptor = fs.openSync(this.partial ?? file, this.partial ? 'wx' : 'w');
    if (!status?.isFile()) return;
    try {
      fs.fchmodSync(this.descriptor, status.mode);
      fs.fchownSync(this.descriptor, status.uid, status.gid);
    } catch {
      // Only some users can give a file away, and some file systems have no owners.
    }
  }

  write(content: string | Buffer): void {
    if (this.descriptor !== undefined) fs.writeFileSync(this.descriptor, content);
  }

  commit(): void {
    if (this.partial && this.descriptor !== undefined) fs.fsyncSync(this.descriptor);
    this.release();
    if (this.partial) fs.renameSync(this.partial, this.target);
  }

  /** Harmless after `commit`. */
  discard(): void {
    this.release();
    if (this.partial) fs.rmSync(this.partial, { force: true });
  }

  private release(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** What to store for a text, or for bytes in a string. A name that ends in `.gz` is compressed. */
export function bytesOf(file: string, { text, isBinary, isPacked }: Written, style = PLAIN_TEXT): Buffer {
  const bytes = isBinary ? Buffer.from(text, 'latin1') : encodeText(text, style);
  return /\.gz$/i.test(file) && !isPacked ? gzipSync(bytes) : bytes;
}

/** Makes the file's folder if need be. */
export function writeWhole(file: string, shownAs: string, content: string | Buffer): void {
  attempt(`write ${shownAs}`, () => {
    const replacement = new Replacement(file);
    try {
      replacement.write(content);
      replacement.commit();
    } finally {
      replacement.discard();
    }
  });
}

/** `onPartial` is told what to delete if this thread is stopped. */
export function createSink(file: string, onPartial: (partial: string) => void): Sink {
  const writing = <Result>(operation: () => Result): Result => attempt(`write ${file}`, operation);
  const replacement = writing(() => new Replacement(file));
  if (replacement.partial) onPartial(replacement.partial);
  let pending = '';
  const flush = (): void => {
    writing(() => replacement.write(bytesOf(file, { text: pending })));
    pending = '';
  };
  return {
    write: (text) => void ((pending += text).length > FLUSH_CHARACTERS && flush()),
    close: () => (flush(), writing(() => replacement.commit())),
    discard: () => replacement.discard(),
  };
}
