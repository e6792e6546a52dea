import fs from 'node:fs';
import path from 'node:path';
import { EXAMPLES } from '../../support/command';
import { compile, job, load, moduleOf, outputsOn } from '../../support/designs';
import { withNetlist } from '../../support/netlists';

const LINK = fs.readFileSync(path.join(EXAMPLES, 'link-controller/link.strl'), 'utf-8');
const PROGRAM = moduleOf('loop\n  await A;\n  emit X;\n  abort\n    sustain Y\n  when B;\n  await C;\n  emit Z\nend');
const blame = (files) =>
  job('blame', { design: { file: 'old.strl' }, netlist: { file: Object.keys(files)[0] } }, files);

/** The optimised netlist of a text, as AIGER with the names of its ports alone. */
async function anonymous(text) {
  const { text: aiger } = await job('optimize', { design: { file: 'm.strl' }, format: 'aag' }, { 'm.strl': text });
  return aiger.replace(/^l\d+ .*\n/gm, '');
}

test.each([
  [PROGRAM, 'emit X', 'pause; emit X', 4],
  [PROGRAM, 'await C', 'await immediate C', 8],
  [PROGRAM, 'abort', 'weak abort', 5],
  [PROGRAM, 'when B', 'when [B and not A]', 7],
  [PROGRAM, 'emit Z', 'emit X', 9],
  [LINK, 'when Wake goto Idle', 'when Wake goto Checking', 31],
])(
  'an edit that gives the netlist is found, and proved: %#',
  async (text, old, fresh, line) => {
    const files = { 'net.aag': await anonymous(text.replace(old, fresh)), 'old.strl': text };
    const { verdict, suspects } = await blame(files);
    const suspect = suspects.slice(0, 2).find((other) => other.line === line);
    expect([verdict, suspect.rewritten, suspect.evidence[0]]).toEqual([
      'different',
      expect.stringContaining(fresh),
      expect.stringContaining('proved equivalent'),
    ]);
    const [own, theirs] = [compile(text), await load(files)].map(({ netlist }) =>
      outputsOn(netlist, suspect.trace).at(-1),
    );
    expect(own).not.toEqual(theirs);
  },
  30_000,
);

test('a change that no single edit makes still leads to its line', async () => {
  const { suspects } = await blame({
    'net.aag': await anonymous(PROGRAM.replace('await C', 'await 3 [C and A]')),
    'old.strl': PROGRAM,
  });
  expect(suspects.slice(0, 3).map(({ line }) => line)).toContain(8);
  expect(suspects.filter(({ rewritten }) => rewritten)).toEqual([]);
}, 30_000);

test.each([
  ['a map', {}],
  ['only the names of an export', undefined],
])(
  'with %s, the edited gate is told in the registers of the source',
  async (_, options) => {
    const files = await withNetlist(PROGRAM, 'net.blif', options);
    expect(await blame(files)).toMatchObject({ verdict: 'equivalent', suspects: [], editedGates: [] });
    const [table, gate] = /^\.names (?:C \S+|\S+ C) (\S+)$/m.exec(files['net.blif']);
    const edited = files['net.blif'].replace(table, table.replace(' C ', ' A '));
    const { editedGates, suspects } = await blame({ ...files, 'net.blif': edited });
    expect(editedGates).toEqual([
      {
        name: gate,
        before: expect.stringMatching(/await2.*C|C.*await2/),
        after: expect.stringContaining('A'),
        origins: expect.arrayContaining([{ file: 'old.strl', line: 8 }]),
      },
    ]);
    expect(suspects[0].line).toBe(8);
  },
  30_000,
);
