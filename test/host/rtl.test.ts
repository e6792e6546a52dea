import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { EXAMPLES, latchwork } from '../support/command';
import { yosys } from '../support/designs';
import { scratchFolder } from '../support/scratch';

const rtl = fs.readFileSync(path.join(EXAMPLES, 'rtl-against-gates/transmitter.v'), 'utf-8');
const lineOf = (text) => rtl.slice(0, rtl.indexOf(text)).split('\n').length;
const folder = scratchFolder({
  'rtl.v': rtl,
  'queue.sv': `module queue (input logic clk, push, input sizes::word_t in, input logic [1:0] at, output sizes::word_t out);
    logic [2:0] slots [4]; logic [1:0] next, tail = 1;
    step #(.BY(3)) advance (.from(tail), .to(next));
    always_ff @(posedge clk) if (push) begin slots[tail] <= in; tail <= next; end
    assign out = slots[at]; endmodule`,
  'sizes.sv': 'package sizes; typedef logic [2:0] word_t; endpackage',
  'step.sv': 'module step #(parameter BY = 1) (input [1:0] from, output [1:0] to);\nassign to = from + BY;\nendmodule',
  'latch.v': 'module m(input a, b, output reg y);\nalways @* if (a) y = b;\nendmodule',
  'typo.v': 'module m(input a, output y);\nassign y = a +;\nendmodule',
  'open.v': "module m(input a, output y); parameter P = 1; assign y = a ? 1'bx : 1'b0; endmodule",
  'packed.v.gz': gzipSync(rtl),
  'cut.blif.gz': gzipSync(rtl).subarray(0, 40),
});
const run = (line) => latchwork(folder, ...line.split(' '));
const json = (line) => JSON.parse(run(`${line} --json`).out);

beforeAll(() => {
  yosys(
    folder,
    'read_verilog rtl.v; synth; write_verilog -noattr gates.v; write_json gates.json; write_blif gates.blif',
  );
  yosys(folder, 'read_verilog -sv sizes.sv step.sv queue.sv; prep -top queue -rdff; write_json words.json');
});

test.each(['gates.v', 'gates.json', 'gates.blif', 'packed.v.gz'])('RTL is equivalent to %s', (netlist) => {
  expect(json(`equiv rtl.v ${netlist}`)).toMatchObject({ verdict: 'equivalent', checked: true });
});

test('SystemVerilog with a package, a module in another file and a memory is equivalent to its word-level netlist', () => {
  expect(json('equiv queue.sv words.json').verdict).toBe('equivalent');
  expect(json('trace queue.sv --file step.sv --line 2').gates.map(({ name }) => name)).toContain('next[0]');
});

test.each([
  ['data[2] ^ data[3]', 'data[2] | data[3]'],
  ["left - 3'd1", "left + 3'd1"],
  ['left != 0', 'left > 1'],
  ['start && !busy', 'start || !busy'],
])('the fault %j to %j is traced from the gates to its line', (right, wrong) => {
  fs.writeFileSync(path.join(folder, 'faulty.v'), rtl.replace(right, wrong));
  expect(json('equiv gates.v faulty.v').parting.after).toMatchObject({ file: 'faulty.v', line: lineOf(right) });
});

test('an error and a latch are told at their Verilog lines, and an x is an assumption', () => {
  expect(run('check typo.v')).toMatchObject({
    code: 2,
    err: expect.stringMatching(/^typo.v:2:1: error: syntax error/),
  });
  expect(run('equiv latch.v latch.v')).toMatchObject({
    code: 2,
    err: expect.stringMatching(/^latch.v:2:\d+: error: .*level-sensitive latch/),
  });
  expect(json('prove open.v')).toMatchObject({ verdict: 'proved', assumptions: ['x is taken as 0'] });
});

test('gzip is written where the name asks for it, and damaged gzip is refused', () => {
  run('export gates.v -o out.aig.gz');
  expect(
    gunzipSync(fs.readFileSync(path.join(folder, 'out.aig.gz')))
      .subarray(0, 4)
      .toString(),
  ).toBe('aig ');
  expect([json('equiv gates.v out.aig.gz').verdict, run('check cut.blif.gz').err]).toEqual([
    'equivalent',
    expect.stringContaining('damaged'),
  ]);
});
