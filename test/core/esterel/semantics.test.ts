import fc from 'fast-check';
import { unrollCycles } from '../../../core/netlist/acyclic';
import { registersOf } from '../../../core/netlist/netlist';
import { cyclesOf, scheduleOf } from '../../../core/netlist/schedule';
import { presentNames } from '../../../core/simulate/run';
import { Simulator } from '../../../core/simulate/simulator';
import { checkConstructive } from '../../../core/verify/constructiveness';
import { compile, seeded } from '../../support/designs';
import { react, Stuck } from '../../support/interpreter';
import { OUTPUTS, programs } from '../../support/random-programs';

const MOST_STATES = 600;
const INPUT_VECTORS = [
  [0, 0],
  [0, 1],
  [1, 0],
  [1, 1],
];

/** A netlist as a function from a state and inputs to the outputs and the next state; nothing if it gets stuck. */
function machineOf(netlist) {
  const simulator = new Simulator(netlist);
  const registers = registersOf(netlist);
  const state = () => registers.map((register) => simulator.values[register]);
  const initial = state();
  const next = (from, inputs) => {
    registers.forEach((register, k) => (simulator.values[register] = from[k]));
    if (!simulator.react(inputs)) return undefined;
    const outputs = presentNames(netlist.outputs, simulator.outputs()).join();
    simulator.clock();
    return { outputs, state: state() };
  };
  return { initial, next };
}

/** Walks the interpreter and the netlists together. Returns the first tick that gets stuck, 'never' or 'too large'. */
function explore(term, netlists) {
  const machines = netlists.map(machineOf);
  const queue = [{ term, previous: [], states: machines.map(({ initial }) => initial), tick: 1 }];
  const seen = new Set();
  for (const { term, previous, states, tick } of queue) {
    if (seen.size > MOST_STATES) return 'too large';
    for (const [A, B] of INPUT_VECTORS) {
      const results = machines.map((machine, k) => machine.next(states[k], [A, B]));
      let expected;
      try {
        expected = react(term, { A: A === 1, B: B === 1 }, OUTPUTS, previous);
      } catch (thrown) {
        if (!(thrown instanceof Stuck)) throw thrown;
        expect(results[0]).toBeUndefined();
        return tick;
      }
      const outputs = expected.present.filter((name) => OUTPUTS.includes(name)).join();
      if (results.some((result) => result?.outputs !== outputs))
        throw new Error(`tick ${tick}: expected '${outputs}', got ${JSON.stringify(results)}`);
      const next = { term: expected.next, previous: expected.present, states: results.map(({ state }) => state) };
      const key = JSON.stringify(next);
      if (!seen.has(key)) queue.push({ ...next, tick: tick + 1 });
      seen.add(key);
    }
  }
  return 'never';
}

test('the circuit, its acyclic form and the check agree with an interpreter of the constructive semantics', async () => {
  const tally = { acyclic: 0, cyclic: 0, stuck: 0, reincarnating: 0 };
  await fc.assert(
    fc.asyncProperty(programs, async ({ source, term }) => {
      const design = compile(source);
      const acyclic = unrollCycles(design.netlist).netlist;
      expect(cyclesOf(scheduleOf(acyclic.gates))).toEqual([]);
      const stuckAt = explore(term, [design.netlist, design.unswept, acyclic]);
      if (stuckAt === 'too large') return;
      const result = await checkConstructive(design, { isThorough: true });
      expect(result.verdict === 'not-constructive' ? result.trace.length : result.verdict).toBe(
        stuckAt === 'never' ? 'constructive' : stuckAt,
      );
      tally[stuckAt !== 'never' ? 'stuck' : cyclesOf(scheduleOf(design.netlist.gates)).length ? 'cyclic' : 'acyclic']++;
      if (design.netlist.locals.some(({ nets }) => nets.length > 1)) tally.reincarnating++;
    }),
    seeded(1200),
  );
  // Otherwise the generator would have stopped testing what it is for.
  for (const amount of Object.values(tally)) expect(amount).toBeGreaterThan(30);
});
