/** Proofs from every state that a reboot sequence can leave (Khasidashvili, Skaba, Kaiss and Hanna). */
import { translate } from '../../netlist/literal';
import { requireSomeRun } from '../equivalence';
import { decide, type Decision } from '../portfolio/decide';
import type { PortMatch } from '../ports';
import type { SafetyProblem } from '../problem';
import type { Parting } from './alignment';
import type { Budget } from './budget';
import type { Machine } from './machine';
import { startingIn, type States } from './states';

const DONT_CARE_SECONDS = 10;

export interface ProofFrom {
  problem: SafetyProblem;
  decision: Decision;
  /** The trace is that after the reboot. */
  failure?: Pick<Parting, 'start' | 'trace'>;
}

const levelsOf = ({ inputs }: Machine, held: PortMatch['held']) => inputs.map((name) => held.get(name));

/** `held` and the design's constraints hold from the end of the reboot on. */
export async function proveFrom(
  machine: Machine,
  states: States,
  held: PortMatch['held'],
  budget: Budget,
): Promise<ProofFrom> {
  const { problem, split } = startingIn(states, machine.problem, { held: levelsOf(machine, held) });
  requireSomeRun(problem);
  const decision = await decide(problem, budget.share());
  return { problem, decision, failure: decision.kind === 'unsafe' ? split(decision.trace) : undefined };
}

/** The outputs on which the specification has an `x` in some run from these states, or may have. */
export async function looseOutputs(
  machine: Machine,
  states: States,
  held: PortMatch['held'],
  budget: Budget,
): Promise<string[]> {
  if (!machine.loose.some(Boolean)) return [];
  const { problem } = startingIn(states, machine.problem, {
    held: levelsOf(machine, held),
    bads: (map) => machine.loose.map((taint) => translate(map, taint)),
  });
  const { bads } = await decide(problem, {
    ...budget.share(1, DONT_CARE_SECONDS),
    onDepth: undefined,
    isThorough: true,
  });
  return machine.netlists[0].outputs.flatMap(({ name }, k) => (bads[k] === 'safe' ? [] : name));
}
