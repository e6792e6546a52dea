import { equationOf } from '../../../core/netlist/origins';
import { compare, job, load, located, outputsOf } from '../../support/designs';

const LIBRARY = `library (t) { time_unit : "1ns" ; /* a comment */
  cell ("AOI") { area : 2
    pin (A, B, C) { direction : input; timing () { values ("1, 2", \\\n "3, 4"); } } pg_pin (VDD) { }
    pin (Y) { direction : output; function : "(A B + C)'"; } }
  cell (X) { pin (A, B, C) { direction : input; } pin (Y) { direction : output; function : "A * B ^ !C"; } }
  cell (FF) { ff (S, SN) { clocked_on : "CK"; next_state : "D E + S !E"; clear : "R"; preset : "P"; clear_preset_var1 : H; clear_preset_var2 : H; }
    pin (CK, D, E, R, P) { direction : input; } pin (Q) { direction : output; function : "S"; } pin (QN) { direction : output; function : "SN"; } }
  cell (LAT) { latch (S, SN) { enable : "G"; data_in : "D"; } pin (G, D) { direction : input; } pin (Q) { direction : output; function : "S"; } }
  cell (TRI) { pin (A, E) { direction : input; } pin (Y) { direction : output; function : "A"; three_state : "!E"; } } }`;
const AB = ';a;b;a b';
const verilog = (body, ports = 'input a, b, c, output y') => `module m(${ports});\n${body}\nendmodule\n`;
const read = (name, text) => load({ [name]: text, 'c.lib': LIBRARY }, { liberty: ['c.lib'] });
const refusal = (name, text) =>
  read(name, text).then(
    () => ['it was read'],
    ({ diagnostics }) => located(diagnostics.flatMap((entry) => [entry, ...(entry.notes ?? [])])),
  );

test.each([
  [
    'delay lines and no .end',
    'm.blif',
    '.model m\n.inputs a b\n.outputs y\n.wire_load_slope 0.00\n.names a b y\n11 1',
    AB,
    ';;;y',
  ],
  [
    'a \\ inside a cube, and CRLF',
    'm.blif',
    '.inputs a \\\r\n b # two\r\n.outputs y\r\n.names a b y\r\n1\\\r\n0 1\r\n',
    AB,
    ';y;;',
  ],
  ['an off-set cover', 'm.blif', '.inputs a b\n.outputs y\n.names a b y\n11 0\n00 0', AB, ';y;y;'],
  [
    '.subckt, used twice',
    'm.blif',
    '.model m\n.inputs a b\n.outputs y\n.subckt d i=a o=t\n.subckt d o=y i=t\n.end\n.model d\n.inputs i\n.outputs o\n.latch i o 0\n.end',
    'a;;;',
    ';;y;',
  ],
  ['.gate', 'm.blif', '.inputs a b c\n.outputs y\n.gate AOI A=a B=b C=c Y=y', 'a;a b;c', 'y;;'],
  [
    'thirty inputs and one cube',
    'm.blif',
    `.inputs ${Array.from({ length: 30 }, (_, k) => `i${k}`).join(' ')}\n.outputs y\n.names ${Array.from({ length: 30 }, (_, k) => `i${k}`).join(' ')} y\n1${'-'.repeat(28)}0 1`,
    'i0;i0 i29',
    'y;',
  ],
  [
    'gates in any order and case',
    'm.bench',
    'INPUT(a)\ninput( b )\nINPUT(c)\nOUTPUT(y)\ny = xnor(a, b, t)\nt = NOT(c)',
    ';a;a b c',
    ';y;y',
  ],
  [
    'a state table with any-state rows',
    'm.kiss2',
    '.i 1\n.o 1\n.r two\n0 * two 0\n1 one two 1\n1 two one 0\n',
    'i0;i0;i0;;i0',
    ';o0;;;',
  ],
  [
    'gates out of order, and a latch that starts at 1',
    'm.aag',
    'aag 9 1 1 1 2\n2\n4 18 1\n18\n18 16 4\n16 2 2\n',
    'i0;i0;;i0',
    'o0;o0;;',
  ],
  [
    'ranges, escaped names and empty pins',
    'm.v',
    'module m(input [7:0] a, output y);\r\nwire \\a$b[0] ; s u(.i(a[7]), .o(\\a$b[0] ), .e());\r\nbuf (y, \\a$b[0] ); endmodule module s(i, o, e); input i; output o, e; assign o = i, e = 0; endmodule',
    'a[7];a[0]',
    'y;',
  ],
  [
    'ascending ranges and concatenation',
    'm.v',
    verilog('assign {y[1], y[0]} = a[1:2];', 'input [0:2] a, output [1:0] y'),
    'a[0];a[1];a[2]',
    ';y[1];y[0]',
  ],
  [
    'operands widened before they are inverted',
    'm.v',
    verilog("assign y = {1'b0, ~a == 2'b10} | {2{b}} & ~c;", 'input a, b, c, output [1:0] y'),
    ';a;b c',
    ';y[0];y[1]',
  ],
  [
    'an enable and an asynchronous reset',
    'm.v',
    verilog(
      "reg y = 1; always @(posedge k or negedge c) if (!c) y <= 1'b0; else if (b) y <= a;",
      'input k, a, b, c, output y',
    ),
    'c;;c a;c a b;c',
    'y;;;;y',
  ],
  ["Liberty's precedence", 'm.v', verilog('X u(.A(a), .B(b), .C(c), .Y(y));'), ';a;a b c', ';y;y'],
  [
    'a library flip-flop with set and reset',
    'm.v',
    verilog('FF u(.CK(k), .D(d), .E(e), .R(r), .P(p), .Q(q), .QN(n));', 'input k, d, e, r, p, output q, n'),
    'd;d e;;r;r p;',
    'n;n;q;n;q n;q',
  ],
  [
    "Yosys's one-bit cells",
    'm.v',
    verilog('\\$_SDFFE_PP1N_ f(.C(k), .D(a), .E(b), .R(c), .Q(y));', 'input k, a, b, c, output y'),
    'b c;b;;',
    ';y;y;',
  ],
])('%s', async (_what, name, text, inputs, outputs) => {
  expect(outputsOf(await read(name, text), inputs)).toBe(outputs);
});

test.each([
  ['m.blif', '.inputs a\n.outputs y\nlorem ipsum\n', ["3:1 expected a command such as .names, found 'lorem'"]],
  ['m.blif', '.inputs a\n.outputs y\n.names a y\n11 1\n', ["4:1 expected 1 of 0, 1 or -, then 0 or 1, found '11 1'"]],
  [
    'm.blif',
    '.inputs a b\n.outputs a\n.latch b a 0',
    ["3:1 the net 'a' has two drivers: input a and .latch a", '1:1 the other driver'],
  ],
  ['m.blif', '.model m\n.subckt m\n', ["2:1 the module 'm' contains itself"]],
  ['m.bench', 'INPUT(a)\ny = FROB(a)', ["2:1 there is no gate 'FROB' in this format"]],
  ['m.aag', 'aag 2 1 0 1 0\n2\n4\n', ['3:1 nothing defines the literal 4']],
  ['m.aig', 'aig 3 2 0 1 1\n6\n\x02', ['2:1 the file ends in the middle of its AND gates']],
  ['m.aig', 'aig 99999999999 1 0 0 0\n', ['1:1 the circuit passes the limit of 10,000,000 gates']],
  ['m.v', verilog('assign y = a[3];'), ["2:12 'a' is not declared as a bus"]],
  ['m.v', verilog('AOI u(.A(a), .Z(y));'), ["2:1 the cell 'AOI' has no pin 'Z'"]],
  [
    'm.json',
    '{ "modules": { "m": {\n"ports": { "a": { "bits": [2] } } } } }',
    ['2:12 this is not a Yosys netlist: "modules.m.ports.a.direction" is missing or malformed'],
  ],
])('%s %j is refused at its place', async (name, text, messages) => {
  expect(await refusal(name, text)).toEqual(messages);
});

test('an undriven output is a warning, and 0', async () => {
  const design = await read('m.blif', '.inputs a\n.outputs y\n');
  expect([located(design.warnings), outputsOf(design, 'a')]).toEqual([
    ["2:1 nothing drives 'y', so it is taken as 0"],
    '',
  ]);
});

test('a gate keeps its name and its kind, and a module that is only a flip-flop is a cell', async () => {
  const flop = 'module dff(CK, Q, D); input CK, D; output Q; reg Q; always @(posedge CK) Q <= D; endmodule\n';
  const { netlist } = await read(
    'm.v',
    flop +
      verilog(
        'nand g(t, a, b);\nassign u = ~(t | c);\nclkbuf k(k1, k0); dff f(k1, y, u);',
        'input k0, a, b, c, output y',
      ) +
      'module clkbuf(output o, input i); buf (o, i); endmodule',
  );
  const rows = netlist.gates.flatMap(({ name, fanin, origins }, id) =>
    fanin.length ? [`${netlist.origins[origins[0]].span.line}: ${name} = ${equationOf(netlist, id)}`] : [],
  );
  expect([rows.sort(), netlist.clock.name]).toEqual([
    ['3: t = not (a and b)', '4: u = not (t or c)', '5: y = register(u), initially unknown'],
    'k0',
  ]);
});

test.each([
  ['several clocks', 'reg p, y; always @(posedge a) p <= c; always @(posedge b) y <= p;'],
  ['several clocks', 'reg p, y; always @(posedge a) p <= c; always @(negedge a) y <= p;'],
  ['a gated or derived clock', 'reg y; and (g, a, b); always @(posedge g) y <= c;'],
  ['also used as data', 'reg y; always @(posedge a) y <= a;'],
  ['a level-sensitive latch', 'LAT u(.G(a), .D(b), .Q(y));'],
  ['a tri-state driver', 'TRI u(.E(a), .A(b), .Y(y)); TRI v(.E(c), .A(b), .Y(y));'],
  ['a tri-state driver', "assign y = a ? b : 1'bz;"],
  ['a tri-state driver', 'bufif1 (y, a, b);'],
  ["the black box 'ram'", 'ram u(.addr(a), .data(y));'],
])('a design with %s can be drawn, and has no verdict even against itself: %s', async (construct, body) => {
  const files = { 'a.v': verilog(body), 'b.v': verilog(body), 'c.lib': LIBRARY };
  expect((await job('analyse', { design: { file: 'a.v', liberty: ['c.lib'] } }, files)).warnings[0].message).toContain(
    construct,
  );
  expect(located((await compare(files)).failure.diagnostics)).toEqual([
    expect.stringMatching(new RegExp(`^2:\\d+ the design cannot be compared: .*${construct}`)),
  ]);
});

test('a combinational loop is accepted if it settles, and rejected with its gates if it does not', async () => {
  const check = (text) => job('check', { design: { file: 'm.bench' } }, { 'm.bench': `INPUT(a)\nOUTPUT(y)\n${text}` });
  expect(await check('n = NOT(a)\nx = AND(a, y)\ny = NAND(n, x)')).toMatchObject({
    verdict: 'accepted',
    isCyclic: true,
  });
  expect((await check('y = NAND(a, y)')).diagnostics[0].notes[0].message).toContain('NAND y');
});

test('a chain of 50,000 inverters is read, run and proved', async () => {
  const chain = (length) =>
    `INPUT(n0)\nOUTPUT(y)\ny = BUFF(n${length})\n${Array.from({ length }, (_, k) => `n${length - k} = NOT(n${length - k - 1})`).join('\n')}`;
  expect((await compare({ 'a.bench': chain(50_000), 'b.bench': chain(2) })).verdict).toBe('equivalent');
});
