import fs from 'node:fs';
import path from 'node:path';
import { clashOf, useAt, usesOf, visibleAt } from '../../../core/language/symbols';
import { applyEdits } from '../../../core/source/text-edits';
import { EXAMPLES } from '../../support/command';
import { compile, job } from '../../support/designs';

/** The place of `‸` in the texts, and their index. */
async function indexed(marked) {
  const file = Object.keys(marked).find((name) => marked[name].includes('‸'));
  const texts = { ...marked, [file]: marked[file].replace('‸', '') };
  const index = await job('symbols', { files: Object.keys(texts) }, texts);
  const offset = marked[file].indexOf('‸');
  return { index, texts, file, offset, symbol: useAt(index, file, offset)?.symbol };
}

const renamed = (text, spans, becomes) =>
  applyEdits(
    text,
    { start: 0, end: text.length },
    spans.map((span) => ({ ...span, becomes })),
  );

async function withNewName(marked) {
  const { index, texts, symbol } = await indexed(marked);
  const spans = usesOf(index, symbol);
  return Object.entries(texts).map(([name, text]) =>
    renamed(
      text,
      spans.filter(({ file }) => file === name),
      'N',
    ),
  );
}

test.each([
  ['signal S in emit ‸S; signal S in emit S end end % S', 'signal N in emit N; signal S in emit S end end % S'],
  ['trap T in exit ‸T handle T do nothing end', 'trap N in exit N handle N do nothing end'],
  ['var ‸v := 0 : integer in v := v + 1 end', 'var N := 0 : integer in N := N + 1 end'],
  ['automaton state ‸Idle when A goto Idle end automaton', 'automaton state N when A goto N end automaton'],
])('renaming in %s', async (body, after) => {
  const inModule = (text) => `module M: input A;\n${text}\nend module`;
  expect(await withNewName({ 'm.strl': inModule(body) })).toEqual([inModule(after)]);
});

test('a signal is renamed with the port that it is bound to by name, in whatever file', async () => {
  expect(
    await withNewName({
      'top.strl': 'module Top: output ‸O, P; run Sub; run Other [signal O / O] end module',
      'sub.strl': 'module Sub: output O; emit O end module module Other: output O; emit O end module',
    }),
  ).toEqual([
    'module Top: output N, P; run Sub; run Other [signal N / O] end module',
    'module Sub: output N; emit N end module module Other: output O; emit O end module',
  ]);
});

test("a Verilog port is renamed where an instance names it, and another module's net is not", async () => {
  expect(
    await withNewName({
      'top.v': 'module top(input a); sub u(.a(a)); endmodule',
      'sub.v': 'module sub(input ‸a); wire b = a; /* a */ endmodule',
    }),
  ).toEqual(['module top(input a); sub u(.N(a)); endmodule', 'module sub(input N); wire b = N; /* a */ endmodule']);
});

test.each(['link-controller/link.strl', 'valued-signals/vending.strl', 'state-machine/crossing.strl'])(
  'whichever name of %s is changed, it compiles to the same gates',
  async (example) => {
    const text = fs.readFileSync(path.join(EXAMPLES, example), 'utf-8');
    const index = await job('symbols', { files: ['m.strl'] }, { 'm.strl': text });
    const shapeOf = (source) => compile(source).netlist.gates.map(({ kind, fanin }) => [kind, fanin]);
    expect(index.symbols.length).toBeGreaterThan(5);
    for (const symbol of index.symbols.keys())
      expect(shapeOf(renamed(text, usesOf(index, symbol), 'Renamed'))).toEqual(shapeOf(text));
  },
);

test('completion offers what is in scope, and a name that is taken is a clash', async () => {
  const { index, file, offset, symbol } = await indexed({
    'm.strl': 'module M: input A; signal S in emit ‸S end; signal T in nothing end end module',
    'bad.strl': 'module (',
  });
  expect(visibleAt(index, file, offset).map(({ name }) => name)).toEqual(['M', 'A', 'S']);
  expect([clashOf(index, symbol, 'A').name, clashOf(index, symbol, 'B'), index.broken]).toEqual([
    'A',
    undefined,
    ['bad.strl'],
  ]);
});

test.each([
  ['a.b', {}, ['a.txt:1:1', 'b.txt:2:1', 'b.txt:2:6']],
  ['a.b', { heedsCase: true, isWord: true }, ['a.txt:1:1']],
  ['^a.b$|x*', { isPattern: true }, ['a.txt:1:1', 'b.txt:1:1']],
])('a search for %s with %j sees unsaved text', async (query, options, places) => {
  const { matches } = await job(
    'search',
    {
      files: ['a.txt', 'b.txt', 'c.bin'],
      texts: [{ path: 'a.txt', text: 'a.b' }],
      ...{ query, isPattern: false, isWord: false, heedsCase: false, ...options },
    },
    { 'a.txt': '', 'b.txt': 'a-b\nA.B za.b', 'c.bin': 'a.b\0' },
  );
  expect(matches.map(({ span }) => `${span.file}:${span.line}:${span.column}`)).toEqual(places);
});
