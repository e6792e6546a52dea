import fs from 'node:fs';
import * as z from 'zod/mini';
import { projectSchema } from '../../core/workbench/project-schema';
import { EXAMPLES, latchwork } from '../support/command';
import { moduleOf } from '../support/designs';
import { scratchFolder } from '../support/scratch';

const projectWith = (checks) =>
  scratchFolder({
    'p/latchwork.json': JSON.stringify({ version: 1, checks }),
    'p/a.strl': moduleOf('await A; emit X'),
    'p/b.strl': moduleOf('await B; emit X'),
    'p/paradox.strl': moduleOf('present X else emit X end'),
  });
const comparison = { kind: 'equiv', design: 'a.strl', against: 'b.strl' };

test.each(fs.readdirSync(EXAMPLES))('the checks of the example %s pass', (example) => {
  const { code, out } = latchwork(EXAMPLES, 'verify', example);
  expect([code, out]).toEqual([0, expect.stringMatching(/^(\d+) of \1 checks? passed$/m)]);
});

test.each([
  [comparison, 1, 'failed'],
  [{ ...comparison, expect: 'fail' }, 0, 'passed'],
  [{ ...comparison, against: 'a.strl', expect: 'fail' }, 1, 'failed'],
  [{ ...comparison, against: 'paradox.strl', expect: 'fail' }, 1, 'failed'],
  [{ ...comparison, against: 'gone.strl', expect: 'fail' }, 2, 'error'],
])('the check %j gives %i, and does not stop the next', (check, code, outcome) => {
  const result = latchwork(projectWith([check, { kind: 'check', design: 'a.strl' }]), 'verify', 'p', '--json');
  expect([result.code, JSON.parse(result.out).checks.map((own) => own.outcome)]).toEqual([code, [outcome, 'passed']]);
});

test.each([
  [[], 'lists no checks'],
  [[{ kind: 'check', design: 'a.strl', expct: 'fail' }], 'expct'],
])('a project with the checks %j does not pass', (checks, message) => {
  const { code, err } = latchwork(projectWith(checks), 'verify', 'p');
  expect([code, err]).toEqual([2, expect.stringContaining(message)]);
});

test('the JSON schema is the one that project files are checked with', () => {
  const shipped = JSON.parse(fs.readFileSync('resources/schemas/latchwork.schema.json', 'utf-8'));
  expect(shipped).toEqual(z.toJSONSchema(projectSchema));
});

test.each([
  ['', 0, '>X<'],
  ['--picture flow', 0, '>emit X<'],
  ['--cone X', 0, '>A<'],
  ['--cone Xx', 2, "has no net 'Xx'"],
  ['--picture states', 2, 'has no automaton to draw'],
])('export to SVG with %j', (options, code, said) => {
  const folder = projectWith([]);
  const result = latchwork(folder, ...`export p/a.strl -o a.svg ${options}`.trim().split(' '));
  const shown = code ? result.err : fs.readFileSync(`${folder}/a.svg`, 'utf-8');
  expect([result.code, shown]).toEqual([code, expect.stringContaining(said)]);
});
