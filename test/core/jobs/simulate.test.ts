import { job, moduleOf } from '../../support/designs';

const simulate = (trace, body = 'every A do emit X end', options = {}) =>
  job(
    'simulate',
    { design: { file: 'm.strl' }, trace: 't.eso', ...options },
    { 'm.strl': moduleOf(body, 'relation B # C;'), 't.eso': trace },
  );
const places = ({ diagnostics }) => diagnostics.map(({ span, message }) => `${span.file}:${span.line} ${message}`);

test('each run starts from reset, and ticks may share a line', async () => {
  expect((await simulate('A; A;\n! reset;\nA\n;')).eso).toBe(
    '! reset;\nA\n% Output: \n;\nA\n% Output: X\n;\n! reset;\nA\n% Output: \n;\n',
  );
});

test('a mismatch is told at its line, and a tick without expected outputs matches anything', async () => {
  const result = await simulate(';\nA;\nA\n% Output: Y\n;');
  expect([result.verdict, places(result)]).toEqual([
    'mismatch',
    ['t.eso:4 in tick 3 the design does not emit Y, and also emits X'],
  ]);
});

test('a violated relation stops the run, unless it is lax', async () => {
  const result = await simulate(';\nB C;\nA;');
  expect([result.verdict, result.runs[0].length, places(result)]).toEqual([
    'stopped',
    1,
    ['t.eso:2 the inputs of tick 2 violate the relation B # C'],
  ]);
  expect((await simulate(';\nB C;\nA;', undefined, { lax: true })).runs[0][2].outputs).toEqual(['X']);
});

test('a program runs until the tick in which it gets stuck, which the waveforms show as x', async () => {
  const result = await simulate('; A;', 'await A; present X else emit X end', { vcd: true });
  expect([result.verdict, result.diagnostics[0].message]).toEqual([
    'stopped',
    'not constructive: in tick 2, X depends on itself',
  ]);
  expect(result.vcd).toContain(`\nx${/wire 1 (\S+) X /.exec(result.vcd)[1]}\n`);
});

test.each([
  ['X;', "t.eso:1 'X' is not an input of M"],
  [';\nA(3);', 't.eso:2 a pure signal takes no value'],
  [';\nA', "t.eso:2 this tick has no closing ';'"],
  ['! rest;', "t.eso:1 expected '! reset;'"],
])('the trace %j is refused at its place', async (trace, message) => {
  expect(places((await simulate(trace)).failure)).toEqual([message]);
});

test.each([1, 10])('a VCD of %i unchanged ticks ends with a closing timestamp', async (ticks) => {
  expect((await simulate(';'.repeat(ticks), 'halt', { vcd: true })).vcd.endsWith(`\n#${10 * ticks}\n`)).toBe(true);
});

test('a job refuses parameters that do not fit it', async () => {
  expect((await job('simulate', { design: { file: 7 } }, {})).failure.kind).toBe('unreadable');
  expect((await job('constructor', {}, {})).failure.diagnostics[0].message).toContain('no job');
});
