import fc from 'fast-check';
import { asSpecified } from '../../../core/verify/dont-cares';
import { checkAlignment } from '../../../core/verify/power-up/alignment';
import { machineOf } from '../../../core/verify/power-up/machine';
import { compare, job, load, verdictsOf } from '../../support/designs';
import {
  after,
  differOn,
  equivalenceOf,
  haveEqualOutputs,
  INPUTS,
  outputsIn,
  pairsOfMachines,
  powerUpPairs,
  reachableFrom,
  stepped,
  verilogOf,
  X,
} from '../../support/random-machines';

const textsOf = ([first, second]) => ({ 'a.v': verilogOf(first), 'b.v': verilogOf(second) });
const esoOf = (sequence) => sequence.map(([a, b]) => `${a ? 'a' : ''} ${b ? 'b' : ''};\n`).join('');
const levelsOf = (ticks) => ticks.map((names) => ['a', 'b'].map((name) => Number(names.includes(name))));
const pairOf = (machines, high) =>
  machines.map(({ next }, side) => next.map((_, k) => Number(high[side].includes(`r${k}`))));
const showsDifference = (machines, start, trace) =>
  differOn(machines, after(machines, start, trace.slice(0, -1)), trace.at(-1));
const sequences = fc.array(fc.constantFrom(...INPUTS), { minLength: 1, maxLength: 3 });

async function aligned(machines, engines) {
  const netlists = [];
  for (const machine of machines) netlists.push(asSpecified(await load({ 'm.v': verilogOf(machine) })).netlist);
  const product = machineOf({ netlists, inputs: ['a', 'b'], held: new Map() });
  const found = await checkAlignment(product, {}, engines);
  const high = [0, 1].map((wanted) =>
    product.registers.flatMap(({ side, name }, k) => (side === wanted && found.start?.[k] ? name : [])),
  );
  return { ...found, start: pairOf(machines, high) };
}

describe.each(['bdd', 'sat'])('alignability by %s', (engines) => {
  test('is what enumeration finds', async () => {
    const seen = await verdictsOf(120, pairsOfMachines(false), async (machines) => {
      const [isEquivalent, all] = [equivalenceOf(machines), powerUpPairs(machines)];
      const alignable = all.filter((pair) => reachableFrom(machines, [pair]).some(isEquivalent));
      const { verdict, sequence, start, trace, pairs, isJustified, rebootTicks } = await aligned(machines, engines);
      expect(verdict).toBe(
        !alignable.length ? 'different' : alignable.length < all.length ? 'not-alignable' : 'alignable',
      );
      const counts = {
        all: all.length,
        equalOutput: all.filter((pair) => haveEqualOutputs(machines, pair)).length,
        equivalent: all.filter(isEquivalent).length,
        alignable: alignable.length,
      };
      expect(pairs).toEqual(engines === 'bdd' ? { ...counts, rings: expect.any(Array) } : undefined);
      expect(
        sequence
          ? all.every((pair) => isEquivalent(after(machines, pair, sequence)))
          : showsDifference(machines, start, trace),
      ).toBe(true);
      const stray = after(machines, start, trace?.slice(0, rebootTicks) ?? []);
      expect(verdict === 'not-alignable' && reachableFrom(machines, [stray]).some(isEquivalent)).toBe(false);
      // Registers that no output depends on are no part of a start, so a justified one is known by its behaviour.
      const leadsThere = (pair) =>
        reachableFrom(machines, [pair]).some((own) => showsDifference(machines, own, trace.slice(rebootTicks)));
      expect(!isJustified || all.filter((pair) => haveEqualOutputs(machines, pair)).every(leadsThere)).toBe(true);
      return verdict;
    });
    expect(seen).toEqual(['alignable', 'different', 'not-alignable']);
  });

  test("is never wrong with don't cares", async () => {
    const seen = await verdictsOf(120, pairsOfMachines(true), async (machines) => {
      const [isEquivalent, all] = [equivalenceOf(machines), powerUpPairs(machines)];
      const isGoal = (pair) => isEquivalent(pair) && !pair[0].includes(X);
      const { verdict, sequence, start, trace } = await aligned(machines, engines);
      const claims = {
        alignable: () => all.every((pair) => isEquivalent(after(machines, pair, sequence))),
        different: () => !all.some(isEquivalent) && showsDifference(machines, start, trace),
        'not-alignable': () =>
          reachableFrom(machines, all).some(isEquivalent) &&
          all.some((pair) => !reachableFrom(machines, [pair]).some(isGoal)),
        undecided: () =>
          reachableFrom(machines, all).some((pair) =>
            [...pair, ...INPUTS.map((inputs) => outputsIn(machines[0], pair[0], inputs))].flat().includes(X),
          ),
      };
      expect([verdict, claims[verdict]()]).toEqual([verdict, true]);
      return verdict;
    });
    expect(seen).toEqual(expect.arrayContaining(['alignable', 'different', 'not-alignable']));
  });
});

test("from reset, don't cares allow what three-valued enumeration allows, and the verdict names them", async () => {
  const seen = await verdictsOf(120, pairsOfMachines(true), async (machines) => {
    const [start] = powerUpPairs(machines);
    const { verdict, loose = [] } = await compare(textsOf(machines));
    const isLoose = (k) =>
      reachableFrom(machines, [start]).some(([own]) =>
        INPUTS.some((inputs) => outputsIn(machines[0], own, inputs)[k] === X),
      );
    expect({ verdict, loose }).toEqual(
      equivalenceOf(machines)(start)
        ? { verdict: 'equivalent', loose: [0, 1].filter(isLoose).map((k) => `y${k}`) }
        : { verdict: 'different', loose: [] },
    );
    return `${verdict}${loose.length ? ' with x' : ''}`;
  });
  expect(seen).toEqual(['different', 'equivalent', 'equivalent with x']);
});

test('after a given reboot, the verdict is that of every state that it can leave', async () => {
  const seen = await verdictsOf(120, fc.boolean().chain(pairsOfMachines), sequences, async (machines, sequence) => {
    const { verdict, difference } = await compare(
      { ...textsOf(machines), 'r.eso': esoOf(sequence) },
      { mode: 'reboot', reboot: 'r.eso' },
    );
    const left = powerUpPairs(machines).map((pair) => after(machines, pair, sequence));
    expect(verdict).toBe(left.every(equivalenceOf(machines)) ? 'equivalent' : 'different');
    expect(
      !difference || showsDifference(machines, pairOf(machines, difference.powerUp.high), levelsOf(difference.ticks)),
    ).toBe(true);
    return verdict;
  });
  expect(seen).toEqual(['different', 'equivalent']);
});

test('a reboot is found wherever there is one', async () => {
  const seen = await verdictsOf(100, pairsOfMachines(false), async (machines) => {
    const [isEquivalent, all] = [equivalenceOf(machines), powerUpPairs(machines)];
    const { verdict, reboot } = await compare(textsOf(machines), { mode: 'reboot' });
    expect(verdict).toBe(
      all.every((pair) => reachableFrom(machines, [pair]).some(isEquivalent)) ? 'equivalent' : 'different',
    );
    expect(all.every((pair) => isEquivalent(after(machines, pair, levelsOf(reboot.sequence))))).toBe(
      verdict === 'equivalent',
    );
    return verdict;
  });
  expect(seen).toEqual(['different', 'equivalent']);
});

test('a property is proved after a reboot just if no state that follows it breaks it', async () => {
  const seen = await verdictsOf(100, pairsOfMachines(false), sequences, async ([{ next, outputs }], sequence) => {
    const machine = { next, outputs: [['&', ['&', outputs[0], outputs[1]], 'r0'], '0'] };
    const machines = [machine, { next: [], outputs: [] }];
    const reached = reachableFrom(
      machines,
      powerUpPairs(machines).map((pair) => after(machines, pair, sequence)),
    );
    const { verdict } = await job(
      'prove',
      { design: { file: 'm.v' }, mode: 'reboot', reboot: 'r.eso' },
      { 'm.v': verilogOf(machine), 'r.eso': esoOf(sequence) },
    );
    expect(verdict).toBe(
      reached.some(([own]) => INPUTS.some((inputs) => outputsIn(machine, own, inputs)[0])) ? 'failed' : 'proved',
    );
    return verdict;
  });
  expect(seen).toEqual(['failed', 'proved']);
});

const CUTS = [
  'cut r0',
  'cut r0 = not r0',
  'cut d0',
  'cut d0 = not d0',
  'cut y0',
  'cut y1 = y0',
  'cut r0 = d0',
  'propose',
];
/** Each with its truth on a state, the inputs and the next state of the first design. */
const CONSTRAINTS = {
  r0: ([r0]) => r0 === 1,
  'not r0': ([r0]) => r0 === 0,
  'not (r0 and a)': ([r0], [a]) => !(r0 && a),
  'r0 = d0': ([r0], _, [d0]) => r0 === d0,
  'next(r0) = r0': ([r0], _, [d0]) => r0 === d0,
  'onehot(r0, d0)': ([r0], _, [d0]) => r0 + d0 === 1,
};

test('no cuts and no constraints, right or wrong, change the verdict', async () => {
  const cuts = fc.uniqueArray(fc.constantFrom(...CUTS), {
    selector: (line) => line.split(' ').at(-1),
    size: 'max',
    maxLength: 4,
  });
  const kinds = new Set();
  const seen = await verdictsOf(300, fc.boolean(), fc.gen(), async (hasX, draw) => {
    const [machines, sequence, lines] = [draw(pairsOfMachines, hasX), draw(() => sequences), draw(() => cuts)];
    const claims = hasX ? [] : draw(fc.shuffledSubarray, Object.keys(CONSTRAINTS), { maxLength: 3 });
    const { verdict, composition } = await compare(
      {
        ...textsOf(machines),
        'r.eso': esoOf(sequence),
        'c.cuts': [...lines, ...claims.map((text) => `constraint ${text}`)].join('\n'),
      },
      { mode: 'reboot', reboot: 'r.eso', cuts: 'c.cuts' },
    );
    const reached = reachableFrom(
      machines,
      powerUpPairs(machines).map((pair) => after(machines, pair, sequence)),
    );
    const isTrue = (text) =>
      reached.every((pair) =>
        INPUTS.every((inputs) => CONSTRAINTS[text](pair[0], inputs, stepped(machines, pair, inputs)[0])),
      );
    expect(verdict).toBe(reached.every((pair) => haveEqualOutputs(machines, pair)) ? 'equivalent' : 'different');
    expect(composition.constraints.map((own) => own.verdict)).toEqual(
      claims.map((text) => (isTrue(text) ? 'proved' : 'failed')),
    );
    for (const own of [...composition.slices, ...composition.constraints]) kinds.add(own.verdict);
    return verdict;
  });
  expect([seen, [...kinds].sort()]).toEqual([
    ['different', 'equivalent'],
    ['different', 'equivalent', 'failed', 'needs-constraint', 'proved'],
  ]);
});
