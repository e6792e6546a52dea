import path from 'node:path';
import type { Command } from 'commander';
import { PROJECT_FILE } from '../../core/jobs/formats';
import { unreadable } from '../../core/source/diagnostic';
import { count } from '../../core/source/wording';
import { checkParameters } from '../../core/workbench/project-checks';
import { checkTitle } from '../../core/workbench/project-schema';
import { withSlashes } from '../files/disk';
import type { JobRunner } from '../jobs/runner';
import { readProjectFile, settingsIn } from '../project/project-file';
import { EXIT, lines, runWithProgress, type Report } from './terminal';

export function addVerifyCommand(
  command: (usage: string, summary: string) => Command,
  runner: JobRunner,
  finish: (report: Report) => void,
): void {
  command('verify [project]', `run every check of a project's ${PROJECT_FILE}`).action(async (given = '.') => {
    const folder = path.basename(given as string) === PROJECT_FILE ? path.dirname(given as string) : (given as string);
    const stored = readProjectFile(folder);
    const settings = settingsIn(stored, (file) => withSlashes(path.join(folder, file)));
    if (!settings.checks.length) throw unreadable(`${withSlashes(path.join(folder, PROJECT_FILE))} lists no checks`);
    const results = [];
    for (const [k, check] of settings.checks.entries())
      results.push({
        name: checkTitle(stored.checks?.[k] ?? check),
        ...(await runWithProgress(runner, 'runCheck', checkParameters(settings, check))),
      });
    const outcomes = new Set(results.map(({ outcome }) => outcome));
    const worst = (['error', 'failed', 'undecided'] as const).find((outcome) => outcomes.has(outcome)) ?? 'passed';
    const passed = results.filter(({ outcome }) => outcome === 'passed').length;
    finish({
      code: { passed: EXIT.done, failed: EXIT.negative, undecided: EXIT.undecided, error: EXIT.usage }[worst],
      text: lines(
        ...results.map(({ outcome, name, verdict }) => `${outcome.padEnd(10)}${name}: ${verdict}`),
        `${passed} of ${count(results.length, 'check')} passed`,
      ),
      json: { verdict: worst, checks: results.map(({ name, outcome, verdict }) => ({ name, outcome, verdict })) },
      diagnostics: results.flatMap(({ outcome, diagnostics }) => (outcome === 'passed' ? [] : diagnostics)),
    });
  });
}
