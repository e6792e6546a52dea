/** Is there one input sequence after which two designs behave alike for ever, however they powered up? */
import { finished } from '../../synth/oracle';
import { decide, type Decision, type ProofOptions } from '../portfolio/decide';
import type { Trace } from '../problem';
import { alignBySat } from './align-by-sat';
import { Budget } from './budget';
import type { Machine } from './machine';
import { alignByBdds } from './state-pairs';
import { startingIn, statesAfter, type Started } from './states';
import { synchronise, type Synchronisation } from './synchronise';
import { outlives, RUINED } from './vacuity';

/** Counts of power-up pairs. */
export interface PairCounts {
  all: number;
  equalOutput: number;
  equivalent: number;
  alignable: number;
  /** The pairs whose outputs agree for one tick, for two, and so on. */
  rings: number[];
}

/** From the power-up pair `start`, outputs differ in the last tick. The first `rebootTicks` only lead up to that. */
export interface Parting {
  start: Uint8Array;
  trace: Trace;
  rebootTicks: number;
  /** Whether the state after those ticks is one that the designs can always get into. */
  isJustified?: boolean;
}

export type Alignment = { method?: string; pairs?: PairCounts } & (
  | { verdict: 'alignable'; sequence: Trace; proof?: Started & { decision: Decision } }
  | ({ verdict: 'different' | 'not-alignable' } & Parting)
  | { verdict: 'undecided'; reason?: string }
);

/** BDDs go first up to the one number of registers, and are the last resort up to the other. */
const BDD_REGISTERS = { first: 64, last: 450 };
const BDD_HEAD_START_SECONDS = 3;
const AUDIT_SECONDS = 10;

/** `engines` is for tests. `isUnreset` is by register. */
export async function checkAlignment(
  machine: Machine,
  options: ProofOptions = {},
  engines: 'both' | 'bdd' | 'sat' = 'both',
): Promise<Alignment & Pick<Synchronisation, 'isUnreset'>> {
  const budget = new Budget(options);
  const { sequence, isUnreset } = synchronise(machine, budget.deadline(1 / 4));
  const registers = engines === 'sat' ? Infinity : machine.registers.length;
  const bdds = alignByBdds(machine, sequence);
  let found =
    registers <= BDD_REGISTERS.first ? finished(bdds, budget.deadline(1 / 4, BDD_HEAD_START_SECONDS)) : undefined;
  if (engines !== 'bdd' && (found?.verdict ?? 'undecided') === 'undecided') {
    const searched = await alignBySat(
      machine,
      sequence,
      new Budget(budget.share(registers <= BDD_REGISTERS.first ? 1 / 2 : 1)),
    );
    found = found && searched.verdict === 'undecided' ? found : { ...searched, pairs: found?.pairs };
  }
  if ((found?.verdict ?? 'undecided') === 'undecided' && registers <= BDD_REGISTERS.last)
    found = finished(bdds, budget.deadline()) ?? found;
  if (found?.verdict === 'alignable' && !(await outlives(machine, found.sequence, budget)))
    found = { verdict: 'undecided', reason: RUINED };
  if (found?.verdict !== 'alignable' || found.proof) return { ...(found ?? { verdict: 'undecided' }), isUnreset };

  const started = startingIn(statesAfter(machine, found.sequence), machine.problem);
  const decision = await decide(started.problem, { ...budget.share(1, AUDIT_SECONDS), isBrief: true });
  if (decision.kind === 'unsafe') throw new Error('an aligning sequence does not align the designs');
  return { ...found, isUnreset, proof: decision.kind === 'safe' ? { ...started, decision } : undefined };
}
