import fs from 'node:fs';
import path from 'node:path';
import { Simulator } from '../../../core/simulate/simulator';
import { EXAMPLES, latchwork } from '../../support/command';
import { job, load } from '../../support/designs';
import { differenceAfter, eco } from '../../support/netlists';
import { scratchFolder } from '../../support/scratch';

const messagesOf = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');
const made = async (text, name = 'optimize') => ({
  'net.v': (await job(name, { design: { file: 'old.v' }, format: 'verilog' }, { 'old.v': text })).text,
  'old.v': text,
});

describe('a flip-flop with an asynchronous reset', () => {
  const sticky = (next, shown) => `module m(input clk, rst, set, en, output q);
    reg z;
    always @(posedge clk or posedge rst) if (rst) z <= 0; else z <= ${next};
    assign q = ${shown};
    endmodule`;
  const files = {
    'net.v': `module m(input clk, rst, set, en, output q);
      wire rn, t, d;
      INV i1(.A(rst), .Y(rn)); NOR2 i2(.A(q), .B(set), .Y(t)); INV i3(.A(t), .Y(d));
      DFFR f(.CK(clk), .D(d), .RN(rn), .Q(q));
      endmodule`,
    'old.v': sticky('z | set', 'z'),
    'cells.lib': fs.readFileSync(path.join(EXAMPLES, 'rtl-against-gates/cells.lib'), 'utf-8'),
  };
  const gated = sticky('(z | set) & en', 'z & en');

  test('keeps the logic on that pin, although a cut there would be the smallest patch', async () => {
    const result = await eco(files, gated, { timeout: 8 });
    expect([result.verdict, await differenceAfter(files, gated, result)]).toEqual(['equivalent', undefined]);
    expect(result.edits.map(({ name }) => name)).not.toContain('rn');
  });

  test('warns of equations that edit it', async () => {
    const result = await eco(files, gated, { edits: { path: 'a.eco', text: 'rn = old and en' } });
    expect(messagesOf(result)).toContain('rn drives an asynchronous set or reset');
  });

  test.each(['optimize', 'exportDesign'])('is said to become logic in %s', async (name) => {
    const result = await job(name, { design: { file: 'old.v' }, format: 'verilog' }, files);
    expect(messagesOf(result)).toContain('written as logic around plain flip-flops');
  });
});

const machine = (last) => `module u(input clk, rst, go, output done);
  reg [1:0] state;
  reg [1:0] steps;
  assign done = state == 2;
  always @(posedge clk)
    if (rst) begin state <= 0; steps <= 0; end
    else case (state)
      0: if (go) state <= 1;
      1: begin steps <= steps + 1; if (steps == 2) state <= 2; end
      2: state <= 0;
      ${last}
    endcase
  endmodule`;

describe('an optimised state machine without initial values', () => {
  const folder = scratchFolder({ 'old.v': machine(''), 'new.v': machine('default: state <= 0;') });
  beforeAll(() => expect(latchwork(folder, 'optimize', 'old.v', '-o', 'net.v').code).toBe(0));

  test('is patched in a state that only power-up reaches', () => {
    const { out } = latchwork(folder, ...'eco old.v new.v --netlist net.v -o patched.v --timeout 10'.split(' '));
    expect(out).toMatch(/rewired.*proved equivalent/s);
    expect(out).not.toContain('starts at 0');
  });

  test('has a reset that clears unknown registers', async () => {
    const { netlist } = await load({ 'net.v': fs.readFileSync(path.join(folder, 'net.v'), 'utf-8') });
    const simulator = new Simulator(netlist);
    const registers = netlist.gates.flatMap(({ kind }, id) => (kind === 'register' ? id : []));
    for (const id of registers) simulator.values[id] = 2;
    simulator.react(netlist.inputs.map(({ name }) => (name === 'rst' ? 1 : 2)));
    simulator.clock();
    expect(registers.map((id) => simulator.values[id])).toEqual([0, 0, 0, 0]);
  });
});

test('a new enable for a wide register is one new gate', async () => {
  const store = (enable) => `module t(input clk, en, ld, input [15:0] d, output reg [15:0] q);
    always @(posedge clk) if (${enable}) q <= d;
    endmodule`;
  const { verdict, edits, size } = await eco(await made(store('ld'), 'exportDesign'), store('ld && !en'), {
    timeout: 8,
  });
  expect([verdict, edits.filter(({ change }) => change === 'added').length]).toEqual(['equivalent', 1]);
  expect(size.literals).toBeLessThanOrEqual(34);
});

test('an included file is not written over, and a file that only has the name of a net may be', () => {
  const folder = scratchFolder({
    'top.v': '`include "part.v"\nmodule top(input a, output y); part p(a, y); endmodule',
    'part.v': 'module part(input a, output reg y); always @* y = !a; endmodule',
    'y.v': 'module other; endmodule',
  });
  const { code, err } = latchwork(folder, 'optimize', 'top.v', '-o', 'part.v');
  expect([code, err]).toEqual([2, expect.stringContaining('part.v is an input of this command')]);
  expect(latchwork(folder, 'export', 'top.v', '-o', 'y.v').code).toBe(0);
});
