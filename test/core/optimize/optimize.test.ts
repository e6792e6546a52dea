import fc from 'fast-check';
import { readMap } from '../../../core/eco/map-file';
import { SourceFile } from '../../../core/source/source-file';
import { job, load, located, moduleOf, seeded } from '../../support/designs';
import { firstDifference, withNetlist } from '../../support/netlists';
import { programs } from '../../support/random-programs';

const optimize = (text, options = {}, file = 'm.strl') =>
  job('optimize', { design: { file }, format: 'blif', ...options }, { [file]: text });

function levelOf({ value, names }, read) {
  const of = (form) => {
    if (typeof form === 'number') return (form > 1 ? read(names[(form >> 1) - 1]) : 0) ^ (form & 1);
    return form.operands.map(of).reduce((a, b) => ({ and: a & b, or: a | b, xor: a ^ b })[form.kind]);
  };
  return of(value);
}

test('an optimised program behaves as its source, and its map holds in every reachable state', async () => {
  let saved = 0;
  await fc.assert(
    fc.asyncProperty(programs, fc.constantFrom('logic', 'registers'), async ({ source: text }, goal) => {
      const files = await withNetlist(text, 'net.blif', { goal });
      fc.pre(files !== undefined);
      const { values, meanings, helpers, spares } = readMap(new SourceFile('map', files['net.blif.map.json']));
      const visit = (own, theirs) => {
        const inSource = (name) => (helpers.has(name) ? levelOf(helpers.get(name), inSource) : own.get(name));
        const inNetlist = (name) =>
          helpers.has(name)
            ? levelOf(helpers.get(name), inNetlist)
            : spares.has(name)
              ? levelOf(spares.get(name).meaning, inSource)
              : theirs.get(name);
        expect(new Map([...values].map(([name, formula]) => [name, levelOf(formula, inNetlist)]))).toEqual(own);
        expect(new Map([...meanings].map(([name, formula]) => [name, levelOf(formula, inSource)]))).toEqual(theirs);
      };
      expect(firstDifference(await load({ 'm.strl': text }), await load(files), visit)).toBeUndefined();
      saved += values.size - meanings.size;
    }),
    seeded(80),
  );
  expect(saved).toBeGreaterThan(80);
}, 120_000);

test("the paper's two pairs of awaits share their registers, if that is the goal", async () => {
  const text = moduleOf('[await A || await B]; [await C || await D]; emit X', 'input D;');
  const [logic, registers] = [await optimize(text), await optimize(text, { goal: 'registers' })];
  // From four to three, beside the boot register.
  expect([logic.after.registers, registers.after.registers, registers.saved.exclusion]).toEqual([5, 4, 1]);
  expect(logic.after.ands).toBeLessThan(registers.after.ands);
});

test('a register goes only if it is a function of as few others as the threshold allows', async () => {
  const ring = [0, 1, 2, 3].map((k) => `.latch q${(k + 3) % 4} q${k} ${Number(k === 0)}`).join('\n');
  const text = `.model ring\n.outputs q0 q1 q2 q3\n${ring}\n.end\n`;
  const savedWith = async (support) =>
    (await optimize(text, { goal: 'registers', support }, 'ring.blif')).saved.redundancy;
  expect([await savedWith(1), await savedWith(3)]).toEqual([0, 1]);
});

test('the boot register goes where a later state does the same', async () => {
  const { saved, after } = await optimize(moduleOf('await immediate A; emit X'));
  expect([saved.boot, after.registers]).toEqual([1, 1]);
});

test('a register that the logic no longer reads is rebuilt from the others where it can be', async () => {
  const { registers } = await optimize(moduleOf('loop await A; emit X; await B; emit Y; await C end'));
  expect(registers[0]).toMatchObject({
    name: 'boot',
    fate: 'rebuilt',
    value: expect.stringMatching(/^(not await\d_reg( and |$)){3}/),
  });
});

test('registers that only one gate reads move over it, and can still be told', async () => {
  const { saved, after, registers } = await optimize(
    '.model m\n.inputs a b\n.outputs y\n.latch a p 0\n.latch b q 0\n.names p q y\n11 1\n.end\n',
    {},
    'm.blif',
  );
  expect([saved.retiming, after.registers, registers.map(({ fate }) => fate)]).toEqual([1, 1, ['spare', 'spare']]);
});

test('registers that can start anywhere are left alone, unless they are said to start at 0', async () => {
  const twins = '.model m\n.inputs a\n.outputs y\n.latch a p 3\n.latch a q 3\n.names p q y\n10 1\n.end\n';
  const [careful, told] = [
    await optimize(twins, {}, 'm.blif'),
    await optimize(twins, { startsAtZero: true }, 'm.blif'),
  ];
  expect([careful.after, told.after]).toEqual([
    { registers: 2, ands: 1 },
    { registers: 0, ands: 0 },
  ]);
  expect(careful.text).toContain('.latch a q 3');
  expect(located(careful.diagnostics)).toEqual([expect.stringContaining('4:1 2 registers can start in any state')]);
});

test.each([
  [
    'a later version',
    (map) => map.replace('"version": 1', '"version": 2'),
    '3:3 the map has version 2, and this Latchwork reads version 1; open it with a newer one',
  ],
  [
    'a broken formula',
    (map) => map.replace(/"value":"[^"]*"/, '"value":"a and"'),
    expect.stringMatching(/^5:\d+ the map has a formula that cannot be read/),
  ],
  [
    'a helper that reads itself',
    (map) => map.replace('"helpers": [', '$&{"name":"h","value":"h"}'),
    expect.stringContaining('a helper that reads itself'),
  ],
])('a map with %s is refused', async (_, spoil, message) => {
  const files = await withNetlist(moduleOf('await A; emit X'), 'net.blif', {});
  const { failure } = await job(
    'map',
    { design: { file: 'old.strl' }, netlist: { file: 'net.blif' } },
    { ...files, 'net.blif.map.json': spoil(files['net.blif.map.json']) },
  );
  expect(located(failure.diagnostics)).toEqual([message]);
});

test('without a map, or with a stale one, the registers are recovered', async () => {
  const files = await withNetlist(moduleOf('loop await A; emit X; await B; emit Y; await C end'), 'net.blif', {
    goal: 'registers',
  });
  const { 'net.blif.map.json': map, ...bare } = files;
  const tableWith = (texts) => job('map', { design: { file: 'old.strl' }, netlist: { file: 'net.blif' } }, texts);
  const anonymous = { ...bare, 'net.blif': bare['net.blif'].replace(/await(\d)_reg/g, 'q$1') };
  const [given, recovered, stale] = [
    await tableWith(files),
    await tableWith(anonymous),
    await tableWith({ ...anonymous, 'net.blif.map.json': map }),
  ];
  expect([given.from, recovered.from, stale.from]).toEqual(['map', 'recovery', 'recovery']);
  expect(located(stale.diagnostics)).toEqual(['net.blif.map.json is stale, so it is not used']);
  expect(recovered.registers.filter(({ name, value }) => name.startsWith('await') && value)).toHaveLength(3);
  expect((await tableWith({ ...anonymous, 'net.blif.map.json': recovered.map })).from).toBe('map');
  expect(given.matrix).toMatch(/^file,line,source,net,kind\r\n.*old\.strl,2,loop await A;[^,]*,X,gate\r\n/s);
});
