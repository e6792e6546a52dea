import { compare as compareFiles, moduleOf } from '../../support/designs';

const compare = (a, b, timeout = 60) => compareFiles({ 'a.strl': a, 'b.strl': b }, { timeout, thorough: true });
const bodies = (a, b, timeout = 60) => compare(moduleOf(a), moduleOf(b), timeout);
const summary = ({ changes }) =>
  changes.map(({ change, kind, name, place }) => `${change} ${kind} ${name} ${place.side}:${place.span.line}`);

test('a counter equals its unrolling', async () => {
  expect(await bodies('loop await 5 A; emit X end', `loop ${'await A; '.repeat(5)} emit X end`)).toMatchObject({
    verdict: 'equivalent',
  });
});

test('a late difference comes with its shortest trace, and no input that it does not need', async () => {
  const { verdict, difference } = await bodies('await 70 A; emit X', 'await 71 A; emit X');
  expect([verdict, difference.outputs, difference.isShortest]).toEqual(['different', ['X'], true]);
  expect(difference.ticks).toEqual([[], ...Array(70).fill(['A'])]);
});

test('a difference beyond the budget is undecided, never equivalent', async () => {
  expect(await bodies('await 2000000000 A; emit X', 'await 2000000001 A; emit X', 0.5)).toMatchObject({
    verdict: 'undecided',
  });
});

test('the relations of the first design are assumed, and those of the second are not', async () => {
  const promised = moduleOf('await A; emit X', 'relation A # B;');
  const careful = moduleOf('await [A and not B]; emit X');
  expect(await compare(promised, careful)).toMatchObject({ verdict: 'equivalent', assumptions: ['A # B'] });
  expect(await compare(careful, promised)).toMatchObject({
    verdict: 'different',
    diagnostics: [{ severity: 'warning' }],
  });
});

test('a design that gets stuck has no verdict, even against itself or only outside its own relations', async () => {
  expect((await bodies('present X then emit X end', 'present X then emit X end')).failure.kind).toBe('rejected');
  const guarded = moduleOf('present [A and B and X] then emit X end', 'relation A # B;');
  expect((await compare(moduleOf('nothing'), guarded)).failure.diagnostics[0].message).toContain('not constructive');
});

describe('the changes of an edit', () => {
  const base = 'loop\nawait A;\nemit X;\nawait B;\nemit Y\nend';

  test('are none for comments and layout', async () => {
    expect((await bodies(base, `% a note\n${base.replaceAll('\n', '\n\n  ')}`)).changes).toEqual([]);
  });

  test('are the two gates of a test when its signal changes', async () => {
    expect(summary(await bodies(base, base.replace('B', 'C'))).sort()).toEqual([
      'changed gate await2_else after:5',
      'changed gate await2_then after:5',
    ]);
  });

  test('do not include the later statements that an insertion renumbers', async () => {
    const result = await bodies(base, base.replace('loop', 'loop\nawait C;'));
    expect(summary(result).filter((row) => row.includes('register'))).toEqual(['added register await1_reg after:3']);
    expect(summary(result).filter((row) => row.includes('await3'))).toEqual([]);
    expect(result.difference.cause.place.span.line).toBe(3);
  });

  test('point into the old text for what is removed', async () => {
    expect(summary(await bodies(base, base.replace('await B;\n', '')))).toContain(
      'removed register await2_reg before:5',
    );
  });

  test('lead to the edit that matters, among several', async () => {
    const { difference } = await bodies(base, base.replace('await A', 'await [A and A]').replace('emit Y', 'emit Z'));
    expect(difference.cause.place.span.line).toBe(6);
  });
});
