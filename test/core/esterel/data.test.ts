import { compile, compare, failureOf, job, located, moduleOf, outputsOn } from '../../support/designs';

const DECLARATIONS = 'input I : integer; output N : integer, F : float, T : string, P : boolean; sensor K : integer;';
const program = (body, more = '') => moduleOf(body, `${DECLARATIONS} ${more}`);
const simulate = (body, trace, options = {}, more = '') =>
  job(
    'simulate',
    { design: { file: 'm.strl' }, trace: 't.eso', ...options },
    { 'm.strl': program(body, more), 't.eso': trace },
  );
const outputs = async (body, trace, options, more) =>
  (await simulate(body, trace, options, more)).runs[0].map((tick) => tick.outputs.join(' ')).join(';');
const check = (body, more) => job('check', { design: { file: 'm.strl' } }, { 'm.strl': program(body, more) });

test.each([
  [
    'integers wrap, and divide towards zero',
    'emit N(2147483647 + ?I); pause; emit N(-7 / ?I); pause; emit N(-7 mod ?I)',
    'I(1); I(2); ;',
    'N(-2147483648);N(-3);N(-1)',
  ],
  [
    'the least integer divided by -1 wraps',
    'emit N(-2147483648 / ?I); pause; emit N(-2147483648 mod ?I)',
    'I(-1); ;',
    'N(-2147483648);N(0)',
  ],
  ["'not' binds more loosely than a comparison", 'emit P(not ?I + 1 * 2 < 3 and true)', 'I(1);', 'P(true)'],
  [
    'a float has 24 bits',
    'var f := 16777216.0f : float in emit F(f + 1.0f); pause; emit F(-f / 3.0f) end',
    '; ;',
    'F(16777216);F(-5592405.5)',
  ],
  [
    'strings compare by their text',
    'var s := "a""b" : string in emit T(s); emit P(s = "a""b") end',
    ';',
    'T("a""b") P(true)',
  ],
  [
    'a value lasts, and pre is the one before',
    'loop pause; emit N(10 * pre(?I) + ?I) end',
    'I(1); I(2); ; I(3);',
    ';N(12);N(22);N(23)',
  ],
  ['a sensor keeps what it was last given', 'sustain N(?K)', 'K(4); ; K(5);', 'N(4);N(4);N(5)'],
  [
    'a count is read once, and is at least 1',
    'await ?I A; emit X; await ?I - 9 A; emit Y',
    'I(2); A I(9); A; A;',
    ';;X;Y',
  ],
  [
    "a 'repeat' of 0 is skipped, a positive one is not",
    'repeat ?I times pause end; emit X; positive repeat ?I times pause end; emit Y',
    'I(0); ;',
    'X;Y',
  ],
  [
    'a trap combines its values',
    'trap E : combine integer with * in exit E(3) || exit E(5) handle E do emit N(??E) end',
    ';',
    'N(15)',
  ],
  [
    'a local value is new in each turn',
    'loop signal S := 1 : integer in emit N(?S); pause; emit S(9) end end',
    '; ;',
    'N(1);N(1)',
  ],
  [
    "'and' does not evaluate its right after false",
    'if ?I <> 0 and 6 / ?I = 3 then emit X else emit Y end',
    'I(0);',
    'Y',
  ],
  [
    'the new keywords are still names',
    'signal mod, state, goto, automaton, unemit in emit mod; present mod and not state then emit X end end',
    ';',
    'X',
  ],
])('%s', async (_, body, trace, expected) => {
  expect(await outputs(body, trace)).toBe(expected);
});

test('a module takes constants, types and operators from its caller', () => {
  const text = `module M: constant K = 3 : integer; output N : integer; run Apply [type integer / T; constant -2 / First; function * / f] end module
    module Apply: type T; constant First, K : T; function f(T, T) : T; output N : T; emit N(f(First, K)) end module`;
  expect(outputsOn(compile(text).netlist, [[]])).toEqual([['N(-6)']]);
});

test.each([
  ['emit N(true)', "2:8 'N' takes an integer, and this is a boolean"],
  ['emit F(1.5)', "2:8 'F' takes a float, and this is a double; a float is written 1.5f"],
  ['emit N', "2:6 'N' needs a value of type integer, as in N(…)"],
  ['emit X(3)', "2:8 'X' is pure, and takes no value"],
  ['emit N(?A)', "2:9 'A' is pure, and has no value"],
  ['emit N(I)', "2:8 'I' is a signal; its value is written ?I"],
  ['emit F(1.0f mod 2.0f)', "2:8 'mod' does not apply to a float and a float"],
  ['if 1 then nothing end', "2:4 'if' takes a boolean, and this is an integer"],
  ['await K', "2:7 'K' is a sensor: it has only a value, ?K"],
  ['v := 1', "2:1 no variable 'v' is declared here"],
  ['var v : integer in v = 1 end', "2:20 an assignment is written 'v := …'"],
  ['var v : integr in nothing end', "2:9 no type 'integr' is declared here; did you mean 'integer'?"],
  ['trap E : integer in emit N(??E) end', "2:30 '??E' has a meaning only in a handler of the trap 'E'"],
  ['signal S : combine integer with and in nothing end', "2:33 integer values cannot be combined with 'and'"],
  [
    'var v := 0 : integer in v := 1 || emit N(v) end',
    "2:42 the variable 'v' is shared between threads: it is read here; use a valued signal",
  ],
  [
    'var v := 0 : integer in trap U, V in halt handle U do v := 1 handle V do v := 2 end end',
    "2:74 the variable 'v' is shared between threads: it is written here; use a valued signal",
  ],
  ['call p()()', "2:6 'p' takes 1 variable and 0 values", 'procedure p(integer)();'],
  ['exec t()() return A', "2:19 a task ends by a signal that is declared with 'return', and 'A' is not", 'task t()();'],
  [
    'exec t()() return R; exec t()() return R',
    "2:40 'R' ends two tasks; each needs a return signal of its own",
    'task t()(); return R;',
  ],
  ['c := 1', "2:1 'c' is a constant, and cannot be changed", 'constant c = 1 : integer;'],
  ['run S end module module S: input I; nothing', "2:5 'I' carries an integer, but 'I' of module 'S' is pure"],
  [
    'run S end module module S: constant c : float; nothing',
    "2:37 'c' is declared as float here, and as integer in another module of the program",
    'constant c : integer;',
  ],
  ['emit\u00a0X', '2:5 this is a no-break space, U+00A0; replace it with a plain one'],
])('%j is rejected at its place', (body, expected, more = '') => {
  expect(failureOf(() => compile(program(body, more)))).toEqual(['rejected', expected]);
});

test.each([
  ['emit N(?N + 1)', 'rejected'],
  ['emit N(pre(?N) + 1)', 'accepted'],
  ['var v : integer in v := ?N; emit N(1) end', 'rejected'],
  ['emit N(1) || if ?N > 0 then emit N(2) end', 'rejected'],
  ['signal S : integer in present A then emit N(?S) else emit S(?N) end end', 'accepted'],
  [
    'signal S, U in if ?I > 0 then present S then emit U end end || if ?I <= 0 then present U then emit S end end end',
    'rejected',
  ],
])('as in v5, which looks at no value, %j is %s', async (body, verdict) => {
  expect((await check(body)).verdict).toBe(verdict);
});

test.each([
  ['pause; emit N(?I)', "2:15 in tick 2, 'I' is read before it has a value", ';N(0)'],
  [
    'loop var v : integer in present A then v := 7 end; emit N(v); pause end end',
    "2:59 in tick 2, the variable 'v' is read before it has a value",
    'N(7);N(0)',
  ],
  [
    'pause; [ emit N(1) || emit N(2) ]',
    "2:23 in tick 2, 'N' is emitted twice in one tick, and has no 'combine'",
    ';N(2)',
  ],
  ['pause; emit N(1 / ?K)', '2:15 in tick 2, there is a division by zero', ''],
])('%j stops a run, and lax goes on where it can', async (body, message, lax) => {
  const { verdict, diagnostics } = await simulate(body, 'A K(0); ;');
  expect([verdict, ...located(diagnostics), await outputs(body, 'A K(0); ;', { lax: true })]).toEqual([
    'stopped',
    message,
    lax,
  ]);
});

test('host code stops a run only where its meaning is needed, and a proof at its place', async () => {
  const [body, more] = [
    'call log()(1); emit X; await A; emit N(f(2))',
    'function f(integer) : integer; procedure log()(integer);',
  ];
  const { runs, diagnostics } = await simulate(body, 'K(0); A;', {}, more);
  expect([runs[0].length, ...located(diagnostics)]).toEqual([
    1,
    "2:40 tick 2 cannot be simulated: the function 'f' is host code",
  ]);
  const text = moduleOf(body, `output N : integer; ${more}`);
  const { failure } = await compare({ 'a.strl': text, 'b.strl': text });
  expect(located(failure.diagnostics)).toEqual(["2:40 the design cannot be compared: it needs the host function 'f'"]);
});

test.each([
  ['I;', "1:1 'I' needs a value of type integer, as in I(0)"],
  ['I(1.5);', "1:1 'I' needs a value of type integer, as in I(0)"],
  ['I(2147483648);', "1:1 'I' needs a value of type integer, as in I(0)"],
  ['I(1) I(2);', "1:6 'I' is given twice in one tick"],
  ['I(1;', '1:2 a value is written as in S(3), S(true) or S("text")'],
])('the trace %j is refused at its place', async (trace, expected) => {
  expect(located((await simulate('halt', trace)).failure.diagnostics)).toEqual([expected]);
});

test('a wrong value is a mismatch, and a real is compared to six digits', async () => {
  const { diagnostics } = await simulate(
    'emit N(1); emit F(1.0f / 3.0f); emit T("a;b")',
    '% Output: N(2) F(0.333333) T("a;b")\nK(0);',
  );
  expect(located(diagnostics)).toEqual(['1:11 in tick 1 the design emits N(1), not N(2)']);
});

test('only host code can compare its values', async () => {
  const { diagnostics } = await simulate(
    'if ?H = ?H then emit X end',
    'K(0) H(?);',
    {},
    'type Handle; input H : Handle;',
  );
  expect(located(diagnostics)).toEqual([
    '2:4 tick 1 cannot be simulated: comparing values of type Handle is host code',
  ]);
});

test('constants that double each other stay small', () => {
  const chain = Array.from({ length: 40 }, (_, k) => `constant C${k + 1} = C${k} + C${k} : integer;`).join(' ');
  expect(compile(program('emit N(C40)', `constant C0 : integer; ${chain}`)).netlist.gates.length).toBeLessThan(100);
});

test("a warning tells that a module's own initial value has no effect", () => {
  const { warnings } = compile(
    `module M: output O : integer; run S end module\nmodule S: output O := 7 : integer; nothing end module`,
  );
  expect(located(warnings)).toEqual([
    "1:18 the initial value of 'O' in module 'S' has no effect: 'O' is as it is declared here",
  ]);
});

describe('proofs', () => {
  const valued = (body) => moduleOf(body, 'input I : integer; output N : integer;');

  test('arithmetic that is the same for all 32-bit values is equivalent', async () => {
    const { verdict } = await compare({
      'a.strl': valued('every I do emit N(?I * 4 - ?I) end'),
      'b.strl': valued('every I do emit N(?I + ?I + ?I) end'),
    });
    expect(verdict).toBe('equivalent');
  });

  test('the one value on which an overflow shows is found, and told as a value', async () => {
    const { difference } = await compare({
      'a.strl': valued('every I do if ?I + 1 > ?I then emit X end end'),
      'b.strl': valued('every I do emit X end'),
    });
    expect(difference.readable).toEqual([[], ['I(2147483647)']]);
  });

  test('a verdict says what the gates do where a run would stop', async () => {
    const { verdict, assumptions } = await compare({
      'a.strl': valued('emit N(0 / ?I)'),
      'b.strl': valued('emit N(0)'),
    });
    expect([verdict, assumptions]).toEqual(['equivalent', ['an unset value reads as 0', 'a division by zero gives 0']]);
  });

  test('a port map pairs the values of signals too', async () => {
    const text = 'module M: output X : integer, Y : integer; emit X(1); emit Y(2) end module';
    const renamed = text.replaceAll('X', 'Z');
    const verdicts = [
      await compare(
        { 'a.strl': text, 'b.strl': text },
        {
          map: [
            ['X', 'Y'],
            ['Y', 'X'],
          ],
        },
      ),
      await compare({ 'a.strl': text, 'b.strl': renamed }, { map: [['X', 'Z']] }),
    ];
    expect(verdicts.map(({ verdict }) => verdict)).toEqual(['different', 'equivalent']);
  });

  test.each([
    [
      'input I : combine integer with +; output O; halt',
      'input I : combine integer with *; output O; halt',
      "'I' is of type integer, combined with + in a.strl",
    ],
    [
      'input S; output O; present S then emit O end',
      'sensor S : boolean; output O; if ?S then emit O end',
      "'S' is pure in a.strl, and a sensor of type boolean in b.strl",
    ],
    [
      'output O : boolean; sustain O(true)',
      'output O, O_value; sustain O || sustain O_value',
      "'O' is of type boolean in a.strl, and pure in b.strl",
    ],
  ])('%j and %j have the same wires, but no verdict', async (first, second, message) => {
    const { failure } = await compare({
      'a.strl': `module M: ${first} end module`,
      'b.strl': `module M: ${second} end module`,
    });
    expect(failure.diagnostics[0].message).toContain(message);
  });

  test('of two emissions the later in the tick wins, however the loop is compiled', async () => {
    const loop = 'loop emit N(1); pause; emit N(2) end';
    for (const body of [loop, `loop var v := 0 : integer in emit N(1); pause; emit N(2) end end`])
      expect((await compare({ 'a.strl': valued(body), 'b.strl': valued('sustain N(1)') })).verdict).toBe('equivalent');
  });

  test('a verdict that passes over a call of host code says so, at the call', async () => {
    const { assumptions, diagnostics } = await compare({
      'a.strl': moduleOf('call p()(); emit X', 'procedure p()();'),
      'b.strl': moduleOf('emit X'),
    });
    expect([assumptions, located(diagnostics)]).toEqual([
      ['procedures and tasks have no effect'],
      ["2:1 'call p' runs host code, which is not compared"],
    ]);
  });

  test('a value can be assumed, also a negative one', async () => {
    const texts = { 'a.strl': valued('every I do emit N(?I) end'), 'b.strl': valued('every I do emit N(-3) end') };
    const { verdict, assumptions } = await compare(texts, { assume: [['I_value', -3]] });
    expect([verdict, assumptions[0]]).toEqual(['equivalent', 'I_value = -3']);
  });

  test('run-time errors are found or ruled out', async () => {
    const prove = (body) => job('prove', { design: { file: 'm.strl' }, runTime: true }, { 'm.strl': valued(body) });
    expect((await prove('every I do if ?I <> 5 then emit N(1 / (?I - 5)) end end')).verdict).toBe('proved');
    const { failure } = await prove('every I do if ?I <> 5 then emit N(1 / (?I - 6)) end end');
    expect([failure.readable, failure.outputs]).toEqual([[[], ['I(6)']], ['m.strl:2:35: there is a division by zero']]);
  });
});
