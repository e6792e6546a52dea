import { registersOf } from '../../core/netlist/netlist';
import { Simulator } from '../../core/simulate/simulator';
import { job, load } from './designs';

/**
 * Walks two designs through all their reachable pairs of states, with no solver, and shows `visit` the registers of
 * each by name. Returns the first output that differs, if one does. An input that only the second has stays at 0.
 */
export function firstDifference(first, second, visit = undefined) {
  const netlists = [first.netlist, second.netlist];
  const simulators = netlists.map((netlist) => new Simulator(netlist));
  const registers = netlists.map(registersOf);
  const stateOf = () => registers.map((ids, side) => ids.map((id) => simulators[side].values[id]));
  const inputs = first.netlist.inputs.map(({ name }) => name);
  const states = new Map([[String(stateOf()), stateOf()]]);
  for (const state of states.values()) {
    visit?.(
      ...state.map(
        (levels, side) => new Map(levels.map((level, k) => [netlists[side].gates[registers[side][k]].name, level])),
      ),
    );
    for (let bits = 0; bits < 2 ** inputs.length; bits++) {
      const [own, theirs] = simulators.map((simulator, side) => {
        registers[side].forEach((id, k) => (simulator.values[id] = state[side][k]));
        simulator.react(
          netlists[side].inputs.map(({ name }) => (inputs.includes(name) ? (bits >> inputs.indexOf(name)) & 1 : 0)),
        );
        const levels = simulator.outputs();
        simulator.clock();
        return new Map(netlists[side].outputs.map(({ name }, k) => [name, levels[k]]));
      });
      const differing = [...own.keys()].find((name) => own.get(name) !== theirs.get(name));
      if (differing) return differing;
      if (!states.has(String(stateOf()))) states.set(String(stateOf()), stateOf());
    }
  }
  return undefined;
}

/** The files of a source `old.strl` with its netlist, optimised or as it is exported. */
export async function withNetlist(text, netlist = 'net.blif', options = undefined) {
  const [design, format] = [{ file: 'old.strl' }, netlist.endsWith('.v') ? 'verilog' : 'blif'];
  const made = await job(options ? 'optimize' : 'exportDesign', { design, format, ...options }, { 'old.strl': text });
  return made.failure
    ? undefined
    : { [netlist]: made.text, 'old.strl': text, ...(made.map && { [`${netlist}.map.json`]: made.map }) };
}

/** The first of the files is the netlist. Each version has a folder of its own, so that their modules do not clash. */
export function eco(files, fresh, options = {}) {
  const old = Object.keys(files).find((file) => file.startsWith('old.'));
  const after = `new/${old}`;
  const liberty = Object.keys(files).filter((file) => file.endsWith('.lib'));
  return job(
    'eco',
    { before: { file: old }, after: { file: after }, netlist: { file: Object.keys(files)[0], liberty }, ...options },
    { ...files, [after]: fresh },
  );
}

export async function differenceAfter(files, fresh, { text }) {
  const [netlist] = Object.keys(files);
  const liberty = Object.keys(files).filter((file) => file.endsWith('.lib'));
  const old = Object.keys(files).find((file) => file.startsWith('old.'));
  return firstDifference(await load({ [old]: fresh }), await load({ ...files, [netlist]: text }, { liberty }));
}
