import * as z from 'zod/mini';
import type { ControlFlow } from '../diagram/control-flow';
import type { Rewrite } from '../esterel/ssa/rewrite';
import type { Design } from '../netlist/design';
import type { Instance } from '../netlist/netlist';
import { error, Failure, unreadable, warning, type Diagnostic } from '../source/diagnostic';
import type { Span } from '../source/source-file';
import { checkEquivalence } from '../verify/equivalence';
import { matchPorts } from '../verify/ports';
import { DESIGN_FORMATS, formatOf } from './formats';
import { designReference, job, timeout, type JobContext } from './job';
import { loadDesign, withTexts } from './load-design';
import { inWires, proveConstructive, requireConstructive } from './preconditions';

export interface Translation extends Rewrite {
  /** The control flow as it is written, in SSA form, and of the result. The last has no origins. */
  steps: { flow: ControlFlow; instances: Instance[] }[];
  /** The place of each origin that those name. */
  places: Span[];
  /** Whether the result is proved to do under Berry's semantics what the original does under the sequential one. */
  isProved: boolean;
  diagnostics: Diagnostic[];
}

/** Nothing if the two are proved equivalent, and else why there is no proof. Throws if they differ. */
async function doubtAbout(
  original: Design,
  result: Design,
  deadline: number,
  context: JobContext,
): Promise<string | undefined> {
  const seconds = (): number => (deadline - Date.now()) / 1000;
  const refuse = (reason: string): Failure =>
    new Failure('undecided', [
      error(`no classic form of ${original.path} was found: the one from its versions ${reason}`),
    ]);
  const { verdict } = await proveConstructive(result, seconds(), context);
  if (verdict === 'not-constructive') throw refuse('is not constructive');
  let designs: Design[];
  try {
    designs = [original, result].map((design) => inWires(design, 'compared'));
  } catch (thrown) {
    if (thrown instanceof Failure) return 'its data has no gates';
    throw thrown;
  }
  const proof =
    verdict === 'constructive' &&
    (await checkEquivalence(designs[0], matchPorts(designs[0], designs[1]), {
      seconds: seconds(),
      threads: context.threads,
    }));
  if (proof && proof.decision.kind === 'unsafe') throw refuse('behaves differently');
  return proof && proof.decision.kind === 'safe' ? undefined : 'the time ran out';
}

/** Translates a sequentially constructive program to classic Esterel. */
export const ssa = job(
  z.strictObject({ design: designReference, timeout }),
  async (parameters, context): Promise<Translation> => {
    const deadline = Date.now() + 1000 * parameters.timeout;
    const reference = { ...parameters.design, semantics: 'sequential' as const };
    const { file } = reference;
    if (formatOf(DESIGN_FORMATS, file) !== 'esterel') throw unreadable(`${file} is not an Esterel program`);
    const original = await loadDesign(reference, context);
    await requireConstructive(original, parameters.timeout, context);
    const { translate } = await import('../esterel/ssa/translate');
    const { graphs, ...rewrite } = translate(withTexts(context.files, reference.texts), file, reference);
    const result = await loadDesign(
      { file, main: original.netlist.name, texts: [{ path: file, text: rewrite.text }] },
      context,
    );
    const doubt = await doubtAbout(original, result, deadline, context);
    const { nodes = [], regions = [], edges = [] } = result.controlFlow?.() ?? {};
    const unlinked = {
      nodes: nodes.map((node) => ({ ...node, origins: [], activeWhen: [] })),
      regions: regions.map((region) => ({ ...region, origins: [] })),
      edges,
    };
    return {
      ...rewrite,
      steps: [
        ...graphs.map((flow) => ({ flow, instances: original.netlist.instances })),
        { flow: unlinked, instances: result.netlist.instances },
      ],
      places: original.netlist.origins.map(({ span }) => span),
      isProved: !doubt,
      diagnostics: [
        ...original.warnings,
        ...(doubt ? [warning(`the result is not proved equivalent to the original: ${doubt}`)] : []),
      ],
    };
  },
);
