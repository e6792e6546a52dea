/** Splits a flat netlist into a few parts of about one size, with few nets between them. It takes linear time. */
import { loadsOf } from '../netlist/cones';
import type { Netlist } from '../netlist/netlist';

/** A net with more readers than this, such as a reset, says nothing of what belongs together. */
const MOST_READERS = 24;
const PASSES = 4;
const IMBALANCE = 1.35;

export class Clusterer {
  /** By gate, within the set that is being split; else -1. */
  private readonly parts: Int32Array;

  constructor(private readonly netlist: Netlist) {
    this.parts = new Int32Array(netlist.gates.length).fill(-1);
  }

  /** Depth first, so that a cone is in one stretch, with the registers that it reads close behind. */
  ordered(members: number[]): number[] {
    const { parts } = this;
    const { gates } = this.netlist;
    const { first } = loadsOf(this.netlist);
    const order: number[] = [];
    for (const id of members) parts[id] = 0;
    const starts = [
      ...members.filter((id) => gates[id].kind !== 'register').reverse(),
      ...members.filter((id) => gates[id].kind === 'register').reverse(),
    ];
    for (let start = starts.pop(); start !== undefined; start = starts.pop()) {
      for (const pending = [start]; pending.length;) {
        const id = pending.pop() ?? 0;
        if (parts[id] < 0) continue;
        parts[id] = -1;
        order.push(id);
        for (const literal of gates[id].fanin) {
          const operand = literal >> 1;
          if (parts[operand] < 0 || first[operand + 1] - first[operand] > MOST_READERS) continue;
          (gates[operand].kind === 'register' ? starts : pending).push(operand);
        }
      }
    }
    return order;
  }

  /** Cuts an order into stretches, and then moves each gate to the part that has most of its neighbours. */
  split(order: number[], amount: number): number[][] {
    const { parts } = this;
    const { gates } = this.netlist;
    const { first, readers } = loadsOf(this.netlist);
    const [sizes, votes] = [new Int32Array(amount), new Int32Array(amount)];
    order.forEach((id, place) => sizes[(parts[id] = Math.floor((place * amount) / order.length))]++);
    const [most, least] = [(IMBALANCE * order.length) / amount, order.length / amount / 2];
    for (let pass = 0; pass < PASSES; pass++) {
      for (const id of order) {
        const { fanin } = gates[id];
        let best = parts[id];
        votes.fill(0);
        for (let k = 0; k < fanin.length; k++) {
          const operand = fanin[k] >> 1;
          if (parts[operand] >= 0 && first[operand + 1] - first[operand] <= MOST_READERS) votes[parts[operand]]++;
        }
        if (first[id + 1] - first[id] <= MOST_READERS)
          for (let k = first[id]; k < first[id + 1]; k++) if (parts[readers[k]] >= 0) votes[parts[readers[k]]]++;
        for (let part = 0; part < amount; part++) if (votes[part] > votes[best] && sizes[part] < most) best = part;
        if (sizes[parts[id]] <= least) continue;
        sizes[parts[id]]--;
        sizes[(parts[id] = best)]++;
      }
    }
    const lists = Array.from(sizes, (): number[] => []);
    for (const id of order) lists[parts[id]].push(id);
    for (const id of order) parts[id] = -1;
    return lists.filter(({ length }) => length);
  }
}
