import path from 'node:path';
import { error, Failure } from '../../core/source/diagnostic';
import { ThreadPool } from '../jobs/thread-pool';
import { inPlace, isSmallCheck } from './in-place';
import { EXIT, failureReport, JobFailed, print } from './terminal';

async function main(): Promise<void> {
  const pool = new ThreadPool(path.join(__dirname, 'thread.cjs'));
  const isSmall = isSmallCheck(process.argv.slice(2));
  if (!isSmall) pool.prepare();
  // These load while the thread starts.
  const [{ CommanderError }, { buildProgram }] = [await import('commander'), await import('./commands')];
  const asJson = process.argv.includes('--json');
  // A reader such as `head` may close the pipe before all is written.
  process.stdout.on('error', () => process.exit());
  // The default action would leave a file that is half written. The signal is raised again, so that a shell's loop ends too.
  for (const signal of isSmall ? [] : ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.once(signal, () => (pool.close(), process.kill(process.pid, signal)));
  try {
    await buildProgram(isSmall ? inPlace(__dirname, pool) : pool, path.join(__dirname, '../..'), (report) =>
      print(report, asJson),
    ).parseAsync();
  } catch (thrown) {
    if (thrown instanceof CommanderError) {
      // Commander has printed the help or the complaint.
      const json = { verdict: 'error', usage: thrown.message };
      print({ code: thrown.exitCode ? EXIT.usage : EXIT.done, text: '', json }, asJson && thrown.exitCode !== 0);
    } else if (thrown instanceof JobFailed) print(failureReport(thrown.failure), asJson);
    else if (thrown instanceof Failure) print(failureReport(thrown), asJson);
    else print(failureReport({ kind: 'fault', diagnostics: [error(`internal error: ${String(thrown)}`)] }), asJson);
  } finally {
    pool.close();
  }
}

void main();
