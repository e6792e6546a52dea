import fs from 'node:fs';
import path from 'node:path';
import type { Reply } from '../core/jobs';
import { PROJECT_FILE } from '../core/jobs/formats';
import { requestSchema, type HostMessage, type ProjectInfo, type Request } from '../core/jobs/protocol';
import { Failure, unreadable } from '../core/source/diagnostic';
import { filesForNewProject } from '../core/workbench/templates';
import { attempt, isWithin, realPath } from './files/disk';
import { writeWhole } from './files/write';
import { failed, type JobRunner, type RunningJob } from './jobs/runner';
import type { Drafts } from './project/drafts';
import { Project } from './project/project';
import { projectAround, readProjectFile } from './project/project-file';
import type { UserData } from './project/user-data';

export interface SessionOptions {
  send(message: HostMessage): void;
  runner: JobRunner;
  userData: UserData;
  startWith?: string;
  /** The window opens only what the user has chosen, now or before, and what lies in this folder. */
  reach?: string;
  pickFolder?: () => Promise<string | undefined>;
  trash?: (file: string) => Promise<void>;
}

/** One window's side of the host: its project, its files and its jobs. The window is not trusted. */
export class Session {
  private project?: Project;
  private drafts?: Drafts;
  private readonly jobs = new Map<number, RunningJob>();
  private readonly chosen = new Set<string>();

  constructor(private readonly options: SessionOptions) {}

  async receive(message: unknown): Promise<void> {
    const parsed = requestSchema.safeParse(message);
    if (!parsed.success) {
      const id = (message as { id?: unknown } | null)?.id;
      if (typeof id === 'number')
        this.options.send({ id, ...failed('unreadable', 'the host does not accept this request') });
      return;
    }
    const request = parsed.data;
    let reply: Reply;
    try {
      reply = request.method === 'runJob' ? await this.runJob(request) : { result: await this.answer(request) };
    } catch (thrown) {
      reply =
        thrown instanceof Failure
          ? { failure: { kind: thrown.kind, diagnostics: thrown.diagnostics } }
          : failed('fault', String(thrown));
    }
    this.options.send({ id: request.id, ...reply });
  }

  /** The user has handed the app a file or a folder: by dropping it, or through the system. */
  offer(file: string): void {
    const isFile = fs.statSync(file, { throwIfNoEntry: false })?.isFile();
    this.chosen.add(file);
    this.options.send({
      event: 'open',
      path: file,
      inProject: isFile ? this.project?.pathOf(fs.realpathSync(file)) : undefined,
    });
  }

  close(): void {
    for (const job of this.jobs.values()) job.cancel();
    this.project?.close();
    this.project = this.drafts = undefined;
  }

  /** The user has given up the unsaved edits. */
  discardDrafts(): void {
    this.drafts?.keep([]);
    this.drafts = undefined;
  }

  private get opened(): Project {
    if (!this.project) throw unreadable('no project is open');
    return this.project;
  }

  private async runJob({ id, parameters }: Request & { method: 'runJob' }): Promise<Reply> {
    const order = { name: parameters.name, parameters: parameters.parameters, root: this.opened.root };
    const job = this.options.runner.start(order, (progress) => this.options.send({ id, progress }));
    this.jobs.set(id, job);
    const reply = await job.reply;
    if (this.jobs.get(id) === job) this.jobs.delete(id);
    return reply;
  }

  private async answer({ method, parameters }: Exclude<Request, { method: 'runJob' }>): Promise<unknown> {
    const { userData, pickFolder, startWith, trash, reach } = this.options;
    switch (method) {
      case 'welcome':
        return {
          recent: userData.recent(),
          examples: userData.examples(),
          canPickFolder: pickFolder !== undefined,
          hasTrash: trash !== undefined,
          reach,
          // A window that has crashed comes back to its project.
          startWith: this.project?.root ?? startWith,
        };
      case 'pickFolder': {
        const folder = await pickFolder?.();
        if (folder !== undefined) this.chosen.add(folder);
        return folder ?? null;
      }
      case 'openProject':
      case 'newProject': {
        const chosen = [startWith, ...this.chosen, ...userData.recent().map(({ path: folder }) => folder)];
        const given = chosen.includes(parameters.path) ? parameters.path : this.inReach(parameters.path);
        if (method === 'newProject') readProjectFile(given);
        for (const [name, text] of Object.entries(
          method === 'newProject' ? filesForNewProject(path.basename(given)) : {},
        )) {
          const file = path.join(given, name);
          if (!fs.existsSync(file)) writeWhole(file, file, text);
        }
        return this.open(given);
      }
      case 'renameFile':
        this.opened.rename(parameters.from, parameters.to);
        return null;
      case 'deleteFile': {
        const entry = this.opened.entryOf(parameters.path);
        if (parameters.forGood) attempt(`delete ${parameters.path}`, () => fs.rmSync(entry, { recursive: true }));
        else if (
          !(await trash?.(entry).then(
            () => true,
            () => false,
          ))
        )
          throw unreadable(`${parameters.path} cannot be moved to a trash`);
        return null;
      }
      case 'openExample':
        return this.open(userData.exampleCopy(parameters.name));
      case 'closeProject':
        this.close();
        return null;
      case 'readFile':
        return this.opened.read(parameters.path);
      case 'writeFile':
        return this.opened.write(parameters.path, parameters, parameters.replaces);
      case 'recoverDrafts':
        return this.drafts?.recover() ?? [];
      case 'keepDrafts':
        if (parameters.root === this.project?.root) this.drafts?.keep(parameters.drafts);
        return null;
      case 'cancel':
        this.jobs.get(parameters.job)?.cancel();
        return null;
    }
  }

  /** A path that the user has typed. */
  private inReach(typed: string): string {
    const { reach } = this.options;
    if (reach === undefined) throw unreadable('choose the project with Open Folder');
    const real = attempt(`open ${typed}`, () => realPath(path.resolve(reach, typed)));
    const isFile = attempt(`open ${typed}`, () => fs.statSync(real, { throwIfNoEntry: false }))?.isFile();
    if (isWithin(reach, (isFile && projectAround(real)) || real)) return real;
    throw unreadable(`${typed} is outside ${reach}; start 'latchwork serve' on it`);
  }

  private open(folder: string): ProjectInfo {
    const project = new Project(folder);
    this.close();
    this.project = project;
    this.drafts = this.options.userData.draftsOf(project.root);
    project.watch((files, changed) =>
      this.options.send({
        event: 'files',
        files,
        changed,
        settings: changed.includes(PROJECT_FILE) ? project.reread() : undefined,
      }),
    );
    this.options.userData.remember({ path: project.root, name: project.info.name });
    return project.info;
  }
}
