import * as z from 'zod/mini';
import { isSafetyOutput, registersOf } from '../netlist/netlist';
import { unreadable, warning } from '../source/diagnostic';
import { heldInputs } from '../verify/ports';
import { checkSafety } from '../verify/safety';
import { designReference, job } from './job';
import { loadDesign } from './load-design';
import { requireConstructive, requireModelled } from './preconditions';
import { assumptionsOf, proofOptions, proofParameters, reportOf, type ProofReport } from './verdict';

export interface SafetyReport extends ProofReport<'proved' | 'failed' | 'undecided'> {
  failure?: { ticks: string[][]; startHigh: string[]; outputs: string[]; isShortest: boolean };
}

/** That no output or bad state is ever 1. */
export const prove = job(
  z.strictObject({ design: designReference, ...proofParameters }),
  async (parameters, context): Promise<SafetyReport> => {
    const deadline = Date.now() + 1000 * parameters.timeout;
    const design = await loadDesign(parameters.design, context);
    const { netlist, path } = design;
    requireModelled(design, 'proved');
    const names = netlist.outputs.filter(isSafetyOutput).map(({ name }) => name);
    const hasLiveness = names.length < netlist.outputs.length;
    if (!names.length)
      throw unreadable(
        `${path} has no output or bad state to prove${hasLiveness ? '; its justice properties are read, but cannot be proved' : ''}`,
      );
    await requireConstructive(design, parameters.timeout, context);
    const inputs = netlist.inputs.map(({ name }) => name);
    const held = heldInputs([netlist.inputs], parameters.assume);
    const safety = await checkSafety(design, held, proofOptions(deadline, parameters.thorough, 'no failure', context));
    const { decision, failure } = safety;
    const startsFree = registersOf(netlist).some((id) => netlist.gates[id].initial === undefined);
    return {
      ...reportOf(
        safety,
        names,
        { safe: 'proved', unsafe: 'failed', undecided: 'undecided' } as const,
        parameters.certificate,
      ),
      assumptions: [
        ...assumptionsOf([design], held),
        ...(startsFree ? ['a register without an initial value may start at 0 or at 1'] : []),
      ],
      inputs,
      failure: failure && { ...failure, isShortest: decision.kind === 'unsafe' && decision.isShortest },
      diagnostics: [
        ...design.warnings,
        ...(hasLiveness ? [warning(`the justice properties of ${path} are not part of this verdict`)] : []),
      ],
    };
  },
);
