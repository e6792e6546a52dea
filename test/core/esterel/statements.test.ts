import { compile, moduleOf, outputsOf } from '../../support/designs';

// The expected outputs follow from the Esterel v5 primer's definition of each statement.
test.each([
  ['await skips the first tick', 'await A; emit X', 'A;;A;A', ';;X;'],
  ['await immediate does not', 'await immediate A; emit X', 'A;A', 'X;'],
  ['a count waits for that occurrence', 'await 3 A; emit X', 'A;A;;A;A', ';;;;X'],
  ['a count of 0 is 1', 'await 0 A; emit X', ';A', ';X'],
  ['the first case that holds wins', 'await case B do emit Y case A do emit X end', ';A B', ';Y'],
  ['a strong abort cuts the tick off', 'abort sustain X when A do emit Y end', ';;A', 'X;X;Y'],
  ['a weak abort lets it finish', 'weak abort sustain X when A do emit Y end weak abort', ';A;', 'X;X Y;'],
  ['a weak abort runs its handler even as the body ends', 'weak abort pause when A do emit Y end', ';A', ';Y'],
  ['a body that ends by itself skips the handler', 'abort pause when A do emit Y end; emit Z', ';', ';Z'],
  ['every restarts its body', 'every A do emit X; pause; emit Y end', 'A;A;A;', ';X;X;Y'],
  ['a restart clears a count', 'loop await 2 A; emit X each B', ';A;B;A;A', ';;;;X'],
  ['repeat', 'repeat 2 times emit X; pause end; emit Y', ';;;', 'X;X;Y;'],
  [
    'repeat 0 is skipped, unless positive',
    'repeat 0 times emit X; pause end; positive repeat 0 times emit Y; pause end; emit Z',
    ';',
    'Y;Z',
  ],
  ['suspend freezes a count', 'suspend await 2 tick; emit X when A', 'A;A;;A;', ';;;;X'],
  ['suspend immediate holds the start', 'suspend emit X when immediate A', 'A;A;', ';;X'],
  [
    'present case',
    'loop present case A do emit X case [B and not C] do emit Y else emit Z end; pause end',
    'A B;B;B C',
    'X;Y;Z',
  ],
  ['and binds tighter than or', 'loop present [A or B and C] then emit X end; pause end', 'A;B;B C', 'X;;X'],
  ['the outer trap wins', 'trap T in trap U in exit T || exit U end; emit X end; emit Y', '', 'Y'],
  [
    'traps declared together run their handlers together',
    'trap T, U in exit T || present A then exit U end handle T do emit X handle U do emit Y handle T and U do emit Z end',
    'A',
    'X Y Z',
  ],
  ['pre', 'loop present pre(A) then emit X end; present pre(tick) else emit Y end; pause end', 'A;;', 'Y;X;'],
  [
    'pre of a local signal starts afresh with its scope',
    'loop signal S in present pre(S) then emit X end; emit S; pause; present pre(S) then emit Y end; emit S end end',
    ';;',
    ';Y;Y',
  ],
  [
    'a reincarnated signal is a new signal',
    'loop signal S in present S then emit X end; pause; emit S end end',
    ';;',
    ';;',
  ],
  [
    'an exit does not kill the next incarnation',
    'loop trap T in pause; exit T || pause; emit X; halt end end',
    ';;',
    ';X;X',
  ],
  ['watching with a timeout', 'do sustain X watching A timeout emit Y end', ';A', 'X;Y'],
  ['upto outlasts its body', 'do emit X upto A; emit Y', ';;A', 'X;;Y'],
  ['comments and a trailing semicolon', '%{ emit Y;\n }% emit X; % emit Z', '', 'X'],
])('%s', (_name, body, inputs, outputs) => {
  expect(outputsOf(compile(moduleOf(body)), inputs)).toBe(outputs);
});

test('an inputoutput signal is present if it comes in or is emitted, until the program ends', () => {
  expect(outputsOf(compile(moduleOf('pause; emit S; pause', 'inputoutput S;')), 'S;;;S')).toBe('S;S;;');
});

test('run binds by renaming and by name, and tick can stand for an input', () => {
  const text =
    'module Echo: input I; output X; every I do emit X end.\n' +
    moduleOf('run Echo [signal A / I] || copymodule Echo [signal tick / I; signal Y / X]');
  expect(outputsOf(compile(text), 'A;A;')).toBe(';X Y;Y');
});

test('ABRO has four registers: boot, two awaits and the halt', () => {
  const { gates } = compile(moduleOf('loop [await A || await B]; emit X each C')).netlist;
  expect(gates.filter(({ kind }) => kind === 'register')).toHaveLength(4);
});
