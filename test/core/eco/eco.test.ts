import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { htmlReport } from '../../../core/eco/report';
import { EXAMPLES } from '../../support/command';
import { job, located, moduleOf, seeded } from '../../support/designs';
import { differenceAfter, eco, withNetlist } from '../../support/netlists';
import { programs } from '../../support/random-programs';

const example = (file) => fs.readFileSync(path.join(EXAMPLES, file), 'utf-8');
const LINK = ['', '-1-term', '-2-transition', '-3-state'].map((suffix) =>
  example(`link-controller/link${suffix}.strl`),
);
const lineOf = (text, part) => text.split('\n').findIndex((line) => line.includes(part)) + 1;

describe.each([
  ['as it is exported', 'net.blif', undefined],
  ['optimised', 'net.blif', {}],
  ['with the fewest registers', 'net.blif', { goal: 'registers' }],
  ['exported as Verilog', 'net.v', undefined],
  ['optimised to Verilog', 'net.v', {}],
])('the link controller, %s', (_, netlist, options) => {
  test.each([
    ['term', 1, 0, 'Wake or Send'],
    ['transition', 2, 0, 'state Bad'],
    ['state', 3, 1, 'state Waking'],
  ])(
    'takes a new %s',
    async (_kind, step, mostRegisters, changed) => {
      const files = await withNetlist(LINK[step - 1], netlist, options);
      const result = await eco(files, LINK[step], { timeout: 6 });
      expect(result.verdict).toBe('equivalent');
      expect(await differenceAfter(files, LINK[step], result)).toBeUndefined();
      expect(result.size.addedRegisters).toBeLessThanOrEqual(mostRegisters);
      expect(
        result.edits
          .flatMap(({ lines }) => lines)
          .every(({ span }) => Math.abs(span.line - lineOf(LINK[step], changed)) <= 1),
      ).toBe(true);
      // A line of the old file is gone only if it belongs to a net that the edits name.
      const kept = new Set(result.text.split('\n'));
      const lost = files[netlist].split('\n').filter((line) => !kept.has(line) && !/^[-01]+ [01]$/.test(line));
      expect(lost.filter((line) => !result.edits.some(({ name }) => line.includes(name)))).toEqual([]);
      expect(lost.length).toBeGreaterThan(0);
    },
    60_000,
  );
});

test('any program can be patched into any other, whatever its netlist', async () => {
  await fc.assert(
    fc.asyncProperty(
      programs,
      programs,
      fc.constantFrom('net.blif', 'net.v'),
      fc.constantFrom(undefined, {}, { goal: 'registers' }),
      async (old, fresh, netlist, options) => {
        const [files, isValid] = [await withNetlist(old.source, netlist, options), await withNetlist(fresh.source)];
        fc.pre(files !== undefined && isValid !== undefined);
        const result = await eco(files, fresh.source, { timeout: 4 });
        expect(result.failure ?? result.verdict).toBe('equivalent');
        expect(await differenceAfter(files, fresh.source, result)).toBeUndefined();
      },
    ),
    seeded(25),
  );
}, 300_000);

test('a change may reach states that the optimiser took for unreachable', async () => {
  const old = moduleOf(
    'signal S in every A do emit S end || loop await S; pause; emit X end || loop await S; pause; emit Y end end',
  );
  const fresh = old.replace('await S; pause; emit Y', 'await [S and B]; pause; emit Y');
  const files = await withNetlist(old, 'net.blif', {});
  const result = await eco(files, fresh);
  expect(result.size.addedRegisters).toBeGreaterThan(0);
  expect(await differenceAfter(files, fresh, result)).toBeUndefined();
});

test('a change that keeps the behaviour leaves the file as it is', async () => {
  const files = await withNetlist(moduleOf('every A do emit X end'), 'net.blif', {});
  const { verdict, edits, text } = await eco(files, moduleOf('loop await A; emit X end'));
  expect([verdict, edits, text]).toEqual(['equivalent', [], files['net.blif']]);
});

test('a patch as large as the netlist is given, and said to be large', async () => {
  const files = await withNetlist(moduleOf('sustain X'));
  const fresh = moduleOf('loop await 5 [A and B]; emit X; await 3 [B or C]; emit Y end || every 7 C do emit Z end');
  const result = await eco(files, fresh, { timeout: 10 });
  expect([result.size.isLarge, located(result.diagnostics)]).toEqual([
    true,
    [expect.stringContaining('only a large patch was found')],
  ]);
  expect(await differenceAfter(files, fresh, result)).toBeUndefined();
}, 60_000);

test("a netlist that is not the old source's, and a port that it lacks, are refused", async () => {
  const files = await withNetlist(moduleOf('await A; emit X'));
  const stranger = await eco({ ...files, 'old.strl': moduleOf('await B; emit X') }, moduleOf('emit X'));
  expect([stranger.failure.kind, ...located(stranger.failure.diagnostics)]).toEqual([
    'rejected',
    'net.blif does not implement old.strl: X can differ in tick 2',
  ]);
  const wider = await eco(files, moduleOf('await D; emit X', 'input D;'));
  expect(located(wider.failure.diagnostics)).toEqual([expect.stringContaining('net.blif has no input to match D')]);
});

describe('a netlist of cells', () => {
  const source = (next) =>
    `module m(input clk, input a, input b, input c, output y);\n  reg q = 0;\n  always @(posedge clk) q <= ${next};\n  assign y = q;\nendmodule\n`;
  const files = {
    'net.v': `module m(clk, a, b, c, scan, si, y);\n  input clk, a, b, c, scan, si;\n  output y;\n  wire n, d, spare;\n  nand g1 (n, a, b), g2 (spare, a, a);\n  assign d = scan ? si : ~n;\n  dff r (clk, y, d);\nendmodule\n`,
    'old.v': source('a & b'),
  };

  test('keeps its spare gates, and the logic that a held input steers', async () => {
    const result = await eco(files, source('a & b & ~c'), {
      assume: [
        ['scan', 0],
        ['si', 0],
      ],
    });
    expect(result.equations).toMatch(/^% Latchwork edits 1\nn = (old or c|c or old)\n$/);
    expect(result.text).toContain('nand g1 (n_old, a, b), g2 (spare, a, a);\n  assign d = scan ? si : ~n;');
    expect(result.assumptions).toContain('scan = 0');
    expect(await differenceAfter(files, source('a & b & ~c'), result)).toBeUndefined();
  });
});

describe('equations by hand', () => {
  const old = moduleOf('loop await A; emit X; await B; emit Y; await C end');
  const fresh = old.replace('await C', 'abort sustain Z when C');
  let files;
  beforeAll(async () => (files = await withNetlist(old, 'net.blif', { goal: 'registers' })));
  const byHand = (text) => eco(files, fresh, { edits: { path: 'e.eco', text } });

  test('may name registers that were optimised away', async () => {
    const result = await byHand('Z = Y or await3_reg and not C % while it waits');
    expect(result.registers[0]).toMatchObject({ name: 'boot', fate: 'rebuilt' });
    expect([result.verdict, await differenceAfter(files, fresh, result)]).toEqual(['equivalent', undefined]);
    for (const name of ['boot', 'await1_reg', 'await2_reg'])
      expect((await byHand(`Z = Y or await3_reg and not C and not ${name}`)).verdict).toBe('equivalent');
  });

  test('that are wrong give a trace, and no netlist', async () => {
    const { verdict, difference, text } = await byHand('Z = Y');
    expect([verdict, difference.outputs, difference.ticks.length, text]).toEqual(['different', ['Z'], 4, undefined]);
  });

  test('are those that a proposal is told in', async () => {
    const proposed = await eco(files, fresh);
    expect((await byHand(proposed.equations)).text).toBe(proposed.text);
  });

  test('can add a register, and drive a port apart from its net', async () => {
    const result = await byHand('register on initially 0\nnext(on) = Z\nZ = Y or on and not C\noutput(Y) = old');
    expect([result.verdict, await differenceAfter(files, fresh, result)]).toEqual(['equivalent', undefined]);
  });

  test.each([
    ['Z = Y or', '1:9 expected a name, found the end of the line'],
    ['\nZ = (Y', "2:7 expected ')', found the end of the line"],
    [
      'Z = awiat3_reg',
      "1:1 'awiat3_reg' is no net of the netlist, and no register of its source; did you mean 'await3_reg'?",
    ],
    ['Z = Y\nZ = X', '2:1 Z is given twice'],
    ['A = B', "1:1 'A' is an input"],
    ['fresh = old', "1:1 'fresh' is new, so it has no old value"],
    ['register r9 initially 1', "1:1 the register 'r9' needs an equation next(r9) = …"],
    ['next(Z) = A', "1:1 the netlist has no register 'Z'"],
    ['p = Z\nZ = p', expect.stringMatching(/^1:1 the edits close a loop of logic through/)],
    ['"a b" = A', '1:1 a new name takes only letters, digits and _ $ . [ ]'],
    [
      '% Latchwork edits 2',
      '1:1 these edits have version 2, and this Latchwork reads version 1; open them with a newer one',
    ],
    [`Z = ${'('.repeat(600)}`, '1:506 this nests deeper than the limit of 500'],
  ])('%j is refused', async (text, message) => {
    expect(located((await byHand(text)).failure.diagnostics)).toEqual([message]);
  });
});

test("the report ties each gate to its line, and a source's text stays text in it and in the matrix", async () => {
  const old = moduleOf('loop\n  await A; % <img src=x onerror=alert(1)>\n  emit X\nend');
  const result = await eco(await withNetlist(old), old.replace('emit X', 'emit Y'));
  const page = htmlReport(result);
  expect(page).not.toMatch(/<img|<script|https?:/);
  expect(page).toMatch(/id="after-0-4".*emit Y.*<code>Y<\/code>.*<a href="#after-0-4">old\.strl:4<\/a>/s);
  const { marks, netlist } = result.cone;
  expect(Object.entries(marks).map(([gate, { change }]) => `${netlist.gates[gate].name} ${change}`)).toEqual(
    expect.arrayContaining(['X rewired', 'Y rewired']),
  );

  const blif = '.model m\n.inputs a\n.outputs =cmd,"x"\n.names a =cmd,"x"\n0 1\n.end\n';
  const { matrix } = await job(
    'map',
    { design: { file: 'a.blif' }, netlist: { file: 'b.blif' } },
    { 'a.blif': blif, 'b.blif': blif },
  );
  expect(matrix).toContain(`,"'=cmd,""x""",gate`);
});
