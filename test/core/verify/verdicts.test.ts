import { compare, job, located } from '../../support/designs';

const model = (body, inputs = 'a b', outputs = 'y') =>
  `.model m\n.inputs ${inputs}\n.outputs ${outputs}\n${body}\n.end\n`;
const AND = '.names a b y\n11 1';

test.each([
  [0, 'equivalent', []],
  [1, 'different', []],
  [2, 'equivalent', ['a register without an initial value starts at 0']],
  [3, 'equivalent', ['a register without an initial value starts at 0']],
])(
  'a latch with the initial value %i is %s from one with 0, and the verdict says how unknown values were treated',
  async (initial, verdict, assumptions) => {
    const result = await compare({ 'a.blif': model('.latch a y 0'), 'b.blif': model(`.latch a y ${initial}`) });
    expect([result.verdict, result.assumptions, result.diagnostics.length]).toEqual([
      verdict,
      assumptions,
      assumptions.length,
    ]);
  },
);

test.each([
  ['constant 0 and constant 1', '.names y', '.names y\n1'],
  ['AND and NAND', AND, '.names a b y\n11 0'],
])('%s differ in a trace of one tick', async (_name, first, second) => {
  expect((await compare({ 'a.blif': model(first), 'b.blif': model(second) })).difference.ticks).toEqual([[]]);
});

describe('ports', () => {
  const first = model('.names a b y\n10 1');
  const renamed = model('.names p q z\n10 1', 'p q', 'z');

  test('match in any order', async () => {
    expect(await compare({ 'a.blif': first, 'b.blif': first.replace('inputs a b', 'inputs b a') })).toMatchObject({
      verdict: 'equivalent',
      ports: { by: 'name' },
    });
  });

  test('that are renamed are listed, with the offer to match by order', async () => {
    const { diagnostics } = (await compare({ 'a.blif': first, 'b.blif': renamed })).failure;
    expect(diagnostics.map(({ message }) => message.split('match ')[1])).toEqual(['a and b', 'p and q', 'y', 'z']);
    expect(diagnostics.at(-1).notes[0].message).toContain('--match order');
    expect(await compare({ 'a.blif': first, 'b.blif': renamed }, { match: 'order' })).toMatchObject({
      verdict: 'equivalent',
      ports: { by: 'order' },
    });
  });

  test('follow a map, also one that crosses them, and none can have two partners', async () => {
    const mapped = (...map) => compare({ 'a.blif': first, 'b.blif': renamed }, { map: [['y', 'z'], ...map] });
    expect((await mapped(['a', 'p'], ['b', 'q'])).verdict).toBe('equivalent');
    expect((await mapped(['b', 'p'], ['a', 'q'])).verdict).toBe('different');
    for (const clash of [
      [
        ['a', 'p'],
        ['a', 'q'],
      ],
      [
        ['a', 'p'],
        ['b', 'p'],
      ],
    ])
      expect((await mapped(...clash)).failure.kind).toBe('unreadable');
  });

  test('that only one design reads need an assumption, which the verdict lists', async () => {
    const files = { 'a.blif': model(AND), 'b.blif': model('.names a b scan y\n110 1', 'a b scan') };
    expect((await compare(files)).failure.kind).toBe('unreadable');
    expect(await compare(files, { assume: [['scan', 0]] })).toMatchObject({
      verdict: 'equivalent',
      assumptions: ['scan = 0'],
    });
    expect((await compare(files, { assume: [['scan', 1]] })).difference.ticks).toEqual([['a', 'b', 'scan']]);
  });
});

test('each output has its own verdict', async () => {
  const three = (late) =>
    model(`${AND}\n.names a z\n${Number(late)} 1\n.latch a r 0\n.names r b w\n1${late ? '-' : '1'} 1`, 'a b', 'y z w');
  const { outputs, difference } = await compare({ 'a.blif': three(false), 'b.blif': three(true) }, { thorough: true });
  expect([outputs.map(({ verdict }) => verdict), difference.outputs]).toEqual([
    ['equivalent', 'different', 'different'],
    ['z'],
  ]);
});

test('an undecided run says how deep it looked and which outputs it proved', async () => {
  const counting = (count) =>
    `module M: input A; output X, Y; [await ${count} A; emit X] || every A do emit Y end end module`;
  const { verdict, safeTicks, outputs } = await compare(
    { 'a.strl': counting(2e9), 'b.strl': counting(2e9 + 1) },
    { timeout: 3 },
  );
  expect([verdict, safeTicks > 10, outputs.map((output) => output.verdict)]).toEqual([
    'undecided',
    true,
    ['undecided', 'equivalent'],
  ]);
});

test('the designs part at the faulty line, ticks before an output shows it', async () => {
  const chain = (gate) =>
    `INPUT(a)\nINPUT(b)\nOUTPUT(y)\nboth = AND(a, b)\nmixed = ${gate}(both, a)\nfirst = DFF(mixed)\ny = DFF(first)\n`;
  const { difference } = await compare({ 'a.bench': chain('AND'), 'b.bench': chain('OR') });
  expect([difference.ticks, difference.parting]).toMatchObject([
    [['a'], [], []],
    { tick: 0, name: 'mixed', after: { span: { line: 5 } } },
  ]);
});

test('registers on opposite edges have no verdict', async () => {
  const clocked = (edge) => model(`.latch a y ${edge} clk 0`, 'a clk');
  expect(
    located((await compare({ 'a.blif': clocked('re'), 'b.blif': clocked('fe') })).failure.diagnostics)[0],
  ).toContain('falling edge');
  expect((await compare({ 'a.blif': clocked('re'), 'b.blif': model('.latch a y 0', 'a') })).verdict).toBe('equivalent');
});

describe('prove', () => {
  const prove = (text, options = {}) => job('prove', { design: { file: 'p.aag' }, ...options }, { 'p.aag': text });

  test('lets a latch without an initial value start at 1', async () => {
    expect((await prove('aag 1 0 1 0 0 1\n2 2\n2\n')).verdict).toBe('proved');
    expect((await prove('aag 1 0 1 0 0 1\n2 2 2\n2\n')).failure).toMatchObject({
      ticks: [[]],
      startHigh: ['l0'],
      outputs: ['b0'],
    });
  });

  test('keeps constraints up to and in the bad tick, and not after it', async () => {
    expect((await prove('aag 2 1 1 0 0 1 1\n2\n4 2\n4\n3\n')).verdict).toBe('proved');
    expect((await prove('aag 2 1 1 0 0 1 1\n2\n4 2\n2\n5\n')).verdict).toBe('failed');
  });

  test('refuses to prove nothing: justice alone, or assumptions that no input meets', async () => {
    expect(located((await prove('aag 1 1 0 0 0 0 0 1\n2\n1\n2\n')).failure.diagnostics)[0]).toContain('justice');
    expect(
      located((await prove('aag 1 1 0 0 0 1 1\n2\n2\n3\n', { assume: [['i0', 1]] })).failure.diagnostics)[0],
    ).toContain('no input meets');
  });
});
