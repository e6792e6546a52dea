import fs from 'node:fs';
import path from 'node:path';
import { latchwork } from '../support/command';
import { scratchFolder } from '../support/scratch';

const folder = scratchFolder({});
const write = (name, text) => {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), text);
  return name;
};
const run = (...words) => latchwork(folder, ...words);
const json = (...words) => JSON.parse(run(...words, '--json').out);
const refusal = (pattern) => ({ code: 2, err: expect.stringMatching(pattern) });

describe('a bus with an ascending range', () => {
  const bus = (name, range, index) =>
    write(name, `module m(input ${range} d, output y); assign y = d[${index}]; endmodule`);

  test('is not matched by name with another range, and is paired by position on request', () => {
    const up = bus('up.v', '[0:1]', 1);
    expect(run('equiv', up, bus('down.v', '[1:0]', 1))).toMatchObject(refusal(/'d' has another range/));
    expect(run('equiv', 'down.v', bus('shifted.v', '[2:1]', 1))).toMatchObject(refusal(/'d' has another range/));
    expect(json('equiv', up, 'down.v', '--map', 'd=d').verdict).toBe('different');
    expect(json('equiv', up, bus('low.v', '[1:0]', 0), '--map', 'd=d').verdict).toBe('equivalent');
  });

  test('takes an assumed value from the right', () => {
    const verdicts = ['d=1', 'd=2'].map((held) => json('prove', bus('up.v', '[0:1]', 1), '--assume', held).verdict);
    expect(verdicts).toEqual(['failed', 'proved']);
  });

  test.each(['out.v', 'out.json'])('keeps its range in %s', (name) => {
    run('export', bus('up.v', '[0:1]', 1), '-o', name);
    expect(json('equiv', name, bus('low.v', '[1:0]', 0), '--map', 'd=d').verdict).toBe('equivalent');
    expect(json('equiv', name, 'up.v').verdict).toBe('equivalent');
  });
});

test('a register that moves to another clock is refused, and a renamed clock is told', () => {
  const on = (clock, ports) =>
    write(`${clock}.v`, `module m(input ${ports}, d, output reg q); always @(posedge ${clock}) q <= d; endmodule`);
  expect(run('equiv', on('c1', 'c1, c2'), on('c2', 'c1, c2'))).toMatchObject(refusal(/different inputs/));
  expect(run('equiv', on('clk', 'clk'), on('CK', 'CK'))).toMatchObject({
    code: 0,
    err: expect.stringContaining('taken to be the same'),
  });
});

test.each([
  [
    'a constant beside a gate',
    'module m(input [1:0] a, output y); assign y = a > 1; assign y = 0; endmodule',
    /several drivers/,
  ],
  ['two constants', 'module m(output y); parameter P = 0; assign y = 1; assign y = P; endmodule', /several drivers/],
  [
    'a constant beside a register',
    'module m(input c, input [1:0] a, output reg y); always @(posedge c) y <= a > 1; always @* y = 0; endmodule',
    /several drivers/,
  ],
  [
    'a negative address',
    'module m(input signed [1:0] a, output y); reg r[-2:1]; initial r[-1] = 1; assign y = r[a]; endmodule',
    /negative addresses/,
  ],
  [
    'a hierarchical name',
    'module s(input a); wire t = a; endmodule\nmodule m(input a, output y); s u(a); assign y = u.t; endmodule',
    /:2:.*another module/,
  ],
  ['a test for x', "module m(input a, output y); assign y = a !== 1'bx && !a; endmodule", /comparison with x/],
  ['an array of primitives', 'module m(input [1:0] a, output [1:0] y); and g[1:0](y, a, a); endmodule', /not support/],
])('%s gets no verdict', (_name, text, reason) => {
  expect(run('prove', write('refused.v', text))).toMatchObject(refusal(reason));
});

test('a BLIF model that is only a state table is refused', () => {
  const text = '.model m\n.inputs a\n.outputs y\n.start_kiss\n.i 1\n.o 1\n- s s 1\n.end_kiss\n.end\n';
  expect(run('prove', write('table.blif', text))).toMatchObject(refusal(/:4:.*no logic/));
});

test.each(["unique case (1'b1)", "unique0 case (1'b1)", "(* parallel_case *) case (1'b1)"])(
  'the first arm of %s wins',
  (head) => {
    const ports = 'module m(input a, b, c, d, output logic y);';
    write('arms.sv', `${ports} always_comb begin y = 0; ${head} a: y = c; b: y = d; default: ; endcase end endmodule`);
    write('chain.sv', `${ports} assign y = a ? c : b & d; endmodule`);
    expect(json('equiv', 'arms.sv', 'chain.sv').verdict).toBe('equivalent');
  },
);

test('an expression at a port has its own width', () => {
  const text = `module s(input [1:0] a, output y); assign y = a[1]; endmodule
    module m(input a, output y); s u(.a(~a), .y(y)); endmodule`;
  expect(json('prove', write('narrow.v', text)).verdict).toBe('proved');
});

test('a module outside the top, and text that synthesis leaves out, are told', () => {
  const text = `module m(input [1:0] a, output y); assign y = a > 1; endmodule
    module n(input [1:0] a, output y); assign y = a > 0; endmodule`;
  expect(run('check', write('two.v', text)).err).toMatch(/taken as the top, and does not contain/);
  write(
    'off.v',
    'module m(input a, output y);\n// synopsys translate_off\nassign y = a;\n// synopsys translate_on\nendmodule',
  );
  expect(json('prove', 'off.v').assumptions).toContainEqual(expect.stringContaining('translate_off'));
});

test('includes and memory images are found by their paths', () => {
  write('design/inc/outer.h', '`include "../../inner.h"');
  write('inner.h', '`define AT 1');
  write('design/data/rom.hex', '0\n1\n');
  write(
    'design/rom.v',
    '`include "inc/outer.h"\nmodule m(input a, output y); reg r[0:1]; initial $readmemh("data/rom.hex", r); assign y = r[a & `AT]; endmodule',
  );
  write('wire.v', 'module m(input a, output y); assign y = a; endmodule');
  expect(json('equiv', 'design/rom.v', 'wire.v').verdict).toBe('equivalent');
});

test('outputs that agree are proved beside one that differs', () => {
  const copy = (name, value) =>
    write(name, `module m(input c, input [3:0] d, output reg [3:0] q); always @(posedge c) q <= ${value}; endmodule`);
  const { outputs } = json('equiv', copy('all.v', 'd'), copy('most.v', '{d[3:1], d[0] & d[1]}'), '--thorough');
  expect(outputs.map(({ verdict }) => verdict)).toEqual(['different', 'equivalent', 'equivalent', 'equivalent']);
});
