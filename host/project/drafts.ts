import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { draftSchema, type Draft } from '../../core/jobs/protocol';
import { attempt } from '../files/disk';
import { digestOf } from '../files/readings';
import { isNewerThan, storedJson } from '../files/stored-json';
import { writeWhole } from '../files/write';

const VERSION = 1;
const schema = z.extend(draftSchema, { version: z.literal(VERSION) });

/** One window's unsaved edits, a file for each, kept in the user folder until they are saved or given up. */
export class Drafts {
  private readonly folder: string;
  /** Those that this window has been given or has stored. Another window's are not its to delete. */
  private held = new Map<string, Draft>();

  constructor(drafts: string, root: string) {
    this.folder = path.join(drafts, digestOf(root).slice(0, 32));
  }

  recover(): Draft[] {
    for (const name of fs.existsSync(this.folder) ? fs.readdirSync(this.folder) : []) {
      const { data } = schema.safeParse(storedJson(path.join(this.folder, name)));
      if (data && name === path.basename(this.fileOf(data.path)))
        this.held.set(data.path, { path: data.path, text: data.text, stamp: data.stamp });
    }
    return [...this.held.values()];
  }

  /** These are all that the window has now. */
  keep(drafts: Draft[]): void {
    for (const draft of drafts) {
      const [file, known] = [this.fileOf(draft.path), this.held.get(draft.path)];
      if ((known?.text === draft.text && known.stamp === draft.stamp) || isNewerThan(VERSION, storedJson(file)))
        continue;
      writeWhole(file, `a spare copy of ${draft.path}`, JSON.stringify({ version: VERSION, ...draft }));
      this.held.set(draft.path, draft);
    }
    for (const gone of [...this.held.keys()].filter((own) => !drafts.some((draft) => draft.path === own))) {
      attempt(`delete the spare copy of ${gone}`, () => fs.rmSync(this.fileOf(gone), { force: true }));
      this.held.delete(gone);
    }
  }

  private fileOf(edited: string): string {
    return path.join(this.folder, `${digestOf(edited).slice(0, 32)}.json`);
  }
}
