/** The order in which a reaction's wires get their values, and what forced each. */
import { neighboursOf } from '../netlist/cones';
import { nodeOf } from '../netlist/literal';
import { isLogic, type Netlist } from '../netlist/netlist';
import { levelOf, type Frame } from './frames';

/** The operands that are enough for a gate's value, among those that are known. Nothing if they are not enough yet. */
function forcing(
  { gates }: Netlist,
  frame: Frame,
  id: number,
  placeOf: (gate: number) => number,
): number[] | undefined {
  const { kind, operator, type, fanin } = gates[id];
  const isKnown = (literal: number): boolean => placeOf(nodeOf(literal)) < Infinity;
  const waits = (operator === 'wait' || operator === 'after') && !type;
  const controlling =
    kind === 'and' || kind === 'or' || waits
      ? (waits ? fanin.slice(0, 1) : fanin).filter(
          (literal) => isKnown(literal) && levelOf(frame, literal) === (kind === 'or' ? '1' : '0'),
        )
      : [];
  if (controlling.length)
    return [controlling.map(nodeOf).reduce((first, other) => (placeOf(other) < placeOf(first) ? other : first))];
  const needed = operator === 'select' ? [fanin[0], fanin[levelOf(frame, fanin[0]) === '1' ? 1 : 2]] : fanin;
  return needed.every(isKnown) ? needed.map(nodeOf) : undefined;
}

export interface Settling {
  /** The gates that get a value, in an order in which each follows from those before. Inputs and registers are not among them. */
  order: number[];
  /** By gate: 0 for those that are known from the start, and `Infinity` for those that stay without a value. */
  places: Float64Array;
}

export function settlingOf(netlist: Netlist, frame: Frame): Settling {
  const { gates } = netlist;
  const places = Float64Array.from(gates, (gate) => (isLogic(gate) && gate.fanin.length ? Infinity : 0));
  const known = [...gates.keys()].filter((id) => !places[id]);
  const first = known.length;
  for (const id of known) {
    for (const reader of neighboursOf(netlist, id, 'out'))
      if (
        places[reader] === Infinity &&
        frame[reader] !== 'x' &&
        forcing(netlist, frame, reader, (gate) => places[gate])
      )
        places[reader] = known.push(reader) - first;
  }
  return { order: known.slice(first), places };
}

/** The frame after so many gates have settled. */
export function frameAfter(frame: Frame, { places }: Settling, steps: number): Frame {
  return Array.from(places, (place, id) => (place > steps ? 'x' : frame[id])).join('') + frame.slice(places.length);
}

export interface Cause {
  gate: number;
  tick: number;
}

export class Explainer {
  private readonly settlings = new Map<number, Settling>();

  constructor(
    private readonly netlist: Netlist,
    private readonly frames: Frame[],
  ) {}

  /** What forced a value: operands, or for a register its input in the tick before. A wire without a value waits for others. */
  causesOf({ gate, tick }: Cause): Cause[] {
    const { netlist, frames, settlings } = this;
    const { kind, fanin } = netlist.gates[gate];
    if (kind === 'register')
      return tick > 0 ? [{ gate: nodeOf(fanin[0]), tick: tick - 1 }].filter((cause) => cause.gate) : [];
    if (!fanin.length) return [];
    if (settlings.size * netlist.gates.length > 5e6) settlings.clear();
    const { places } =
      settlings.get(tick) ?? (settlings.set(tick, settlingOf(netlist, frames[tick])).get(tick) as Settling);
    const operands =
      frames[tick][gate] === 'x'
        ? fanin.map(nodeOf).filter((id) => frames[tick][id] === 'x')
        : forcing(netlist, frames[tick], gate, (id) => (places[id] < places[gate] ? places[id] : Infinity));
    return [...new Set(operands)]
      .filter((id) => id > 0 && netlist.gates[id].operator !== 'literal')
      .map((id) => ({ gate: id, tick }));
  }

  /** All the causes behind one, the nearest first, for as long as `goesOn` says. */
  behind(root: Cause, goesOn: () => boolean): { causes: Cause[]; isComplete: boolean } {
    const found = new Map([[`${root.gate} ${root.tick}`, root]]);
    for (const cause of found.values()) {
      if (!goesOn()) return { causes: [...found.values()], isComplete: false };
      for (const own of this.causesOf(cause)) found.set(`${own.gate} ${own.tick}`, own);
    }
    return { causes: [...found.values()], isComplete: true };
  }
}
