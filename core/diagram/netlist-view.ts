/** Which part of a netlist is on show, and what stands for each gate there. */
import { loadsOf } from '../netlist/cones';
import type { Netlist } from '../netlist/netlist';
import { MOST_INLINED, OUTSIDE } from './detail';
import type { Grouping } from './groups';

export interface NetlistView {
  /** A group. */
  scope: number;
  /** The groups that are open where they would be closed, or the reverse. */
  toggled?: number[];
  /** In place of a group: just these gates. */
  cone?: number[];
}

/** A net that crosses the edge of a block, or of the picture. An end is a gate that is drawn, `~group` for a block, or `BEYOND`. */
export interface Crossing {
  net: number;
  from: number;
  to: number;
}

export const BEYOND = 0;

export interface Contents {
  gates: number[];
  /** The open groups inside the scope, each after its parent, and the closed ones. */
  regions: number[];
  blocks: number[];
  endOf(gate: number): number;
}

export function contentsOf(
  { gates }: Netlist,
  { groups, groupOf }: Grouping,
  { scope, toggled = [], cone }: NetlistView,
): Contents {
  if (cone) {
    const drawn = new Set(cone.filter((id) => groupOf[id] !== OUTSIDE && gates[id].operator !== 'literal'));
    return { gates: [...drawn], regions: [], blocks: [], endOf: (gate) => (drawn.has(gate) ? gate : BEYOND) };
  }
  const isSmall = groups[scope].gates + groups[scope].registers <= MOST_INLINED;
  const children = groups.map((): number[] => []);
  groups.forEach(({ parent, gates: logic, registers }, id) => logic + registers > 0 && children[parent]?.push(id));
  const OPEN = 1;
  const ends = new Int32Array(groups.length).fill(OPEN, scope, scope + 1);
  const [inside, regions, blocks] = [[scope], [] as number[], [] as number[]];
  for (const group of inside) {
    for (const child of children[group]) {
      const isOpen = ends[group] === OPEN && isSmall !== toggled.includes(child);
      if (ends[group] === OPEN) (isOpen ? regions : blocks).push(child);
      ends[child] = isOpen ? OPEN : ends[group] === OPEN ? ~child : ends[group];
      inside.push(child);
    }
  }
  const endOf = (gate: number): number =>
    groupOf[gate] === OUTSIDE ? BEYOND : ends[groupOf[gate]] === OPEN ? gate : ends[groupOf[gate]];
  const drawn: number[] = [];
  for (let id = 1; id < groupOf.length; id++) if (endOf(id) === id) drawn.push(id);
  return { gates: drawn, regions, blocks, endOf };
}

/** Each net with each place that reads it, unless both ends are in one block, beyond the picture, or gates. */
export function forEachCrossing(
  netlist: Netlist,
  { gates, blocks, endOf }: Contents,
  visit: (net: number, from: number, to: number) => void,
): void {
  const { first, readers } = loadsOf(netlist);
  const seen: number[] = [];
  const follow = (net: number): void => {
    const from = endOf(net);
    seen.length = 0;
    for (let k = first[net]; k < first[net + 1]; k++) {
      const to = endOf(readers[k]);
      if (to === from || (to > 0 && from >= 0) || (to <= 0 && seen.includes(to))) continue;
      if (to <= 0) seen.push(to);
      visit(net, from, to);
    }
  };
  if (!blocks.length) return gates.forEach(follow);
  for (let net = 1; net < netlist.gates.length; net++) follow(net);
}
