import { PROJECT_FILE } from '../../core/jobs/formats';
import { baseName, extensionOf } from '../../core/source/files';
import { textForNew } from '../../core/workbench/templates';
import { useDesign } from '../design/design-store';
import { useDump } from '../dump/dump-store';
import { isDirty, useDocuments } from '../editor/documents-store';
import { host } from '../host/host';
import { useShell } from '../shell/shell-store';
import { useProject } from './project-store';

const isWithin = (path: string, other: string): boolean => path === other || path.startsWith(`${other}/`);

/** Opening, making, renaming and deleting the files and folders of the project. Without a path, they act on the file in the editor. */
export function useFileActions() {
  const [design, documents, dump, project, shell] = [useDesign(), useDocuments(), useDump(), useProject(), useShell()];
  const current = (): string | undefined =>
    documents.active?.isEarlier === false ? documents.active.path : design.file;

  async function askPath(title: string, choice: string, input: string): Promise<string | undefined> {
    const answer = await shell.ask({
      title,
      message: 'Its path in the project. Folders are made as they are needed.',
      choices: [choice],
      input,
    });
    return answer?.input.replaceAll('\\', '/').replace(/^(\.\/)+|\/+$/g, '') || undefined;
  }

  async function open(path: string, takesFocus = false): Promise<void> {
    await (extensionOf(path) === '.vcd' ? dump.open(path) : design.openFile(path));
    if (takesFocus) shell.show(extensionOf(path) === '.vcd' ? 'dump' : 'source', true);
  }

  async function create(folder = ''): Promise<void> {
    const typed = await askPath('New file', 'Create', `${folder && `${folder}/`}design.strl`);
    const path = typed && (extensionOf(typed) ? typed : `${typed}.strl`);
    if (path && (await documents.write(path, { text: textForNew(path) }, null))) await open(path, true);
  }

  async function openSettings(): Promise<void> {
    if (
      project.files.includes(PROJECT_FILE) ||
      (await documents.write(PROJECT_FILE, { text: textForNew(PROJECT_FILE) }, null))
    )
      await open(PROJECT_FILE, true);
  }

  /** Unsaved edits move along. */
  async function rename(from = current()): Promise<void> {
    const to = from && (await askPath(`Rename ${baseName(from)}`, 'Rename', from));
    if (!from || !to || to === from || (await shell.orReport(host.call('renameFile', { from, to }))) === undefined)
      return;
    const moved = (path: string): string => (isWithin(path, from) ? to + path.slice(from.length) : path);
    documents.move(moved);
    if (design.file && isWithin(design.file, from)) design.choose(moved(design.file), design.main);
  }

  async function remove(path = current()): Promise<void> {
    const open = documents.open.filter((document) => path && isWithin(document.path, path));
    const fate = project.welcome?.hasTrash ? 'goes to the trash' : 'is deleted for good';
    const message = `${path} ${fate}${open.some(isDirty) ? ', and its unsaved edits are lost' : ''}.`;
    if (!path || !(await shell.ask({ title: `Delete ${baseName(path)}?`, message, choices: ['Delete'] }))) return;
    let reply = await host.call('deleteFile', { path, forGood: !project.welcome?.hasTrash });
    if ('failure' in reply && project.welcome?.hasTrash) {
      if (
        !(await shell.ask({
          title: `Delete ${baseName(path)} for good?`,
          message: `${reply.failure.diagnostics[0].message}.`,
          choices: ['Delete for Good'],
        }))
      )
        return;
      reply = await host.call('deleteFile', { path, forGood: true });
    }
    if ('failure' in reply) return shell.report(reply.failure);
    open.forEach(documents.forget);
    if (design.file && isWithin(design.file, path))
      design.choose(project.designs.find((other) => !isWithin(other, path)));
  }

  /** A browser does not tell where a dropped file is, so it is copied into the project. */
  async function copyIn(dropped: File[]): Promise<void> {
    for (const file of dropped) {
      const bytes = await file.arrayBuffer().then(
        (buffer) => new Uint8Array(buffer),
        () => undefined,
      );
      if (!bytes) shell.notify(`${file.name} cannot be read. In a browser, only files can be dropped.`, true);
      else if (
        await documents.write(
          file.name,
          { text: Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''), isBinary: true, isPacked: true },
          null,
        )
      )
        await open(file.name);
    }
  }

  return { open, create, openSettings, rename, remove, copyIn };
}
