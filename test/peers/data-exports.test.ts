import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, latchwork, run } from '../support/command';
import { dataPrograms } from '../support/data-programs';
import { seeded } from '../support/designs';
import { scratchFolder } from '../support/scratch';
import { outputsInC, passesInHdl } from '../support/targets';

test.each(['berry', 'sequential'])(
  'under the %s semantics, random programs run the same in C, and in flat and modular HDL',
  async (semantics) => {
    const folder = scratchFolder();
    const design = { file: 'm.strl', semantics };
    await fc.assert(
      fc.asyncProperty(
        dataPrograms(semantics === 'sequential').filter(({ source }) => source.includes('run Part')),
        async ({ source, ticks }) => {
          const [texts, inputs] = [{ 'm.strl': source }, ticks.map((tick) => tick.inputs)];
          expect(await outputsInC(folder, texts, design, [inputs, inputs])).toEqual(
            [...ticks, ...ticks].map(({ outputs }) => outputs),
          );
          for (const format of ['verilog', 'vhdl'])
            for (const isModular of [false, true])
              expect(await passesInHdl(folder, texts, design, inputs, format, isModular)).toBe(true);
        },
      ),
      { ...seeded(12), endOnFailure: true },
    );
  },
);

test('a cycle of values is iterated in C, and unrolled in HDL', async () => {
  const texts = {
    'm.strl': `module M: input A, I : integer; output P : integer, Q : integer;
      loop present A then emit P(?I) || emit Q(?P * 2) else emit Q(?I) || emit P(?Q + 1) end; pause end end module`,
  };
  const [folder, design, ticks] = [scratchFolder(), { file: 'm.strl' }, [['A', 'I(3)'], ['I(5)']]];
  expect(await outputsInC(folder, texts, design, [ticks])).toEqual([
    ['P(3)', 'Q(6)'],
    ['P(6)', 'Q(5)'],
  ]);
  for (const format of ['verilog', 'vhdl']) expect(await passesInHdl(folder, texts, design, ticks, format)).toBe(true);
});

test('names from C and its library, and a string that looks like code, stay names and text', async () => {
  const text = '*/ \\ ??/ %n é';
  const texts = {
    'm.strl': `module time: input int, a, A; output while, main : string; emit while; emit main("${text}") end module`,
  };
  expect(await outputsInC(scratchFolder(), texts, { file: 'm.strl' }, [[['int']]])).toEqual([
    ['while', `main("${text}")`],
  ]);
});

test('C asks for a sensor once in a tick that reads it, and keeps a string as long as the longest literal', async () => {
  const long = 'x'.repeat(100);
  const folder = scratchFolder({
    'm.strl': `module M: input A; sensor K : integer; output Same; var s := "${long}" : string in every A do if ?K + ?K = 2 and s = "${long}" then emit Same end end end end module`,
    'main.c':
      '#include <stdio.h>\n#include "m.c"\ninteger M_S_K(void) { printf("K"); return 1; }\nvoid M_O_Same(void) { printf("S"); }\nint main(void) { M_reset(); M(); M(); printf("-"); M_I_A(); M(); return 0; }\n',
  });
  latchwork(folder, 'export', 'm.strl', '-o', 'm.c');
  expect(run(folder, 'sh', '-c', 'gcc -Wall main.c -o run && ./run')).toEqual({ code: 0, out: '-KS', err: '' });
});

test('the host-code example links with its C, whose task is started, killed and returns a value', () => {
  const folder = scratchFolder();
  fs.cpSync(path.join(EXAMPLES, 'host-code'), folder, { recursive: true });
  latchwork(folder, 'export', 'logger.strl', '-o', 'logger.c');
  const { out, err } = run(folder, 'sh', '-c', 'gcc -Wall -Wextra -fsanitize=address,undefined main.c -o run && ./run');
  expect([err, out.trim().split('\n')]).toEqual([
    '',
    ['mean 0.5', 'stored', 'total 2', 'mean 1.5', 'cancelled', 'task killed', 'mean 2.5', 'stored', 'total 4'],
  ]);
});

test.each([
  ['valued-signals', 'vending.strl'],
  ['cyclic-token-ring', 'ring.strl'],
  ['state-machine', 'crossing.strl'],
  ['rtl-against-gates', 'transmitter.v'],
])('Yosys reads the modular Verilog of %s as a design that is equivalent to its source', (example, file) => {
  const [folder, source] = [scratchFolder(), path.join(EXAMPLES, example, file)];
  latchwork(folder, 'export', source, '--modular', '-o', 'units.v');
  const { out } = latchwork(
    folder,
    'equiv',
    source,
    'units.v',
    ...(file.endsWith('.strl') ? ['--assume', 'rst=0'] : []),
  );
  expect(out).toMatch(/^equivalent/);
});

test('GTKWave reads integers, reals and strings in waveforms', () => {
  const folder = scratchFolder({
    'm.strl': 'module M: output N : integer, F : double, T : string; emit N(-2); emit F(0.5); emit T("a b") end module',
  });
  latchwork(folder, 'simulate', 'm.strl', '--random', '2', '--vcd', 'm.vcd');
  const { out } = run(folder, 'sh', '-c', 'vcd2fst m.vcd m.fst && fst2vcd m.fst');
  for (const value of [`b${'1'.repeat(31)}0 `, 'r0.5 ', 'sa\\040b ']) expect(out).toContain(value);
});
