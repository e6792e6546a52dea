/** Job results, as the command line tells them. */
import type { GateChange } from '../../core/eco/changes';
import type { JobResult } from '../../core/jobs';
import type { NetlistSize } from '../../core/netlist/netlist';
import { count, listOf } from '../../core/source/wording';
import { EXIT, lines, placeJson, type Report } from './terminal';

const MOST_CHANGES = 40;
const MOST_TICKS = 60;

export const sizeText = ({ registers, gates }: NetlistSize): string =>
  `${count(registers, 'register')}, ${count(gates, 'gate')}`;

const tickObjects = (inputs: string[], ticks: string[][]): object[] =>
  ticks.map((tick) => {
    const present = new Set(tick);
    return Object.fromEntries(inputs.map((name) => [name, Number(present.has(name))]));
  });

export function checkReport({
  verdict,
  diagnostics,
  module,
  size,
  isCyclic,
  method,
  ticks,
}: JobResult<'check'>): Report {
  const how = isCyclic ? `cyclic but constructive, by ${method}` : 'constructive';
  return {
    code: { accepted: EXIT.done, rejected: EXIT.negative, undecided: EXIT.undecided }[verdict],
    text: lines(verdict === 'accepted' && size ? `${module}: ${how}; ${sizeText(size)}` : verdict),
    json: { verdict, module, size, cyclic: isCyclic, method, ticks },
    diagnostics,
  };
}

export function simulationReport({ verdict, eso, runs, mismatches, diagnostics }: JobResult<'simulate'>): Report {
  return {
    code: verdict === 'completed' ? EXIT.done : EXIT.negative,
    text: eso,
    json: { verdict, mismatches, runs },
    diagnostics,
  };
}

export function traceReport({ gates }: JobResult<'trace'>): Report {
  const rows = gates.flatMap(({ name, equation, origins }) => [
    `${name} = ${equation}`,
    ...origins.map(
      ({ file, line, column, role, statement, instance }) =>
        `  ${file}:${line}:${column}: ${role} of '${statement}'${instance && ` in ${instance}`}`,
    ),
  ]);
  return {
    code: EXIT.done,
    text: rows.length ? rows.map((row) => lines(row)).join('') : lines('no gate comes from this line'),
    json: { gates },
  };
}

const changePlace = ({ place }: GateChange): string => (place ? `${place.span.file}:${place.span.line}` : '');

function changeRows(changes: GateChange[]): string[] {
  if (!changes.length) return [];
  const tally = (['added', 'removed', 'changed'] as const).map(
    (kind) => `${changes.filter(({ change }) => change === kind).length} ${kind}`,
  );
  const rows = changes
    .slice(0, MOST_CHANGES)
    .map((entry) => `  ${entry.change.padEnd(8)}${entry.kind.padEnd(9)}${entry.name}  ${changePlace(entry)}`);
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

function verdictRows({ verdict, method, safeTicks = 0, difference }: JobResult<'equiv'>): string[] {
  if (verdict === 'undecided')
    return [`undecided: no difference in the first ${count(safeTicks, 'tick')}; --timeout gives more time`];
  if (!difference) return [`equivalent: proved by ${method}`];
  const { ticks, outputs, isShortest, cause } = difference;
  const shown = ticks.map((inputs, k) => `  tick ${k + 1}: ${inputs.join(' ') || '-'}`).slice(-MOST_TICKS);
  return [
    `different: ${listOf(outputs)} in tick ${ticks.length}${isShortest ? ', and in no shorter trace' : ''}`,
    ...(ticks.length > MOST_TICKS ? ['  ... (--trace-out writes every tick)'] : []),
    ...shown,
    ...(cause ? [`the difference starts at ${changePlace(cause)}, in ${cause.name}`] : []),
  ];
}

export function comparisonReport(comparison: JobResult<'equiv'>): Report {
  const { verdict, method, safeTicks, assumptions, inputs, difference, changes, diagnostics } = comparison;
  const assumed = assumptions.length ? [`assuming the relations ${assumptions.join(', ')}`] : [];
  return {
    code: { equivalent: EXIT.done, different: EXIT.negative, undecided: EXIT.undecided }[verdict],
    text: lines(...verdictRows(comparison), ...assumed, ...changeRows(changes)),
    json: {
      verdict,
      method,
      safeTicks,
      assumptions,
      trace: difference && tickObjects(inputs, difference.ticks),
      outputs: difference?.outputs,
      shortest: difference?.isShortest,
      cause: difference?.cause && changeJson(difference.cause),
      changes: changes.map(changeJson),
    },
    diagnostics,
  };
}
