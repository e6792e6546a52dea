import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, latchwork, run } from '../support/command';
import { scratchFolder } from '../support/scratch';

const link = (suffix) => path.join(EXAMPLES, `link-controller/link${suffix}.strl`);

test.each(['logic', 'registers'])(
  'ABC agrees with a netlist optimised for %s, and with its patch',
  (goal) => {
    const folder = scratchFolder();
    latchwork(folder, 'optimize', link(''), '-o', 'small.blif', '--goal', goal);
    latchwork(folder, 'eco', link(''), link('-3-state'), '--netlist', 'small.blif', '-o', 'patched.blif');
    latchwork(folder, 'export', link(''), '-o', 'old.blif');
    latchwork(folder, 'export', link('-3-state'), '-o', 'new.blif');
    const said = (a, b) =>
      /Networks are (NOT EQUIVALENT|equivalent)/.exec(
        run(folder, 'berkeley-abc', '-q', `dsec ${a}.blif ${b}.blif`).out,
      )?.[1];
    expect([said('old', 'small'), said('new', 'patched'), said('new', 'small')]).toEqual([
      'equivalent',
      'equivalent',
      'NOT EQUIVALENT',
    ]);
  },
  60_000,
);

test('a netlist that ABC has retimed and resynthesised is patched without a map', () => {
  const folder = scratchFolder();
  latchwork(folder, 'export', link(''), '-o', 'old.blif');
  latchwork(folder, 'export', link('-3-state'), '-o', 'new.blif');
  run(
    folder,
    'berkeley-abc',
    '-q',
    'read old.blif; strash; scorr; dc2; dretime; scorr; dc2; if -K 4; write_blif abc.blif',
  );
  expect(latchwork(folder, 'eco', link(''), link('-3-state'), '--netlist', 'abc.blif', '-o', 'patched.blif').code).toBe(
    0,
  );
  expect(run(folder, 'berkeley-abc', '-q', 'dsec new.blif patched.blif').out).toContain('Networks are equivalent');
}, 60_000);

test("Icarus runs patched Verilog as the new source's testbench expects, and the signed-off file otherwise", () => {
  const folder = scratchFolder();
  latchwork(folder, 'optimize', link(''), '-o', 'small.v');
  latchwork(folder, 'eco', link(''), link('-3-state'), '--netlist', 'small.v', '-o', 'patched.v');
  latchwork(folder, 'equiv', link('-3-state'), link(''), '--trace-out', 'tb.v');
  expect(fs.readFileSync(path.join(folder, 'patched.v'), 'utf-8')).toMatch(/reg \w*Waking\w* = 1'b0;/);
  const simulated = (design) => run(folder, 'sh', '-c', `iverilog -g2005 -o sim ${design} tb.v && vvp -n sim`).out;
  expect([simulated('patched.v'), simulated('small.v')]).toEqual([
    expect.stringMatching(/^PASS/),
    expect.stringMatching(/^FAIL/),
  ]);
}, 60_000);
