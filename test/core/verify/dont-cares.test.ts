import { compare } from '../../support/designs';

const blif = (rows, exdc = '') => `.model m\n.inputs a b\n.outputs y\n.names a b y\n${rows}\n${exdc}.end\n`;
const FREE_AT_10 = blif('11 1', '.exdc\n.inputs a b\n.outputs y\n.names a b y\n10 1\n');
const kiss2 = (rows) => `.i 1\n.o 1\n.ilb i\n.ob o\n.r A\n${rows.join('\n')}\n`;

async function outcomeOf(texts, mode = 'reset') {
  const { verdict, loose = [] } = await compare(texts, { mode });
  return [verdict, ...loose].join(' ');
}

test.each([
  ['11 1', 'equivalent y'],
  ['1- 1', 'equivalent y'],
  ['-1 1', 'different'],
])('.exdc frees just its own inputs: against %s', async (rows, outcome) => {
  expect(await outcomeOf({ 'a.blif': FREE_AT_10, 'b.blif': blif(rows) })).toBe(outcome);
});

test("the implementation's don't care differs from a value, and meets a don't care", async () => {
  expect(await outcomeOf({ 'a.blif': blif('11 1'), 'b.blif': FREE_AT_10 })).toBe('different');
  expect(await outcomeOf({ 'a.blif': FREE_AT_10, 'b.blif': FREE_AT_10 })).toBe('equivalent y');
});

describe.each([
  ['reset', 'equivalent'],
  ['align', 'alignable'],
  ['reboot', 'equivalent'],
])('KISS2 in the mode %s', (mode, same) => {
  const machine = (last) => kiss2(['0 A A 0', '1 A B 0', '0 B A 1', last]);
  const against = (own, theirs) => outcomeOf({ 'a.kiss2': machine(own), 'b.kiss2': machine(theirs) }, mode);

  test('an output of - allows either value, and nothing else', async () => {
    expect(await against('1 B B -', '1 B B 0')).toBe(`${same} o`);
    expect(await against('1 B B -', '1 B B 1')).toBe(`${same} o`);
    expect(await against('1 B B -', '1 B A 1')).toBe('different');
  });

  test('a next state of - allows any', async () => {
    expect(await against('1 B - 1', '1 B A 1')).toBe(`${same} o`);
    expect(await against('1 B - 1', '1 B B 1')).toBe(`${same} o`);
    expect(await against('1 B - 1', '1 B B 0')).toBe('different');
  });
});

test("a don't care that no run meets is not named", async () => {
  const [own, theirs] = ['-', '1'].map((output) => kiss2(['- A A 0', `- B A ${output}`]));
  expect(await outcomeOf({ 'a.kiss2': own, 'b.kiss2': theirs })).toBe('equivalent');
});

test.each(['align', 'reboot'])(
  'in the mode %s, ruining the specification does not make a wrong design agree',
  async (mode) => {
    const wrong = kiss2(['- A A 1']);
    for (const rows of [['0 A A 0'], ['0 A A 0', '1 A Z 0', '1 Z Z -'], ['0 A A 0', '1 A Y 0', '- Y Z -', '1 Z Z -']])
      expect(await outcomeOf({ 'a.kiss2': kiss2(rows), 'b.kiss2': wrong }, mode)).toMatch(
        /^(different|not-alignable|undecided)$/,
      );
  },
);

test('a halt is no reboot where the reset is held afterwards, and is pointed out where there is no reset', async () => {
  const halting = (
    operator,
    reset,
  ) => `module m (clk, rst, halt, a, b, y); input clk, rst, halt, a, b; output y; reg off;
    always @(posedge clk) off <= ${reset} (off | halt); assign y = ~off & (a ${operator} b); endmodule`;
  const pair = (reset) => ({ 'a.v': halting('&', reset), 'b.v': halting('|', reset), 'r.eso': 'rst;' });
  const held = { mode: 'reboot', assume: [['rst', 0]] };
  expect((await compare(pair('~rst &'), held)).failure.diagnostics[0].message).toContain('sequence must be given');
  expect((await compare(pair('~rst &'), { ...held, reboot: 'r.eso' })).verdict).toBe('different');
  expect(await compare(pair(''), { mode: 'align' })).toMatchObject({
    verdict: 'alignable',
    reboot: { isSilent: true },
  });
});
