import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import writeFileAtomic from 'write-file-atomic';
import type { Written } from '../../core/jobs/formats';
import { attempt } from './disk';
import { encodeText, PLAIN_TEXT } from './text-encoding';

/** What to store for a text, or for bytes in a string. A name that ends in `.gz` is compressed. */
export function bytesOf(file: string, { text, isBinary, isPacked }: Written, style = PLAIN_TEXT): Buffer {
  const bytes = isBinary ? Buffer.from(text, 'latin1') : encodeText(text, style);
  return /\.gz$/i.test(file) && !isPacked ? gzipSync(bytes) : bytes;
}

/** Replaces a file in one step, making its folder if need be. A failure leaves the old file as it was. */
export function writeWhole(file: string, shownAs: string, content: string | Buffer): void {
  attempt(`write ${shownAs}`, () => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    const status = fs.statSync(file, { throwIfNoEntry: false });
    if (status) fs.accessSync(file, fs.constants.W_OK);
    // Renaming over a pipe or a device would replace it.
    if (status && !status.isFile()) fs.writeFileSync(file, content);
    else writeFileAtomic.sync(file, content);
  });
}
