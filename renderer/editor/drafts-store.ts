/** Unsaved edits are handed to the host as they are made, so that they outlive the window. */
import { defineStore } from 'pinia';
import { watch } from 'vue';
import { listOf } from '../../core/source/wording';
import { host } from '../host/host';
import { useShell } from '../shell/shell-store';
import { useDocuments } from './documents-store';

const PAUSE_MILLISECONDS = 250;

export const useDrafts = defineStore('drafts', () => {
  const shell = useShell();
  const documents = useDocuments();
  /** Of the project whose drafts are being kept. */
  let root: string | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let hasWarned = false;

  const unsaved = () => documents.unsaved.map(({ path, text, stamp }) => ({ path, text, stamp }));

  async function keep(drafts = unsaved()): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    const reply = root === undefined ? undefined : await host.call('keepDrafts', { root, drafts });
    const problem = reply && 'failure' in reply ? reply.failure.diagnostics[0].message : undefined;
    if (problem && !hasWarned) shell.notify(`Unsaved edits would not survive a crash: ${problem}`, true);
    hasWarned = problem !== undefined;
  }

  // A draft that has been saved goes at once, so that closing the window straight after does not leave it behind.
  watch(unsaved, (now, before) =>
    now.length < before.length ? keep() : (timer ??= setTimeout(keep, PAUSE_MILLISECONDS)),
  );

  async function recover(opened: string): Promise<void> {
    const restored: string[] = [];
    for (const { path, text, stamp } of (await shell.orReport(host.call('recoverDrafts', {}))) ?? []) {
      const reply = await host.call('readFile', { path });
      const file = 'result' in reply ? reply.result : undefined;
      if (file?.text === text) continue;
      const conflict = file?.stamp === stamp ? undefined : file?.stamp;
      const draft = { key: path, path, text, stamp, conflict, saved: file?.text, isEarlier: false };
      const shown = documents.open.find(({ key }) => key === path);
      if (shown) Object.assign(shown, draft);
      else documents.open.push(draft);
      if (file && !documents.originals.has(path)) documents.originals.set(path, file.text);
      restored.push(path);
    }
    if (restored.length) {
      documents.activeKey = restored[0];
      documents.edits++;
      shell.notify(`Brought back the unsaved edits of ${listOf(restored, 'and', 3)}`);
    }
    root = opened;
    await keep();
  }

  /** Before the project is left. Gives the way back, for when the next one does not open. */
  async function giveUp(): Promise<() => Promise<void>> {
    const left = root;
    await keep([]);
    root = undefined;
    return () => ((root = left), keep());
  }

  return { recover, giveUp };
});
