import fc from 'fast-check';
import { literalOf } from '../../../core/netlist/literal';
import { CompiledSimulator } from '../../../core/simulate/compiled/compiled-simulator';
import { RandomStreams } from '../../../core/simulate/fast-run';
import { inputsOf } from '../../../core/simulate/run';
import { Simulator } from '../../../core/simulate/simulator';
import { compile, job, located, moduleOf, seeded } from '../../support/designs';
import { programs } from '../../support/random-programs';

const files = (text) => (typeof text === 'string' ? { 'm.strl': text } : text);
const run = (name, text, parameters) =>
  job(name, { design: { file: Object.keys(files(text))[0] }, ...parameters }, files(text));
const random = (text, ticks, parameters = {}, isParallel = false) =>
  run('simulate', text, { random: { ticks, seed: 7, isParallel }, ...parameters });

test('compiled code gives every wire as the interpreter does, and gets stuck in the same tick', () => {
  let stuck = 0;
  fc.assert(
    fc.property(programs, fc.array(fc.subarray(['A', 'B']), { minLength: 8 }), ({ source }, ticks) => {
      const { netlist } = compile(source);
      const nets = netlist.gates.map((_, id) => literalOf(id));
      const [compiled, reference] = [new CompiledSimulator(netlist, nets), new Simulator(netlist)];
      for (const inputs of inputsOf(netlist, ticks)) {
        Array.from(inputs).forEach((value, k) => compiled.setInput(k, value));
        const settles = reference.react(inputs);
        expect(compiled.react()).toBe(settles);
        if (!settles) return void stuck++;
        expect(nets.map((net) => compiled.read(net))).toEqual([...reference.values]);
        for (const simulator of [compiled, reference]) simulator.clock();
      }
    }),
    seeded(600),
  );
  expect(stuck).toBeGreaterThan(20);
});

test('each of 128 streams is the run of its own inputs, across several generated functions', () => {
  const threads = Array.from(
    { length: 60 },
    (_, k) =>
      `loop await ${2 + (k % 5)} [A or B and not C]; present pre(X) then emit Y else emit X end each ${3 + k} B`,
  );
  const { netlist } = compile(moduleOf(threads.join('||')));
  const nets = netlist.outputs.map(({ net }) => net);
  const streams = new RandomStreams(netlist, nets, true);
  const { cells, flips } = streams.simulator.locate(nets);
  const seen = [];
  streams.run(
    3,
    40,
    () =>
      void seen.push(
        nets.map((_, k) => streams.simulator.cells.slice(cells[k], cells[k] + 4).map((word) => word ^ flips[k])),
      ),
  );
  for (const stream of [0, 31, 32, 77, 127]) {
    const reference = new Simulator(netlist);
    const expected = inputsOf(netlist, [...streams.ticksOf(3, stream, 40)]).map((inputs) => {
      reference.react(inputs);
      const outputs = [...reference.outputs()];
      reference.clock();
      return outputs;
    });
    expect(seen.map((tick) => tick.map((words) => (words[stream >> 5] >> stream) & 1))).toEqual(expected);
  }
  expect(netlist.gates.length).toBeGreaterThan(1200);
});

test('a name that looks like code is only a name', async () => {
  const name = '});throw(1)//';
  const { verdict, runs } = await random(
    { 'm.blif': `.model m\n.inputs ${name}\n.outputs __proto__\n.names ${name} __proto__\n1 1\n.end\n` },
    20,
  );
  expect([verdict, runs[0].every(({ inputs, outputs }) => inputs.length === outputs.length)]).toEqual([
    'completed',
    true,
  ]);
});

test('random inputs keep wide relations, reach every input, and follow their seed', async () => {
  const names = Array.from({ length: 30 }, (_, k) => `I${k}`);
  const text = moduleOf('halt', `input ${names.join(', ')}; relation ${names.join(' # ')} # C, A => B, B => C;`);
  const [{ verdict, runs }, again] = [await random(text, 2000), await random(text, 2000)];
  expect([verdict, new Set(runs[0].flatMap(({ inputs }) => inputs)).size, again.runs]).toEqual(['completed', 33, runs]);
});

test('random inputs are drawn again until they meet a constraint of a netlist', async () => {
  const { verdict, runs } = await random({ 'm.aag': 'aag 3 2 0 0 1 0 1\n2\n4\n6\n6 2 5\n' }, 50);
  expect([verdict, new Set(runs[0].map(({ inputs }) => inputs.length))]).toEqual(['completed', new Set([1])]);
});

describe('a breakpoint', () => {
  const text = moduleOf(
    'var n := 0 : integer in every A do\nn := n + 1;\nemit N(n) end end\n|| automaton state P when 3 A goto Q state Q end automaton',
    'output N : integer;',
  );
  const upTo = (breakpoint) =>
    run('simulate', { 'm.strl': text, 't.eso': '; ; A; A; A; A; A;' }, { trace: 't.eso', breakpoints: [breakpoint] });

  test.each([
    [{ line: 3 }, 3],
    [{ condition: 'N and ?N >= 2' }, 4],
    [{ condition: 'n = 4' }, 6],
    [{ condition: 'Q and not (B or C)' }, 5],
  ])('%j ends the run after tick %i', async (breakpoint, ticks) => {
    const { verdict, runs } = await upTo(breakpoint);
    expect([verdict, runs[0].length]).toEqual(['break', ticks]);
  });

  test.each([
    [{ line: 6 }, 'no statement that can run starts on line 6'],
    [{ condition: 'A and' }, 'expected a name at its end'],
    [{ condition: 'W' }, "there is no signal, state or net 'W'"],
    [{ condition: '?N = x' }, "'?N' is of type integer, and 'x' is not"],
  ])('%j is refused', async (breakpoint, message) => {
    expect((await upTo(breakpoint)).failure.diagnostics[0].message).toContain(message);
  });

  test('that one stream of 128 meets gives the run of that stream', async () => {
    const rare = moduleOf(
      'loop pause; present [A and B and C and pre(A) and pre(B) and pre(C) and not D] then emit X end end',
      'input D;',
    );
    const breakpoints = [{ condition: 'X' }];
    const [alone, { verdict, runs }] = [
      await random(rare, 6, { breakpoints }),
      await random(rare, 6, { breakpoints }, true),
    ];
    expect([alone.verdict, verdict, runs[0].at(-1)]).toEqual([
      'completed',
      'break',
      { inputs: ['A', 'B', 'C'], outputs: ['X'] },
    ]);
  });
});

describe('coverage', () => {
  const statuses = ({ goals }) => goals.map(({ text, status }) => `${text}: ${status}`);
  const text = moduleOf(
    'await I; if ?I = 123456 then emit X elsif ?I * 2 = 1 then emit Y end; halt; emit Z',
    'input I : integer;',
  );

  test('counts what a run reaches', async () => {
    expect(statuses(await run('cover', text, { runs: [[[]]] }))).toEqual([
      'await I: covered',
      'emit X: open',
      'emit Y: open',
      'halt: open',
      'emit Z: unreachable',
    ]);
  });

  test('generates a trace that covers the rest, and proves what none can', async () => {
    const report = await run('cover', text, { generate: true });
    const after = await run('cover', { 'm.strl': text, 't.eso': report.eso }, { traces: ['t.eso'] });
    expect([report.eso.includes('I(123456)'), report.goals[2].status]).toEqual([true, 'unreachable']);
    expect(statuses(after)).toEqual([
      'await I: covered',
      'emit X: covered',
      'emit Y: open',
      'halt: covered',
      'emit Z: unreachable',
    ]);
  });

  test('never calls unreachable what lies behind host code, and searches floats at random', async () => {
    const hidden = await run('cover', moduleOf('if f() then emit X end', 'function f() : boolean;'), {
      generate: true,
    });
    const real = await run('cover', moduleOf('every R do if ?R > 100.0 then emit X end end', 'input R : double;'), {
      generate: true,
    });
    expect([statuses(hidden), statuses(real)]).toEqual([['emit X: open'], ['every R: generated', 'emit X: generated']]);
  });

  test('does not call unreachable what lies behind a run-time error, nor a state that is only passed through', async () => {
    const failing = moduleOf(
      'emit N(1); emit N(2); pause; present [A and not A] then emit Y else emit X end',
      'output N : integer;',
    );
    const [strict, lax] = [
      await run('cover', failing, { generate: true }),
      await run('cover', failing, { generate: true, lax: true }),
    ];
    expect([statuses(strict).slice(-2), statuses(lax).at(-1)]).toEqual([
      ['emit Y: unreachable', 'emit X: open'],
      'emit X: generated',
    ]);
    const transient = await run(
      'cover',
      moduleOf('automaton state P when immediate tick goto Q state Q end automaton'),
      { runs: [[[]]] },
    );
    expect(statuses(transient)).toEqual(['state P: covered', 'P to Q: covered', 'state Q: covered']);
  });

  test('counts a run only up to its error', async () => {
    const { diagnostics, goals } = await run(
      'cover',
      moduleOf('present [A and B] then emit X end', 'relation A # B;'),
      { runs: [[['A', 'B']]] },
    );
    expect([goals[0].status, located(diagnostics)]).toEqual([
      'open',
      [expect.stringContaining('violate the relation A # B')],
    ]);
  });
});
