import path from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { PROJECT_FILE } from '../../core/jobs/formats';
import { unreadable } from '../../core/source/diagnostic';
import { count } from '../../core/source/wording';
import { checkParameters } from '../../core/workbench/project-checks';
import { checkTitle } from '../../core/workbench/project-schema';
import { withSlashes } from '../files/disk';
import type { JobRunner } from '../jobs/runner';
import { readProjectFile, settingsIn } from '../project/project-file';
import { runChecks, type CheckResult } from '../project/regression';
import { junitXml } from './junit';
import { numberThat, outputFormat, write } from './options';
import { EXIT, jsonOf, lines, showProgress, type Report } from './terminal';

const REPORT_VERSION = 1;

interface VerifyOptions {
  jobs?: number;
  shard?: [index: number, count: number];
  junit?: string;
  report?: string;
  cache?: string;
  force?: boolean;
}

function shardOf(text: string): VerifyOptions['shard'] {
  const [, index, all] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= all) return [index, all];
  throw new InvalidArgumentError('It must be I/N, with I from 1 to N.');
}

function reportOf(results: CheckResult[], total: number, shard?: VerifyOptions['shard']): Report {
  const outcomes = new Set(results.map(({ outcome }) => outcome));
  const worst = (['error', 'failed', 'undecided'] as const).find((outcome) => outcomes.has(outcome)) ?? 'passed';
  const passed = results.filter(({ outcome }) => outcome === 'passed').length;
  return {
    code: { passed: EXIT.done, failed: EXIT.negative, undecided: EXIT.undecided, error: EXIT.usage }[worst],
    text: lines(
      ...results.map(
        (own) => `${own.outcome.padEnd(10)}${own.name}: ${own.verdict}${own.isUnchanged ? ' (unchanged)' : ''}`,
      ),
      `${passed} of ${count(results.length, 'check')} passed${shard ? ` in shard ${shard.join('/')}; the project has ${total}` : ''}`,
    ),
    json: {
      version: REPORT_VERSION,
      verdict: worst,
      total,
      shard: shard?.join('/'),
      checks: results.map(({ number, name, outcome, verdict, seconds, isUnchanged }) => ({
        number,
        name,
        outcome,
        verdict,
        seconds,
        unchanged: isUnchanged,
      })),
    },
    diagnostics: results.flatMap(({ outcome, diagnostics }) => (outcome === 'passed' ? [] : diagnostics)),
  };
}

async function verify(given: string, options: VerifyOptions, runner: JobRunner): Promise<Report> {
  const { shard, junit, report: json } = options;
  const folder = path.basename(given) === PROJECT_FILE ? path.dirname(given) : given;
  const file = withSlashes(path.join(folder, PROJECT_FILE));
  const stored = readProjectFile(folder);
  const settings = settingsIn(stored, (own) => withSlashes(path.join(folder, own)));
  if (!settings.checks.length) throw unreadable(`${file} lists no checks`);
  const inputs = [
    file,
    ...settings.checks.flatMap((check) => [check.design, 'against' in check ? check.against : file]),
  ];
  if (junit !== undefined) outputFormat({ junit: { title: 'JUnit', extensions: ['.xml'] } }, junit, inputs);
  if (json !== undefined) outputFormat({ json: { title: 'JSON', extensions: ['.json'] } }, json, inputs);

  const checks = settings.checks
    .map((check, k) => ({
      number: k + 1,
      name: checkTitle(stored.checks?.[k] ?? check),
      parameters: checkParameters(settings, check),
    }))
    .filter((_, k) => !shard || k % shard[1] === shard[0] - 1);
  const [{ PassedChecks }, { userFolder }] = [
    await import('../project/passed-checks'),
    await import('../project/user-data'),
  ];
  const code = ['jobs.cjs', 'yosys/bundle.js'].map((name) => path.join(__dirname, name));
  const results = await runChecks(checks, runner, {
    ...options,
    passed: new PassedChecks(options.cache ?? path.join(userFolder(), 'passed'), code),
    onDone: (done) => showProgress(done < checks.length ? `${done} of ${count(checks.length, 'check')} done` : ''),
  });
  const report = reportOf(results, settings.checks.length, shard);
  if (junit !== undefined)
    await write(junit, { text: junitXml(stored.name ?? path.basename(path.resolve(folder)), results) });
  if (json !== undefined) await write(json, { text: jsonOf(report) });
  return report;
}

export function addVerifyCommand(
  command: (usage: string, summary: string) => Command,
  runner: JobRunner,
  finish: (report: Report) => void,
): void {
  command('verify [project]', `run every check of a project's ${PROJECT_FILE}`)
    .option(
      '-j, --jobs <count>',
      'the cores to use (default: all)',
      numberThat((value) => Number.isSafeInteger(value) && value > 0, 'a positive whole number'),
    )
    .option('--shard <i/n>', 'run the i-th of n parts of the checks, counting from 1', shardOf)
    .option('--junit <file>', 'write the results as JUnit XML')
    .option('--report <file>', 'write the results as JSON')
    .option('--force', 'also run the checks that have passed and are unchanged')
    .option('--cache <folder>', 'where passes are remembered (default: in the user folder)')
    .action(async (given: string | undefined, options: VerifyOptions) =>
      finish(await verify(given ?? '.', options, runner)),
    );
}
