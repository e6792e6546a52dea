import { FALSE, nodeOf, type Literal } from '../netlist/literal';
import { isLogic, type Netlist } from '../netlist/netlist';
import { valueIn } from '../simulate/simulator';
import type { Span } from '../source/source-file';
import type { Side } from './changes';
import { UNMATCHED } from './match-gates';
import { suspectGates } from './suspects';

/** The first place on a differing trace where two designs part: all that both have, and that feeds it, still agrees. */
export interface Parting {
  /** From 0. */
  tick: number;
  name: string;
  /** A register parts in the tick in which its next value does. */
  kind: 'net' | 'register' | 'output' | 'initial value';
  /** The gate most likely at fault in each design, and its line. */
  before: { gate: number; span?: Span };
  after: { gate: number; span?: Span };
}

/** Tools number their own nets like this, so that such a name means different things in two files. */
const GENERATED_NAME = /\$|(^|\.)(new_)?(n|l|lo|li)\d+_?$|(^|\.)_\d+_$|^\[\d+\]$/;

/** For each gate of the second design, the gate of the first that a person gave the same name; `UNMATCHED` if none. */
export function namesakes(before: Netlist, after: Netlist): Int32Array {
  const key = (name: string): string => name.replace(/\$reg$/, '\0');
  const named = new Map(before.gates.map(({ name }, id) => [key(name), id]));
  return Int32Array.from(after.gates, ({ name }) =>
    GENERATED_NAME.test(key(name)) ? UNMATCHED : (named.get(key(name)) ?? UNMATCHED),
  );
}

/** Walks back from a differing output through the shared nets that differ, across ticks, until there is none. */
export function findParting(
  netlists: Record<Side, Netlist>,
  partners: Int32Array,
  frames: Record<Side, Uint8Array[]>,
  output: string,
): Parting {
  const { before, after } = netlists;
  const portOf = ({ outputs }: Netlist): Literal => outputs.find(({ name }) => name === output)?.net ?? FALSE;
  let point = {
    tick: frames.after.length - 1,
    name: output,
    kind: 'output' as Parting['kind'],
    before: portOf(before),
    after: portOf(after),
    own: UNMATCHED,
  };
  const differs = (gate: number, tick: number): boolean =>
    partners[gate] !== UNMATCHED && frames.after[tick][gate] !== frames.before[tick][partners[gate]];

  const earlierDifference = (): [gate: number, tick: number] | undefined => {
    let level = new Set([nodeOf(point.after)]);
    for (let tick = point.tick; tick >= 0 && level.size; tick--) {
      const earlier = new Set<number>();
      for (const gate of level) {
        const isStart = gate === point.own && tick === point.tick;
        if (!isStart && differs(gate, tick)) return [gate, tick];
        const { kind, fanin } = after.gates[gate];
        // A shared register that agrees ends the search; a shared wire may hide a difference that another path shows.
        if (kind !== 'register') for (const operand of fanin) level.add(nodeOf(operand));
        else if (partners[gate] === UNMATCHED || isStart) earlier.add(nodeOf(fanin[0]));
      }
      level = earlier;
    }
    return undefined;
  };
  const seen = new Set<string>();
  for (let found = earlierDifference(); found && !seen.has(String(found)); found = earlierDifference()) {
    seen.add(String(found));
    const [gate, tick] = found;
    const [own, other] = [after.gates[gate], before.gates[partners[gate]]];
    const isState = own.kind === 'register' && other.kind === 'register';
    point = {
      tick,
      name: own.name.replace(/\$reg$/, ''),
      kind: isState ? 'initial value' : 'net',
      before: partners[gate] << 1,
      after: gate << 1,
      own: gate,
    };
    if (isState && tick > 0)
      point = {
        ...point,
        tick: tick - 1,
        kind: 'register',
        before: other.fanin[0],
        after: own.fanin[0],
        own: UNMATCHED,
      };
  }

  const values = { before: frames.before[point.tick], after: frames.after[point.tick] };
  const isStateOnly =
    point.kind === 'initial value' || valueIn(values.before, point.before) === valueIn(values.after, point.after);
  const gates = isStateOnly
    ? { before: nodeOf(point.before), after: nodeOf(point.after) }
    : suspectGates(netlists, partners, values, point);
  const placeOf = (side: Side): Parting[Side] => {
    const { gates: all, origins, outputs } = netlists[side];
    // Where only a wire leads to the point, the line is that of the register or the port.
    const holder =
      point.kind === 'register'
        ? all.find(({ name, kind }) => kind === 'register' && name.replace(/\$reg$/, '') === point.name)?.origins[0]
        : outputs.find(({ name }) => name === point.name)?.origin;
    const gate = all[gates[side]];
    return {
      gate: gates[side],
      span: origins[(isLogic(gate) || holder === undefined ? gate.origins[0] : holder) ?? -1]?.span,
    };
  };
  return { tick: point.tick, name: point.name, kind: point.kind, before: placeOf('before'), after: placeOf('after') };
}
