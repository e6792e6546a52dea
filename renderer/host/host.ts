import type { JobFailure, Reply } from '../../core/jobs';
import type { HostEvent, HostMessage, Method, ParametersOf, Request, Results } from '../../core/jobs/protocol';
import { error } from '../../core/source/diagnostic';
import { connect } from './transport';

interface Pending {
  resolve(reply: Reply): void;
  onProgress?(message: string): void;
}

const LOST: JobFailure = {
  kind: 'fault',
  diagnostics: [
    error(
      'The connection to Latchwork is lost. Unsaved text is still in the editor: copy it before you close this page.',
    ),
  ],
};

/** The one way out of the window. A call never rejects: it gives a result or a failure. */
class Host {
  private readonly pending = new Map<number, Pending>();
  private readonly listeners: ((event: HostEvent) => void)[] = [];
  private readonly transport = connect(
    (message) => this.receive(message),
    () => this.lose(),
  );
  private lastId = 0;
  private isLost = false;

  start<Name extends Method>(
    method: Name,
    parameters: ParametersOf<Name>,
    onProgress?: Pending['onProgress'],
  ): { id: number; reply: Promise<Reply<Results[Name]>> } {
    const id = ++this.lastId;
    const reply = new Promise<Reply>((resolve) => this.pending.set(id, { resolve, onProgress }));
    // Vue's proxies cannot cross Electron's bridge.
    if (this.isLost) this.lose();
    else this.transport.send(JSON.parse(JSON.stringify({ id, method, parameters })) as Request);
    return { id, reply: reply as Promise<Reply<Results[Name]>> };
  }

  call<Name extends Method>(method: Name, parameters: ParametersOf<Name>): Promise<Reply<Results[Name]>> {
    return this.start(method, parameters).reply;
  }

  listen(listener: (event: HostEvent) => void): void {
    this.listeners.push(listener);
  }

  private receive(message: HostMessage): void {
    if ('event' in message) return this.listeners.forEach((listener) => listener(message));
    const pending = this.pending.get(message.id);
    if ('progress' in message) return pending?.onProgress?.(message.progress);
    this.pending.delete(message.id);
    pending?.resolve(message);
  }

  private lose(): void {
    this.isLost = true;
    for (const id of [...this.pending.keys()]) this.receive({ id, failure: LOST });
  }
}

export const host = new Host();
