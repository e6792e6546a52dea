import fc from 'fast-check';
import { translate } from '../../../core/esterel/ssa/translate';
import { checkConstructive } from '../../../core/verify/constructiveness';
import { checkEquivalence } from '../../../core/verify/equivalence';
import { matchPorts } from '../../../core/verify/ports';
import { dataPrograms } from '../../support/data-programs';
import { compile, job, located, memoryFiles, moduleOf, outputsOf, outputsOn, seeded } from '../../support/designs';
import { programs } from '../../support/random-programs';

const sequential = (text) => compile(text, { semantics: 'sequential' });
const classic = (text) => translate(memoryFiles({ 'm.strl': text }), 'm.strl');
const check = (text, semantics) => job('check', { design: { file: 'm.strl', semantics } }, { 'm.strl': text });
const isConstructive = async (design) => (await checkConstructive(design)).verdict === 'constructive';
const areEquivalent = async (a, b) => (await checkEquivalence(a, matchPorts(a, b))).decision.kind === 'safe';

// The examples of Schulz-Rosengarten and others.
const WRITE_AFTER_READ = 'module M: output O; signal done in present done else emit O; emit done end end end module';
const ST =
  'module M: output S, T; [ present S then emit S end || present T else emit S end ]; present S then emit T end end module';
const PING_PONG =
  'module M: output Ping, Pong, Done; [ emit Ping; present Pong then emit Done end || present Ping then emit Pong end ] end module';
const SIGNAL_REINC = 'module M: output O; loop signal S in present S then emit O end; pause; emit S end end end module';
const THREAD_REINC = 'module M: output O, S; loop [ emit S; pause || pause; present S then emit O end ] end end module';
const TRAP_EXAMPLE =
  'module M: input I; output A, B, C; trap t in present I then emit B; exit t else pause end || emit A end; present A and B then emit C end end module';
const ABRO = 'module M: input A, B, R; output O; loop [ await A || await B ]; emit O each R end module';

test.each([
  ['WriteAfterRead', WRITE_AFTER_READ, 'rejected', ';', 'O;'],
  ['ST', ST, 'rejected', ';', 'S T;'],
  ['PingPong', PING_PONG, 'accepted', ';', 'Ping Pong Done;'],
  ['SignalReinc', SIGNAL_REINC, 'accepted', ';;;', ';;;'],
  ['ThreadReinc', THREAD_REINC, 'rejected', ';;', 'S;S;S'],
  ['TrapExample', TRAP_EXAMPLE, 'accepted', 'I;', 'A B C;'],
])(
  '%s is sequentially constructive, and its rewrite runs the same under Berry',
  async (_, text, berry, inputs, outputs) => {
    const verdict = await check(text);
    expect([verdict.verdict, verdict.isSequentiallyConstructive]).toEqual([berry, berry === 'rejected' || undefined]);
    expect((await check(text, 'sequential')).verdict).toBe('accepted');
    const result = await job('ssa', { design: { file: 'm.strl' } }, { 'm.strl': text });
    expect([result.isProved, outputsOf(sequential(text), inputs), outputsOf(compile(result.text), inputs)]).toEqual([
      true,
      outputs,
      outputs,
    ]);
  },
);

test("the rewrite leaves TrapExample and ABRO alone, and gives ST and SignalReinc no more signals than the paper's table", () => {
  for (const text of [TRAP_EXAMPLE, ABRO]) expect(classic(text).text).toBe(`${text}\n`);
  expect([ST, SIGNAL_REINC].map((text) => classic(text).versions.flatMap(({ names }) => names))).toEqual([['S_1'], []]);
  expect(classic(SIGNAL_REINC).text).toContain('signal S in nothing; pause; emit S end');
});

test("ST's graph has a ψ after the join, and its first test also reads the other thread", () => {
  const texts = classic(ST).graphs[1].nodes.map(({ text }) => text);
  expect(texts).toEqual(expect.arrayContaining(['S₁ = true', 'S₂ = true', 'S₂', 'S₃ = ψ(S₁, S₂)', 'S₃']));
});

test.each([
  [
    'hides an emission from what follows, but not from the outputs',
    'emit X; weak unemit X; present X then emit Y end',
    '',
    'X',
  ],
  ['hides an input', 'weak unemit A; present A else emit Y end', 'A', 'Y'],
  ['is undone by a later emission', 'emit X; weak unemit X; emit X; present X then emit Y end', '', 'X Y'],
  ['does not reach another thread', 'emit X; weak unemit X || present X then emit Y end', '', 'X Y'],
  [
    'holds when a trap terminates',
    'trap T in emit X; weak unemit X; present A then exit T end end; present X then emit Y end',
    '',
    'X',
  ],
  [
    'does not hold past an exit',
    'trap T in emit X; weak unemit X; present A then exit T end end; present X then emit Y end',
    'A',
    'X Y',
  ],
])('weak unemit %s', (_, body, inputs, outputs) => {
  const text = moduleOf(body);
  expect([sequential(text), compile(classic(text).text)].map((design) => outputsOf(design, inputs))).toEqual([
    outputs,
    outputs,
  ]);
});

test("under Berry's semantics weak unemit is an error that names the way out", async () => {
  const { diagnostics } = await check(moduleOf('weak unemit X'));
  expect([located(diagnostics), diagnostics[0].notes[0].message]).toEqual([
    ["2:1 'weak unemit' has a meaning only under the sequential semantics"],
    expect.stringContaining('latchwork ssa'),
  ]);
});

test('a concurrent cycle is rejected under both, with no offer of a rewrite', async () => {
  const text = moduleOf('present X else emit Y end || present Y then emit X end');
  expect([(await check(text)).isSequentiallyConstructive, (await check(text, 'sequential')).verdict]).toEqual([
    undefined,
    'rejected',
  ]);
});

test('a test of an input that the program emits later has no classic form, and says so', async () => {
  const { failure } = await job(
    'ssa',
    { design: { file: 'm.strl' } },
    { 'm.strl': moduleOf('present A else emit A end') },
  );
  expect(located(failure.diagnostics)).toEqual([
    expect.stringMatching(/^2:9 classic Esterel cannot tell the input 'A'/),
  ]);
});

test("a Berry-constructive program is the same under both semantics, and a rewrite under Berry's is the same as its original", async () => {
  const tally = { both: 0, onlySequential: 0, changed: 0, scoped: 0 };
  await fc.assert(
    fc.asyncProperty(programs, async ({ source }) => {
      const [berry, original] = [compile(source), sequential(source)];
      const [isBerry, isSequential] = [await isConstructive(berry), await isConstructive(original)];
      if (isBerry) expect([isSequential, isSequential && (await areEquivalent(berry, original))]).toEqual([true, true]);
      if (!isSequential) return;
      const { text, changedTests } = classic(source);
      const rewritten = compile(text);
      expect([text, (await isConstructive(rewritten)) && (await areEquivalent(original, rewritten))]).toEqual([
        text,
        true,
      ]);
      tally[isBerry ? 'both' : 'onlySequential']++;
      tally.changed += Number(changedTests > 0);
      tally.scoped += Number(/loop\nsignal \w+_\d/.test(text));
    }),
    seeded(700),
  );
  expect(tally.scoped).toBeGreaterThan(0);
  for (const amount of [tally.both, tally.onlySequential, tally.changed]) expect(amount).toBeGreaterThan(30);
});

test('with data, modules, automata and weak unemit, the rewrite runs as the coroutines do', () => {
  let refused = 0;
  fc.assert(
    fc.property(dataPrograms(true), ({ source, ticks }) => {
      const { text } = classic(source);
      const outputs = outputsOn(
        compile(text).netlist,
        ticks.map(({ inputs }) => inputs),
      );
      // The documented limit: a state that emits both before and after another state's test, in one tick.
      if (source.includes('automaton') && outputs.flat().includes('stuck')) refused++;
      else expect([text, outputs]).toEqual([text, ticks.map((tick) => tick.outputs)]);
    }),
    seeded(400),
  );
  expect(refused).toBeLessThanOrEqual(seeded(400).numRuns / 200);
});
