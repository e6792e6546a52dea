import { compare } from '../../support/designs';

const moduleOf = (y) => `module m (clk, rst, a, y);
input clk, rst, a; output y;
reg [1:0] s; reg late; wire [1:0] d; wire e;
assign d[0] = rst | s[1];
assign d[1] = ~rst & s[0];
assign e = ~rst & late;
always @(posedge clk) s[0] <= d[0];
always @(posedge clk) s[1] <= d[1];
always @(posedge clk) late <= e;
assign y = ${y};
endmodule`;

const sliced = (cuts, y = '~s[1] & a') =>
  compare(
    { 'a.v': moduleOf('s[0] & a | late'), 'b.v': moduleOf(`${y} | late`), 'r.eso': 'rst;', 'c.cuts': cuts },
    { mode: 'reboot', reboot: 'r.eso', cuts: 'c.cuts' },
  );
const verdictsOf = ({ verdict, composition: { slices, constraints } }) => [
  verdict,
  slices.map((own) => `${own.name} ${own.verdict}`),
  constraints.map((own) => own.verdict),
];

test('a slice that fails alone asks for a constraint, and passes with it', async () => {
  const bare = await sliced('cut s');
  expect(verdictsOf(bare)).toEqual(['equivalent', ['s equivalent', 'y needs-constraint'], []]);
  const [tick] = bare.composition.slices[1].alone.ticks;
  expect([tick.includes('a'), tick.includes('s[0]') === tick.includes('s[1]')]).toEqual([true, true]);
  expect(verdictsOf(await sliced('cut s\nconstraint onehot(s)'))).toEqual([
    'equivalent',
    ['s equivalent', 'y equivalent'],
    ['proved'],
  ]);
});

test('a false constraint hides no difference, even if it would prove itself', async () => {
  const found = await sliced('cut s\nconstraint s[0]\nconstraint not s[1]', 'a');
  expect(verdictsOf(found)).toEqual(['different', ['s equivalent', 'y different'], ['failed', 'failed']]);
  expect(found.difference.ticks).toEqual([['rst'], [], ['a']]);
});

test('only a stable constraint is assumed', async () => {
  const { composition } = await sliced('constraint next(late) = late\nconstraint next(s[0]) = not s[0]');
  expect(composition.constraints.map(({ verdict }) => verdict)).toEqual(['proved', 'unstable']);
});

test('proposed cuts are written as a file that gives the same slices', async () => {
  const proposed = await sliced('propose\nconstraint onehot(s)');
  expect(proposed.composition.text).toBe('% Latchwork cuts 1\ncut s[1]\ncut s[0]\ncut late\nconstraint onehot(s)\n');
  expect(verdictsOf(await sliced(proposed.composition.text))).toEqual(verdictsOf(proposed));
});

test.each([
  ['cut lat', "1:5 a.v has no net 'lat'; did you mean 'late'?"],
  ['cut s\ncut s[0]', "2:5 's[0]' of b.v is cut twice"],
  ['cut s = late', '1:5 this pairs 2 bits with 1'],
  ['cut a', "1:5 'a' is an input, where every slice ends anyway"],
  ['constraint s', '1:12 this is a bus of 2 bits; name one of them'],
  ['assume late', "1:1 expected 'cut', 'constraint' or 'propose'"],
  ['% Latchwork cuts 2', '1:'],
])('%j is refused at its place', async (text, start) => {
  const [{ span, message }] = (await sliced(text)).failure.diagnostics;
  expect(`${span.line}:${span.column} ${message}`.slice(0, start.length)).toBe(start);
});
