/** What must hold of a design before it can be run, proved or exported. */
import { bitLevel } from '../netlist/bit-level';
import type { Design } from '../netlist/design';
import { hasData, registersOf } from '../netlist/netlist';
import { error, Failure, warning, type Diagnostic } from '../source/diagnostic';
import { count, listOf } from '../source/wording';
import { checkConstructive, type Constructiveness } from '../verify/constructiveness';
import type { JobContext } from './job';

/** `action` is what cannot be done, such as `simulated`. */
export function requireModelled({ netlist }: Design, action: string): void {
  const refusals = netlist.obstacles?.map(({ message, span }) =>
    error(`the design cannot be ${action}: it has ${message}`, span),
  );
  if (refusals?.length) throw new Failure('unreadable', refusals);
}

export function obstacleWarnings({ netlist }: Design): Diagnostic[] {
  return (
    netlist.obstacles?.map(({ message, span }) =>
      warning(`the design can be drawn, but not simulated, proved or exported: it has ${message}`, span),
    ) ?? []
  );
}

/** For a run from reset: a warning about the registers that have no initial value, if there are any. */
export function unknownStart({ netlist, path }: Design): Diagnostic[] {
  const unknown = registersOf(netlist)
    .map((id) => netlist.gates[id])
    .filter(({ initial }) => initial === undefined);
  if (!unknown.length) return [];
  const [has, starts] = unknown.length > 1 ? ['have', 'start'] : ['has', 'starts'];
  const message = `${count(unknown.length, 'register')} of ${path} ${has} no initial value, and ${starts} at 0: ${listOf(
    unknown.map(({ name }) => name),
    'and',
    4,
  )}`;
  return [warning(message, netlist.origins[unknown[0].origins[0]]?.span)];
}

export function proveConstructive(
  design: Design,
  seconds: number,
  { progress, threads }: JobContext,
): Promise<Constructiveness> {
  return checkConstructive(design, {
    seconds,
    threads,
    onDepth: (depth) => progress(`constructive for ${count(depth, 'tick')} so far`),
  });
}

export function undecidedConstructiveness(design: Design, safeTicks: number): Diagnostic {
  return error(
    `ran out of time deciding whether ${design.path} is constructive; it is for the first ${count(safeTicks, 'tick')}`,
  );
}

/** A constructive design as proofs take it: in single wires, and without its checks. */
export function inWires(design: Design, action: string): Design {
  if (!hasData(design.netlist)) return design;
  const netlist = bitLevel({ ...design.netlist, checks: undefined }, action);
  return { ...design, netlist, unswept: netlist };
}

/** For jobs that treat the design as Boolean logic, which is only right if it is constructive. */
export async function requireConstructive(design: Design, seconds: number, context: JobContext): Promise<void> {
  const result = await proveConstructive(design, seconds, context);
  if (result.verdict === 'not-constructive') throw new Failure('rejected', [result.diagnostic]);
  if (result.verdict === 'undecided')
    throw new Failure('undecided', [undecidedConstructiveness(design, result.safeTicks)]);
}
