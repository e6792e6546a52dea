import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, latchwork, run } from '../support/command';
import { scratchFolder } from '../support/scratch';

const AWKWARD = `module entity: input edge, wire, clk, a, A, _x__y_; output rst, std_logic, out; inputoutput both;
loop await [edge or a and not A]; emit rst; emit both || await 3 wire; present [clk or _x__y_] then emit std_logic else emit out end end end module`;

test('signals named like keywords, clocks and each other compile in Verilog and both VHDLs', () => {
  const folder = scratchFolder({ 'm.strl': AWKWARD });
  for (const file of ['m.v', 'm.vhd']) expect(latchwork(folder, 'export', 'm.strl', '-o', file).code).toBe(0);
  const commands = [
    'iverilog -g2005 -Wall m.v',
    'iverilog -g2012 m.v',
    'ghdl -a --std=93 m.vhd',
    'ghdl -a --std=08 m.vhd',
  ];
  for (const command of commands)
    expect([command, run(folder, 'sh', '-c', command)]).toEqual([command, { code: 0, out: '', err: '' }]);
});

test('ABC finds the unrolled token ring equivalent to a priority encoder that rotates', () => {
  // Written from the ring's purpose: a station is granted if it asks and none from the token's holder up to it does.
  const grant = (k) => {
    const [own, last, next] = [k, (k + 2) % 3, (k + 1) % 3];
    return `.names Req${own + 1} Req${last + 1} Req${next + 1} t${own} t${last} t${next} Ack${k + 1}\n1--1-- 1\n10--1- 1\n100--1 1\n.latch t${last} t${own} ${Number(k === 0)}\n`;
  };
  const folder = scratchFolder({
    'spec.blif': `.model spec\n.inputs Req1 Req2 Req3\n.outputs Ack1 Ack2 Ack3\n${[0, 1, 2].map(grant).join('')}.end\n`,
  });
  latchwork(folder, 'export', path.join(EXAMPLES, 'cyclic-token-ring/ring.strl'), '-o', 'ring.blif');
  expect(run(folder, 'berkeley-abc', '-q', 'dsec ring.blif spec.blif').out).toContain('are equivalent');
});

test('GTKWave reads the waveforms of a comparison, with both designs and the last tick', () => {
  const folder = scratchFolder();
  const example = (file) => path.join(EXAMPLES, 'late-change', file);
  const { trace } = JSON.parse(
    latchwork(folder, 'equiv', example('before.strl'), example('after.strl'), '--trace-out', 'd.vcd', '--json').out,
  );
  expect(run(folder, 'vcd2fst', 'd.vcd', 'd.fst').code).toBe(0);
  const { out } = run(folder, 'fst2vcd', 'd.fst');
  expect(out.match(/\$var/g)).toEqual(fs.readFileSync(path.join(folder, 'd.vcd'), 'utf-8').match(/\$var/g));
  expect(out).toMatch(new RegExp(`module before.*module after.*#${10 * trace.length}`, 's'));
});
