import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, latchwork, run } from '../support/command';
import { scratchFolder } from '../support/scratch';

const example = (file) => path.join(EXAMPLES, file);
const abc = (folder, script) => run(folder, 'berkeley-abc', '-q', script).out;

test.each([
  ['equiv', 'late-change/before.strl', 'late-change/restyled.strl'],
  ['equiv', 'rtl-against-gates/gates.v', 'rtl-against-gates/transmitter.v'],
  ['prove', 'bad-states/lock.aag'],
])('ABC confirms the certificate of %s %s by plain induction', (command, ...designs) => {
  const folder = scratchFolder();
  const { certificateDepth } = JSON.parse(
    latchwork(folder, command, ...designs.map(example), '--certificate', 'c.aig', '--json').out,
  );
  expect(abc(folder, `read c.aig; bmc3 -F ${certificateDepth + 1}; ind -F ${certificateDepth + 2}`)).toMatch(
    /No output (asserted|failed).*Networks are equivalent/s,
  );
});

test("a Verilog testbench passes on the good design's own source, and fails on the faulty one in the trace's last tick", () => {
  const folder = scratchFolder();
  const [good, faulty] = ['transmitter.v', 'faulty.v'].map((file) => example(`rtl-against-gates/${file}`));
  const { trace } = JSON.parse(latchwork(folder, 'equiv', good, faulty, '--trace-out', 'tb.v', '--json').out);
  // The proof starts the registers at 0, and a simulator starts them at x.
  const simulated = (design) => {
    fs.writeFileSync(
      path.join(folder, 'dut.v'),
      fs.readFileSync(design, 'utf-8').replace(/reg (\[\d:0\] \w+);/g, 'reg $1 = 0;'),
    );
    return run(folder, 'sh', '-c', 'iverilog -g2005 -o sim dut.v tb.v && vvp -n sim').out;
  };
  expect([simulated(good), simulated(faulty)]).toEqual([
    expect.stringMatching(/^PASS/),
    expect.stringMatching(`^FAIL in tick ${trace.length}:`),
  ]);
});

test('a VHDL testbench does the same on the exported designs', () => {
  const folder = scratchFolder();
  const [before, after] = ['before', 'after'].map((name) => example(`late-change/${name}.strl`));
  latchwork(folder, 'equiv', before, after, '--trace-out', 'tb.vhd');
  const simulated = (design, standard) => {
    latchwork(folder, 'export', design, '-o', 'dut.vhd');
    const { out, err } = run(
      folder,
      'sh',
      '-c',
      `ghdl -a --std=${standard} dut.vhd tb.vhd && ghdl --elab-run --std=${standard} latchwork_testbench`,
    );
    return out + err;
  };
  expect([simulated(before, '93'), simulated(after, '08')]).toEqual([
    expect.stringContaining('PASS'),
    expect.stringContaining('FAIL in tick 7'),
  ]);
});

test('ABC reads the written AIGER, and Yosys-style names stay distinct in Verilog and VHDL', () => {
  const folder = scratchFolder({
    'm.blif':
      '.model $top\n.inputs edge 54y a A emit:12 a*/b\n.outputs wire\n.names edge 54y a A emit:12 a*/b t\n101010 1\n.latch t wire 1\n.end\n',
    't.eso': 'edge a emit:12;;',
  });
  for (const file of ['m.aig', 'm.v', 'm.vhd']) latchwork(folder, 'export', 'm.blif', '-o', file);
  latchwork(folder, 'simulate', 'm.blif', '--trace', 't.eso', '--vcd', 'm.vcd');
  expect(abc(folder, 'dsec m.blif m.aig')).toContain('are equivalent');
  expect(
    run(
      folder,
      'sh',
      '-c',
      'iverilog -g2005 m.v && ghdl -a m.vhd && LC_ALL=fr_FR.UTF-8 vcd2fst m.vcd m.fst && fst2vcd m.fst',
    ),
  ).toMatchObject({ code: 0, out: expect.stringContaining('emit:12') });
});

test("word-level operators give Icarus Verilog's values, at mixed widths and signs", () => {
  const binary = ['+', '-', '*', '&', '~^', '<', '<=', '>', '>=', '==', '!=', '<<', '>>', '>>>', '&&', '||'];
  const operands = [
    ['a', 'b'],
    ['sa', 'sb'],
    ['sb', 'sa'],
    ['sa', 'b'],
  ];
  const expressions = [
    ...operands.flatMap(([x, y]) => [
      ...binary.map((operator) => `${x} ${operator} ${y}`),
      `-${x}`,
      `~${x}`,
      `^${x}`,
      `!${x}`,
      `${y} ? ${x} : ~${x}`,
    ]),
    ...operands.flatMap(([x, y]) => ['/', '%'].map((operator) => `${y} == 0 ? ${x} : ${x} ${operator} ${y}`)),
    'a[b[1:0]]',
    'wide[b +: 2]',
    '2 ** b',
    'a ** 2',
    'picked',
    'table_[b[1:0]]',
    'late',
  ];
  const widths = expressions.flatMap((text) => [2, 7].map((width) => [text, width]));
  const folder = scratchFolder({
    'dut.v': `module dut(input clk, input [4:0] a, input [2:0] b, ${widths.map(([, width], k) => `output [${width - 1}:0] y${k}`).join(', ')});
      wire signed [4:0] sa = a; wire signed [2:0] sb = b; wire [9:0] wide = {a, ~a};
      reg [4:0] picked, late = 3, table_ [0:3]; integer i; initial for (i = 0; i < 4; i = i + 1) table_[i] = 7 * i;
      always @* casez (b) 3'b1?0: picked = a; 3'b011, 3'b001: picked = ~a; default: picked = 9; endcase
      always @(posedge clk) begin if (a[0]) table_[a[2:1]] <= a; if (b[2]) table_[b[1:0]][1:0] <= b[1:0]; late <= table_[a[4:3]]; end
      ${widths.map(([text], k) => `assign y${k} = ${text};`).join('\n')}\nendmodule`,
    'tb.v': `module tb; reg clk = 0; reg [7:0] n = 0; dut dut(.clk(clk), .a(n[4:0]), .b(n[7:5] ^ n[2:0]));
      initial begin $dumpfile("t.vcd"); $dumpvars; repeat (256) begin #1 clk = 1; #1 clk = 0; n = n + 37; end end endmodule`,
  });
  expect(run(folder, 'sh', '-c', 'iverilog -o sim dut.v tb.v && vvp -n sim').code).toBe(0);
  const { verdict, diagnostics, runs } = JSON.parse(
    latchwork(folder, 'simulate', 'dut.v', '--trace', 't.vcd', '--json').out,
  );
  expect([verdict, diagnostics, runs?.[0].length]).toEqual(['completed', [], 256]);
});
