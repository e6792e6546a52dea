import fc from 'fast-check';
import { bitLevel } from '../../../core/netlist/bit-level';
import { hardwareOf } from '../../../core/netlist/hardware';
import { readableTicks, tickReader } from '../../../core/netlist/ticks';
import { CompiledSimulator } from '../../../core/simulate/compiled/compiled-simulator';
import { tickRecorder } from '../../../core/simulate/recorder';
import { Simulator } from '../../../core/simulate/simulator';
import { dataPrograms } from '../../support/data-programs';
import { compile, outputsOn, seeded } from '../../support/designs';

function compiledOutputs(netlist, ticks) {
  const simulator = new CompiledSimulator(
    netlist,
    netlist.outputs.map(({ net }) => net),
  );
  return ticks.map(tickReader(netlist.inputs)).map((inputs) => {
    inputs.forEach((value, k) => simulator.setInput(k, value));
    expect(simulator.react()).toBe(true);
    const { outputs } = tickRecorder(netlist)(simulator);
    simulator.clock();
    return outputs;
  });
}

function gateOutputs(words, ticks) {
  const netlist = bitLevel({ ...words, checks: undefined }, 'tested');
  const simulator = new Simulator(netlist);
  const high = ticks.map(tickReader(words.inputs)).map(([A, B, I, value]) => {
    simulator.react([A, B, I, ...Array.from({ length: 32 }, (_, bit) => (value >> bit) & 1)]);
    const { outputs } = tickRecorder(netlist)(simulator);
    simulator.clock();
    return outputs;
  });
  return readableTicks(words.outputs, high);
}

test.each(['berry', 'sequential'])(
  'under the %s semantics, words, compiled code and gates all agree with coroutines',
  (semantics) => {
    const seen = new Set();
    fc.assert(
      fc.property(dataPrograms(semantics === 'sequential'), ({ source, ticks }) => {
        const [inputs, expected] = [ticks.map((tick) => tick.inputs), ticks.map((tick) => tick.outputs)];
        const { netlist, unswept } = compile(source, { semantics });
        const withPorts = hardwareOf(compile(source, { semantics, keepsPorts: true }).netlist, 'tested');
        for (const form of [netlist, unswept, withPorts]) expect(outputsOn(form, inputs)).toEqual(expected);
        expect(compiledOutputs(netlist, inputs)).toEqual(expected);
        if (netlist.gates.length < 150) expect(gateOutputs(netlist, inputs)).toEqual(expected);
        for (const { operator, name } of netlist.gates) seen.add(operator).add(/_new|_count|^Q\d/.exec(name)?.[0]);
      }),
      seeded(400),
    );
    expect([...seen]).toEqual(expect.arrayContaining(['select', '/', 'mod', '*', 'or', '_new', '_count', 'Q2']));
  },
);
