import fs from 'node:fs';
import path from 'node:path';
import { readAiger } from '../../../core/formats/aiger-reader';
import { registersOf } from '../../../core/netlist/netlist';
import { Simulator } from '../../../core/simulate/simulator';
import { latchwork } from '../../support/command';

const FOLDER = path.resolve(process.env.LATCHWORK_CORPUS, 'netlists/aiger');

/** By state: its transitions within the constraints, each with the outputs that are 1 on it. */
function graphOf(netlist) {
  const [simulator, registers] = [new Simulator(netlist), registersOf(netlist)];
  const starts = registers.reduce(
    (states, id) =>
      [0, 1]
        .filter((level) => level === (netlist.gates[id].initial ?? level))
        .flatMap((level) => states.map((state) => state + level)),
    [''],
  );
  const graph = new Map(starts.map((state) => [state, []]));
  for (const [state, edges] of graph) {
    for (let code = 0; code < 2 ** netlist.inputs.length; code++) {
      registers.forEach((id, k) => (simulator.values[id] = Number(state[k])));
      simulator.react(netlist.inputs.map((_, k) => (code >> k) & 1));
      if (simulator.violatedConstraint()) continue;
      const outputs = simulator.outputs();
      simulator.clock();
      const to = registers.map((id) => simulator.values[id]).join('');
      edges.push({ to, outputs });
      if (!graph.has(to)) graph.set(to, []);
    }
  }
  return graph;
}

/** Emerson and Lei's fixpoint: the states that can get to an edge of each wanted output, and stay among themselves. */
function hasFairCycle(graph, wanted) {
  let states = [...graph.keys()];
  for (let size = -1; size !== states.length;) {
    size = states.length;
    for (const k of wanted) {
      const [within, reaching] = [new Set(states), new Set()];
      for (let known = -1; known !== reaching.size;) {
        known = reaching.size;
        for (const state of states)
          if (graph.get(state).some(({ to, outputs }) => reaching.has(to) || (outputs[k] && within.has(to))))
            reaching.add(state);
      }
      states = [...reaching];
    }
  }
  return states.length > 0;
}

test.each([
  'examples/s2cfair.aig',
  ...['lmcs-counter', 'lmcs-mutex', 'lmcs-short', 'iimc-encarm', 'iimc-hanoi4'].map((name) => `v1.9/${name}.aig`),
])('the justice properties of %s are decided as enumeration decides them', (file) => {
  const netlist = readAiger(fs.readFileSync(path.join(FOLDER, file)), file);
  const graph = graphOf(netlist);
  const { properties } = JSON.parse(latchwork(FOLDER, 'prove', file, '--liveness', '--json').out);
  const wantedBy = (name) =>
    netlist.outputs.flatMap(({ property }, k) => (property === 'fairness' || property?.justice === name ? k : []));
  expect(properties.map(({ verdict }) => verdict)).toEqual(
    properties.map(({ name }) => (hasFairCycle(graph, wantedBy(name)) ? 'failed' : 'proved')),
  );
});
