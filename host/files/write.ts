import fs from 'node:fs';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { attempt } from './disk';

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
