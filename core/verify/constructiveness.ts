import { controlOnly } from '../netlist/control-only';
import type { Design } from '../netlist/design';
import { hasData } from '../netlist/netlist';
import { isCyclic } from '../netlist/schedule';
import { explainStuckRun, type CausalityError } from '../simulate/causality';
import { embed } from './embed';
import { decide, type ProofOptions } from './portfolio/decide';
import { ProblemBuilder } from './problem';

export type Constructiveness =
  | { verdict: 'constructive'; method: string }
  | ({ verdict: 'not-constructive' } & CausalityError)
  | { verdict: 'undecided'; safeTicks: number };

/** Whether every wire gets a value in every reachable state, under every input that the relations allow and, as in Esterel v5, every outcome of each data test. */
export async function checkConstructive(design: Design, options: ProofOptions = {}): Promise<Constructiveness> {
  if (!isCyclic(design.netlist.gates)) return { verdict: 'constructive', method: 'its structure' };
  // The two forms may test data through different gates, so the one that explains a failure also finds it.
  const netlist = hasData(design.netlist) ? controlOnly(design.unswept) : design.netlist;
  const builder = new ProblemBuilder();
  const { stuck, constraint } = embed(
    builder,
    netlist,
    netlist.inputs.map(() => builder.input()),
  );
  const decision = await decide(builder.finish([stuck], constraint).problem, options);
  if (decision.kind === 'safe') return { verdict: 'constructive', method: decision.method };
  if (decision.kind === 'undecided') return { verdict: 'undecided', safeTicks: decision.safeTicks };
  return {
    verdict: 'not-constructive',
    ...explainStuckRun(netlist === design.netlist ? design : { ...design, unswept: netlist }, decision.trace),
  };
}
