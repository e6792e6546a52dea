import type { Design } from '../netlist/design';
import { FALSE } from '../netlist/literal';
import { explainStuckRun, type CausalityError } from '../simulate/causality';
import { embed } from './embed';
import { minimiseTrace } from './minimise-trace';
import { decide, type ProofOptions } from './portfolio';
import { ProblemBuilder } from './problem';

export type Constructiveness =
  | { verdict: 'constructive'; method: string }
  | ({ verdict: 'not-constructive' } & CausalityError)
  | { verdict: 'undecided'; safeTicks: number };

/** Whether every wire gets a value in every reachable state, under every input that the relations allow. */
export function checkConstructive(design: Design, options: ProofOptions = {}): Constructiveness {
  const { netlist } = design;
  const builder = new ProblemBuilder();
  const { stuck, constraint } = embed(
    builder,
    netlist,
    netlist.inputs.map(() => builder.input()),
  );
  if (stuck === FALSE) return { verdict: 'constructive', method: 'its structure' };
  const { problem } = builder.finish([stuck], constraint);
  const decision = decide(problem, options);
  if (decision.kind === 'safe') return { verdict: 'constructive', method: decision.method };
  if (decision.kind === 'undecided') return { verdict: 'undecided', safeTicks: decision.safeTicks };
  return { verdict: 'not-constructive', ...explainStuckRun(design, minimiseTrace(problem, decision.trace)) };
}
