import { job } from '../../support/designs';

const program = (extra = '') => `module Top: input A, B, R; output X, Y, N : integer;
[ run First / Counter [signal A / Tick, X / Full] || run Second / Counter [signal B / Tick, Y / Full] || run Other ]
end module

module Other: input R; output N : integer;
every R do${extra}
  emit N(1)
end
end module

module Counter: input Tick; output Full;
every 3 Tick do emit Full end
end module
`;
const modular = async (text, format = 'verilog') =>
  (await job('exportDesign', { design: { file: 'm.strl' }, format, isModular: true }, { 'm.strl': text })).text;
const unitsOf = (text) =>
  Object.fromEntries(
    text
      .split(/(?=^\/\/ \w+, written)/m)
      .map((unit) => [/module (\w+)/.exec(unit)[1], unit.replace(/^ *\/\/.*\n/gm, '')]),
  );

test('each module is one unit however often it runs, with its own port names and lines, and the top comes last', async () => {
  const [verilog, vhdl] = [await modular(program()), await modular(program(), 'vhdl')];
  expect([Object.keys(unitsOf(verilog)), vhdl.match(/(?<=^entity )\w+/gm)]).toEqual(
    Array(2).fill(['Counter', 'Other', 'Top']),
  );
  expect(verilog).toMatch(/\/\/ m\.strl:12\n.*Counter First \([^;]*\.Tick\(A\).*Counter Second \([^;]*\.Tick\(B\)/s);
  expect(verilog).toContain('output wire signed [31:0] N_value');
});

test('an edit in one module changes no code of the others, and few lines of its own', async () => {
  const [before, after] = [unitsOf(await modular(program())), unitsOf(await modular(program('\n  pause;')))];
  expect([after.Counter, after.Top]).toEqual([before.Counter, before.Top]);
  const kept = new Set(after.Other.split('\n'));
  expect(after.Other).not.toBe(before.Other);
  expect(before.Other.split('\n').filter((line) => !kept.has(line)).length).toBeLessThan(
    before.Other.split('\n').length / 4,
  );
});

test('a format without modules is refused', async () => {
  const { failure } = await job(
    'exportDesign',
    { design: { file: 'm.strl' }, format: 'blif', isModular: true },
    { 'm.strl': program() },
  );
  expect(failure.diagnostics[0].message).toBe('only Verilog and VHDL can keep modules; BLIF is written flat');
});
