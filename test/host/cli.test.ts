import fs from 'node:fs';
import path from 'node:path';
import { latchwork } from '../support/command';
import { moduleOf } from '../support/designs';
import { scratchFolder } from '../support/scratch';

const folder = scratchFolder({
  'a.strl': moduleOf('await A; emit X'),
  'b.strl': moduleOf('await 2 A; emit X'),
  'stuck.strl': moduleOf('present X else emit X end'),
  'typo.strl': moduleOf('\temit Q'),
  'far.strl': moduleOf('await 2000000000 A; emit X'),
  'further.strl': moduleOf('await 2000000001 A; emit X'),
  'wrong.eso': ';\nA\n% Output:\n;\n',
  'deep.strl': moduleOf(`${'abort '.repeat(498)}pause${' when A'.repeat(498)}`),
  'deeper.strl': moduleOf(`${'['.repeat(5000)}pause${']'.repeat(5000)}`),
  'é dir/UPPER.STRL': Buffer.from(`\ufeff% é\n${moduleOf('emit Q')}`.replaceAll('\n', '\r\n'), 'utf16le'),
  'p/latchwork.json':
    '{ "version": 1, "assume": { "scan": 0 }, "portMaps": [{ "before": "a.blif", "after": "b.blif", "ports": { "a": "p" } }] }',
  'p/a.blif': '.inputs a\n.outputs y\n.names a y\n1 1\n',
  'p/b.blif': '.inputs p scan\n.outputs y\n.names p scan y\n10 1\n',
  'free.aag': 'aag 3 1 1 0 1 1\n2\n4 4 4\n6\n6 4 2\n',
  'project/latchwork.json': '{ "version": 1, "include": ["lib"] }',
  'project/src/top.strl': moduleOf('run Sub'),
  'project/lib/sub.strl': 'module Sub: output X; emit X end module',
});
const run = (line) => latchwork(folder, ...line.split(' '));

test.each([
  ['check a.strl', 0],
  ['check stuck.strl', 1],
  ['check typo.strl', 1],
  ['check deep.strl', 0],
  ['check deeper.strl', 2],
  ['check missing.strl', 2],
  ['check wrong.eso', 2],
  ['check a.strl --main Other', 2],
  ['check a.strl --timeout soon', 2],
  ['check project/src/top.strl', 0],
  ['simulate a.strl --trace wrong.eso', 1],
  ['simulate a.strl', 2],
  ['simulate a.strl --trace wrong.eso --vcd a.strl', 2],
  ['export p/a.blif -o p/a.blif', 2],
  ['equiv p/a.blif p/b.blif', 0],
  ['equiv p/b.blif p/a.blif', 0],
  ['equiv p/a.blif p/b.blif --assume scan=1', 1],
  ['equiv p/a.blif p/b.blif --assume scan', 2],
  ['waves wrong.eso', 2],
  ['export stuck.strl -o stuck.v', 1],
  ['export a.strl -o a.txt', 2],
  ['export a.strl -o a.strl/a.v', 2],
  ['equiv a.strl a.strl', 0],
  ['equiv far.strl further.strl --timeout 0.5', 3],
  ['trace a.strl --line 2', 0],
  ['trace a.strl', 2],
  ['serve missing', 2],
  ['frobnicate', 2],
])('%s exits with %i, and prints one JSON object under --json', (line, code) => {
  const result = run(`${line} --json`);
  expect([result.code, typeof JSON.parse(result.out)]).toEqual([code, 'object']);
});

test('an error has its place, its line and a caret', () => {
  expect(run('check typo.strl').err).toBe(
    "typo.strl:2:7: error: no signal 'Q' is declared here\n  \temit Q\n  \t     ^\n",
  );
});

test('a UTF-16 file with CRLF, in a folder with an accent, has the same places as a clean one', () => {
  expect(latchwork(folder, 'check', 'é dir/UPPER.STRL').err).toMatch(/^é dir\/UPPER.STRL:3:6: error: no signal 'Q'/);
});

test('the trace of equiv replays on the first design and fails on the second', () => {
  const { code, out } = run('equiv a.strl b.strl --trace-out out/diff.eso --json');
  expect([code, JSON.parse(out).trace]).toEqual([
    1,
    [
      { A: 0, B: 0, C: 0 },
      { A: 1, B: 0, C: 0 },
    ],
  ]);
  expect([run('simulate a.strl --trace out/diff.eso').code, run('simulate b.strl --trace out/diff.eso').code]).toEqual([
    0, 1,
  ]);
});

test('a witness has the initial values and the inputs, and replays', () => {
  expect(run('prove free.aag --trace-out free.wit').code).toBe(1);
  expect([
    fs.readFileSync(path.join(folder, 'free.wit'), 'utf-8'),
    run('simulate free.aag --trace free.wit').out,
  ]).toEqual(['1\nb0\n1\n1\n.\n', expect.stringContaining('Output: b0')]);
});

test('a refused export leaves the old file alone', () => {
  fs.writeFileSync(path.join(folder, 'kept.v'), 'old');
  expect([run('export stuck.strl -o kept.v').code, fs.readFileSync(path.join(folder, 'kept.v'), 'utf-8')]).toEqual([
    1,
    'old',
  ]);
});

test('an empty trace is refused, and does not pass as a run that matched', () => {
  const empty = scratchFolder({ 'm.strl': 'module M: output O; emit O end module', 'empty.eso': '\n' });
  expect(latchwork(empty, 'simulate', 'm.strl', '--trace', 'empty.eso')).toMatchObject({
    code: 2,
    err: expect.stringContaining('the trace is empty'),
  });
});

test('a random run is written as it goes, replays as a trace, and keeps the tick that fails', () => {
  const folder = scratchFolder({
    'm.strl': 'module M: input I : integer; output O : integer; every I do emit O(100 / (?I - 7)) end end module',
  });
  const found = latchwork(
    folder,
    'simulate',
    'm.strl',
    '--random',
    '5000',
    '-o',
    'out/run.eso.gz',
    '--vcd',
    'out/run.vcd',
  );
  expect([found.code, found.err, fs.readdirSync(path.join(folder, 'out'))]).toEqual([
    1,
    expect.stringContaining('division by zero'),
    ['run.eso.gz', 'run.vcd'],
  ]);
  for (const trace of ['out/run.eso.gz', 'out/run.vcd'])
    expect(latchwork(folder, 'simulate', 'm.strl', '--trace', trace, '-o', 'again.eso').out).toBe(found.out);
});
