import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { latchwork, run } from '../support/command';
import {
  diagrams,
  diagramText,
  intervalFormulas,
  linearFormulas,
  textOf,
  ticksOf,
  words,
} from '../support/random-properties';
import { scratchFolder } from '../support/scratch';

const sampled = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 5, numRuns });
const properties = [
  ...sampled(linearFormulas, 40).map((formula) => `always (a and b -> ${textOf(formula)})`),
  ...sampled(intervalFormulas, 40).map((formula) => `interval always (a and b and minlen(1) -> ${textOf(formula)})`),
  ...sampled(diagrams, 10).map((_, k) => `D${k}`),
  'always (rose(a) -> next let age = 0 then min(age + 1, 7) in (age < 2) when (not a))',
];
const TEXT = [
  'signal a, b',
  ...sampled(diagrams, 10).map((diagram, k) => diagramText(diagram).replace('D', `D${k}`)),
  ...properties.map((formula, k) => `assert p${k}: ${formula}`),
].join('\n');

test.each([1, 2, 3])('in Icarus, each checker first fails in the tick that monitor gives: run %i', (seed) => {
  const word = fc.sample(words(10), { seed, numRuns: 8 }).flat();
  const folder = scratchFolder({
    'm.props': TEXT,
    'run.eso': ticksOf(word)
      .map((names) => `${names.join(' ')};\n`)
      .join(''),
    'bench.v': `module bench; reg clk = 0, a, b; wire [${properties.length - 1}:0] failed;
      m_checker dut (.clk(clk), .a(a), .b(b), ${properties.map((_, k) => `.p${k}_failed(failed[${k}])`).join(', ')});
      initial begin ${word.map(([a, b]) => `a = ${+a}; b = ${+b}; #1 $display("%b", failed); clk = 1; #1 clk = 0;`).join('\n')} end endmodule`,
  });
  expect(latchwork(folder, ...'export m.props --checker m.props -o checker.v'.split(' ')).code).toBe(0);
  expect(run(folder, 'iverilog', '-o', 'bench', 'bench.v', 'checker.v')).toMatchObject({ code: 0, err: '' });
  const rows = run(folder, 'vvp', 'bench').out.trim().split('\n');
  const found = properties.map((_, k) => rows.findIndex((row) => row.at(-1 - k) !== '0') + 1 || undefined);
  const expected = JSON.parse(
    latchwork(folder, ...'monitor m.props --trace run.eso --json'.split(' ')).out,
  ).properties.map(({ tick }) => tick);
  expect([found, new Set(found).size > 4]).toEqual([expected, true]);
  expect(fs.readFileSync(path.join(folder, 'checker.v'), 'utf-8')).toContain(`p${properties.length - 1}_missed`);
});
