/** Runs a project's checks side by side. */
import os from 'node:os';
import type { JobParameters, Reply } from '../../core/jobs';
import type { CheckOutcome } from '../../core/jobs/run-check';
import type { JobRunner } from '../jobs/runner';
import type { PassedChecks } from './passed-checks';

export interface PlannedCheck {
  /** Its place in the project file, from 1. */
  number: number;
  name: string;
  parameters: JobParameters<'runCheck'>;
}

export interface CheckResult extends PlannedCheck, CheckOutcome {
  seconds: number;
  /** It passed before, on the same files, and was not run. */
  isUnchanged: boolean;
}

export interface RegressionOptions {
  /** How many run at once; by default one for each core. */
  jobs?: number;
  passed: PassedChecks;
  force?: boolean;
  onDone(done: number): void;
}

export async function runChecks(
  checks: PlannedCheck[],
  runner: JobRunner,
  { jobs = os.availableParallelism(), passed, force, onDone }: RegressionOptions,
): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  const waiting = checks.filter((check) => {
    const verdict = force ? undefined : passed.verdictOf(check.parameters);
    if (verdict === undefined) return true;
    results.push({ ...check, outcome: 'passed', verdict, diagnostics: [], seconds: 0, isUnchanged: true });
    return false;
  });
  // With fewer checks than cores, each races its engines on several.
  const threads = Math.max(1, Math.floor(jobs / waiting.length));
  const work = async (): Promise<void> => {
    for (let check = waiting.shift(); check; check = waiting.shift()) {
      const [start, { parameters }] = [Date.now(), check];
      const { readings, ...reply } = await runner.start(
        { name: 'runCheck', parameters, threads, isRecorded: true },
        () => undefined,
      ).reply;
      const outcome = outcomeOf(reply as Reply<CheckOutcome>);
      if (outcome.outcome === 'passed' && readings) passed.record(parameters, outcome.verdict, readings);
      onDone(results.push({ ...check, ...outcome, seconds: (Date.now() - start) / 1000, isUnchanged: false }));
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, waiting.length) }, work));
  return results.sort((a, b) => a.number - b.number);
}

/** A job that dies takes only its own check with it. */
function outcomeOf(reply: Reply<CheckOutcome>): CheckOutcome {
  if ('result' in reply) return reply.result;
  const { kind, diagnostics } = reply.failure;
  return { outcome: kind === 'undecided' ? kind : 'error', verdict: 'no answer', diagnostics };
}
