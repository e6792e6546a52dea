import fs from 'node:fs';
import path from 'node:path';
import type { Reply } from '../core/jobs';
import { PROJECT_FILE } from '../core/jobs/formats';
import { requestSchema, type HostMessage, type ProjectInfo, type Request } from '../core/jobs/protocol';
import { Failure, unreadable } from '../core/source/diagnostic';
import { filesForNewProject } from '../core/workbench/templates';
import { attempt } from './files/disk';
import { writeWhole } from './files/write';
import { failed, type JobRunner, type RunningJob } from './jobs/runner';
import { Project } from './project/project';
import type { UserData } from './project/user-data';

export interface SessionOptions {
  send(message: HostMessage): void;
  runner: JobRunner;
  userData: UserData;
  startWith?: string;
  /** A native folder dialog. Where there is one, the window may only open what the user chose in it, now or before. */
  pickFolder?: () => Promise<string | undefined>;
  trash?: (file: string) => Promise<void>;
}

/** One window's side of the host: its project, its files and its jobs. The window is not trusted. */
export class Session {
  private project?: Project;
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
    this.project = undefined;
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
    const { userData, pickFolder, startWith, trash } = this.options;
    switch (method) {
      case 'welcome':
        return {
          recent: userData.recent(),
          examples: userData.examples(),
          canPickFolder: pickFolder !== undefined,
          hasTrash: trash !== undefined,
          startWith,
        };
      case 'pickFolder': {
        const folder = await pickFolder?.();
        if (folder !== undefined) this.chosen.add(folder);
        return folder ?? null;
      }
      case 'openProject':
      case 'newProject': {
        const chosen = [startWith, ...this.chosen, ...userData.recent().map(({ path: folder }) => folder)];
        if (pickFolder && !chosen.includes(parameters.path)) throw unreadable('choose the project with Open Folder');
        for (const [name, text] of Object.entries(
          method === 'newProject' ? filesForNewProject(path.basename(parameters.path)) : {},
        )) {
          const file = path.join(parameters.path, name);
          if (!fs.existsSync(file)) writeWhole(file, file, text);
        }
        return this.open(parameters.path);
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
      case 'cancel':
        this.jobs.get(parameters.job)?.cancel();
        return null;
    }
  }

  private open(folder: string): ProjectInfo {
    const project = new Project(folder);
    this.close();
    this.project = project;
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
