import fs from 'node:fs';
import path from 'node:path';
import { ThreadPool } from '../../host/jobs/thread-pool';
import { UserData } from '../../host/project/user-data';
import { Session } from '../../host/session';
import { EXAMPLES } from '../support/command';
import { moduleOf } from '../support/designs';
import { scratchFolder } from '../support/scratch';

const runner = new ThreadPool(path.resolve('dist/node/thread.cjs'));
const sessions = [];
afterAll(() => [...sessions, runner].forEach((part) => part.close()));

function connect(options = {}, home = scratchFolder()) {
  const messages = [];
  const session = new Session({
    send: (message) => messages.push(message),
    runner,
    userData: new UserData(home, EXAMPLES),
    ...options,
  });
  sessions.push(session);
  let lastId = 0;
  const call = async (method, parameters = {}) => {
    const id = ++lastId;
    await session.receive({ id, method, parameters });
    const reply = messages.findLast((message) => message.id === id);
    return 'result' in reply ? reply.result : `${reply.failure.kind}: ${reply.failure.diagnostics[0].message}`;
  };
  return { call, session, messages };
}

async function opened(files) {
  const folder = scratchFolder(files);
  const connection = connect();
  await connection.call('openProject', { path: folder });
  return { ...connection, folder, bytes: (file) => fs.readFileSync(path.join(folder, file)) };
}

test('a message that does not fit the protocol is refused', async () => {
  const { call, session } = await opened({ 'a.strl': '' });
  for (const [method, parameters] of [
    ['eval', {}],
    ['readFile', { path: 1 }],
    ['readFile', { path: 'a.strl', root: '/' }],
  ])
    expect(await call(method, parameters)).toContain('does not accept');
  await expect(session.receive(null)).resolves.toBeUndefined();
});

test('no path leads out of the project, for files or for jobs', async () => {
  const outside = scratchFolder({ 'secret.strl': moduleOf('halt') });
  const { call, folder } = await opened({});
  fs.symlinkSync(outside, path.join(folder, 'link'), 'junction');
  for (const file of [
    path.join(outside, 'secret.strl'),
    `../${path.basename(outside)}/secret.strl`,
    'link/secret.strl',
  ]) {
    expect(await call('readFile', { path: file })).toContain('outside the project');
    expect(await call('writeFile', { path: `${file}.new`, text: '' })).toContain('outside the project');
    expect(await call('runJob', { name: 'check', parameters: { design: { file } } })).toContain('outside the project');
  }
  expect(fs.readdirSync(outside)).toEqual(['secret.strl']);
});

test('with a native dialog, the window opens only folders that the user chose', async () => {
  const [chosen, other] = [scratchFolder(), scratchFolder()];
  const { call } = connect({ pickFolder: async () => chosen });
  expect(await call('openProject', { path: other })).toContain('Open Folder');
  expect(await call('newProject', { path: other })).toContain('Open Folder');
  expect(await call('pickFolder')).toBe(chosen);
  expect((await call('openProject', { path: chosen })).root).toBe(chosen);
  expect((await call('welcome')).recent.map((recent) => recent.path)).toEqual([chosen]);
  expect(fs.readdirSync(other)).toEqual([]);
});

test('a new project leaves the files that are there', async () => {
  const folder = scratchFolder({ 'latchwork.json': '{ "version": 1, "name": "Mine" }' });
  const { name, files } = await connect().call('newProject', { path: folder });
  expect([name, files.length]).toEqual(['Mine', 2]);
});

test('renaming and deleting stay inside the project, and lose no other file', async () => {
  const outside = scratchFolder({ 'secret.strl': 'kept' });
  const { call, folder, bytes } = await opened({ 'a.strl': 'a', 'b.strl': 'b', 'lib/c.strl': 'c' });
  fs.symlinkSync(outside, path.join(folder, 'link'), 'junction');
  expect(await call('renameFile', { from: 'a.strl', to: 'b.strl' })).toContain('exists already');
  expect(await call('renameFile', { from: 'lib', to: 'lib/deeper' })).toContain('into itself');
  for (const file of ['link/secret.strl', `../${path.basename(outside)}/secret.strl`, '.', '']) {
    expect(await call('renameFile', { from: file, to: 'taken.strl' })).toMatch(/^unreadable/);
    expect(await call('renameFile', { from: 'a.strl', to: file })).toMatch(/^unreadable/);
    expect(await call('deleteFile', { path: file, forGood: true })).toMatch(/^unreadable/);
  }
  expect(await call('deleteFile', { path: 'b.strl', forGood: false })).toContain('cannot be moved to a trash');
  await call('deleteFile', { path: 'link', forGood: true });
  await call('renameFile', { from: 'a.strl', to: 'new/folder/a.strl' });
  expect([fs.readdirSync(outside), fs.readdirSync(folder), String(bytes('new/folder/a.strl'))]).toEqual([
    ['secret.strl'],
    ['b.strl', 'lib', 'new'],
    'a',
  ]);
});

test.each([
  ['UTF-8 with a mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['Latin-1 with CR', (text) => Buffer.from(text.replaceAll('\n', '\r'), 'latin1')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('saving keeps %s', async (_name, encode) => {
  const { call, bytes } = await opened({ 'a.strl': encode('% é\nold\n') });
  const { text, stamp } = await call('readFile', { path: 'a.strl' });
  await call('writeFile', { path: 'a.strl', text: text.replace('old', 'new'), replaces: stamp });
  expect([text, bytes('a.strl')]).toEqual(['% é\nold\n', encode('% é\nnew\n')]);
});

test('a file that changed on disk is not overwritten unasked', async () => {
  const { call, folder, bytes } = await opened({ 'a.strl': 'first' });
  const { stamp } = await call('readFile', { path: 'a.strl' });
  fs.writeFileSync(path.join(folder, 'a.strl'), 'theirs');
  for (const replaces of [stamp, null])
    expect(await call('writeFile', { path: 'a.strl', text: 'mine', replaces })).toBeNull();
  expect(String(bytes('a.strl'))).toBe('theirs');
});

test.each([
  ['{ "version": 2 }', 'open it with a newer one'],
  ['{ "version": 1, "include": "lib" }', '"include" has the wrong type'],
  ['{ "version": 1,', 'not JSON'],
])('the project file %s is refused', async (text, message) => {
  expect(await connect().call('openProject', { path: scratchFolder({ 'latchwork.json': text }) })).toContain(message);
});

test('an example is copied once, and keeps its edits', async () => {
  const { call } = connect();
  await call('openExample', { name: 'abro' });
  await call('writeFile', { path: 'abro.strl', text: 'edited' });
  await call('openExample', { name: 'abro' });
  expect((await call('readFile', { path: 'abro.strl' })).text).toBe('edited');
  expect(await call('openExample', { name: '../icons' })).toContain('no example');
});

test('a check does not wait behind a proof, which reports progress and can be cancelled', async () => {
  const { call, messages } = await opened({
    'a.strl': moduleOf('await 2000000000 A; emit X'),
    'b.strl': moduleOf('await 2000000001 A; emit X'),
  });
  const proof = call('runJob', {
    name: 'equiv',
    parameters: { before: { file: 'a.strl' }, after: { file: 'b.strl' }, timeout: 1000 },
  });
  expect((await call('runJob', { name: 'check', parameters: { design: { file: 'a.strl' } } })).verdict).toBe(
    'accepted',
  );
  while (!messages.some(({ progress }) => progress?.startsWith('no difference in')))
    await new Promise((resolve) => setTimeout(resolve, 20));
  await call('cancel', { job: 2 });
  expect(await proof).toBe('cancelled: cancelled');
});
