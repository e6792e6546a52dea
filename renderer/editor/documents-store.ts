import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import type { Written } from '../../core/jobs/formats';
import { baseName } from '../../core/source/files';
import type { Span } from '../../core/source/source-file';
import { host } from '../host/host';
import { useShell } from '../shell/shell-store';

export interface Document {
  /** The path, with a mark in front for an earlier version of it. */
  key: string;
  path: string;
  text: string;
  /** As on disk; nothing if the file is gone. */
  saved?: string;
  /** Of the file that the text was read from, or last saved as. */
  stamp: string;
  /** The stamp of the file on disk, if that has changed under unsaved edits and the user has not said which to keep. */
  conflict?: string;
  /** The read-only text that a comparison took as its "before". */
  isEarlier: boolean;
}

export const isDirty = (document: Document): boolean => document.text !== document.saved;

export const useDocuments = defineStore('documents', () => {
  const shell = useShell();
  const open = ref<Document[]>([]);
  const activeKey = ref<string>();
  /** Each file's text when it was first read in this project. */
  const originals = reactive(new Map<string, string>());
  const wantedPlace = shallowRef<{ key: string; span: Span }>();

  const caret = shallowRef({ offset: 0, line: 1, column: 1 });
  /** Counts the changes of the texts. Opening a file is none. */
  const edits = ref(0);

  const active = computed(() => find(activeKey.value));
  const unsaved = computed(() => open.value.filter(isDirty));
  const editedTexts = computed(() => unsaved.value.map(({ path, text }) => ({ path, text })));
  const find = (key?: string): Document | undefined => open.value.find((document) => document.key === key);

  /** Gives a file a tab, without bringing that to the front. */
  async function load(path: string): Promise<Document | undefined> {
    const file = find(path) ? undefined : await shell.orReport(host.call('readFile', { path }));
    if (file && !find(path)) {
      open.value.push({ key: path, path, text: file.text, saved: file.text, stamp: file.stamp, isEarlier: false });
      if (!originals.has(path)) originals.set(path, file.text);
    }
    return find(path);
  }

  async function show(path: string): Promise<boolean> {
    if (await load(path)) activeKey.value = path;
    return activeKey.value === path;
  }

  const textOf = async (path: string): Promise<string | undefined> =>
    find(path)?.text ?? (await shell.orReport(host.call('readFile', { path })))?.text;

  /** After files have been renamed. */
  function move(moved: (path: string) => string): void {
    for (const document of open.value) if (!document.isEarlier) document.key = document.path = moved(document.path);
    for (const [path, text] of [...originals]) if (originals.delete(path)) originals.set(moved(path), text);
    activeKey.value &&= moved(activeKey.value);
  }

  async function reveal(span: Span): Promise<void> {
    if (await show(span.file)) wantedPlace.value = { key: span.file, span };
  }

  function revealEarlier(span: Span, text: string): void {
    const key = `\0${span.file}`;
    const document = { key, path: span.file, text, saved: text, stamp: '', isEarlier: true };
    open.value = [...open.value.filter((other) => other.key !== key), document];
    activeKey.value = key;
    wantedPlace.value = { key, span };
  }

  /** Writes a file unless it is not as `replaces` says and the user wants it kept. Returns its new stamp. */
  async function write(
    path: string,
    { text, isBinary, isPacked, sources }: Written,
    replaces: string | null,
  ): Promise<string | undefined> {
    if (sources?.includes(path)) return void shell.notify(`${path} is a source of the design, and would be lost`, true);
    const written = await shell.orReport(host.call('writeFile', { path, text, isBinary, isPacked, replaces }));
    if (written !== null) return written?.stamp;
    const message =
      replaces === null ? `${path} exists already.` : `${path} has changed on disk since it was opened here.`;
    if (!(await shell.ask({ title: `Replace ${baseName(path)}?`, message, choices: ['Replace'] }))) return undefined;
    return (await shell.orReport(host.call('writeFile', { path, text, isBinary, isPacked })))?.stamp;
  }

  /** One save at a time, so that each knows the stamp that the last one left. */
  let saving: Promise<unknown> = Promise.resolve();

  function save(documents = unsaved.value): Promise<boolean> {
    const result = saving.then(async () => {
      for (const document of documents.filter(isDirty)) {
        const { text } = document;
        const stamp = await write(document.path, { text }, document.stamp);
        if (stamp === undefined) return false;
        Object.assign(document, { saved: text, stamp, conflict: undefined });
      }
      return true;
    });
    saving = result;
    return result;
  }

  /** Whether these documents may go: they are saved, or the user gives up their edits. */
  async function release(documents = open.value): Promise<boolean> {
    const dirty = documents.filter(isDirty);
    if (!dirty.length) return true;
    const message = `There are unsaved edits in ${dirty.map(({ path }) => path).join(', ')}.`;
    const answer = await shell.ask({ title: 'Save the edits?', message, choices: ['Discard', 'Save'] });
    return answer?.choice === 'Save' ? save(dirty) : answer !== undefined;
  }

  function forget(document: Document): void {
    open.value = open.value.filter(({ key }) => key !== document.key);
    if (activeKey.value === document.key) activeKey.value = open.value.at(-1)?.key;
  }

  async function close(document: Document): Promise<void> {
    if (await release([document])) forget(document);
  }

  /** Takes in changes on disk. A document with unsaved edits keeps them, and asks. */
  async function reload(paths: string[]): Promise<void> {
    for (const document of paths.flatMap((path) => find(path) ?? [])) {
      await saving;
      const { stamp } = document;
      const reply = await host.call('readFile', { path: document.path });
      if (document.stamp !== stamp) continue;
      if ('failure' in reply) document.saved = undefined;
      else {
        const { text, stamp: theirs } = reply.result;
        if (!isDirty(document) || document.text === text) Object.assign(document, reply.result);
        Object.assign(document, { saved: text, conflict: theirs === document.stamp ? undefined : theirs });
      }
    }
  }

  /** Ends a conflict. Taking the file's text is an edit, so it can be undone. */
  function settle(document: Document, keepsEdits: boolean): void {
    const { conflict: stamp = document.stamp, saved = document.text } = document;
    Object.assign(document, { stamp, conflict: undefined, text: keepsEdits ? document.text : saved });
  }

  watch(
    () => open.value.map(({ key, text, saved }) => ({ key, text, saved })),
    (now, before) =>
      before.some(({ key, text, saved }) => text !== (now.find((other) => other.key === key)?.text ?? saved)) &&
      edits.value++,
    { flush: 'sync' },
  );

  function clear(): void {
    open.value = [];
    activeKey.value = wantedPlace.value = undefined;
    originals.clear();
  }

  return {
    open,
    activeKey,
    active,
    unsaved,
    originals,
    wantedPlace,
    caret,
    edits,
    editedTexts,
    load,
    textOf,
    move,
    forget,
    show,
    reveal,
    revealEarlier,
    write,
    save,
    release,
    close,
    reload,
    settle,
    clear,
  };
});
