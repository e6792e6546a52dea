import type { GateChange } from '../../core/eco/changes';
import type { Parting } from '../../core/eco/parting';
import type { JobResult } from '../../core/jobs';
import type { ProofReport } from '../../core/jobs/verdict';
import type { Span } from '../../core/source/source-file';
import { count, listOf } from '../../core/source/wording';
import { EXIT, lines, placeJson, type Report } from './terminal';

const MOST_CHANGES = 40;
const MOST_TICKS = 60;
const CODES = {
  equivalent: EXIT.done,
  proved: EXIT.done,
  different: EXIT.negative,
  failed: EXIT.negative,
  undecided: EXIT.undecided,
};

type AnyReport = ProofReport<keyof typeof CODES>;
interface Counterexample {
  ticks: string[][];
  readable: string[][];
  outputs: string[];
  isShortest: boolean;
}

const lineOf = (span?: Span): string => (span ? `${span.file}:${span.line}` : '');

function verdictRows(
  { verdict, method, isChecked, safeTicks = 0 }: AnyReport,
  counterexample?: Counterexample,
): string[] {
  if (verdict === 'undecided')
    return [`undecided: no counterexample in the first ${count(safeTicks, 'tick')}; --timeout gives more time`];
  if (!counterexample)
    return [`${verdict}: by ${method}${isChecked ? '' : ', whose result is too large to check again'}`];
  const { readable: ticks, outputs, isShortest } = counterexample;
  return [
    `${verdict}: ${listOf(outputs)} in tick ${ticks.length}${isShortest ? ', and in no shorter trace' : ''}; found by ${method}`,
    ...(ticks.length > MOST_TICKS ? ['  ... (--trace-out writes every tick)'] : []),
    ...ticks.map((inputs, k) => `  tick ${k + 1}: ${inputs.join(' ') || '-'}`).slice(-MOST_TICKS),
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
  const trace = counterexample?.ticks.map((tick) => {
    const present = new Set(tick);
    return Object.fromEntries(inputs.map((name) => [name, Number(present.has(name))]));
  });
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
  const startHigh = report.failure?.startHigh;
  return reportOf(
    report,
    report.failure,
    { after: startHigh?.length ? [`with these registers starting at 1: ${listOf(startHigh)}`] : [] },
    { startHigh },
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

export function comparisonReport(comparison: JobResult<'equiv'>): Report {
  const { difference, changes, ports } = comparison;
  const { cause, parting } = difference ?? {};
  const after = [
    ...(cause ? [`the difference starts at ${lineOf(cause.place?.span)}, in ${cause.name}`] : []),
    ...(parting ? [partingRow(parting)] : []),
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
    },
  );
}
