import * as z from 'zod/mini';
import type { Design } from '../netlist/design';
import { FALSE, literalOf, type Literal } from '../netlist/literal';
import { isSafetyOutput, registersOf } from '../netlist/netlist';
import { readableTicks } from '../netlist/ticks';
import { unreadable, warning } from '../source/diagnostic';
import { placeOf } from '../source/source-file';
import { heldInputs } from '../verify/ports';
import { checkSafety } from '../verify/safety';
import { designReference, job } from './job';
import { loadDesign } from './load-design';
import { inWires, requireConstructive, requireModelled } from './preconditions';
import { assumptionsOf, proofOptions, proofParameters, reportOf, type ProofReport } from './verdict';

export interface SafetyReport extends ProofReport<'proved' | 'failed' | 'undecided'> {
  failure?: { ticks: string[][]; readable: string[][]; startHigh: string[]; outputs: string[]; isShortest: boolean };
}

/** The design with an output for each run-time check in place of its own. */
function checksAsOutputs(design: Design): Design {
  const { netlist } = design;
  const failures = new Map<string, Literal[]>();
  for (const { kind, message, net, origin = -1 } of netlist.checks ?? []) {
    const { span, instance = 0 } = netlist.origins[origin] ?? {};
    const name = `${span && placeOf(span)}: ${message}${netlist.instances[instance].path && ` in ${netlist.instances[instance].path}`}`;
    if (kind !== 'host' && !failures.get(name)?.push(net)) failures.set(name, [net]);
  }
  const gates = [...netlist.gates];
  const outputs = [...failures].map(([name, fanin]) => ({
    name,
    net: literalOf(gates.push({ kind: 'or', name, fanin, origins: [] }) - 1),
  }));
  const hostChecks = netlist.checks?.filter(({ kind }) => kind === 'host');
  return {
    ...design,
    netlist: {
      ...netlist,
      gates,
      outputs: outputs.length ? outputs : [{ name: 'a run-time error', net: FALSE }],
      checks: hostChecks,
    },
  };
}

/** The values of signals are no part of it. */
const withoutValues = (design: Design): Design => ({
  ...design,
  netlist: { ...design.netlist, outputs: design.netlist.outputs.filter(({ type }) => !type) },
});

/** That no output or bad state is ever 1; with `runTime`, that no run-time check ever fails. */
export const prove = job(
  z.strictObject({ design: designReference, runTime: z._default(z.boolean(), false), ...proofParameters }),
  async (parameters, context): Promise<SafetyReport> => {
    const deadline = Date.now() + 1000 * parameters.timeout;
    const loaded = await loadDesign(parameters.design, context);
    requireModelled(loaded, 'proved');
    const asked = parameters.runTime ? checksAsOutputs(loaded) : withoutValues(loaded);
    const design = inWires(asked, 'proved');
    const { netlist, path } = design;
    const names = netlist.outputs.filter(isSafetyOutput).map(({ name }) => name);
    const hasLiveness = names.length < netlist.outputs.length;
    if (!names.length)
      throw unreadable(
        `${path} has no output or bad state to prove${hasLiveness ? '; its justice properties are read, but cannot be proved' : ''}`,
      );
    await requireConstructive(loaded, parameters.timeout, context);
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
        ...assumptionsOf([asked], held),
        ...(startsFree ? ['a register without an initial value may start at 0 or at 1'] : []),
      ],
      inputs,
      failure: failure && {
        ...failure,
        readable: readableTicks(loaded.netlist.inputs, failure.ticks),
        isShortest: decision.kind === 'unsafe' && decision.isShortest,
      },
      diagnostics: [
        ...design.warnings,
        ...(hasLiveness ? [warning(`the justice properties of ${path} are not part of this verdict`)] : []),
      ],
    };
  },
);
