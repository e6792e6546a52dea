import {
  removed,
  withLine,
  withPhase,
  withPhaseText,
  withStrengthSwapped,
} from '../../../core/properties/timing/edits';
import { job, located, moduleOf } from '../../support/designs';

const alone = { file: 'm.props' };
const prove = (text, files = {}) =>
  job(
    'proveProperties',
    Object.keys(files).length ? { design: { file: Object.keys(files)[0] }, properties: 'm.props' } : { design: alone },
    { ...files, 'm.props': text },
  );
const verdicts = async (...given) =>
  (await prove(...given)).properties.map(({ verdict, vacuous }) => vacuous ?? verdict);

test.each([
  ['assert p: always a -> b', "2:20 brackets must say whether 'always' reaches past '->'"],
  ['assert p: always (c)', "2:19 m has no signal, state or net 'c'"],
  ['assert p: a; b', "2:12 ';' is of interval logic"],
  ['assert p: interval a until b', "2:22 'until' is not of interval logic"],
  ['assert p: (next a) + 1 = 2', '2:12 a temporal formula cannot stand here'],
  ['define f(x) = f(x)', "2:15 'f' is not defined above"],
  ['assert p: a\ncover p: b', "3:7 'p' is declared twice"],
  ['assert p: next[5000] a', '2:16 this must be from 0 to the limit'],
  ['assert p: always (let n = 0 then n + 1 in next (n = 1))', "2:23 'n' can grow for ever"],
  ['assert p: eventually (let n = a in next (n = b))', '2:23 a proof would have to keep any number'],
  ['assert p: eventually (a when b invariant a)', '2:23 an invariant needs an assertion of the form'],
  ['diagram D always wave w: a, b w.1 precedes w.2 end', "2:44 there is no event 'w.2'"],
  ['output o = not o', "2:16 the output 'o' depends on itself"],
  [
    `define f0 = a\n${[...Array(40).keys()].map((k) => `define f${k + 1} = f${k} and f${k}`).join('\n')}`,
    'expand to more than the limit',
  ],
])('%j is refused at its place', async (text, message) => {
  expect(located((await prove(`signal a, b\n${text}`)).failure.diagnostics)[0]).toContain(message);
});

test('a file of a later version is refused', async () => {
  expect((await prove('% Latchwork properties 2\nsignal a')).failure.diagnostics[0].message).toContain('newer');
});

test('a proof that says nothing is flagged', async () => {
  const design = { 'a.strl': moduleOf('every A do emit X end') };
  const diagram = 'diagram D always wave x: not X, X wave y: not Y, Y x.1 precedes y.1 end';
  expect(
    await verdicts(
      `${diagram}\nassert p: always (X -> A)\nassert q: always (X -> (Y -> next Z))\nassert r: D\nassert s: interval everywhere(rises(Y) -> X)\ncover t: Y`,
      design,
    ),
  ).toEqual([
    'proved',
    "'Y' never holds where it matters",
    'no run matches the diagram to its end',
    "'rises(Y)' never holds where it matters",
    'unreachable',
  ]);
  expect(
    await verdicts(
      'assume often: always (eventually A)\nassume rarely: eventually (never A)\nassert p: never X',
      design,
    ),
  ).toEqual(['no run meets the assumptions']);
});

test('properties read values, variables, states and observers of values', async () => {
  const files = {
    'a.strl':
      'module M: input N : integer; output S : integer;\nvar total := 0 : integer in every N do total := ?N mod 4; emit S(total - 1) end end end module',
    'o.strl': 'module O: input S : integer; output Low; every S do if ?S < 0 then emit Low end end end module',
  };
  const text =
    'observer "o.strl"\nassert p: always (S -> ?S >= -4 and ?S < 3)\nassert q: always (S -> ?S = total - 1)\nassert r: never Low';
  expect(await verdicts(text, files)).toEqual(['proved', 'proved', 'failed']);
  expect(await verdicts(`assume positive: always (?N mod 4 > 0 and ?N > 0)\n${text}`, files)).toEqual([
    'proved',
    'proved',
    'proved',
  ]);
  expect(
    (await job('proveProperties', { design: { file: 'a.strl' }, properties: 'o.strl' }, files)).properties,
  ).toMatchObject([{ name: 'Low', verdict: 'failed' }]);
});

test('justice needs its literals and the fairness constraints again and again, within the constraints', async () => {
  const verdictOf = async (header, sections) =>
    (
      await job(
        'proveProperties',
        { design: { file: 'a.aag' } },
        { 'a.aag': `aag 2 1 1 0 0 0 ${header}\n2\n4 2\n${sections.join('\n')}\n` },
      )
    ).verdict;
  expect([
    await verdictOf('0 1', [2, 4, 5]),
    await verdictOf('1 1', [3, 1, 4]),
    await verdictOf('1 1 1', [3, 1, 5, 4]),
    await verdictOf('0 1', [0]),
  ]).toEqual(['failed', 'proved', 'proved', 'failed']);
});

test('a wrong invariant fails its obligation, and the engines still decide', async () => {
  const { properties } = await prove(
    'signal go\nregister n : 2 initially 0 next if go and n < 2 then n + 1 else n\nassert p: always (go -> (n = 2) when (n > 1) invariant n <> 1 and n <> 3)',
  );
  expect(properties[0]).toMatchObject({
    verdict: 'proved',
    obligations: [
      { verdict: 'failed' },
      { verdict: 'failed', ticks: [{ n: '0', go: '1' }, { n: '1' }] },
      { verdict: 'proved' },
    ],
  });
});

test.each([
  ['I = 0 and star(I := I + 2) and len(2)', '0 2 4'],
  ['I = 1 and (repeat(2, I := 3 * I); len(2) and stable(I))', '1 3 9 9 9'],
  ['halt(I = 2) and del(J, I) and always (J = I + 1) and I = 0', '0 1 2'],
  ['len(3) and I = 1 and next I = 2 and del(I + 4, I, 2)', '1 2 5 6'],
  ['len(2) and keep(I = 7) and fin(if prev(I) > 5 then I = 0 else I = 1)', '7 7 0'],
  ['skip and I = 0 and always (J = I)', "in tick 2, nothing gives 'I' a value"],
  ['I = 0', 'in tick 1, nothing says whether the program ends'],
  ['skip and empty', 'in tick 1, this needs its interval to end, and another part does not'],
  ['empty and I = 1 and I = 2', 'in tick 1, this does not hold'],
  ['empty and eventually (I = 1)', 'in tick 1, this is outside the subset that can be run'],
  ['empty and I = 16', "in tick 1, 'I' is 16, which does not fit its 4 bits"],
  ['always (more)', 'the program has not ended within the limit of 5,000 ticks'],
  ['while true do empty', 'in tick 1, a loop goes round without taking a tick'],
])('the program %s gives %s', async (text, outcome) => {
  const { values, failure } = await job(
    'tempura',
    { design: alone },
    { 'm.props': `signal I, J : 4\nprogram p: ${text}` },
  );
  expect(values?.map(({ I }) => I).join(' ') ?? failure.diagnostics[0].message).toBe(outcome);
});

describe("Schlör's examples", () => {
  const same = (a, b) => `assert p: (${a}) <-> (${b})`;

  test('6.4 to 6.6 unwind to three states, and equal one formula and two linear diagrams', async () => {
    const text = `signal P, Q
      diagram D always wave v: not Q, Q wave w: P, not P v.1 precedes w.1 end
      diagram One always wave l: not Q and P, Q and P exit Q and not P, not P while P end
      diagram Two always wave l: not Q and P, Q and not P exit Q and P end\n`;
    const [{ automaton }] = (await job('readProperties', alone, { 'm.props': text })).diagrams;
    expect([
      automaton.filter((line) => line.includes('awaits')),
      automaton.some((line) => line.includes('complete')),
    ]).toEqual([['s0 awaits v.1, w.1', 's1 awaits w.1'], true]);
    for (const other of ['always (not Q and P -> next ((not Q and P) unless Q))', 'One and Two'])
      expect(await verdicts(text + same('D', other))).toEqual(['proved']);
  });

  test("B.1's phases imply B.2's diagram, and not the other way", async () => {
    const text = `signal R, A
      define phase(now, then_) = always (now -> next (now unless then_))
      define phases = phase(not R and not A, R or A) and phase(R and not A, R and A) and phase(not R and A, not R and not A)
        and always (R and A -> next ((R and A) until (not R and A or not A)))
      diagram M always wave l: not R and not A, R and not A exit A, R and A, must not R and A exit not A, not R and not A end
      assert p: phases -> M
      assert q: M -> phases`;
    expect(await verdicts(text)).toEqual(['proved', 'failed']);
  });
});

test('edits in the picture change only their part of the text', async () => {
  let text =
    'diagram D always\n  wave w: a, b, c % kept\n  wave v: a, b\n  w.1 precedes v.1\n  weak v.1 precedes w.2\nend\n';
  const steps = [
    (picture) => withPhaseText(text, picture, 0, 1, ''),
    (picture) => withStrengthSwapped(text, picture.arcs[0]),
    (picture) => withPhase(text, picture.waves[0], 'must d'),
    (picture) => withLine(text, picture, 'start leadsto v.1'),
    (picture) => withLine(text, picture, 'w.2 conflicts v.1'),
    (picture) => removed(text, picture.arcs[1].span),
  ];
  for (const step of steps) text = step((await job('readProperties', alone, { 'm.props': text })).diagrams[0].picture);
  expect(text).toBe(
    'diagram D always\n  wave w: a, c, must d % kept\n  wave v: a, b\n  v.1 precedes w.1\n  w.2 conflicts v.1\nend\n',
  );
});

test.each([
  ['v.1 conflicts w.1', 'activated in tick 1, v.1 and w.1 come together'],
  ['v.1 conflicts w.1 weak w.1 conflicts v.1', undefined],
])('events that come together, under %s', async (arcs, text) => {
  const files = {
    'm.props': `signal a, b\ndiagram D always wave v: not a, a wave w: not b, b ${arcs} end\nassert p: D`,
  };
  expect((await job('monitor', { design: alone, ticks: [[], ['a', 'b']] }, files)).properties[0].finding?.text).toBe(
    text,
  );
});

test.each([
  ['assert p: always rose(A) -> X', 'brackets must say'],
  ['assert p: always (A) -> X', 'brackets must say'],
  ['assert p: always next A or X', 'brackets must say'],
  ['define odd = A % 2 = 1', "a remainder is written 'mod'"],
  ['assert p: interval not empty', "'empty' is also a signal"],
  ['observer "o.strl"\nassert p: never X', 'has the name of a signal of the design'],
])('%j could be misread, and is refused', async (text, message) => {
  const files = {
    'a.strl': moduleOf('sustain X', 'output empty;'),
    'o.strl': 'module O: input A; output X; halt end module',
  };
  expect((await prove(text, files)).failure.diagnostics[0].message).toContain(message);
});

test('an input keeps its value while it is absent, from its initial value on', async () => {
  const files = {
    'a.strl': 'module M: input L := 3 : integer, U : boolean; output O : integer; sustain O(?L) end module',
  };
  expect(await verdicts('assert p: always (?O = ?L)\nassert q: next always (not U -> ?U = prev(?U))', files)).toEqual([
    'proved',
    'proved',
  ]);
});

test('an event that cannot come makes WHEN vacuous, and a past value fits its registers', async () => {
  const text =
    'signal go\nsignal A : 3\ndefine grows(x) = x + 1 > x\nassert p: always (go -> false when (A > 7))\nassert q: always (go -> grows(prev(A mod 3)) when go invariant true)';
  expect((await prove(text)).properties).toMatchObject([
    { vacuous: "'A > 7' never holds where it matters" },
    { method: 'the invariant rule' },
  ]);
});

test('a name that two signals were declared with gets a warning', async () => {
  const files = { 'a.strl': moduleOf('signal S in halt end || signal S in sustain S end') };
  const { properties, diagnostics } = await prove('assert p: never S\nassert q: never S_2', files);
  expect([properties.map(({ verdict }) => verdict), located(diagnostics)]).toEqual([
    ['proved', 'failed'],
    expect.arrayContaining([expect.stringMatching(/^1:17 .*does not include S_2$/)]),
  ]);
});
