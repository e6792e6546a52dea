import type { Design } from '../netlist/design';
import { isCyclic } from '../netlist/schedule';
import { explainStuckRun, type CausalityError } from '../simulate/causality';
import { embed } from './embed';
import { decide, type ProofOptions } from './portfolio/decide';
import { ProblemBuilder } from './problem';

export type Constructiveness =
  | { verdict: 'constructive'; method: string }
  | ({ verdict: 'not-constructive' } & CausalityError)
  | { verdict: 'undecided'; safeTicks: number };

/** Whether every wire gets a value in every reachable state, under every input that the relations allow. */
export async function checkConstructive(design: Design, options: ProofOptions = {}): Promise<Constructiveness> {
  const { netlist } = design;
  if (!isCyclic(netlist.gates)) return { verdict: 'constructive', method: 'its structure' };
  const builder = new ProblemBuilder();
  const { stuck, constraint } = embed(
    builder,
    netlist,
    netlist.inputs.map(() => builder.input()),
  );
  const decision = await decide(builder.finish([stuck], constraint).problem, options);
  if (decision.kind === 'safe') return { verdict: 'constructive', method: decision.method };
  if (decision.kind === 'undecided') return { verdict: 'undecided', safeTicks: decision.safeTicks };
  return { verdict: 'not-constructive', ...explainStuckRun(design, decision.trace) };
}
