import type { Design } from '../netlist/design';
import type { NamedNet, Netlist } from '../netlist/netlist';
import { explainStuckRun, type CausalityError } from './causality';
import { Simulator } from './simulator';

/** Why a run ended before its inputs did. The tick counts from 0, and is the last that was visited. */
export type Stop = { tick: number } & (
  { kind: 'relation'; relation: NamedNet } | { kind: 'stuck'; error: CausalityError }
);

/** Runs a design from reset, and shows `visit` the wires of each tick. `lax` goes on past a violated relation. */
export function runDesign(
  design: Design,
  trace: Uint8Array[],
  lax: boolean,
  visit: (values: Uint8Array, tick: number) => void,
): Stop | undefined {
  const simulator = new Simulator(design.netlist);
  for (let tick = 0; tick < trace.length; tick++) {
    const settles = simulator.react(trace[tick]);
    const relation = lax ? undefined : simulator.violatedConstraint();
    visit(simulator.values, tick);
    if (relation) return { kind: 'relation', tick, relation };
    if (!settles) return { kind: 'stuck', tick, error: explainStuckRun(design, trace) };
    simulator.clock();
  }
  return undefined;
}

/** A tick as the names of the inputs that are present. Names that the netlist lacks are passed over. */
export function inputBits(netlist: Netlist, present: readonly string[]): Uint8Array {
  const names = new Set(present);
  return Uint8Array.from(netlist.inputs, (port) => Number(names.has(port.name)));
}

export function presentNames(ports: NamedNet[], bits: ArrayLike<number>): string[] {
  return ports.filter((_, k) => bits[k] === 1).map((port) => port.name);
}
