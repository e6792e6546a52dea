import fc from 'fast-check';
import { job, load, located, seeded } from '../../support/designs';
import { firstDifference } from '../../support/netlists';

const INPUTS = ['a', 'b', 'c', 'd', 'e'];
const KINDS = { and: (a, b) => a & b, or: (a, b) => a | b, xor: (a, b) => a ^ b, nand: (a, b) => ~(a & b) };
const patch = (files) => job('patch', { old: { file: 'f.v' }, wanted: { file: 'g.v' }, weights: 'w.txt' }, files);
const moduleWith = (gates, outputs = 'y', inputs = 'a, b') =>
  `module m(${inputs}, ${outputs});\ninput ${inputs};\noutput ${outputs};\n${gates}\nendmodule\n`;

/** Ten gates, of which the last two are the outputs, and a weight for every net. */
const circuits = fc.tuple(
  fc.array(fc.tuple(fc.constantFrom(...Object.keys(KINDS)), fc.nat(), fc.nat()), { minLength: 10, maxLength: 10 }),
  fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 15, maxLength: 15 }),
);

function build(choices, weights, cuts) {
  const gates = choices.map(([kind, a, b], k) => ({ kind, operands: [a % (5 + k), 4 + k - (b % 3)] }));
  const textOf = (open) => {
    const nameOf = (net) => INPUTS[net] ?? (open.includes(net) ? `t_${open.indexOf(net)}` : `n${net}`);
    const lines = gates.flatMap(({ kind, operands }, k) =>
      open.includes(5 + k) ? [] : [`${kind} (${[5 + k, ...operands].map(nameOf).join(', ')});`],
    );
    return moduleWith(lines.join('\n'), 'n13, n14', INPUTS.join(', '));
  };
  const isRead = (net) => gates.some(({ operands }, k) => operands.includes(net) && !cuts.includes(5 + k));
  const nets = [...weights.keys()].filter((net) => !cuts.includes(net));
  const files = {
    'f.v': textOf(cuts),
    'g.v': textOf([]),
    'w.txt': nets.map((net) => `${INPUTS[net] ?? `n${net}`} ${weights[net]}\n`).join(''),
  };
  /** Truth tables of all nets, with one forced. */
  const tables = (forced = -1, level = 0) =>
    gates.reduce(
      (all, { kind, operands: [a, b] }) => [...all, all.length === forced ? -level : KINDS[kind](all[a], all[b])],
      [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((table) => table | 0),
    );
  return { files, gates, tables, isOpen: cuts.every(isRead) };
}

test('one target gets a patch of the least weight that enumeration finds', async () => {
  await fc.assert(
    fc.asyncProperty(circuits, fc.integer({ min: 7, max: 12 }), async ([choices, weights], cut) => {
      const { files, gates, tables, isOpen } = build(choices, weights, [cut]);
      fc.pre(isOpen);
      const right = tables();
      const [on, off] = [0, 1].map((level) =>
        [13, 14].reduce((wrong, net) => wrong | (tables(cut, level)[net] ^ right[net]), 0),
      );
      const dependent = gates.reduce(
        (found, { operands }, k) => (operands.some((net) => found.includes(net)) ? [...found, 5 + k] : found),
        [cut],
      );
      const free = [...weights.keys()].filter((net) => !dependent.includes(net));
      let least = Infinity;
      for (let set = 0; set < 2 ** free.length; set++) {
        const chosen = free.filter((_, k) => (set >> k) & 1);
        const keysIn = (side) =>
          [...Array(32).keys()]
            .filter((point) => (side >> point) & 1)
            .map((point) => chosen.map((net) => (right[net] >> point) & 1).join(''));
        const cost = chosen.reduce((sum, net) => sum + weights[net], 0);
        if (cost < least && !keysIn(on).some((key, _, __, others = keysIn(off)) => others.includes(key))) least = cost;
      }
      const { cost, text } = await patch(files);
      expect([cost, firstDifference(await load({ 'g.v': files['g.v'] }), await load({ 'p.v': text }))]).toEqual([
        least,
        undefined,
      ]);
    }),
    seeded(40),
  );
}, 120_000);

test('several targets are patched together, and the old text stays as it is', async () => {
  await fc.assert(
    fc.asyncProperty(
      circuits,
      fc.uniqueArray(fc.integer({ min: 6, max: 12 }), { minLength: 2, maxLength: 4 }),
      async ([choices, weights], cuts) => {
        const { files, isOpen } = build(choices, weights, cuts);
        fc.pre(isOpen);
        const { text } = await patch(files);
        expect(firstDifference(await load({ 'g.v': files['g.v'] }), await load({ 'p.v': text }))).toBeUndefined();
        expect(text.replace(/^ {2}.*\n/gm, '')).toBe(files['f.v']);
      },
    ),
    seeded(15),
  );
}, 120_000);

test('a carry chain, which has no short cover, is patched from its inputs', async () => {
  const bits = [...Array(14).keys()];
  const inputs = bits.flatMap((k) => [`a${k}`, `b${k}`]);
  const chain = bits.map((k) => `assign c${k + 1} = a${k} & b${k} | c${k} & (a${k} ^ b${k});`).join('\n');
  const files = {
    'f.v': moduleWith('buf (y, t_0);', 'y', inputs.join(', ')),
    'g.v': moduleWith(`assign c0 = 1'b0;\n${chain}\nassign y = c14;`, 'y', inputs.join(', ')),
    'w.txt': inputs.map((name) => `${name} 1\n`).join(''),
  };
  const { cost, gates } = await patch(files);
  expect([cost, gates < 200]).toEqual([28, true]);
}, 60_000);

test.each([
  [
    'and (y, a, t_0);',
    'a 1\nb 1',
    'rejected',
    'no patch at these targets can make f.v equal g.v: on some input, no values of theirs are right',
  ],
  [
    'buf (y, a);\nbuf (n, t_0);',
    'a 1\nb 1',
    'rejected',
    'no patch at these targets can make f.v equal g.v: they do not reach y',
  ],
  ['buf (y, t_0);', 'a 1', 'undecided', 'found no patch that reads only nets with a weight; --timeout gives more time'],
  ['buf (y, a);', 'a 1', 'unreadable', 'f.v reads no undriven wire t_0, t_1 and so on, so there is nothing to patch'],
  ['buf (y, t_0);', 'a 1\nb -2', 'unreadable', "2:1 expected a net and a whole number, found 'b -2'"],
  ['buf (y, t_0);', 'a 1\nq 2', 'unreadable', "2:1 the netlist has no net 'q'"],
  ['buf (y, t_0);', 'a 1\na 2', 'unreadable', "2:1 'a' has two weights"],
  ['buf (y, t_0);', '', 'unreadable', '1:1 the file gives no weights'],
])('%j with the weights %j has no patch', async (gates, weights, kind, message) => {
  const { failure } = await patch({ 'f.v': moduleWith(gates), 'g.v': moduleWith('or (y, a, b);'), 'w.txt': weights });
  expect([failure.kind, ...located(failure.diagnostics)]).toEqual([kind, message]);
});
