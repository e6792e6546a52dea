import { defineStore } from 'pinia';
import { computed, ref, shallowRef, triggerRef } from 'vue';
import type { Reply } from '../../core/jobs';
import { isDesignFile, isEditable, isSourceFile } from '../../core/jobs/formats';
import type { ProjectInfo, Welcome } from '../../core/jobs/protocol';
import { extensionOf } from '../../core/source/files';
import { useDocuments } from '../editor/documents-store';
import { useDrafts } from '../editor/drafts-store';
import { host } from '../host/host';
import { useShell } from '../shell/shell-store';

export const useProject = defineStore('project', () => {
  const shell = useShell();
  const documents = useDocuments();
  const drafts = useDrafts();
  const welcome = shallowRef<Welcome>();
  const info = shallowRef<ProjectInfo>();
  const files = shallowRef<string[]>([]);
  /** The source files, not open in the editor, that changed on disk last. */
  const changedOnDisk = shallowRef<string[]>([]);
  /** These count the bursts of changes on disk, and the changes of the project file. */
  const [changes, settingsVersion] = [ref(0), ref(0)];
  const designs = computed(() => files.value.filter(isDesignFile));
  /** The cell libraries that the project file names, or else all that the project has. */
  const libraries = computed(() =>
    info.value?.liberty.length ? info.value.liberty : files.value.filter((file) => extensionOf(file) === '.lib'),
  );

  host.listen((event) => {
    if (event.event !== 'files') return;
    files.value = event.files;
    if (event.changed.some((path) => !documents.open.some(({ key }) => key === path))) changes.value++;
    if (event.settings && info.value) {
      // It stays the same project, which those that watch it tell by its identity.
      Object.assign(info.value, { problem: undefined, semantics: undefined, baseline: undefined }, event.settings);
      triggerRef(info);
      settingsVersion.value++;
    }
    const isOpen = (path: string): boolean =>
      event.files.includes(path) && documents.open.some(({ key }) => key === path);
    changedOnDisk.value = event.changed.filter((path) => isSourceFile(path) && !isOpen(path));
    void documents.reload(event.changed);
  });

  async function greet(): Promise<void> {
    welcome.value = await shell.orReport(host.call('welcome', {}));
  }

  async function enter(request: () => Promise<Reply<ProjectInfo>>): Promise<void> {
    if (!(await documents.release())) return;
    const resume = await drafts.giveUp();
    const opened = await shell.orReport(request());
    if (!opened) return resume();
    documents.clear();
    info.value = opened;
    files.value = opened.files;
    const first = opened.opened ?? opened.design;
    if (first && isEditable(first) && !opened.large.includes(first) && extensionOf(first) !== '.vcd')
      await documents.show(first);
    await drafts.recover(opened.root);
  }

  const openPath = (path: string): Promise<void> => enter(() => host.call('openProject', { path }));
  const openExample = (name: string): Promise<void> => enter(() => host.call('openExample', { name }));

  async function start(): Promise<void> {
    await greet();
    if (welcome.value?.startWith) await openPath(welcome.value.startWith);
  }

  /** Asks for a folder, to open it or to start a project in it. */
  async function choose(method: 'openProject' | 'newProject'): Promise<void> {
    const [title, choice] = method === 'newProject' ? ['New Project', 'Create'] : ['Open Folder', 'Open'];
    const message = `The path of a folder in ${welcome.value?.reach}, on the machine that runs Latchwork:`;
    const path = welcome.value?.canPickFolder
      ? await shell.orReport(host.call('pickFolder', {}))
      : (await shell.ask({ title, message, choices: [choice], input: '' }))?.input;
    if (path) await enter(() => host.call(method, { path }));
  }

  async function close(): Promise<void> {
    if (!(await documents.release())) return;
    await drafts.giveUp();
    info.value = undefined;
    documents.clear();
    await host.call('closeProject', {});
    await greet();
  }

  return {
    welcome,
    info,
    files,
    designs,
    libraries,
    changedOnDisk,
    start,
    openPath,
    openExample,
    choose,
    changes,
    settingsVersion,
    close,
  };
});
