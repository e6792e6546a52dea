import { job, moduleOf } from '../../support/designs';

const check = (body, declarations = '') =>
  job('check', { design: { file: 'm.strl' } }, { 'm.strl': moduleOf(body, declarations) });
const CROSSED =
  'loop present A then present X then emit Y end end || present B then present Y then emit X end end; pause end';

test.each([
  'present X then emit X end',
  'present X else emit X end',
  'present X then emit X else emit X end',
  'present X then nothing end; emit X',
  'signal S in present [S or not S] then emit S end end',
])('%j is rejected in its first tick', async (body) =>
  expect(await check(body)).toMatchObject({ verdict: 'rejected', ticks: [[]] }),
);

test('a cycle whose halves are never active together is accepted', async () => {
  expect(await check('present X then emit Y end; pause; present Y then emit X end')).toMatchObject({
    verdict: 'accepted',
    isCyclic: true,
  });
});

test('a cycle that only an unreachable state closes is accepted', async () => {
  const body = 'loop present X then emit Y end; pause; pause end || loop pause; present Y then emit X end; pause end';
  expect(await check(body)).toMatchObject({
    verdict: 'accepted',
    isCyclic: true,
    method: expect.stringMatching(/PDR|induction|correspondence|BDD/),
  });
});

test('a relation that excludes the inputs of a cycle makes it constructive', async () => {
  expect(await check(CROSSED)).toMatchObject({ verdict: 'rejected', ticks: [['A', 'B']] });
  expect(await check(CROSSED, 'relation A # B;')).toMatchObject({ verdict: 'accepted' });
  expect(await check(CROSSED, 'relation A => C;')).toMatchObject({ verdict: 'rejected', ticks: [['A', 'B', 'C']] });
});

test('a rejection gives the shortest inputs and the chain of places around the cycle', async () => {
  const { ticks, diagnostics } = await check(
    'await 40 A;\n[present X then\nemit Y end\n|| present Y then\nemit X end]',
  );
  expect(ticks).toEqual([[], ...Array(40).fill(['A'])]);
  expect(diagnostics[0].message).toMatch(/in tick 41, [XY] and [XY] depend on each other/);
  const lines = diagnostics[0].notes.flatMap(({ span }) => (span ? [span.line] : []));
  expect([
    [3, 4, 5, 6],
    [5, 6, 3, 4],
  ]).toContainEqual(lines);
});
