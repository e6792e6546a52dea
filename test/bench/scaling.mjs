// Time and memory at a usual size and at ten times that.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cellsAsJson, flatDesign, longDump } from './large-designs.mjs';
import { latchwork } from './tools.mjs';

const ABRO = fileURLToPath(new URL('../../resources/examples/abro/abro.strl', import.meta.url));
const STARTS = 15;

const repeated = (times, text, between) => Array.from({ length: times }, (_, k) => text(k)).join(between);

/** Eight lines for each thread, which hears the one before. */
const program = (threads) =>
  `module M:\ninput A, R;\noutput ${repeated(threads + 1, (k) => `S${k}`, ', ')};\nevery A do emit S0 end\n||\n${repeated(
    threads,
    (k) => `loop\n  signal L in\n    await 3 S${k}; emit L\n  ||\n    await L; sustain S${k + 1}\n  end\neach R`,
    '\n||\n',
  )}\nend module\n`;

const pipeline = (stages) =>
  `module m (input clk, input [15:0] r0, output [15:0] y);\n${repeated(
    stages,
    (k) => `reg [15:0] r${k + 1}; always @(posedge clk) if (r${k}[0]) r${k + 1} <= r${k + 1} + r${k};`,
    '\n',
  )}\nassign y = r${stages};\nendmodule\n`;

/** Each input with its usual size, and the commands to run on it. A name after `-o` is a file that later ones may read. */
const INPUTS = [
  [
    'a.strl',
    250,
    'threads',
    program,
    [
      'check @',
      'simulate @ --random 10000 -o a.eso',
      'export @ -o a.svg --picture flow',
      'export @ -o a.vhd',
      'export @ -o a.c',
    ],
  ],
  [
    'b.blif',
    20_000,
    'gates',
    flatDesign,
    [
      'check @',
      'simulate @ --random 10000 -o b.eso',
      'export @ -o b.svg',
      'export @ -o b.v',
      'check b.v',
      'export @ -o b.aig',
      'check b.aig',
    ],
  ],
  ['c.json', 10_000, 'cells', cellsAsJson, ['check @']],
  ['d.v', 20, 'stages', pipeline, ['check @']],
  ['e.vcd', 100_000, 'ticks', longDump, ['waves @']],
];

export function benchScaling(scratch) {
  const starts = Array.from({ length: STARTS }, () => latchwork(['check', ABRO]).seconds).sort((a, b) => a - b);
  console.log(`check abro.strl: ${starts[STARTS >> 1].toFixed(3)} s, the median of ${STARTS}`);
  for (const [name, usual, unit, generate, commands] of INPUTS) {
    const [small, large] = [usual, 10 * usual].map((size) => {
      writeFileSync(join(scratch, name), generate(size));
      return commands.map((line) => {
        const words = line.replace('@', name).split(' ');
        const { answer, seconds, megabytes } = latchwork(
          words.map((word) => (word.includes('.') ? join(scratch, word) : word)),
        );
        if (answer.verdict !== 'error') return `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
        process.exitCode = 1;
        return answer.diagnostics[0].message;
      });
    });
    console.log(`${name}, ${usual} and ${10 * usual} ${unit}`);
    commands.forEach((line, k) =>
      console.log(`  ${line.replace('@', name).padEnd(46)}${small[k].padEnd(20)}${large[k]}`),
    );
  }
}
