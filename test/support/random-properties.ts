/** Random formulas and diagrams over the bits a and b, as text, with their meaning by definition. It shares no code with the product. */
import fc from 'fast-check';

const CONDITIONS = {
  a: ([a]) => a,
  b: ([, b]) => b,
  '(not a)': ([a]) => !a,
  '(not b)': ([, b]) => !b,
  '(a and b)': ([a, b]) => a && b,
  '(a = b)': ([a, b]) => a === b,
  true: () => true,
};
const condition = fc.constantFrom(...Object.keys(CONDITIONS));
const letter = fc.tuple(fc.boolean(), fc.boolean());

export const words = (maxLength) => fc.array(letter, { minLength: 1, maxLength, size: 'max' });
export const lassos = fc.tuple(words(6), fc.nat()).map(([word, at]) => ({ word, loop: at % word.length }));
export const ticksOf = (word) => word.map(([a, b]) => [...(a ? ['a'] : []), ...(b ? ['b'] : [])]);

/** A design whose only run is the lasso. */
export const designOf = ({ word, loop }) =>
  [
    `register t : 3 initially 0 next if t = ${word.length - 1} then ${loop} else t + 1`,
    ...['a', 'b'].map(
      (name, k) =>
        `output ${name} = bit(${word.reduce((sum, own, tick) => sum + (own[k] << tick), 0)} / (${word.map((_, tick) => `(if t = ${tick} then ${2 ** tick} else 0)`).join(' + ')}), 0)`,
    ),
  ].join('\n');

/** Each operator is its spelling, with `_` for the operands, and its meaning. */
function trees(operators, leaves) {
  const over = (inner) =>
    fc.oneof(
      { weight: 1, arbitrary: leaves },
      { weight: 4, arbitrary: fc.tuple(fc.constantFrom(...Object.keys(operators)), inner, inner) },
    );
  return over(over(over(leaves)));
}

export const textOf = (formula) => {
  const operands = formula.slice(1);
  return typeof formula === 'string' ? formula : `(${formula[0].replace(/_/g, () => `(${textOf(operands.shift())})`)})`;
};

const range = (first, last) => Array.from({ length: Math.max(0, last - first + 1) }, (_, k) => first + k);
/** Further than this, a lasso has nothing new. */
const HORIZON = 14;
const until = (f, g, at, low = 0, high = HORIZON) =>
  range(at + low, at + high).some((k) => g(k) && range(at, k - 1).every(f));
const LINEAR = {
  'not _': (f, _g, at) => !f(at),
  '_ and _': (f, g, at) => f(at) && g(at),
  '_ or _': (f, g, at) => f(at) || g(at),
  '_ -> _': (f, g, at) => !f(at) || g(at),
  '_ <-> _': (f, g, at) => f(at) === g(at),
  'next _': (f, _g, at) => f(at + 1),
  'always _': (f, _g, at) => range(at, at + HORIZON).every(f),
  'eventually _': (f, _g, at) => range(at, at + HORIZON).some(f),
  'always[1..2] _': (f, _g, at) => f(at + 1) && f(at + 2),
  'eventually[0..2] _': (f, _g, at) => range(at, at + 2).some(f),
  '_ until _': until,
  '_ until[1..3] _': (f, g, at) => until(f, g, at, 1, 3),
  '_ unless _': (f, g, at) => until(f, g, at) || range(at, at + HORIZON).every(f),
  '_ when _': (f, g, at) =>
    range(at, at + HORIZON)
      .filter(g)
      .slice(0, 1)
      .every(f),
};
export const linearFormulas = trees(LINEAR, condition);

const onLasso = ({ word, loop }, at) => (at < word.length ? at : loop + ((at - loop) % (word.length - loop)));

export function holdsOnLasso(formula, lasso) {
  const truthsOf = (own) => {
    if (typeof own === 'string') return lasso.word.map((tick) => Boolean(CONDITIONS[own](tick)));
    const [f, g] = own
      .slice(1)
      .map(truthsOf)
      .map((truths) => (at) => truths[onLasso(lasso, at)]);
    return lasso.word.map((_, at) => LINEAR[own[0]](f, g, at));
  };
  return truthsOf(formula)[0];
}

const star = (f, i, j) => i === j || range(i + 1, j).some((k) => f(i, k) && star(f, k, j));
const INTERVAL = {
  'not _': (f, _g, i, j) => !f(i, j),
  '_ and _': (f, g, i, j) => f(i, j) && g(i, j),
  '_ or _': (f, g, i, j) => f(i, j) || g(i, j),
  '_ -> _': (f, g, i, j) => !f(i, j) || g(i, j),
  '_; _': (f, g, i, j) => range(i, j).some((k) => f(i, k) && g(k, j)),
  'star(_)': (f, _g, i, j) => star(f, i, j),
  'next _': (f, _g, i, j) => i < j && f(i + 1, j),
  'always _': (f, _g, i, j) => range(i, j).every((k) => f(k, j)),
  'eventually _': (f, _g, i, j) => range(i, j).some((k) => f(k, j)),
  'initials(_)': (f, _g, i, j) => range(i, j).every((k) => f(i, k)),
  'everywhere(_)': (f, _g, i, j) => range(i, j).every((k) => range(k, j).every((l) => f(k, l))),
  'fin(_)': (f, _g, _i, j) => f(j, j),
  'halt(_)': (f, _g, i, j) => range(i, j).every((k) => f(k, j) === (k === j)),
};
const isStable = (part, k) => part.every((tick) => tick[k] === part[0][k]);
const MEASURES = {
  empty: (part) => part.length === 1,
  skip: (part) => part.length === 2,
  'minlen(2)': (part) => part.length > 2,
  'stable(a)': (part) => isStable(part, 0),
  'rises(a)': (part) => /^(false,)+true(,true)*$/.test(part.map(([a]) => a).join()),
  'b <- a': (part) => part.at(-1)[1] === part[0][0],
  'a + b <- 2 * a - b': (part) => part.at(-1)[0] + part.at(-1)[1] === 2 * part[0][0] - part[0][1],
  'del(a, b, 2)': (part) => part.slice(2).every(([, b], k) => b === part[k][0]),
  'blk(a, b)': (part) => part.every((_, k) => !isStable(part.slice(0, k + 1), 0) || isStable(part.slice(0, k + 1), 1)),
};
export const intervalFormulas = trees(INTERVAL, fc.oneof(condition, fc.constantFrom(...Object.keys(MEASURES))));

/** A test of the intervals of a word. */
export function meaningOn(formula, word) {
  const [f, g] = typeof formula === 'string' ? [] : formula.slice(1).map((part) => meaningOn(part, word));
  const known = [];
  const compute = (i, j) =>
    f ? INTERVAL[formula[0]](f, g, i, j) : (MEASURES[formula]?.(word.slice(i, j + 1)) ?? CONDITIONS[formula](word[i]));
  return (i, j) => (known[i * word.length + j] ??= Boolean(compute(i, j)));
}

const event = fc.tuple(fc.nat(1), fc.integer({ min: 1, max: 2 }));
export const diagrams = fc.record({
  isInitial: fc.boolean(),
  waves: fc.tuple(
    ...['a', 'b'].map((bit) =>
      fc.tuple(fc.boolean(), fc.option(condition, { freq: 2 })).map(([isHigh, exit]) => ({
        phases: [0, 1, 2].map((k) => (k % 2 === Number(isHigh) ? `(not ${bit})` : bit)),
        exit,
      })),
    ),
  ),
  arcs: fc
    .array(
      fc.tuple(
        fc.constantFrom('precedes', 'weak precedes', 'conflicts', 'weak conflicts', 'leadsto', 'leadsto', 'leadsto'),
        event,
        event,
      ),
      { minLength: 1, maxLength: 4 },
    )
    .map((arcs) => arcs.filter(([, from, to]) => from[0] !== to[0] || from[1] < to[1])),
});

export const diagramText = ({ isInitial, waves, arcs }) =>
  [
    `diagram D ${isInitial ? 'initially' : 'always'}`,
    // A bit always holds or has its event, so only a narrower `while` lets a wave exit or break.
    ...waves.map(
      ({ phases, exit }, k) =>
        `wave w${k}: ${phases.join(', ')}${exit ? ` while ${phases[1]} and a = b exit ${exit}` : ''}`,
    ),
    ...arcs.map(([kind, from, to]) => kind.replace(/\w+$/, (word) => `w${from.join('.')} ${word} w${to.join('.')}`)),
    'end',
  ].join('\n');

/** The first activation that fails, if any does. */
export function failingActivation({ isInitial, waves, arcs }, lasso) {
  const is = (text, at) => CONDITIONS[text](lasso.word[onLasso(lasso, at)]);
  function accepts(start) {
    const awaited = [1, 1];
    for (const at of range(start + 1, start + 5 * HORIZON)) {
      const open = [0, 1].filter((k) => awaited[k] < 3);
      const moved = open.filter((k) => is(waves[k].phases[awaited[k]], at));
      const lost = open.filter((k) => !moved.includes(k) && awaited[k] === 2 && waves[k].exit && !is('(a = b)', at));
      if (lost.length) return lost.some((k) => is(waves[k].exit, at));
      const isNow = ([k, index]) => moved.includes(k) && awaited[k] === index;
      const broken = arcs.filter(
        ([kind, from, to]) =>
          isNow(to) &&
          (kind.endsWith('conflicts')
            ? isNow(from)
            : kind.endsWith('precedes') && !isNow(from) && awaited[from[0]] <= from[1]),
      );
      if (broken.length) return broken.some(([kind]) => kind.startsWith('weak'));
      for (const k of moved) awaited[k]++;
    }
    return !arcs.some(
      ([kind, from, to]) => kind === 'leadsto' && awaited[from[0]] > from[1] && awaited[to[0]] <= to[1],
    );
  }
  const isActivated = (at) => waves.every(({ phases }) => is(phases[0], at));
  if (isInitial) return isActivated(0) && accepts(0) ? undefined : 0;
  return range(0, lasso.word.length - 1).find((at) => isActivated(at) && !accepts(at));
}
