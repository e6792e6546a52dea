/** Walks through a netlist's wiring. */
import { nodeOf } from './literal';
import { isLogic, type Netlist } from './netlist';
import { scheduleOf } from './schedule';

export type Direction = 'in' | 'out';

/** The readers of gate g are `readers[first[g] .. first[g + 1]]`. */
export interface Loads {
  first: Int32Array;
  readers: Int32Array;
}

const known = new WeakMap<Netlist['gates'], Loads>();

export function loadsOf({ gates }: Pick<Netlist, 'gates'>): Loads {
  const found = known.get(gates);
  if (found) return found;
  const first = new Int32Array(gates.length + 2);
  for (const { fanin } of gates) for (let k = 0; k < fanin.length; k++) first[(fanin[k] >> 1) + 2]++;
  for (let id = 2; id < first.length; id++) first[id] += first[id - 1];
  const readers = new Int32Array(first[first.length - 1]);
  for (let id = 0; id < gates.length; id++)
    for (let { fanin } = gates[id], k = 0; k < fanin.length; k++) readers[first[(fanin[k] >> 1) + 1]++] = id;
  known.set(gates, { first, readers });
  return { first, readers };
}

export function neighboursOf(netlist: Netlist, gate: number, direction: Direction): number[] {
  if (direction === 'in') return netlist.gates[gate].fanin.map(nodeOf);
  const { first, readers } = loadsOf(netlist);
  return Array.from(readers.subarray(first[gate], first[gate + 1]));
}

/** The gates with one more level on one side, or with all levels up to the registers. The nearest come first, up to `most`. */
export function grownCone(
  netlist: Netlist,
  gates: number[],
  direction: Direction,
  reach: 'step' | 'registers',
  most: number,
): number[] {
  const found = new Set(gates);
  let place = 0;
  for (const id of found) {
    const isSeed = place++ < gates.length;
    if (!isSeed && (reach === 'step' || !isLogic(netlist.gates[id]))) continue;
    for (const next of neighboursOf(netlist, id, direction)) if (next && found.size < most) found.add(next);
  }
  return [...found];
}

/** A shortest path in the direction of the signals: within one tick if there is one, and else through registers. */
export function pathBetween(netlist: Netlist, from: number, to: number): number[] | undefined {
  for (const crossesRegisters of [false, true]) {
    const towards = new Map([[to, to]]);
    for (const id of towards.keys()) {
      if (id === from) {
        const path = [from];
        while (path[path.length - 1] !== to) path.push(towards.get(path[path.length - 1]) ?? to);
        return path;
      }
      if (id !== to && !crossesRegisters && !isLogic(netlist.gates[id])) continue;
      for (const operand of neighboursOf(netlist, id, 'in')) if (!towards.has(operand)) towards.set(operand, id);
    }
  }
  return undefined;
}

/** The longest chain of gates within a tick, from its input or register on. A cycle counts once round. */
export function deepestPath({ gates, outputs }: Netlist): number[] {
  const [depths, before] = [new Int32Array(gates.length), new Int32Array(gates.length)];
  for (const step of scheduleOf(gates)) {
    for (const id of typeof step === 'number' ? [step] : step.gates) {
      const settled = gates[id].fanin.map(nodeOf).filter((operand) => depths[operand] > 0 || !isLogic(gates[operand]));
      before[id] = settled.reduce(
        (deepest, operand) => (!deepest || depths[operand] > depths[deepest] ? operand : deepest),
        0,
      );
      depths[id] = depths[before[id]] + 1;
    }
  }
  let [end, register] = [0, 0];
  for (const { net } of outputs) if (depths[nodeOf(net)] > depths[end]) end = nodeOf(net);
  gates.forEach(
    ({ kind, fanin }, id) =>
      kind === 'register' && depths[nodeOf(fanin[0])] > depths[end] && ([end, register] = [nodeOf(fanin[0]), id]),
  );
  const path = register ? [register] : [];
  for (let id = end; id; id = before[id]) path.push(id);
  return path.reverse();
}

/** The gates that drive some nets, back to the inputs and to other nets, through registers too. */
export function gatesOfSlice({ gates }: Netlist, drives: string[], ends: string[]): number[] {
  const [isStart, isEnd] = [new Set(drives), new Set(ends)];
  const found = new Set(gates.flatMap(({ name }, id) => (isStart.has(name) ? id : [])));
  for (const id of found) {
    const { name, fanin } = gates[id];
    for (const operand of isStart.has(name) || !isEnd.has(name) ? fanin : []) found.add(nodeOf(operand));
  }
  return [...found].filter(Boolean);
}
