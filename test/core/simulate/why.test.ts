import fc from 'fast-check';
import { levelOf } from '../../../core/simulate/frames';
import { Explainer, frameAfter, settlingOf } from '../../../core/simulate/why';
import { compile, framesOf, moduleOf, seeded } from '../../support/designs';
import { programs } from '../../support/random-programs';

const inputsBehind = (netlist, frames, output, tick) =>
  new Explainer(netlist, frames)
    .behind({ gate: output.net >> 1, tick }, () => true)
    .causes.filter(({ gate }) => netlist.gates[gate].kind === 'input')
    .map(({ gate, tick: at }) => ({ name: netlist.gates[gate].name, at }));

test('an output is traced across ticks to the inputs that made it, and to no others', () => {
  const { netlist } = compile(moduleOf('await A; await B; emit X'));
  const frames = framesOf(netlist, [['C'], ['A', 'B', 'C'], ['C'], ['B']]);
  const told = inputsBehind(netlist, frames, netlist.outputs[0], 3).map(({ name, at }) => `${name} ${at}`);
  expect(told.sort()).toEqual(['A 1', 'B 2', 'B 3']);
});

test('whatever the other inputs are, those that an answer names give the same value', () => {
  const runs = fc.array(fc.subarray(['A', 'B']), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(programs, runs, runs, ({ source }, ticks, others) => {
      const { netlist } = compile(source);
      const frames = framesOf(netlist, ticks);
      fc.pre(frames.length === 4 && !frames[3].includes('x'));
      for (const output of netlist.outputs) {
        const kept = inputsBehind(netlist, frames, output, 3);
        const mixed = ticks.map((tick, k) =>
          ['A', 'B'].filter((input) =>
            (kept.some(({ name, at }) => name === input && at === k) ? tick : others[k]).includes(input),
          ),
        );
        const again = framesOf(netlist, mixed);
        fc.pre(again.length === 4);
        expect(levelOf(again[3], output.net)).toBe(levelOf(frames[3], output.net));
      }
    }),
    seeded(150),
  );
});

test('a replay ends on the wires that the simulator gives, also where it gets stuck', () => {
  fc.assert(
    fc.property(programs, fc.array(fc.subarray(['A', 'B']), { minLength: 1, maxLength: 4 }), ({ source }, ticks) => {
      const { netlist } = compile(source);
      const frame = framesOf(netlist, ticks).at(-1);
      const settling = settlingOf(netlist, frame);
      const unknown = (steps) => frameAfter(frame, settling, steps).split('x').length;
      expect(frameAfter(frame, settling, settling.order.length)).toBe(frame);
      expect(unknown(0) - unknown(settling.order.length)).toBe(settling.order.length);
    }),
    seeded(150),
  );
});

test('a wire without a value is traced to those that it waits for', () => {
  const { netlist } = compile(moduleOf('present X then emit Y end || present Y then emit X end'));
  const frames = framesOf(netlist, [[]]);
  const { causes } = new Explainer(netlist, frames).behind({ gate: netlist.outputs[0].net >> 1, tick: 0 }, () => true);
  expect(causes.map(({ gate }) => gate)).toContain(netlist.outputs[1].net >> 1);
  expect(new Set(causes.map(({ gate }) => frames[0][gate]))).toEqual(new Set('x'));
});
