import { compare, job, load, moduleOf } from '../../support/designs';

const AWKWARD = ['__proto__', '<img/src=x>', 'a*/b', 'wire', '54y', 'clk', 'd[1]', 'd[0]'];
const NETLIST = `.inputs ${AWKWARD.join(' ')}\n.outputs y[0] y[1] q one\n.names ${AWKWARD.join(' ')} y[0]\n1-0-1-1- 1\n-1-1-0-0 1\n.names q wire y[1]\n11 0\n.latch y[0] q 1\n.names one\n1\n`;
const EXTENSIONS = { verilog: 'v', blif: 'blif', aig: 'aig', aag: 'aag', json: 'json' };
const written = async (files, format) =>
  (await job('exportDesign', { design: { file: Object.keys(files)[0] }, format }, files)).text;

test.each(Object.keys(EXTENSIONS))(
  'a netlist with awkward names comes back from %s equivalent, under the same names',
  async (format) => {
    const files = { 'a.blif': NETLIST, [`b.${EXTENSIONS[format]}`]: await written({ 'a.blif': NETLIST }, format) };
    expect(await compare(files)).toMatchObject({ verdict: 'equivalent', ports: { by: 'name' }, assumptions: [] });
  },
);

test.each(Object.keys(EXTENSIONS))('an Esterel program is equivalent to its own %s', async (format) => {
  const program = {
    'a.strl': moduleOf(
      'loop [await 3 A || await B]; emit X; present Y then emit Z end; pause; present Z then emit Y end each C',
    ),
  };
  const assume = format === 'verilog' ? [['rst', 0]] : [];
  expect(
    (await compare({ ...program, [`b.${EXTENSIONS[format]}`]: await written(program, format) }, { assume })).verdict,
  ).toBe('equivalent');
});

test('bits with one name become a bus in Verilog', async () => {
  expect(await written({ 'a.blif': NETLIST }, 'verilog')).toContain('input wire [1:0] d,');
});

test('AIGER keeps every section and name, through the binary form too', async () => {
  const text =
    'aag 3 1 1 1 1 1 1 1 1\n2\n4 6 4\n7\n6\n3\n2\n2\n5\n4\n6 4 2\ni0 é\nl0 l\no0 o\nb0 b\nc0 c\nj0 j\nf0 f\nc\nWritten by Latchwork.\n';
  const bytes = await written({ 'a.aig': await written({ 'a.aag': text }, 'aig') }, 'aag');
  expect(Buffer.from(bytes, 'latin1').toString()).toBe(text);
});

test("BLIF keeps its don't cares, a falling clock, and an output that is listed twice or is an input", async () => {
  const text = await written(
    { 'a.blif': '.inputs a k\n.outputs y y a\n.latch a y fe k 2\n.exdc\n.names a y\n0 1\n' },
    'blif',
  );
  const { netlist } = await load({ 'b.blif': text });
  expect([netlist.outputs.map(({ name }) => name), netlist.clock, netlist.dontCares.outputs[0].name]).toEqual([
    ['y', 'y', 'a'],
    { name: 'k', isFalling: true },
    'y',
  ]);
});
