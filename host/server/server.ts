import { fork } from 'node:child_process';
import { randomBytes, timingSafeEqual } from 'node:crypto';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { WebSocketServer, type WebSocket } from 'ws';
import { unreadable } from '../../core/source/diagnostic';
import { WorkerProcess, type SpawnWorker, type WorkerUpdate } from '../jobs/worker-process';
import { Project } from '../project/project';
import { UserData, userFolder } from '../project/user-data';
import { Session } from '../session';
import { readPage } from './pages';

export interface ServerOptions {
  /** The folder that holds `dist` and `resources`. */
  installation: string;
  project?: string;
  /** 0 for any free port. */
  port: number;
}

const forkWorker =
  (entry: string): SpawnWorker =>
  (onUpdate, onExit) => {
    const child = fork(entry, { serialization: 'advanced', execArgv: [] });
    child.on('message', (update) => onUpdate(update as WorkerUpdate)).on('close', onExit);
    // A failed send is followed by `close`.
    child.on('error', () => undefined);
    return { send: (request) => child.send(request), kill: () => child.kill() };
  };

/** The port may differ from the server's behind an SSH tunnel. The name is what defeats DNS rebinding. */
const isLoopbackHost = (host = ''): boolean => /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host);

/** The workbench for a browser on this machine. Resolves to its address, which holds the token. */
export async function startServer({ installation, project, port }: ServerOptions): Promise<string> {
  const startWith = project === undefined ? undefined : new Project(project).root;
  const token = randomBytes(24).toString('base64url');
  const runner = new WorkerProcess(forkWorker(path.join(installation, 'dist/node/node-worker.cjs')));
  const userData = new UserData(userFolder(), path.join(installation, 'resources/examples'));
  const sockets = new WebSocketServer({ noServer: true, maxPayload: 2 ** 29 });

  const hasToken = ({ url = '' }: http.IncomingMessage): boolean => {
    const given = Buffer.from(new URLSearchParams(url.split('?')[1]).get('token') ?? '');
    return given.length === token.length && timingSafeEqual(given, Buffer.from(token));
  };
  const connect = (socket: WebSocket): void => {
    const session = new Session({
      send: (message) => socket.send(JSON.stringify(message, withArraysAsText)),
      runner,
      userData,
      startWith,
      reach: startWith ?? process.cwd(),
    });
    socket.on('close', () => session.close()).on('error', () => socket.terminate());
    socket.on('message', (data: Buffer) => {
      try {
        void session.receive(JSON.parse(data.toString()));
      } catch {
        socket.close(1007, 'not JSON');
      }
    });
  };

  const server = http.createServer((request, response) => {
    const [urlPath] = (request.url ?? '').split('?');
    // The scripts and styles are the same for everyone; the page and the socket need the token.
    if (!isLoopbackHost(request.headers.host) || (urlPath === '/' && !hasToken(request))) {
      return void response
        .writeHead(403, { 'Content-Type': 'text/plain' })
        .end('Open the address that `latchwork serve` printed.\n');
    }
    const page = readPage(path.join(installation, 'dist/renderer'), urlPath, `ws://${request.headers.host}`);
    response.writeHead(page ? 200 : 404, page?.headers).end(page?.body);
  });
  server.on('upgrade', (request, socket, head) => {
    const { host, origin } = request.headers;
    socket.on('error', () => socket.destroy());
    if (isLoopbackHost(host) && origin === `http://${host}` && hasToken(request))
      sockets.handleUpgrade(request, socket, head, connect);
    else socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await new Promise<void>((resolve, reject) => {
    server.on('error', ({ code, message }: NodeJS.ErrnoException) =>
      reject(unreadable(`cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : message}`)),
    );
    server.listen(port, '127.0.0.1', resolve);
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`;
}

/** JSON has no typed arrays. The window's transport turns these back. */
function withArraysAsText(_key: string, value: unknown): unknown {
  if (!(value instanceof Uint8Array || value instanceof Int32Array || value instanceof Float64Array)) return value;
  return {
    typedArray: value.BYTES_PER_ELEMENT,
    base64: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64'),
  };
}
