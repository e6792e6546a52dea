/** Splits a flat netlist into a few parts of about one size, with few nets between them. It takes linear time. */
import { loadsOf } from '../netlist/cones';
import type { Netlist } from '../netlist/netlist';

/** A net with more readers than this, such as a reset, says nothing of what belongs together. */
const MOST_READERS = 24;
const PASSES = 4;
/** A pass that moves a smaller share of the gates is the last. */
const FEWEST_MOVES = 0.02;
const IMBALANCE = 1.35;

/** Depth first, so that a cone is in one stretch, with the registers that it reads close behind. */
function coneOrder(netlist: Netlist, members: number[], isOpen: Uint8Array): number[] {
  const { gates } = netlist;
  const { first } = loadsOf(netlist);
  const order: number[] = [];
  for (const id of members) isOpen[id] = gates[id].kind === 'register' ? 2 : 1;
  const starts = [1, 2].flatMap((kind) => members.filter((id) => isOpen[id] === kind).reverse());
  const pending: number[] = [];
  for (let id = starts.pop(); id !== undefined; id = pending.pop() ?? starts.pop()) {
    if (!isOpen[id]) continue;
    isOpen[id] = 0;
    order.push(id);
    for (const literal of gates[id].fanin) {
      const operand = literal >> 1;
      if (isOpen[operand] && first[operand + 1] - first[operand] <= MOST_READERS)
        (isOpen[operand] === 2 ? starts : pending).push(operand);
    }
  }
  return order;
}

/** The gates of one instance. They are known by their places in `gates`, which keeps neighbours close in memory. */
export class Clusterer {
  readonly gates: number[];
  /** The neighbours of place p are `neighbours[first[p] .. first[p + 1]]`. */
  private readonly first: Int32Array;
  private readonly neighbours: number[] = [];
  /** By place, within the set that is being split; else -1. */
  private readonly parts: Int8Array;

  /** `scratch` has a 0 for each gate of the netlist, before and after. */
  constructor(netlist: Netlist, members: number[], scratch: { isOpen: Uint8Array; places: Int32Array }) {
    const { first, readers } = loadsOf(netlist);
    const { places } = scratch;
    this.gates = coneOrder(netlist, members, scratch.isOpen);
    this.first = new Int32Array(members.length + 1);
    this.parts = new Int8Array(members.length).fill(-1);
    this.gates.forEach((id, place) => (places[id] = place + 1));
    const isLocal = (net: number): boolean => first[net + 1] - first[net] <= MOST_READERS;
    this.gates.forEach((id, place) => {
      for (const literal of netlist.gates[id].fanin)
        if (places[literal >> 1] && isLocal(literal >> 1)) this.neighbours.push(places[literal >> 1] - 1);
      for (let k = first[id]; k < first[id + 1] && isLocal(id); k++)
        if (places[readers[k]]) this.neighbours.push(places[readers[k]] - 1);
      this.first[place + 1] = this.neighbours.length;
    });
    for (const id of members) places[id] = 0;
  }

  /** Cuts a list of places into stretches, and then moves each to the part that has most of its neighbours. */
  split(order: number[], amount: number): number[][] {
    const { parts, first, neighbours } = this;
    const [sizes, votes] = [new Int32Array(amount), new Int32Array(amount)];
    for (let k = 0; k < order.length; k++) sizes[(parts[order[k]] = Math.floor((k * amount) / order.length))]++;
    const [most, least] = [(IMBALANCE * order.length) / amount, order.length / amount / 2];
    for (let pass = 0, moves = order.length; pass < PASSES && moves > order.length * FEWEST_MOVES; pass++) {
      moves = 0;
      for (let at = 0; at < order.length; at++) {
        const place = order[at];
        const own = parts[place];
        let best = own;
        for (let k = first[place]; k < first[place + 1]; k++)
          if (parts[neighbours[k]] >= 0) votes[parts[neighbours[k]]]++;
        for (let k = first[place]; k < first[place + 1]; k++) {
          const part = parts[neighbours[k]];
          if (part >= 0 && votes[part] > votes[best] && sizes[part] < most) best = part;
        }
        for (let k = first[place]; k < first[place + 1]; k++)
          if (parts[neighbours[k]] >= 0) votes[parts[neighbours[k]]] = 0;
        if (best === own || sizes[own] <= least) continue;
        sizes[own]--;
        sizes[(parts[place] = best)]++;
        moves++;
      }
    }
    const lists = Array.from(sizes, (): number[] => []);
    for (const place of order) lists[parts[place]].push(place);
    for (const place of order) parts[place] = -1;
    return lists.filter(({ length }) => length);
  }
}
