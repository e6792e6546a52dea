import fc from 'fast-check';
import { checkerNetlist, declaredNetlist } from '../../../core/properties/as-netlist';
import { parseProperties } from '../../../core/properties/parser';
import { asInputs, observe } from '../../../core/properties/signals';
import { SourceFile } from '../../../core/source/source-file';
import { job, outputsOn, seeded, verdictsOf } from '../../support/designs';
import {
  designOf,
  diagrams,
  diagramText,
  failingActivation,
  holdsOnLasso,
  intervalFormulas,
  lassos,
  linearFormulas,
  meaningOn,
  textOf,
  ticksOf,
  words,
} from '../../support/random-properties';

const design = { file: 'm.props' };
const FREE = 'signal a, b\n';
const parsed = (text) => parseProperties(new SourceFile(design.file, text));
const proved = async (text) => (await job('proveProperties', { design }, { 'm.props': text })).properties[0];
const monitored = async (text, word, more = {}) =>
  (await job('monitor', { design, ticks: ticksOf(word), ...more }, { 'm.props': FREE + text })).properties[0];
const unrolled = ({ word, loop }, length) =>
  Array.from({ length }, (_, at) => word[at < word.length ? at : loop + ((at - loop) % (word.length - loop))]);

/** The first tick in which the exported checker has an output at 1. */
function checked(text, word) {
  const file = parsed(FREE + text);
  const observed = observe(declaredNetlist(file), new Map(file.signals.map(({ name, span }) => [name, span])));
  const tick = outputsOn(checkerNetlist(file, asInputs(observed)), ticksOf(word)).findIndex(({ length }) => length);
  return tick < 0 ? undefined : tick;
}

describe('LTL', () => {
  test('an assertion is proved of a lasso just if it holds on it, and so is an assumption met', async () => {
    const seen = await verdictsOf(150, linearFormulas, lassos, async (formula, lasso) => {
      const holds = holdsOnLasso(formula, lasso);
      const { verdict, example } = await proved(`${designOf(lasso)}\nassert p: ${textOf(formula)}`);
      const assuming = await proved(`${designOf(lasso)}\nassume p: ${textOf(formula)}\nassert q: false`);
      expect([verdict, assuming.verdict]).toEqual(holds ? ['proved', 'failed'] : ['failed', 'proved']);
      return `${verdict}${example?.loop === undefined ? '' : ' on a loop'}`;
    });
    expect(seen).toEqual(['failed', 'failed on a loop', 'proved']);
  });

  test('a checker fails in the tick in which the evaluator does, and only on a run that cannot be mended', async () => {
    const seen = await verdictsOf(600, linearFormulas, lassos, async (inner, lasso) => {
      const [formula, word] = [['always _', inner, inner], unrolled(lasso, 10)];
      const tick = checked(`assert p: ${textOf(formula)}`, word);
      expect((await monitored(`assert p: ${textOf(formula)}`, word)).finding?.tick).toBe(tick);
      expect(tick !== undefined && holdsOnLasso(formula, lasso)).toBe(false);
      return tick === undefined ? 'silent' : tick > 2 ? 'late' : 'early';
    });
    expect(seen).toEqual(['early', 'late', 'silent']);
  });

  test('a sampled value is that of its own activation', async () => {
    const text =
      'assert p: always (a -> let was = b, age = 0 then min(age + 1, 3) in next ((b = was or age = 2) when a))';
    const seen = await verdictsOf(60, lassos, async (lasso) => {
      const word = unrolled(lasso, 20);
      const starts = [...word.keys()].filter((tick) => word[tick][0]);
      const holds = starts.slice(1).every((tick, k) => word[tick][1] === word[starts[k]][1] || tick - starts[k] === 2);
      const [{ verdict }, { finding }] = [await proved(`${designOf(lasso)}\n${text}`), await monitored(text, word)];
      expect([verdict === 'proved', !finding]).toEqual([holds, holds]);
      return verdict;
    });
    expect(seen).toEqual(['failed', 'proved']);
  });
});

describe('interval logic', () => {
  const firstEnd = (formula, word, verdict) =>
    [...word.keys()].find((last) => meaningOn(formula, word)(0, last) === verdict);

  test('the evaluator and the checkers agree with the definition', async () => {
    const seen = await verdictsOf(500, intervalFormulas, words(7), fc.nat(), async (formula, word, at) => {
      const [text, first] = [textOf(formula), at % word.length];
      const { verdict } = await monitored('', word, { query: text, first });
      expect(verdict).toBe(meaningOn(formula, word)(first, word.length - 1) ? 'holds' : 'failed');
      expect(['assert', 'cover'].map((role) => checked(`${role} p: interval ${text}`, word))).toEqual(
        [false, true].map((own) => firstEnd(formula, word, own)),
      );
      return verdict;
    });
    expect(seen).toEqual(['failed', 'holds']);
  });

  test('a formula is valid unless it has a counter-interval, and then that is a shortest one', async () => {
    const all = (length) =>
      Array.from({ length: 4 ** length }, (_, code) =>
        Array.from({ length }, (__, k) => [0, 1].map((bit) => Boolean((code >> (2 * k + bit)) & 1))),
      );
    const byLength = [1, 2, 3, 4].map(all);
    const seen = await verdictsOf(150, intervalFormulas, fc.constantFrom('_', 'everywhere(_)'), async (inner, wrap) => {
      const formula = wrap === '_' ? inner : [wrap, inner, inner];
      const shortest =
        1 + byLength.findIndex((own) => own.some((word) => !meaningOn(formula, word)(0, word.length - 1)));
      const { verdict, example } = await proved(`${FREE}assert p: interval ${textOf(formula)}`);
      expect(example?.ticks.length <= 4 ? example.ticks.length : 0).toBe(shortest);
      return verdict;
    });
    expect(seen).toEqual(['failed', 'proved']);
  });
});

test('a timing diagram fails just where one of its activations does, and equals its own LTL', async () => {
  const seen = await verdictsOf(200, diagrams, lassos, async (diagram, lasso) => {
    const text = diagramText(diagram);
    const { ltl } = (await job('readProperties', design, { 'm.props': FREE + text })).diagrams[0];
    const [own, translated] = [
      await proved(`${designOf(lasso)}\n${text}\nassert p: D`),
      await proved(`${designOf(lasso)}\n${ltl.join('\n')}\nassert p: D_ltl`),
    ];
    const verdict = failingActivation(diagram, lasso) === undefined ? 'proved' : 'failed';
    const word = unrolled(lasso, 12);
    expect([own.verdict, translated.verdict, checked(`${text}\nassert p: D`, word)]).toEqual([
      verdict,
      verdict,
      (await monitored(`${text}\nassert p: D`, word)).finding?.tick,
    ]);
    return /before|together|never|leaves|not fit/.exec(own.example?.text)?.[0] ?? verdict;
  });
  expect(seen).toEqual(expect.arrayContaining(['before', 'leaves', 'never', 'not fit', 'proved']));
});

test('words compute exact integers', () => {
  const floor = (a, b) => (b > 0 ? Math.floor(a / b) : 0);
  const OPERATORS = {
    '_ + _': (a, b) => a + b,
    '_ - _': (a, b) => a - b,
    '_ * _': (a, b) => a * b,
    '_ / _': floor,
    '_ mod _': (a, b) => (b > 0 ? a - b * floor(a, b) : 0),
    'min(_, _)': Math.min,
    'max(_, _)': Math.max,
    '_ <= _': (a, b) => Number(a <= b),
    '_ <> _': (a, b) => Number(a !== b),
    'if _ then _ else 5': (a, b) => (a ? b : 5),
  };
  const over = (inner) => fc.oneof(inner, fc.tuple(fc.constantFrom(...Object.keys(OPERATORS)), inner, inner));
  fc.assert(
    fc.property(over(over(over(fc.constantFrom('x', 'y', 'x', 'y', '0', '3', '4', '-2')))), (formula) => {
      const netlist = declaredNetlist(parsed(`signal x, y : 3\noutput o : 24 = ${textOf(formula)}`));
      const pairs = Array.from({ length: 64 }, (_, k) => ({ x: k & 7, y: k >> 3 }));
      const high = (name, value, width) =>
        [...Array(width).keys()].flatMap((k) => ((value >> k) & 1 ? `${name}[${k}]` : []));
      const valueOf = (own, pair) =>
        typeof own === 'string'
          ? (pair[own] ?? Number(own))
          : OPERATORS[own[0]](valueOf(own[1], pair), valueOf(own[2], pair)) + 0;
      expect(
        outputsOn(
          netlist,
          pairs.map(({ x, y }) => [...high('x', x, 3), ...high('y', y, 3)]),
        ),
      ).toEqual(pairs.map((pair) => high('o', valueOf(formula, pair), 24)));
    }),
    seeded(300),
  );
});
