/** What `equiv` and `prove` do and report where the designs start in any state. */
import * as z from 'zod/mini';
import type { Design } from '../netlist/design';
import { FALSE, isConstant } from '../netlist/literal';
import { atPowerUp, hasData, startingHigh } from '../netlist/netlist';
import { Failure, unreadable } from '../source/diagnostic';
import { listOf } from '../source/wording';
import { ticksOf } from '../verify/equivalence';
import type { Budget } from '../verify/power-up/budget';
import { namesOf, type Machine } from '../verify/power-up/machine';
import type { States } from '../verify/power-up/states';
import { synchronise } from '../verify/power-up/synchronise';
import { leavesSilent } from '../verify/power-up/vacuity';
import type { PortPair } from '../verify/ports';
import type { Trace } from '../verify/problem';
import type { Mode } from './formats';
import type { JobContext } from './job';
import { readStimulus, runsOf } from './stimulus';

/** A trace file with the reboot sequence. Without one, a sequence is looked for. */
export const rebootFile = z.optional(z.string());

export interface Reboot {
  /** The inputs that are 1 in each tick. */
  sequence: string[][];
  isGiven: boolean;
  /** For each design: the registers whose values after the sequence still depend on how it powered up, or are `x`. */
  unknown: string[][];
  /** No output of the first of two designs can change after it. */
  isSilent: boolean;
}

/** Where a counterexample starts, whatever the initial values. */
export interface PowerUpState {
  /** For each design: the registers that are 1. */
  high: string[][];
  /** Whether three-valued simulation from all `x` shows the failure too. */
  isShownByX: boolean;
  /** The first ticks are the reboot, in which outputs do not count. */
  rebootTicks: number;
}

export function requireRebootMode({
  mode,
  reboot,
  cuts,
  propose,
}: {
  mode: Mode;
  reboot?: string;
  cuts?: string;
  propose?: boolean;
}): void {
  if (mode !== 'reboot' && ((reboot ?? cuts) !== undefined || propose))
    throw unreadable(`${reboot === undefined ? 'cuts are' : 'a reboot sequence is'} for the mode 'reboot'`);
}

export function requireWires({ netlist, path }: Design, mode: string): void {
  if (hasData(netlist))
    throw unreadable(
      `${path} has data, which always starts from its reset; for the mode '${mode}', export it as Verilog, which has a reset input`,
    );
}

/** A search could end in a state that only an input which is ruled out afterwards would get the designs out of. */
export function requireGivenSequence(file: string | undefined, { netlist }: Design, held: string[]): void {
  const assumed = [...held, ...netlist.constraints.map(({ name }) => `the constraint ${name}`)];
  if (file === undefined && assumed.length)
    throw unreadable(
      `with an assumption on ${listOf(assumed, 'and', 3)}, the reboot sequence must be given: one that is looked for might lock the design up`,
    );
}

/** A file may use the second design's names, as a VCD of both does. */
export function rebootSequence(
  machine: Machine,
  file: string | undefined,
  budget: Budget,
  context: JobContext,
  renamed: PortPair[] = [],
): Trace {
  if (file === undefined) {
    context.progress('looking for a reboot sequence');
    return synchronise(machine, budget.deadline(1 / 4)).sequence;
  }
  const { netlists, inputs } = machine;
  const ports = new Map(netlists.toReversed().flatMap((netlist) => netlist.inputs.map((port) => [port.name, port])));
  const read = (names = new Map<string, string>()): Trace => {
    const named = Array.from(ports.values(), (port) => ({ ...port, name: names.get(port.name) ?? port.name }));
    const runs = runsOf(readStimulus({ trace: file }, { ...netlists[0], inputs: named }, context));
    if (runs.length !== 1) throw unreadable(`${file} must hold one run, the reboot sequence, and has ${runs.length}`);
    return runs[0].map((present) =>
      Uint8Array.from(inputs, (name) => Number(present.includes(names.get(name) ?? name))),
    );
  };
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof Failure && renamed.length && /\.vcd(\.gz)?$/i.test(file)) return read(new Map(renamed));
    throw thrown;
  }
}

export function describeReboot(machine: Machine, sequence: Trace, { values }: States, isGiven: boolean): Reboot {
  return {
    sequence: ticksOf(sequence, machine.inputs, machine.held),
    isGiven,
    unknown: namesOf(machine, (k) => (machine.registers[k].isTaint ? values[k] !== FALSE : !isConstant(values[k]))),
    isSilent: sequence.length > 0 && machine.netlists.length > 1 && leavesSilent(machine, sequence),
  };
}

/** The designs as they power up: with these registers at 1 and the others at 0, or with all at `x`. */
export function poweredUp(designs: Design[], high?: string[][]): Design[] {
  return designs.map((design, side) => ({
    ...design,
    netlist: high ? startingHigh(atPowerUp(design.netlist, 'low'), high[side]) : atPowerUp(design.netlist, 'unknown'),
  }));
}
