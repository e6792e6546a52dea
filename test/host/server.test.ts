import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { WebSocket } from 'ws';
import { ENTRY } from '../support/command';
import { moduleOf } from '../support/designs';
import { scratchFolder } from '../support/scratch';

const project = scratchFolder({ 'a.strl': moduleOf('emit X') });
let server;
let address;

beforeAll(async () => {
  server = spawn(process.execPath, [ENTRY, 'serve', project, '--json'], {
    env: { ...process.env, LATCHWORK_HOME: scratchFolder() },
  });
  address = new URL(JSON.parse(String((await once(server.stdout, 'data'))[0])).address);
});
afterAll(() => server.kill());

async function get(path, headers = {}) {
  const [response] = await once(
    http.get({ host: address.hostname, port: address.port, path, headers, agent: false }),
    'response',
  );
  return response.resume();
}

const socketTo = (search, origin) => new WebSocket(`ws://${address.host}/${search}`, { origin });

test('the page needs the token and a loopback host name, and comes with a security policy', async () => {
  expect(address.hostname).toBe('127.0.0.1');
  const page = await get(`/${address.search}`);
  expect([page.statusCode, page.headers['content-security-policy']]).toEqual([
    200,
    expect.stringContaining("script-src 'self';"),
  ]);
  const refused = [
    await get('/'),
    await get('/?token=wrong'),
    await get(`/${address.search}`, { Host: 'rebound.invalid' }),
    await get('/assets/../../node/thread.cjs'),
  ];
  expect(refused.map(({ statusCode }) => statusCode)).toEqual([403, 403, 403, 404]);
});

test("the socket needs the token and the page's own origin", async () => {
  await expect(once(socketTo('', address.origin), 'open')).rejects.toThrow('403');
  await expect(once(socketTo(address.search, 'http://other.invalid'), 'open')).rejects.toThrow('403');
});

test('a job runs in the worker process over the socket', async () => {
  const socket = socketTo(address.search, address.origin);
  await once(socket, 'open');
  const call = async (method, parameters) => {
    socket.send(JSON.stringify({ id: 1, method, parameters }));
    return JSON.parse(String((await once(socket, 'message'))[0])).result;
  };
  await call('openProject', { path: (await call('welcome', {})).startWith });
  expect((await call('runJob', { name: 'check', parameters: { design: { file: 'a.strl' } } })).verdict).toBe(
    'accepted',
  );
  socket.close();
});
