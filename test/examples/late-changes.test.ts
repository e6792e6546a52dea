import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES, latchwork } from '../support/command';
import { scratchFolder } from '../support/scratch';

function copyOf(example) {
  const folder = scratchFolder();
  fs.cpSync(path.join(EXAMPLES, example), folder, { recursive: true });
  const read = (file) => fs.readFileSync(path.join(folder, file), 'utf-8');
  const write = (file, text) => fs.writeFileSync(path.join(folder, file), text);
  const succeeds = (line, code = 0) => {
    const result = latchwork(folder, ...line.split(' '));
    expect(result).toMatchObject({ code });
    return result.out;
  };
  return { folder, read, write, succeeds };
}

test('the link controller takes its three changes one after another, from a sign-off record', () => {
  const { read, write, succeeds } = copyOf('link-controller');
  succeeds('optimize link.strl -o build/link0.blif');
  write('build/link0.blif', read('build/link0.blif').replaceAll('\n', '\r\n'));
  ['1-term', '2-transition', '3-state'].forEach((change, k) => {
    succeeds(`sign-off link.strl --netlist build/link${k}.blif`);
    write('link.strl', read(`link-${change}.strl`));
    const { size } = JSON.parse(
      succeeds(
        `eco link.strl.signoff.json -o build/link${k + 1}.blif --edits-out build/e.eco --report build/r.html --json`,
      ),
    );
    expect([size.addedRegisters, size.large]).toEqual([Number(k === 2), false]);
  });
  expect(succeeds('equiv link-3-state.strl build/link3.blif')).toMatch(/^equivalent/);
  expect(read('build/link3.blif')).not.toMatch(/[^\r]\n/);
  expect(read('build/r.html')).toContain('state Waking');
  succeeds('eco link.strl.signoff.json -o build/again.blif --edits build/e.eco');
  expect(read('build/again.blif')).toBe(read('build/link3.blif'));
  expect(succeeds('blame link-1-term.strl --netlist build/link0.blif', 1)).toMatch(
    /1\. link-1-term\.strl:31: when Wake or Send/,
  );
}, 120_000);

test('a one-line fix of RTL becomes a patch that is right in every state, and blame leads back to the line', () => {
  const { read, succeeds } = copyOf('one-line-fix');
  succeeds('optimize fifo.v -o build/gates.v');
  const result = JSON.parse(succeeds('eco fifo.v fixed.v --netlist build/gates.v -o build/patched.v --json'));
  expect([result.size.large, result.diagnostics, result.edits[0].lines[0].line]).toEqual([false, [], 29]);
  expect(succeeds('equiv fixed.v build/patched.v')).toMatch(/^equivalent/);
  const { suspects, editedGates } = JSON.parse(
    succeeds('blame fifo.v --netlist build/patched.v --map build/gates.v.map.json --json', 1),
  );
  expect(suspects.slice(0, 3).map(({ line }) => line)).toContain(29);
  expect(editedGates.length).toBeGreaterThan(0);
  succeeds('map fifo.v --netlist build/gates.v --matrix build/matrix.csv');
  expect(read('build/matrix.csv')).toMatch(/^fifo\.v,16,assign full = level == 8;,\w+,gate\r$/m);
}, 120_000);

test('gates that another tool mapped to cells are patched without a map, and keep their cells', () => {
  const { read, succeeds } = copyOf('rtl-against-gates');
  expect(succeeds('eco transmitter.v faulty.v --netlist gates.v -o build/patched.v')).toContain('faulty.v:15');
  expect(succeeds('equiv faulty.v build/patched.v')).toMatch(/^equivalent/);
  expect(read('build/patched.v').match(/DFFR/g)).toEqual(read('gates.v').match(/DFFR/g));
}, 120_000);

test('the weighted patch of the adder reads its cheapest nets', () => {
  const { succeeds } = copyOf('weighted-patch');
  expect(succeeds('patch open.v wanted.v --weights weights.txt -o build/out.v')).toMatch(/^build\/out.v: cost 7,/);
});

test.each([
  ['eco link.strl link-1-term.strl -o out.blif', 'eco needs OLD, NEW and --netlist, or a sign-off record'],
  [
    'eco link.strl link-1-term.strl --netlist n.blif -o n.blif',
    'n.blif is an input of this command, and would be lost',
  ],
  ['eco link.strl link-1-term.strl --netlist n.blif -o out.v', 'its name must end in .blif'],
  ['eco link.strl link-1-term.strl --netlist link.strl -o out.v', 'only BLIF and structural Verilog can be patched'],
  ['optimize link.strl -o out.c', 'cannot tell what to write to out.c'],
])('%s is wrong usage', (line, message) => {
  const { code, err } = latchwork(copyOf('link-controller').folder, ...line.split(' '));
  expect([code, err]).toEqual([2, expect.stringContaining(message)]);
});
