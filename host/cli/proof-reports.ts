import type { GateChange } from '../../core/eco/changes';
import type { Parting } from '../../core/eco/parting';
import type { JobResult } from '../../core/jobs';
import type { Mode } from '../../core/jobs/formats';
import type { PowerUpState } from '../../core/jobs/power-up';
import type { ProofReport } from '../../core/jobs/verdict';
import type { Span } from '../../core/source/source-file';
import { count, listOf } from '../../core/source/wording';
import { explanationsOf } from '../../core/workbench/verdict-wording';
import { compositionJson, compositionRows, powerUpJson, powerUpRows, tickRows, ticksJson } from './power-up-reports';
import { EXIT, lines, placeJson, type Report } from './terminal';

const MOST_CHANGES = 40;
const CODES = {
  equivalent: EXIT.done,
  proved: EXIT.done,
  alignable: EXIT.done,
  'not-alignable': EXIT.negative,
  different: EXIT.negative,
  failed: EXIT.negative,
  undecided: EXIT.undecided,
};

const PREAMBLES: Record<string, string | undefined> = {
  different: 'no pair of states is equivalent; from one, ',
  'not-alignable': 'some pairs of states are equivalent, but not all can get there; from one, ',
};

type AnyReport = ProofReport<keyof typeof CODES> & { mode?: Mode };
interface Counterexample {
  ticks: string[][];
  readable: string[][];
  outputs: string[];
  isShortest: boolean;
  powerUp?: PowerUpState;
}

const lineOf = (span?: Span): string => (span ? `${span.file}:${span.line}` : '');

function verdictRows(
  { verdict, method, isChecked, safeTicks = 0, reason, mode }: AnyReport,
  counterexample?: Counterexample,
): string[] {
  if (reason) return [`undecided: ${reason}`];
  if (verdict === 'undecided')
    return [`undecided: no counterexample in the first ${count(safeTicks, 'tick')}; --timeout gives more time`];
  if (!counterexample)
    return [`${verdict}: by ${method}${isChecked ? '' : ', whose result is too large to check again'}`];
  const { readable: ticks, outputs, isShortest, powerUp } = counterexample;
  return [
    `${verdict}: ${PREAMBLES[mode === 'align' ? verdict : ''] ?? ''}${listOf(outputs)} in tick ${ticks.length}${isShortest ? ', and in no shorter trace' : ''}; found by ${method}`,
    ...tickRows(ticks, powerUp?.rebootTicks),
  ];
}

function detailRows({ verdict, outputs, assumptions, certificate }: AnyReport): string[] {
  const kinds =
    outputs.length > 1 && CODES[verdict] !== EXIT.done ? [...new Set(outputs.map((output) => output.verdict))] : [];
  return [
    ...kinds.map((kind) => {
      const names = outputs.filter((output) => output.verdict === kind).map(({ name }) => name);
      return `${count(names.length, 'output')} ${kind}: ${listOf(names)}${kind === 'undecided' && verdict !== kind ? '; --thorough goes on with them' : ''}`;
    }),
    ...assumptions.map((assumption) => `assuming: ${assumption}`),
    ...(certificate
      ? [`the certificate's output is never 1, by induction over ${count(certificate.depth, 'tick')}`]
      : []),
  ];
}

function reportOf(
  report: AnyReport,
  counterexample: Counterexample | undefined,
  rows: { after?: string[]; last?: string[] },
  json: object,
): Report {
  const { verdict, method, isChecked, safeTicks, assumptions, inputs, outputs, certificate, diagnostics } = report;
  const trace = counterexample && ticksJson(counterexample.ticks, inputs);
  return {
    code: CODES[verdict],
    text: lines(
      ...verdictRows(report, counterexample),
      ...(rows.after ?? []),
      ...detailRows(report),
      ...(rows.last ?? []),
    ),
    json: {
      verdict,
      method,
      checked: isChecked,
      safeTicks,
      reason: report.reason,
      assumptions,
      outputs,
      trace,
      failing: counterexample?.outputs,
      shortest: counterexample?.isShortest,
      certificateDepth: certificate?.depth,
      ...json,
    },
    diagnostics,
  };
}

export function safetyReport(report: JobResult<'prove'>): Report {
  const { reboot, inputs, failure: { startHigh, powerUp } = {} } = report;
  const started = startHigh?.length ? [`with these registers starting at 1: ${listOf(startHigh)}`] : [];
  return reportOf(
    report,
    report.failure,
    { after: reboot ? powerUpRows([''], reboot, powerUp) : started },
    { startHigh, ...powerUpJson(inputs, reboot, powerUp) },
  );
}

function changeRows(changes: GateChange[] = []): string[] {
  if (!changes.length) return [];
  const tally = (['added', 'removed', 'changed'] as const).map(
    (kind) => `${changes.filter(({ change }) => change === kind).length} ${kind}`,
  );
  const rows = changes
    .slice(0, MOST_CHANGES)
    .map(({ change, kind, name, place }) => `  ${change.padEnd(8)}${kind.padEnd(9)}${name}  ${lineOf(place?.span)}`);
  if (changes.length > MOST_CHANGES) rows.push(`  and ${changes.length - MOST_CHANGES} more; --json lists them all`);
  return [`the netlist: ${tally.join(', ')}`, ...rows];
}

function changeJson({ change, kind, name, before, after, place, firstEffect }: GateChange): object {
  const tick = firstEffect === undefined ? undefined : firstEffect + 1;
  return {
    change,
    kind,
    name,
    before: before?.equation,
    after: after?.equation,
    side: place?.side,
    ...placeJson(place?.span),
    firstEffect: tick,
  };
}

function partingRow({ tick, kind, name, before, after }: Parting): string {
  const places = [before.span, after.span].filter(Boolean).map(lineOf);
  return `the designs part in tick ${tick + 1}, at the ${kind}${kind === 'initial value' ? ' of' : ''} ${name}${places.length ? `: ${places.join(' and ')}` : ''}`;
}

export function comparisonReport(comparison: JobResult<'equiv'>, sides: string[]): Report {
  const { difference, changes, ports, reboot, inputs } = comparison;
  const { cause, parting } = difference ?? {};
  const after = [
    ...(cause ? [`the difference starts at ${lineOf(cause.place?.span)}, in ${cause.name}`] : []),
    ...(parting ? [partingRow(parting)] : []),
    ...powerUpRows(sides, reboot, difference?.powerUp),
    ...explanationsOf(comparison, sides),
    ...compositionRows(comparison),
  ];
  const pairs = ports.renamed.length ? `: ${listOf(ports.renamed.map((pair) => pair.join(' = ')))}` : '';
  return reportOf(
    comparison,
    difference,
    {
      after,
      last: [`ports matched by ${ports.by}${pairs}`, ...changeRows(cause || !difference ? changes : undefined)],
    },
    {
      ports,
      cause: cause && changeJson(cause),
      parting: parting && {
        tick: parting.tick + 1,
        kind: parting.kind,
        name: parting.name,
        before: placeJson(parting.before.span),
        after: placeJson(parting.after.span),
      },
      changes: changes?.map(changeJson),
      mode: comparison.mode,
      dependsOnDontCares: difference?.unknown ?? comparison.loose ?? [],
      pairs: comparison.pairs,
      unreset: comparison.unreset,
      justified: difference?.isJustified,
      ...powerUpJson(inputs, reboot, difference?.powerUp),
      ...compositionJson(comparison),
    },
  );
}
