import fs from 'node:fs';
import fc from 'fast-check';
import { compileEsterel } from '../../../core/esterel/compile';
import { Failure } from '../../../core/source/diagnostic';
import { compile, failureOf, memoryFiles, moduleOf, outputsOf } from '../../support/designs';

test.each([
  ['emit X\nemit Y', "3:1 expected ';' before 'emit'"],
  ['emitt X', "2:1 expected a statement, found 'emitt'; did you mean 'emit'?"],
  ['loop pause end present', "2:16 'end present' does not close the statement that is open here"],
  ['present [A and] end', "2:15 expected a signal, found ']'"],
  ['emit X; é', "2:9 expected 'end module', found the character U+00E9"],
  ['%{ open', "2:1 this comment has no closing '}%'"],
  ['signal Ready in emit Redy end', "2:22 no signal 'Redy' is declared here; did you mean 'Ready'?"],
  ['trap T in nothing handle T do exit T end', "2:36 no trap 'T' is declared here"],
  ['signal S, S in nothing end', "2:11 signal 'S' is declared twice"],
  ['pause@P; halt@P', "2:14 tag 'P' is declared twice"],
  ['emit tick', "2:6 'tick' cannot be emitted"],
  ['suspend halt when 2 A', "2:19 'suspend' takes no count"],
  ['run M', '2:5 a module cannot run itself: M → M'],
  ['await 99999999999 A', '2:7 an integer must be at most 2147483647'],
])('%j is rejected at its place', (body, message) => {
  expect(failureOf(() => compile(moduleOf(body)))).toEqual(['rejected', message]);
});

test.each([
  'loop emit X end',
  'loop present A then pause end end',
  'loop trap T in exit T || pause end end',
  'loop repeat 2 times pause end end',
  'repeat 2 times emit X end',
])('%j is an instantaneous loop', (body) =>
  expect(failureOf(() => compile(moduleOf(body)))).toEqual([
    'rejected',
    expect.stringMatching(/^2:1 instantaneous loop/),
  ]),
);

test.each(['loop positive repeat 2 times pause end end', 'trap T in loop exit T end end', 'halt; loop emit X end'])(
  '%j is not',
  (body) => {
    expect(outputsOf(compile(moduleOf(body)), ';')).toBe(';');
  },
);

test('names that are properties of every object are ordinary names', () => {
  const text = 'module constructor: input __proto__; output toString; await __proto__; emit toString end module';
  expect(outputsOf(compile(text), ';__proto__')).toBe(';toString');
});

test('a program that doubles at each of 40 levels is refused without expanding it', () => {
  const modules = Array.from(
    { length: 40 },
    (_, k) => `module M${k}: ${k < 39 ? `run M${k + 1} || run M${k + 1}` : 'pause'} end module`,
  );
  expect(failureOf(() => compile(modules.join('\n')))).toEqual([
    'unreadable',
    expect.stringContaining('limit of 1,000,000 statements'),
  ]);
});

test('a sequence of 20,000 statements compiles', () => {
  expect(outputsOf(compile(moduleOf('emit X; pause; '.repeat(10_000))), ';')).toBe('X;X');
});

test('a mutated example compiles or gives a located error', () => {
  const text = fs.readFileSync('resources/examples/late-change/restyled.strl', 'utf-8');
  const words = text.split(/(?=\s)/);
  const edits = fc.array(
    fc.tuple(
      fc.nat(words.length - 1),
      fc.option(fc.oneof(fc.constantFrom(...words), fc.string({ unit: 'binary', maxLength: 2 }))),
    ),
    { minLength: 1, maxLength: 3 },
  );
  fc.assert(
    fc.property(edits, (changes) => {
      try {
        compile(
          words.map((word, k) => (new Map(changes).has(k) ? (new Map(changes).get(k) ?? '') : word)).join(''),
        ).controlFlow();
      } catch (thrown) {
        expect(thrown).toBeInstanceOf(Failure);
        expect(thrown.diagnostics[0].span.line).toBeGreaterThan(0);
      }
    }),
    { seed: 7, numRuns: 1500 },
  );
});

describe('modules in other files', () => {
  const top = moduleOf('run Sub');
  const sub = (signal) => `module Sub: output ${signal}; emit ${signal} end module`;
  const load = (texts, options = {}) => compileEsterel(memoryFiles(texts), 'top.strl', options);

  test('are found beside the file, whatever errors its other neighbours have', () => {
    expect(outputsOf(load({ 'top.strl': top, 'parts.strl': sub('X'), 'broken.strl': 'module ?' }), '')).toBe('X');
  });

  test('are found in included folders, after the own folder', () => {
    expect(outputsOf(load({ 'top.strl': top, 'lib/a.strl': sub('Y') }, { include: ['lib'] }), '')).toBe('Y');
    expect(
      outputsOf(load({ 'top.strl': top, 'a.strl': sub('X'), 'lib/a.strl': sub('Y') }, { include: ['lib'] }), ''),
    ).toBe('X');
  });

  test('are never guessed between two files, unless one has the name of the module', () => {
    expect(failureOf(() => load({ 'top.strl': top, 'a.strl': sub('X'), 'b.strl': sub('Y') }))[1]).toContain(
      'defined in a.strl and b.strl',
    );
    expect(outputsOf(load({ 'top.strl': top, 'a.strl': sub('X'), 'sub.strl': sub('Y') }), '')).toBe('Y');
  });

  test('do not stand in for the namesake that another folder has', () => {
    const texts = {
      'top.strl': moduleOf('run Sub || run Lib'),
      'sub.strl': sub('X'),
      'lib/sub.strl': sub('X'),
      'lib/lib.strl': 'module Lib: output X; run Sub end module',
    };
    expect(failureOf(() => load(texts, { include: ['lib'] }))[1]).toContain("module 'Sub' is defined twice");
  });

  test('need each of their signals to be in scope', () => {
    expect(failureOf(() => load({ 'top.strl': top, 'sub.strl': sub('W') }))[1]).toMatch(
      /^2:5 module 'Sub' needs a signal 'W'/,
    );
  });
});
