import { formatDiagnostic } from '../../core/source/diagnostic';
import type { CheckResult } from '../project/regression';
import { lines } from './terminal';

/** XML 1.0 has no way to write most control characters. */
const escaped = (text: string): string =>
  text.replace(/(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '?').replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const attributes = (values: Record<string, string | number>): string =>
  Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join('');

/** An undecided check is an error and not a skip, so that no server shows it as green. */
export function junitXml(project: string, results: CheckResult[]): string {
  const having = (...outcomes: string[]): number => results.filter(({ outcome }) => outcomes.includes(outcome)).length;
  const time = results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  const totals = attributes({
    name: project,
    tests: results.length,
    failures: having('failed'),
    errors: having('error', 'undecided'),
    time,
  });
  const cases = results.flatMap(({ name, outcome, verdict, seconds, isUnchanged, diagnostics, parameters }) => {
    const tag = outcome === 'failed' ? 'failure' : 'error';
    const details = diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, () => undefined)).join('\n');
    return [
      `    <testcase${attributes({ name, classname: project, file: parameters.design.file, time: seconds.toFixed(3) })}>`,
      outcome === 'passed'
        ? `      <system-out>${escaped(verdict)}${isUnchanged ? ' (unchanged)' : ''}</system-out>`
        : `      <${tag}${attributes({ type: outcome, message: verdict })}>${escaped(details)}</${tag}>`,
      '    </testcase>',
    ];
  });
  return lines(
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals}>`,
    `  <testsuite${totals}>`,
    ...cases,
    '  </testsuite>',
    '</testsuites>',
  );
}
