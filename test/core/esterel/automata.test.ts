import { registersOf } from '../../../core/netlist/netlist';
import { compare, compile, failureOf, job, moduleOf, outputsOf } from '../../support/designs';

const machine = (states) => moduleOf(`automaton ${states} end automaton`);

test.each([
  [
    'a strong transition silences the state that it leaves',
    'state P output X when A goto Q state Q output Y',
    'A;;A;',
    'X;X;Y;Y',
  ],
  ['a weak one lets it finish its tick', 'state P output X weak when A goto Q state Q output Y', 'A;A;', 'X;X Y;Y'],
  [
    'the first transition wins',
    'state P when A do emit X goto P when B do emit Y goto P weak when C do emit Z goto P',
    ';A B C;B C;C',
    ';X;Y;Z',
  ],
  [
    'an immediate one passes through a state',
    'state P when A goto Q state Q output X when immediate B goto R state R output Y',
    ';A B',
    ';Y',
  ],
  ['a state that is entered again starts afresh', 'state P do await 2 B; emit X when A goto P', ';B;A;B;B', ';;;;X'],
  [
    "'then' waits for all the machines inside",
    `state P do automaton state U when A goto V final state V end automaton
    || automaton state U when B goto V final state V end automaton then do emit X goto Q state Q`,
    ';A;;B;',
    ';;;X;',
  ],
  [
    'a weak transition can hear the body that it ends',
    'state P do await A; emit X; halt weak when X goto Q state Q output Y',
    ';A',
    ';X Y',
  ],
])('%s', (_, states, inputs, outputs) => {
  expect(outputsOf(compile(machine(states)), inputs)).toBe(outputs);
});

test('ABRO as a state machine is ABRO', async () => {
  const waits = (signal) => `automaton state Wait when ${signal} goto Got final state Got end automaton`;
  const states = `state Main do automaton state Both do ${waits('A')} || ${waits('B')} then do emit X goto Done state Done end automaton when C goto Main`;
  const { verdict } = await compare({
    'a.strl': machine(states),
    'b.strl': moduleOf('loop [ await A || await B ]; emit X each C'),
  });
  expect(verdict).toBe('equivalent');
});

test('only the innermost states make registers, which carry their names', () => {
  const { netlist } = compile(
    machine(
      'state Idle when A goto Busy state Busy do automaton state Load when B goto Send state Send end automaton when C goto Idle',
    ),
  );
  expect(
    registersOf(netlist)
      .map((id) => netlist.gates[id].name)
      .sort(),
  ).toEqual(['Busy_Load_reg', 'Busy_Send_reg', 'Idle_reg', 'boot']);
});

test.each([
  ['state P when A goto Q', "2:31 no state 'Q' is declared here"],
  ['state P state P', "2:25 state 'P' is declared twice"],
  [
    'state P weak when A goto P when B goto P',
    "2:38 transitions stand in the order of their priority: the strong ones, the weak ones, then one 'then'",
  ],
  ['state P then goto P', "2:19 'then' is taken when the state's body terminates, and 'P' has no body"],
  ['final state P output X', '2:23 a final state ends its automaton, so it has no outputs, body or transitions'],
  [
    'state P when A do pause goto P',
    "2:40 a transition takes no time, so its action cannot pause; put that in a state's body",
  ],
  [
    'state O when immediate A goto P state P when immediate B goto P',
    "2:49 instantaneous loop: 'P' can be entered, left and entered again for ever in one tick",
  ],
  ['state P when A', "2:26 expected 'goto', found 'end'"],
])('%j is rejected at its place', (states, expected) => {
  expect(failureOf(() => compile(machine(states)))).toEqual(['rejected', expected]);
});

test('the statechart nests concurrent machines in their state, and numbers transitions by priority', () => {
  const inner = 'automaton state U end automaton';
  const { states, regions, transitions } = compile(
    machine(`state P output X do ${inner} || ${inner} when A goto Q weak when B do emit Y goto P final state Q`),
  ).statechart();
  expect(states.map(({ text, details, region }) => [text, details, regions[region].parent])).toEqual([
    ['P', ['/ X'], -1],
    ['Q', [], -1],
    ['U', [], 0],
    ['U', [], 0],
  ]);
  expect(transitions.map(({ kind, text, from, to }) => [kind, text, from, to])).toEqual([
    ['strong', '1: A', 0, 1],
    ['weak', '2: B / Y', 0, 0],
  ]);
});

describe('the reachable state graph', () => {
  const graph = (text, options = {}) => job('states', { design: { file: 'm.strl' }, ...options }, { 'm.strl': text });

  test('of ABRO has its four states after the first tick, and one way to emit from each that waits', async () => {
    const { states, edges } = await graph(moduleOf('loop@r [ await@a A || await@b B ]; emit X each C'));
    expect(states.map(({ high }) => high.join()).sort()).toEqual(['a', 'a,b', 'b', 'boot', 'r']);
    const emitting = edges
      .filter(({ outputs }) => outputs.length)
      .map(({ from, when }) => `${states[from].high}: ${when.map((cube) => cube.join(' '))}`);
    expect(emitting.sort()).toEqual(['a,b: A B not C', 'a: A not C', 'b: B not C']);
  });

  test('leaves out what the relations forbid', async () => {
    const body = 'pause; present [A and B] then halt@Both end';
    const reached = async (declarations) =>
      (await graph(moduleOf(body, declarations))).states.flatMap(({ high }) => high);
    expect([await reached(''), await reached('relation A # B;')].map((names) => names.includes('Both'))).toEqual([
      true,
      false,
    ]);
  });

  test('of too many states is refused', async () => {
    const { failure } = await graph(moduleOf('await 50 A'), { most: 20 });
    expect(failure.diagnostics[0].message).toBe(
      'the design has more than 20 reachable states, too many for a state graph',
    );
  });
});
