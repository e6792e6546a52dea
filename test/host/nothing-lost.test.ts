import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { WebSocket } from 'ws';
import { ENTRY, environment, latchwork, run } from '../support/command';
import { moduleOf } from '../support/designs';
import { scratchFolder } from '../support/scratch';

const PROGRAM = moduleOf('loop await 1000 A; emit X each B');

async function until(isSo) {
  while (!isSo()) await new Promise((resolve) => setTimeout(resolve, 20));
}

test.each(['export a.strl -o old.v', 'simulate a.strl --random 5000 --vcd old.vcd'])(
  '%s keeps the old file if only a part of the new one fits',
  (line) => {
    const file = line.split(' ').at(-1);
    const folder = scratchFolder({ 'a.strl': PROGRAM, [file]: 'old' });
    const { code, err } = run(
      folder,
      'sh',
      '-c',
      'ulimit -f 1; exec "$@"',
      'sh',
      process.execPath,
      ENTRY,
      ...line.split(' '),
    );
    expect([code, err]).toEqual([2, expect.stringContaining(`cannot write ${file}: the file would be larger`)]);
    expect([fs.readdirSync(folder), fs.readFileSync(path.join(folder, file), 'utf-8')]).toEqual([
      ['a.strl', file],
      'old',
    ]);
  },
);

test('a file that is replaced keeps its mode, and a link to it stays a link', () => {
  const folder = scratchFolder({ 'a.strl': PROGRAM, 'real.v': 'old' });
  const [real, link] = ['real.v', 'link.v'].map((file) => path.join(folder, file));
  fs.chmodSync(real, 0o660);
  fs.symlinkSync(real, link);
  latchwork(folder, 'export', 'a.strl', '-o', 'link.v');
  expect([fs.statSync(real).mode & 0o777, fs.readlinkSync(link), fs.readFileSync(real, 'utf-8')]).toEqual([
    0o660,
    real,
    expect.stringContaining('module'),
  ]);
});

test('Ctrl-C in a long run leaves the old file, and no part of the new one', async () => {
  const folder = scratchFolder({ 'a.strl': PROGRAM, 'old.vcd': 'old' });
  const child = spawn(process.execPath, [ENTRY, ...'simulate a.strl --random 2000000000 --vcd old.vcd'.split(' ')], {
    cwd: folder,
    env: environment,
  });
  await until(() => fs.readdirSync(folder).length > 2);
  child.kill('SIGINT');
  expect((await once(child, 'exit'))[1]).toBe('SIGINT');
  expect([fs.readdirSync(folder), fs.readFileSync(path.join(folder, 'old.vcd'), 'utf-8')]).toEqual([
    ['a.strl', 'old.vcd'],
    'old',
  ]);
});

test.each(['SIGINT', 'SIGKILL'])('%s to a server in a proof leaves no process behind', async (signal) => {
  const [before, after] = [0, 1].map((k) => moduleOf(`await 200000000${k} A; emit X`));
  const folder = scratchFolder({ 'a.strl': before, 'b.strl': after });
  const server = spawn(process.execPath, [ENTRY, 'serve', folder, '--json'], { env: environment });
  const address = new URL(JSON.parse(String((await once(server.stdout, 'data'))[0])).address);
  const socket = new WebSocket(`ws://${address.host}/${address.search}`, { origin: address.origin }).on(
    'error',
    () => undefined,
  );
  const messages = [];
  await once(
    socket.on('message', (data) => messages.push(String(data))),
    'open',
  );
  socket.send(JSON.stringify({ id: 1, method: 'openProject', parameters: { path: folder } }));
  const parameters = {
    name: 'equiv',
    parameters: { before: { file: 'a.strl' }, after: { file: 'b.strl' }, timeout: 1000 },
  };
  socket.send(JSON.stringify({ id: 2, method: 'runJob', parameters }));
  await until(() => messages.some((text) => text.includes('no difference in')));
  server.kill(signal);
  // The worker shares the server's output, which closes only when both have ended.
  expect((await once(server, 'close'))[1]).toBe(signal);
});
