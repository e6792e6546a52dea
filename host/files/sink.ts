import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Sink } from '../../core/jobs/job';
import { attempt } from './disk';

const FLUSH_CHARACTERS = 1 << 18;

/** A file that is written piece by piece, and takes its name only when it is whole. One in `.gz` is compressed. */
export function createSink(file: string): Sink {
  const writing = <Result>(operation: () => Result): Result => attempt(`write ${file}`, operation);
  const status = writing(() => fs.statSync(file, { throwIfNoEntry: false }));
  if (status) writing(() => fs.accessSync(file, fs.constants.W_OK));
  const target = status?.isFile() ? fs.realpathSync(file) : file;
  // Renaming over a pipe or a device would replace it.
  const partial = status && !status.isFile() ? file : `${target}.${process.pid}.part`;
  let descriptor: number | undefined = writing(
    () => (fs.mkdirSync(path.dirname(file), { recursive: true }), fs.openSync(partial, 'w', status?.mode)),
  );
  let pending = '';
  const flush = (open: number): void => {
    writing(() => fs.writeFileSync(open, /\.gz$/i.test(file) ? gzipSync(pending) : pending));
    pending = '';
  };
  const release = (): void => {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    descriptor = undefined;
  };
  return {
    write(text) {
      if ((pending += text).length > FLUSH_CHARACTERS && descriptor !== undefined) flush(descriptor);
    },
    close() {
      if (descriptor !== undefined) flush(descriptor);
      release();
      if (partial !== file) writing(() => fs.renameSync(partial, target));
    },
    discard() {
      release();
      if (partial !== file) fs.rmSync(partial, { force: true });
    },
  };
}
