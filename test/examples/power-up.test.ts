import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, latchwork } from '../support/command';
import { scratchFolder } from '../support/scratch';

const inExample = (example, line) => latchwork(path.join(EXAMPLES, example), ...line.split(' '));
function answerOf(example, line) {
  const { code, out } = inExample(example, `${line} --json`);
  return { code, ...JSON.parse(out) };
}
const aligned = (files) => answerOf('alignability', `equiv ${files} --mode align`);

test('Figure 1 has 4 pairs with equal outputs and 2 equivalent ones, and its reset aligns all 8', () => {
  expect(aligned('toggle.v swap.v')).toMatchObject({
    code: 0,
    verdict: 'alignable',
    pairs: { all: 8, equalOutput: 4, equivalent: 2, alignable: 8 },
    sequence: [{ rst: 1 }],
  });
});

test("Figure 3 aligns by its don't care", () => {
  expect(aligned('sample-x.v sample-0.v')).toMatchObject({ verdict: 'alignable', dependsOnDontCares: ['out'] });
});

test("Figure 5's rings are 16, 8, 3 and 0, and its trace has a justified start", () => {
  const answer = aligned('chooser.v retimed.v');
  expect(answer).toMatchObject({
    code: 1,
    verdict: 'different',
    pairs: { all: 32, rings: [16, 8, 3, 0] },
    justified: true,
  });
  expect(answer.trace).toHaveLength(4);
});

test('the register that nothing resets is named', () => {
  expect(aligned('toggle.v unreset.v')).toMatchObject({
    code: 1,
    verdict: 'not-alignable',
    unreset: [[], ['polarity']],
  });
});

test('a property of D, E and F holds after the reboot 0111, and not after 0', () => {
  const after = (sequence) =>
    answerOf('post-reboot', `prove upper-half.kiss2 --mode reboot --reboot reboot-${sequence}.eso`);
  expect([after('0111'), after('0')]).toMatchObject([{ verdict: 'proved' }, { verdict: 'failed', rebootTicks: 1 }]);
});

test('the aligning sequence is written as a trace, which serves as a reboot', () => {
  const file = path.join(scratchFolder(), 'sequence.eso');
  const files = 'six-states.kiss2 three-states.kiss2';
  const { sequence } = answerOf('post-reboot', `equiv ${files} --mode align --trace-out ${file}`);
  expect(answerOf('post-reboot', `equiv ${files} --mode reboot --reboot ${file}`)).toMatchObject({
    verdict: 'equivalent',
    sequence,
  });
});

test('the shared multiplier is proved by proposed cuts, which are written out', () => {
  const file = path.join(scratchFolder(), 'found.cuts');
  const line = `equiv ordered.v parallel.v --mode reboot --propose-cuts --cuts-out ${file}`;
  expect(answerOf('shared-multiplier', line)).toMatchObject({ verdict: 'equivalent', method: 'slices' });
  expect(fs.readFileSync(file, 'utf-8')).toContain('cut left[15]\n');
});

test.each([
  ['--mode reset --reboot reboot-0.eso', "a reboot sequence is for the mode 'reboot'"],
  ['--mode align --propose-cuts', "cuts are for the mode 'reboot'"],
  ['--mode reboot --reboot none.eso', 'none.eso'],
])('%s is refused', (flags, message) => {
  const { code, err } = inExample('post-reboot', `equiv six-states.kiss2 three-states.kiss2 ${flags}`);
  expect([code > 1, err]).toEqual([true, expect.stringContaining(message)]);
});

test("Yosys resolves none of Verilog's don't cares", () => {
  const moduleOf = (body) => `module m (input [1:0] s, input [2:0] v, output reg y);\nalways @* ${body}\nendmodule\n`;
  const arms = '0: y = v[0]; 1: y = v[1]; 2: y = v[2];';
  const specifications = {
    'default.v': moduleOf(`case (s) ${arms} default: y = 1'bx; endcase`),
    'full.v': moduleOf(`(* full_case *) case (s) ${arms} endcase`),
    'range.v': moduleOf('y = v[s];'),
  };
  const folder = scratchFolder({
    ...specifications,
    'free.v': moduleOf(`case (s) ${arms} 3: y = ~^v; endcase`),
    'label.v': moduleOf("case (s[0]) 1'bx: y = 0; default: y = ~^v; endcase"),
    'wrong.v': moduleOf('y = s[1] ? ~v[2] : v[s];'),
  });
  const outcomeOf = (...files) => {
    const { verdict, dependsOnDontCares = [] } = JSON.parse(latchwork(folder, 'equiv', ...files, '--json').out);
    return [verdict, ...dependsOnDontCares].join(' ');
  };
  expect(Object.keys(specifications).map((file) => outcomeOf(file, 'free.v'))).toEqual(Array(3).fill('equivalent y'));
  expect([outcomeOf('full.v', 'wrong.v'), outcomeOf('label.v', 'free.v')]).toEqual(['different', 'error']);
});
