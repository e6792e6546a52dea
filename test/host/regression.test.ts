import fs from 'node:fs';
import path from 'node:path';
import { latchwork } from '../support/command';
import { moduleOf } from '../support/designs';
import { scratchFolder } from '../support/scratch';

const NAME = '<a> & "b" \u0001';
const CHECKS = [
  { kind: 'check', design: 'top.strl' },
  { kind: 'equiv', design: 'top.strl', against: 'a.strl' },
  { kind: 'equiv', design: 'a.strl', against: 'b.strl', name: NAME },
  { kind: 'simulate', design: 'a.strl', trace: 'a.eso' },
  { kind: 'check', design: 'gone.strl' },
];

function project(checks = CHECKS) {
  const folder = scratchFolder({
    'latchwork.json': JSON.stringify({ version: 1, name: 'P', include: ['lib'], checks }),
    'top.strl': moduleOf('run Sub'),
    'lib/sub.strl': 'module Sub: output X; emit X end module',
    'a.strl': moduleOf('emit X'),
    'b.strl': moduleOf('emit Y'),
    'a.eso': '% Output: X\n;',
  });
  const cache = scratchFolder();
  const verify = (...flags) => JSON.parse(latchwork(folder, 'verify', '--json', '--cache', cache, ...flags).out);
  return {
    folder,
    cache,
    verify,
    write: (file, text) => fs.writeFileSync(path.join(folder, file), text),
    read: (file) => fs.readFileSync(path.join(folder, file), 'utf-8'),
    states: (...flags) =>
      verify(...flags)
        .checks.map(({ outcome, unchanged }) => (unchanged ? 'unchanged' : outcome))
        .join(' '),
  };
}

test('a pass is skipped until something that it read, or could have found, changes', () => {
  const { states, write, cache } = project();
  expect(states()).toBe('passed passed failed passed error');
  write('run.log', '');
  expect(states()).toBe('unchanged unchanged failed unchanged error');
  write('a.eso', '% Output: Y\n;');
  expect(states()).toBe('unchanged unchanged failed failed error');
  write('lib/sub.strl', 'module Sub: output X; pause; emit X end module');
  expect(states()).toBe('passed failed failed failed error');
  write('sub.strl', 'module Sub: output X; present X else emit X end end module');
  expect(states()).toMatch(/^failed /);
  write('sub.strl', 'module Sub: output X; emit X end module');
  expect([states(), states('--force')]).toEqual(Array(2).fill('passed passed failed failed error'));
  for (const record of fs.readdirSync(cache)) fs.truncateSync(path.join(cache, record), 30);
  expect(states()).toBe('passed passed failed failed error');
});

test('a pass under an assumption is not one without it', () => {
  const { states, write } = project([CHECKS[1]]);
  write('a.strl', moduleOf('present A else emit X end'));
  const settings = { version: 1, include: ['lib'], checks: [CHECKS[1]] };
  write('latchwork.json', JSON.stringify({ ...settings, assume: { A: 0 } }));
  expect(states()).toBe('passed');
  write('latchwork.json', JSON.stringify(settings));
  expect(states()).toBe('failed');
});

test.each([2, 7])('%i shards add up to the whole', (count) => {
  const { verify } = project();
  const told = ({ checks }) => checks.map(({ number, name, outcome, verdict }) => ({ number, name, outcome, verdict }));
  const shards = Array.from({ length: count }, (_, k) => verify('--shard', `${k + 1}/${count}`));
  expect(shards.flatMap(told).sort((a, b) => a.number - b.number)).toEqual(told(verify('--force', '-j', '1')));
  expect(shards.map(({ total }) => total)).toEqual(Array(count).fill(CHECKS.length));
});

test('the reports have every check, with names as text', () => {
  const { verify, read } = project();
  expect(verify('--junit', 'out/r.xml', '--report', 'out/r.json')).toEqual(JSON.parse(read('out/r.json')));
  const xml = read('out/r.xml');
  expect(xml).toContain('<testsuite name="P" tests="5" failures="1" errors="1"');
  expect(xml).toMatch(
    /name="&#60;a&#62; &#38; &#34;b&#34; \?".*\n *<failure type="failed" message="different: X and Y in tick 1">/,
  );
  expect(xml).toMatch(/<error type="error".*cannot read gone\.strl/);
});

test.each(['--shard 0/2', '--shard 3/2', '-j 0', '--report latchwork.json', '--junit a.strl'])(
  '%s is refused',
  (flags) => {
    const { verify } = project();
    expect([verify(...flags.split(' ')).checks, verify().total]).toEqual([undefined, CHECKS.length]);
  },
);
