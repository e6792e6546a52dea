import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { ENTRY, runWith } from '../support/command';
import { moduleOf } from '../support/designs';
import { scratchFolder } from '../support/scratch';

const HEAP = 200;
const PEAK = 400;
const PRELOAD = path.resolve('test/bench/peak-memory.cjs');
const range = (length) => [...Array(length).keys()];

/** The heap is capped. Buffers are outside it, so the peak of the whole process is looked at too. */
function capped(folder, line, heap = HEAP) {
  const { code, err } = runWith(
    { LATCHWORK_MEMORY: heap },
    folder,
    process.execPath,
    '-r',
    PRELOAD,
    ENTRY,
    ...line.split(' '),
  );
  return { code, message: err.split('\n')[0], megabytes: Number(/^peak (\d+)$/m.exec(err)[1]) / 1024 };
}

const doubling = (level) =>
  range(60)
    .map((k) => level(`m${k}`, k < 59 && `m${k + 1}`))
    .join('\n');
const verilog = (body) => `module m (a, y); input a; output y; ${body} endmodule`;
const bomb = () => Buffer.concat(Array(600).fill(gzipSync(Buffer.alloc(2 ** 20, ' '))));
const claiming = (bytes) => (bytes.writeUInt32LE(600 * 2 ** 20, bytes.length - 4), bytes);

test.each([
  [
    'modules that double',
    'a.strl',
    doubling((own, sub) => `module ${own}: output X; ${sub ? `run ${sub} || run ${sub}` : 'emit X'} end module`),
  ],
  [
    'instances that double',
    'a.v',
    doubling(
      (own, sub) =>
        `module ${own} (a, y); input a; output y; wire w; ${sub ? `${sub} u (a, w); ${sub} v (w, y);` : 'not (y, a);'} endmodule`,
    ),
  ],
  [
    'models that double',
    'a.blif',
    doubling(
      (own, sub) =>
        `.model ${own}\n.inputs a\n.outputs y\n${sub ? `.subckt ${sub} a=a y=w\n.subckt ${sub} a=w y=y` : '.names a y\n0 1'}\n.end`,
    ),
  ],
  [
    'JSON modules that double',
    'a.json',
    JSON.stringify({
      modules: Object.fromEntries(
        range(60).map((k) => [
          `m${k}`,
          { cells: k < 59 ? { u: { type: `m${k + 1}` }, v: { type: `m${k + 1}` } } : {} },
        ]),
      ),
    }),
  ],
  ['deep statements', 'a.strl', moduleOf(`${'['.repeat(5000)}halt${']'.repeat(5000)}`)],
  ['a wide bus', 'a.v', 'module m (a, y); input [2000000000:0] a; output y; buf (y, a[0]); endmodule'],
  ['a wide replication', 'a.v', verilog('wire [3:0] w; assign w = {2000000000{a}}; buf (y, w[0]);')],
  [
    'a vast memory',
    'a.v',
    'module m (input c, input [27:0] a, output y); reg [7:0] r [0:268435455]; always @(posedge c) r[a] <= a + 1; assign y = r[a][0]; endmodule',
  ],
  ['an AIGER header', 'a.aig', 'aig 2000000000 2000000000 0 0 0\n'],
  ['an AIGER header with ANDs', 'a.aag', 'aag 2000000000 0 0 0 2000000000\n'],
  ['a KISS2 header', 'a.kiss2', '.i 2000000000\n.o 1\n'],
  ['gzip that claims too much', 'a.blif.gz', () => claiming(bomb())],
  ['gzip that holds too much', 'a.strl.gz', bomb],
])('%s: refused, and the limit is named', (_what, line, content) => {
  const folder = scratchFolder({ [line.split(' ')[0]]: typeof content === 'string' ? content : content() });
  const { code, message, megabytes } = capped(folder, `check ${line}`);
  expect([code, message]).toEqual([2, expect.stringMatching(/^(?!.*memory:).*error: .*limit/)]);
  expect(megabytes).toBeLessThan(PEAK);
});

test.each([
  ['check a.strl', 17, '16 MB'],
  ['check a.blif', 513, '512 MB'],
  ['waves a.vcd', 513, '512 MB'],
])('%s on %i MB is refused unread', (line, size, limit) => {
  const file = line.split(' ')[1];
  const folder = scratchFolder({ [file]: '' });
  fs.truncateSync(path.join(folder, file), size * 2 ** 20);
  const { code, message, megabytes } = capped(folder, line);
  expect([code, message, megabytes < PEAK]).toEqual([2, expect.stringContaining(limit), true]);
});

test('a dump that claims a vast signal is refused', () => {
  const folder = scratchFolder({ 'a.vcd': '$var wire 2000000000 ! a $end\n$enddefinitions $end\n#0\nb1 !\n' });
  expect(capped(folder, 'waves a.vcd')).toMatchObject({ code: 2, message: expect.stringMatching(/^a.vcd:1:.*limit/) });
});

test('RTL with a loop that has no end is stopped', () => {
  const folder = scratchFolder({
    'a.v': 'module m (input a, output reg y); integer k; always @* for (k = 0; k < 1; k = k * 1) y = a; endmodule',
  });
  expect(capped(folder, 'check a.v --timeout 1')).toMatchObject({
    code: 3,
    message: expect.stringContaining('limit of 10 s'),
  });
});

test('a check that runs out of memory fails alone, and the next works', () => {
  const gates = range(400_000).map((k) => `n${k + 1} = NOT(n${k})`);
  const folder = scratchFolder({
    'latchwork.json': JSON.stringify({
      version: 1,
      checks: ['a.bench', 'b.strl'].map((design) => ({ kind: 'check', design })),
    }),
    'a.bench': `INPUT(n0)\nOUTPUT(n400000)\n${gates.join('\n')}`,
    'b.strl': moduleOf('emit X'),
  });
  expect(capped(folder, 'verify -j 1 --report r.json', 32).message).toContain('ran out of memory');
  const { checks } = JSON.parse(fs.readFileSync(path.join(folder, 'r.json'), 'utf-8'));
  expect(checks.map(({ outcome }) => outcome)).toEqual(['error', 'passed']);
});

test('a small file that nests almost to the limit is accepted', () => {
  const folder = scratchFolder({ 'a.strl': moduleOf(`${'trap T in ['.repeat(240)}halt${'] end'.repeat(240)}`) });
  expect(capped(folder, 'check a.strl').code).toBe(0);
});
