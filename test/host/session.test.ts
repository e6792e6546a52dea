import fs from 'node:fs';
import os from 'node:os';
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
    reach: fs.realpathSync(os.tmpdir()),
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
  const { call } = connect({ pickFolder: async () => chosen, reach: undefined });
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
])('the project file %s is refused, and left alone', async (text, message) => {
  const folder = scratchFolder({ 'latchwork.json': text });
  for (const method of ['openProject', 'newProject'])
    expect(await connect().call(method, { path: folder })).toContain(message);
  expect([fs.readdirSync(folder), fs.readFileSync(path.join(folder, 'latchwork.json'), 'utf-8')]).toEqual([
    ['latchwork.json'],
    text,
  ]);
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

test('a server opens what lies in its folder, and nothing that a link or .. leads to', async () => {
  const [reach, outside] = [scratchFolder({ 'sub/a.strl': '' }), scratchFolder()];
  fs.symlinkSync(outside, path.join(reach, 'link'), 'junction');
  const { call } = connect({ reach });
  for (const typed of [outside, '..', 'link', 'link/new'])
    for (const method of ['openProject', 'newProject'])
      expect(await call(method, { path: typed })).toContain('is outside');
  expect([(await call('openProject', { path: 'sub' })).files, fs.readdirSync(outside)]).toEqual([['a.strl'], []]);
});

test('no include, memory image, library or project file leads out of the project', async () => {
  const outside = scratchFolder({ 'secret.vh': 'SECRET', 'secret.hex': '1', 'secret.lib': 'SECRET' });
  const up = `../${path.basename(outside)}`;
  const rtl = (line) => `module m (input a, output y); reg r [0:1];\n${line}\nassign y = r[a]; endmodule`;
  const designs = {
    'up.v': rtl(`\`include "${up}/secret.vh"`),
    'linked.v': rtl('`include "link.vh"'),
    'absolute.v': rtl(`\`include "${outside}/secret.vh"`),
    'image.v': rtl(`initial $readmemh("${outside}/secret.hex", r);`),
    'cell.v': 'module m (a, y); input a; output y; INV u (.A(a), .Y(y)); endmodule',
  };
  const { call, folder } = await opened(designs);
  fs.symlinkSync(path.join(outside, 'secret.vh'), path.join(folder, 'link.vh'));
  for (const file of Object.keys(designs)) {
    const design = { file, include: [up, outside], liberty: file === 'cell.v' ? [`${up}/secret.lib`] : [] };
    expect(await call('runJob', { name: 'check', parameters: { design } })).toMatch(
      /^unreadable: (?!.*SECRET).*(outside the project|open)/,
    );
  }
  fs.symlinkSync(path.join(outside, 'secret.vh'), path.join(folder, 'latchwork.json'));
  expect(await call('openProject', { path: folder })).toContain('outside the project');
});

test('a project runs nothing of its own, and its unknown keys survive a save', async () => {
  const text = JSON.stringify({ version: 1, scripts: { open: 'touch ran' }, include: ['.'] });
  const { call, folder, bytes } = await opened({
    'latchwork.json': text,
    'a.v': 'module m (input a, output y); initial $system("touch ran"); assign y = a + 1; endmodule',
  });
  expect(await call('runJob', { name: 'check', parameters: { design: { file: 'a.v' } } })).toContain('$system');
  expect(
    await call('runJob', { name: 'check', parameters: { design: { file: 'a.v', main: 'm; !touch ran' } } }),
  ).toContain('not the name');
  const { text: read, stamp } = await call('readFile', { path: 'latchwork.json' });
  await call('writeFile', { path: 'latchwork.json', text: `${read}\n`, replaces: stamp });
  expect([String(bytes('latchwork.json')), fs.readdirSync(folder), fs.existsSync('ran')]).toEqual([
    `${text}\n`,
    ['a.v', 'latchwork.json'],
    false,
  ]);
});

test.each([
  ['writeFileSync', 'ENOSPC', 'the disk is full'],
  ['openSync', 'EROFS', 'the file system is read-only'],
  ['openSync', 'EACCES', 'permission is denied'],
])('a save that fails in %s with %s says why, and leaves the file', async (operation, code, reason) => {
  const { call, folder, bytes } = await opened({ 'a.strl': 'old' });
  const real = fs[operation];
  const spy = jest.spyOn(fs, operation).mockImplementation((...given) => {
    if (given[1] === 'r') return real(...given);
    throw Object.assign(new Error(code), { code });
  });
  const reply = await call('writeFile', { path: 'a.strl', text: 'new' }).finally(() => spy.mockRestore());
  expect([reply, String(bytes('a.strl')), fs.readdirSync(folder)]).toEqual([
    `unreadable: cannot write a.strl: ${reason}`,
    'old',
    ['a.strl'],
  ]);
});

test("drafts outlive their window, and one window does not delete another's", async () => {
  const [home, root] = [scratchFolder(), scratchFolder()];
  const window = async () => {
    const { call } = connect({}, home);
    await call('openProject', { path: root });
    return { keep: (...drafts) => call('keepDrafts', { root, drafts }), found: await call('recoverDrafts') };
  };
  const [first, second] = [await window(), await window()];
  const [a, b] = ['a.strl', '../b.strl'].map((own) => ({ path: own, text: own, stamp: '' }));
  await first.keep(a);
  await second.keep(b);
  await second.keep();
  const third = await window();
  await third.keep();
  expect([third.found, (await window()).found]).toEqual([[a], []]);
});
