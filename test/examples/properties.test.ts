import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, latchwork } from '../support/command';
import { scratchFolder } from '../support/scratch';

function answerOf(example, line, ...more) {
  const { code, out } = latchwork(path.join(EXAMPLES, example), ...line.split(' '), ...more, '--json');
  return { code, ...JSON.parse(out) };
}

test("Figure 6's program counts and sums", () => {
  const { values } = answerOf('interval-logic', 'tempura programs.props sums');
  expect(['I', 'J'].map((name) => values.map((own) => own[name]).join(' '))).toEqual(['0 1 2 3 4 5', '0 0 1 3 6 10']);
});

test('rising and falling twice takes five ticks, and a trace shows where it chops', () => {
  const file = path.join(scratchFolder(), 'twice.eso');
  expect(answerOf('interval-logic', `prove laws.props --only twice --trace-out ${file}`).properties).toMatchObject([
    { trace: { length: 5 }, shortest: true },
  ]);
  const evaluated = (range) =>
    answerOf('interval-logic', `monitor laws.props --trace ${file} ${range} --formula`, 'rises(X); falls(X)');
  expect([evaluated('--from 3'), evaluated('--to 4')]).toMatchObject([
    {
      code: 0,
      properties: [
        {
          marks: [
            { from: 3, to: 4, label: 'rises(X)' },
            { from: 4, to: 5, label: 'falls(X)' },
          ],
        },
      ],
    },
    { code: 1 },
  ]);
});

test('a broken handshake names its activation and its arc, and its trace fails when it is monitored', () => {
  const file = path.join(scratchFolder(), 'run.vcd');
  const [{ broken, marks }] = answerOf(
    'handshake',
    `prove impatient.v handshake.props --only wires --trace-out ${file}`,
  ).properties;
  const lines = fs.readFileSync(path.join(EXAMPLES, 'handshake/handshake.props'), 'utf-8').split('\n');
  expect([lines[broken.line - 1].trim(), marks[0].label]).toEqual(['ack.1 precedes req.2', 'activation']);
  expect(
    ['impatient.v', 'handshake.v'].map(
      (design) => answerOf('handshake', `monitor ${design} handshake.props --trace ${file}`).code,
    ),
  ).toEqual([1, 0]);
});

test('the unfair arbiter starves a client on a loop', () => {
  const [{ loop, trace }] = answerOf('arbiter-properties', 'prove unfair.strl arbiter.props --only served2').properties;
  expect(trace.slice(loop - 1).some(({ Done }) => Done)).toBe(true);
});

test('a verdict says which widths it is for', () => {
  const text = fs.readFileSync(path.join(EXAMPLES, 'every-width/generator.props'), 'utf-8');
  const file = path.join(
    scratchFolder({ 'g.props': text.replace('3, 1, 16', '3, 1').replace('invariant R1 = phase and R2 = wait', '') }),
    'g.props',
  );
  expect(answerOf('every-width', `prove ${file}`).properties).toMatchObject([
    { verdict: 'proved', widths: 'every width' },
    { verdict: 'proved', widths: 'n = 3 and 1' },
  ]);
  expect(answerOf('every-width', 'prove summation-narrow.props').properties).toMatchObject([
    { verdict: 'failed', widths: expect.stringMatching(/^n = (9|1[012]),/) },
  ]);
});

test('properties read the words inside RTL, and a checker has one port for a bus and its bits', () => {
  const folder = scratchFolder({
    'm.v': `module step (input clk, output y); reg [3:1] q = 0; wire [3:0] twice = 2 * q; always @(posedge clk) q <= q == 5 ? 0 : q + 1; assign y = ^twice; endmodule
      module m (input clk, input [7:4] hi, output y); step u (clk, y); endmodule`,
    'm.props':
      'assert a: always (u.q < 6 and u.twice = 2 * u.q)\nassert b: always (u.q < 5)\nassert c: always (hi[7] = (hi > 7))',
  });
  const { properties } = JSON.parse(latchwork(folder, 'prove', 'm.v', 'm.props', '--json').out);
  expect(properties.map(({ verdict, trace }) => trace?.length ?? verdict)).toEqual(['proved', 6, 'proved']);
  latchwork(folder, ...'export m.v --checker m.props -o c.v'.split(' '));
  expect(fs.readFileSync(path.join(folder, 'c.v'), 'utf-8').match(/input .*hi.*/g)).toEqual([
    expect.stringContaining('[7:4] hi'),
  ]);
});

test.each([
  [{}, 3],
  [{ allowVacuous: true }, 0],
  [{ only: [] }, 2],
])('a check of a vacuous proof with %j exits with %i', (more, code) => {
  const folder = scratchFolder({
    'latchwork.json': JSON.stringify({ version: 1, checks: [{ kind: 'prove', design: 'm.props', ...more }] }),
    'm.props': 'signal a\nassume no: never a\nassert p: always (a -> next a)',
  });
  expect(latchwork(folder, 'verify').code).toBe(code);
});
