import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { Reply } from '../../core/jobs';
import { isDesignFile, isEditable, isSourceFile } from '../../core/jobs/formats';
import type { ProjectInfo, Welcome } from '../../core/jobs/protocol';
import { extensionOf, stemOf } from '../../core/source/files';
import { useDocuments } from '../editor/documents-store';
import { host } from '../host/host';
import { useShell } from '../shell/shell-store';

export const useProject = defineStore('project', () => {
  const shell = useShell();
  const documents = useDocuments();
  const welcome = shallowRef<Welcome>();
  const info = shallowRef<ProjectInfo>();
  const files = shallowRef<string[]>([]);
  /** The source files, not open in the editor, that changed on disk last. */
  const changedOnDisk = shallowRef<string[]>([]);
  const designs = computed(() => files.value.filter(isDesignFile));
  /** The cell libraries that the project file names, or else all that the project has. */
  const libraries = computed(() =>
    info.value?.liberty.length ? info.value.liberty : files.value.filter((file) => extensionOf(file) === '.lib'),
  );

  host.listen((event) => {
    if (event.event !== 'files') return;
    files.value = event.files;
    const isOpen = (path: string): boolean =>
      event.files.includes(path) && documents.open.some(({ key }) => key === path);
    changedOnDisk.value = event.changed.filter((path) => isSourceFile(path) && !isOpen(path));
    void documents.reload(event.changed);
  });

  async function greet(): Promise<void> {
    welcome.value = await shell.orReport(host.call('welcome', {}));
  }

  async function enter(request: () => Promise<Reply<ProjectInfo | null>>): Promise<void> {
    if (!(await documents.release())) return;
    const opened = await shell.orReport(request());
    if (!opened) return;
    documents.clear();
    info.value = opened;
    files.value = opened.files;
    if (opened.design && isEditable(opened.design)) await documents.show(opened.design);
  }

  const openPath = (path: string): Promise<void> => enter(() => host.call('openProject', { path }));
  const openExample = (name: string): Promise<void> => enter(() => host.call('openExample', { name }));

  async function start(): Promise<void> {
    await greet();
    if (welcome.value?.startWith) await openPath(welcome.value.startWith);
  }

  async function openFolder(): Promise<void> {
    if (welcome.value?.canPickFolder) return enter(() => host.call('pickFolder', {}));
    const message = 'The path of a folder on the machine that runs Latchwork:';
    const answer = await shell.ask({ title: 'Open Folder', message, choices: ['Open'], input: '' });
    if (answer?.input) await openPath(answer.input);
  }

  async function close(): Promise<void> {
    if (!(await documents.release())) return;
    info.value = undefined;
    documents.clear();
    await host.call('closeProject', {});
    await greet();
  }

  /** Returns the new file's path. */
  async function newFile(): Promise<string | undefined> {
    const answer = await shell.ask({
      title: 'New file',
      message: 'Its path in the project:',
      choices: ['Create'],
      input: 'design.strl',
    });
    if (!answer?.input) return undefined;
    const typed = answer.input.replaceAll('\\', '/').replace(/^(\.\/)+/, '');
    const path = extensionOf(typed) ? typed : `${typed}.strl`;
    const name = stemOf(path)
      .replace(/\W/g, '_')
      .replace(/^./, (first) => (/\d/.test(first) ? `M${first}` : first.toUpperCase()));
    const text =
      extensionOf(path) === '.strl'
        ? `module ${name}:\ninput I;\noutput O;\n\nevery I do\n  emit O\nend every\n\nend module\n`
        : '';
    return (await documents.write(path, { text }, null)) && path;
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
    openFolder,
    close,
    newFile,
  };
});
