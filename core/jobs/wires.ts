import { unrollCycles } from '../netlist/acyclic';
import type { Design } from '../netlist/design';
import { isCyclic } from '../netlist/schedule';
import type { DesignReference, JobContext } from './job';
import { loadDesign } from './load-design';
import { inWires, requireConstructive, requireModelled } from './preconditions';

/** A design, and the same as acyclic logic in single wires. `action` is what cannot be done if it has no such form. */
export async function loadInWires(
  reference: DesignReference,
  action: string,
  deadline: number,
  context: JobContext,
): Promise<{ design: Design; wires: Design }> {
  const design = await loadDesign(reference, context);
  requireModelled(design, action);
  await requireConstructive(design, (deadline - Date.now()) / 1000, context);
  const split = inWires(design, action).netlist;
  const netlist = isCyclic(split.gates) ? unrollCycles(split).netlist : split;
  return { design, wires: { ...design, netlist, unswept: netlist } };
}
