// Random pure Esterel programs, each as source text and as a term of the interpreter.
import fc from 'fast-check';

export const INPUTS = ['A', 'B'];
export const OUTPUTS = ['X', 'Y'];

const small = fc.nat(5);
const { statement } = fc.letrec((tie) => {
  const inner = tie('statement');
  const test = fc.tuple(fc.constantFrom('now', 'now', 'now', 'not', 'pre', 'and', 'or'), small, small);
  const delay = fc.tuple(test, fc.constantFrom(1, 1, 1, 'immediate', 'immediate', 2, 3));
  const cases = fc.array(fc.tuple(delay, fc.option(inner, { freq: 2 })), { minLength: 1, maxLength: 2 });
  const form = (kind, ...parts) => fc.tuple(fc.constant(kind), ...parts);
  const weighted = (weight, arbitrary) => ({ weight, arbitrary });
  const leaf = fc.oneof(
    form('pause'),
    form('pause'),
    form('emit', small),
    form('emit', small),
    form('exit', small),
    form('sustain', small),
    form('nothing'),
  );
  return {
    statement: fc.oneof(
      { maxDepth: 5, depthSize: 'xlarge', withCrossShrink: true },
      weighted(5, leaf),
      weighted(5, form('seq', inner, inner)),
      weighted(3, form('par', inner, inner)),
      weighted(3, form('loop', inner)),
      weighted(3, form('signal', inner)),
      weighted(3, form('present', test, inner, inner)),
      weighted(2, form('trap', inner, fc.option(inner, { freq: 2 }))),
      weighted(1, form('suspend', inner, delay)),
      weighted(1, form('await', cases)),
      weighted(1, form('abort', inner, cases)),
      weighted(1, form('weak', inner, cases)),
      weighted(1, form('each', inner, delay)),
      weighted(1, form('every', inner, delay)),
      weighted(1, form('repeat', inner, fc.integer({ min: 1, max: 3 }))),
    ),
  };
});

const HALT = ['loop', ['pause']];
const pick = (list, index) => list[index % list.length];

function testOf([kind, first, second], { signals }) {
  const readable = [...signals, ...INPUTS, ...OUTPUTS];
  const [a, b] = [pick(readable, first), pick(readable, second)];
  if (kind === 'now' || kind === 'pre') return { text: kind === 'pre' ? `pre(${a})` : a, term: [kind, a] };
  return kind === 'not'
    ? { text: `[not ${a}]`, term: ['not', ['now', a]] }
    : { text: `[${a} ${kind} not ${b}]`, term: [kind, ['now', a], ['not', ['now', b]]] };
}

function delayOf([test, mode], scope) {
  const { text, term } = testOf(test, scope);
  return {
    text: mode === 1 ? text : `${mode} ${text}`,
    term,
    immediate: mode === 'immediate',
    count: Number(mode) || 1,
  };
}

/** `cases` are pairs of a delay and a handler's term. */
function abortTerm(body, cases) {
  const started = ['abort', body, cases.map(([{ term, count }, handler]) => [term, count, handler])];
  return cases.reduceRight(
    (rest, [{ term, immediate }, handler]) => (immediate ? ['if', term, handler, rest] : rest),
    started,
  );
}

/** `at` has the codes that the statement could give at once: 0, 1, or the name of a trap. */
const made = (text, term, at) => ({ text, term, at: [...new Set(at)] });
const NOTHING = made('nothing', ['nothing'], [0]);
const inTraps = (scope, ...names) => ({ ...scope, traps: [...names, ...scope.traps] });

function sequence(p, q) {
  return made(
    `${p.text};\n${q.text}`,
    ['seq', p.term, q.term],
    p.at.includes(0) ? [...p.at.filter((code) => code !== 0), ...q.at] : p.at,
  );
}

function delayed(body) {
  return body.at.includes(0) ? sequence(body, made('pause', ['pause'], [1])) : body;
}

function preemption(kind, inner, givenCases, scope) {
  // A weak abort is a trap around the body and a watcher, inside a trap for each case, inside one to leave by.
  const hidden = (amount) => inTraps(scope, ...Array(kind === 'weak' ? amount : 0).fill(''));
  const size = givenCases.length;
  const body = inner ? build(inner, hidden(size + 2)) : made('', HALT, [1]);
  const cases = givenCases.map(([delay, handler], k) => [
    delayOf(delay, scope),
    handler ? build(handler, hidden(k + 1)) : NOTHING,
  ]);
  const listed = cases
    .map(([delay, handler]) => `case ${delay.text}${handler === NOTHING ? '' : ` do\n${handler.text}`}`)
    .join('\n');
  const text = inner
    ? `${kind === 'weak' ? 'weak ' : ''}abort\n${body.text}\nwhen ${listed}\nend abort`
    : `await ${listed}\nend await`;
  const at = [...body.at, ...cases.flatMap(([delay, handler]) => (delay.immediate ? handler.at : []))];
  if (kind !== 'weak')
    return made(
      text,
      abortTerm(
        body.term,
        cases.map(([delay, handler]) => [delay, handler.term]),
      ),
      at,
    );
  const watcher = abortTerm(
    HALT,
    cases.map(([delay, handler], k) => [delay, ['exit', handler === NOTHING ? 0 : size - k]]),
  );
  const race = ['seq', ['trap', ['par', ['seq', body.term, ['exit', 0]], watcher]], ['exit', size]];
  const handled = cases.reduceRight(
    (rest, [, handler], k) => ['seq', ['trap', rest], ['seq', handler.term, ['exit', k]]],
    race,
  );
  return made(text, ['trap', handled], at);
}

function build([kind, a, b, c], scope) {
  const signal = () => pick([...scope.signals, ...OUTPUTS], a);
  switch (kind) {
    case 'nothing':
      return NOTHING;
    case 'pause':
      return made('pause', ['pause'], [1]);
    case 'emit':
      return made(`emit ${signal()}`, ['emit', signal()], [0]);
    case 'sustain':
      return made(`sustain ${signal()}`, ['loop', ['seq', ['emit', signal()], ['pause']]], [1]);
    case 'exit': {
      const trap = pick(scope.traps.filter(Boolean), a);
      return trap ? made(`exit ${trap}`, ['exit', scope.traps.indexOf(trap)], [trap]) : NOTHING;
    }
    case 'seq':
      return sequence(build(a, scope), build(b, scope));
    case 'par': {
      const [p, q] = [build(a, scope), build(b, scope)];
      const at = [...p.at, ...q.at].filter((code) => code !== 0 || (p.at.includes(0) && q.at.includes(0)));
      return made(`[\n${p.text}\n||\n${q.text}\n]`, ['par', p.term, q.term], at);
    }
    case 'loop': {
      const body = delayed(build(a, scope));
      return made(`loop\n${body.text}\nend loop`, ['loop', body.term], body.at);
    }
    case 'repeat': {
      // The last part of a 'seq' is what else may follow while it is unknown whether the first ends: here, leaving early.
      const body = delayed(build(a, scope));
      const term = Array(b - 1)
        .fill(body.term)
        .reduce((rest, turn) => ['seq', turn, rest, ['nothing']], body.term);
      return made(`positive repeat ${b} times\n${body.text}\nend repeat`, term, body.at);
    }
    case 'signal': {
      const name = `S${scope.signals.length}`;
      const body = build(a, { ...scope, signals: [name, ...scope.signals] });
      return made(`signal ${name} in\n${body.text}\nend signal`, ['signal', name, body.term], body.at);
    }
    case 'present': {
      const [test, p, q] = [testOf(a, scope), build(b, scope), build(c, scope)];
      return made(
        `present ${test.text} then\n${p.text}\nelse\n${q.text}\nend present`,
        ['if', test.term, p.term, q.term],
        [...p.at, ...q.at],
      );
    }
    case 'trap': {
      const name = `T${scope.traps.length}`;
      const [body, handler] = [build(a, inTraps(scope, name, '')), b ? build(b, inTraps(scope, '')) : NOTHING];
      const term = ['trap', ['seq', ['trap', ['seq', body.term, ['exit', 1]]], handler.term]];
      const at = body.at.flatMap((code) => (code === name ? handler.at : [code]));
      return made(
        `trap ${name} in\n${body.text}\n${b ? `handle ${name} do\n${handler.text}\n` : ''}end trap`,
        term,
        at,
      );
    }
    case 'suspend': {
      const [body, delay] = [build(a, scope), delayOf([b[0], b[1] === 'immediate' ? b[1] : 1], scope)];
      const term = ['suspend', body.term, delay.term];
      const wait = abortTerm(HALT, [[{ ...delay, term: ['not', delay.term] }, ['nothing']]]);
      return made(`suspend\n${body.text}\nwhen ${delay.text}`, delay.immediate ? ['seq', wait, term] : term, [
        ...body.at,
        1,
      ]);
    }
    case 'each':
    case 'every': {
      const [body, delay] = [
        build(a, scope),
        delayOf([b[0], kind === 'each' && b[1] === 'immediate' ? 1 : b[1]], scope),
      ];
      const each = ['loop', abortTerm(['seq', body.term, HALT], [[{ ...delay, immediate: false }, ['nothing']]])];
      const at = [1, ...body.at.filter((code) => code !== 0)];
      if (kind === 'each') return made(`loop\n${body.text}\neach ${delay.text}`, each, at);
      return made(
        `every ${delay.text} do\n${body.text}\nend every`,
        ['seq', abortTerm(HALT, [[delay, ['nothing']]]), each],
        at,
      );
    }
    default:
      return kind === 'await' ? preemption(kind, undefined, a, scope) : preemption(kind, a, b, scope);
  }
}

/** Half are loops, so that scopes are left and entered again within a tick. */
export const programs = fc.tuple(statement, fc.boolean()).map(([tree, loops]) => {
  const { text, term } = build(loops ? ['loop', tree] : tree, { signals: [], traps: [] });
  const source = `module M:\ninput ${INPUTS.join(', ')};\noutput ${OUTPUTS.join(', ')};\n${text}\nend module\n`;
  return { source, term, [fc.toStringMethod]: () => source };
});
