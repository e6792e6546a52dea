import fc from 'fast-check';
import { badsAtEnd, isCorrespondence, isInvariant } from '../../../core/verify/audit';
import { certificateOf } from '../../../core/verify/certificate';
import { reachability } from '../../../core/verify/engines/reachability';
import { decide } from '../../../core/verify/portfolio/decide';
import { PLAN } from '../../../core/verify/portfolio/plan';
import { ENGINES } from '../../../core/verify/portfolio/work';
import { ProblemBuilder, withBads } from '../../../core/verify/problem';
import { findCorrespondence } from '../../../core/verify/reductions/correspondence';
import { mergeNodes } from '../../../core/verify/reductions/merge';
import { retimeForward } from '../../../core/verify/reductions/retiming';
import { finish, problems, shortestBadRun } from '../../support/random-problems';

const SETTINGS = { seed: Number(process.env.SEED ?? 5), numRuns: Number(process.env.RUNS ?? 400) };
const silent = { safeFor() {} };
const engines = {
  ...Object.fromEntries(Object.entries(ENGINES).map(([name, { run }]) => [name, run])),
  'bdd, short of nodes': (problem, observer) => reachability(problem, observer, 8),
};

// What each must decide: any answer that it gives has to be right, whether or not it is obliged to give one.
test.each([
  ['simulation', []],
  ['bmc', ['unsafe']],
  ['induction', []],
  ['pdr', ['safe', 'unsafe']],
  ['pdr-ctg', ['safe', 'unsafe']],
  ['bdd', ['safe', 'unsafe']],
  ['bdd, short of nodes', ['safe', 'unsafe']],
])('%s by itself agrees with explicit enumeration', (name, obligations) => {
  let answers = 0;
  fc.assert(
    fc.property(problems, (problem) => {
      const shortest = shortestBadRun(problem);
      const truth = shortest === Infinity ? 'safe' : 'unsafe';
      const observer = { safeFor: (ticks) => expect(ticks).toBeLessThan(shortest) };
      const outcome = finish(engines[name](problem, observer), obligations.includes(truth) ? Infinity : 100) ?? {
        kind: 'gave up',
      };
      if (outcome.kind === 'gave up') return expect(obligations).not.toContain(truth);
      answers++;
      expect(outcome.kind).toBe(truth);
      if (outcome.kind === 'safe')
        return expect(finish(isInvariant(outcome.invariant.extended ?? problem, outcome.invariant))).toBe(true);
      expect(badsAtEnd(problem, outcome.trace)).toEqual([0]);
      if (/bmc|bdd/.test(name)) expect(outcome.trace).toHaveLength(shortest);
    }),
    SETTINGS,
  );
  expect(answers).toBeGreaterThan(SETTINGS.numRuns / 5);
});

test.each([1, 2, 3])('%i-step correspondence merges only nodes that are equal in every reachable state', (depth) => {
  let merges = 0;
  fc.assert(
    fc.property(problems, (problem) => {
      const representatives = finish(findCorrespondence(problem, { depth, conflicts: 1000 }));
      const pairs = [...representatives].flatMap((literal, node) =>
        literal === 2 * node ? [] : [[2 * node, literal]],
      );
      const { problem: apart } = withBads(
        { ...problem, bads: Int32Array.from(pairs.flat()), constraint: 1 },
        (ends, aig) => pairs.map((_, k) => aig.xor(ends[2 * k], ends[2 * k + 1])),
      );
      merges += pairs.length;
      expect([shortestBadRun(apart), finish(isCorrespondence(problem, representatives, depth))]).toEqual([
        Infinity,
        true,
      ]);
      expect(shortestBadRun(mergeNodes(problem, representatives).problem)).toBe(shortestBadRun(problem));
    }),
    SETTINGS,
  );
  expect(merges).toBeGreaterThan(SETTINGS.numRuns);
});

test('retiming keeps the shortest bad run', () => {
  fc.assert(
    fc.property(problems, (problem) =>
      expect(shortestBadRun(retimeForward(problem)?.problem ?? problem)).toBe(shortestBadRun(problem)),
    ),
    SETTINGS,
  );
});

test.each([
  ['the whole portfolio', PLAN],
  [
    'every reduction, before any engine',
    { reductions: PLAN.reductions, engines: [{ name: 'pdr', share: 1, headStart: -1e6, side: 0 }] },
  ],
])('%s gives a shortest trace, or a certificate that is inductive', async (_name, plan) => {
  await fc.assert(
    fc.asyncProperty(problems, async (problem) => {
      const [decision, shortest] = [await decide(problem, { plan, isThorough: true }), shortestBadRun(problem)];
      if (shortest < Infinity) return expect([decision.trace.length, decision.isShortest]).toEqual([shortest, true]);
      const { problem: certificate, depth } = certificateOf(problem, decision.proof);
      expect(finish(isInvariant(certificate, { clauses: [], depth }))).toBe(true);
    }),
    SETTINGS,
  );
});

test('the audit refuses an invariant or a merge that is wrong', () => {
  // A token that goes round three registers; bad when it is in the last.
  const builder = new ProblemBuilder();
  const ring = [1, 0, 0].map((initial) => builder.register(initial));
  ring.forEach((register, k) => (register.next = ring[(k + 2) % 3].value));
  const { problem } = builder.finish([ring[2].value]);
  for (const clauses of [[], [[5]], [[5], [3]], [[]]])
    expect(finish(isInvariant(problem, { clauses, depth: 1 }))).toBe(false);
  for (const merged of [
    [0, 2, 4, 4],
    [0, 2, 0, 0],
    [0, 0, 0, 0],
    [0, 2, 6, 6],
  ])
    expect(finish(isCorrespondence(problem, Int32Array.from(merged), 1))).toBe(false);
  expect(finish(ENGINES.pdr.run(problem, silent)).trace).toHaveLength(3);
});
