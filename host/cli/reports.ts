/** Job results, as the command line tells them. */
import type { JobResult } from '../../core/jobs';
import type { NetlistSize } from '../../core/netlist/netlist';
import { changeAt, fullName, valueText } from '../../core/simulate/dump';
import { count } from '../../core/source/wording';
import { EXIT, lines, type Report } from './terminal';

export const sizeText = ({ registers, gates }: NetlistSize): string =>
  `${count(registers, 'register')}, ${count(gates, 'gate')}`;

export function checkReport({
  verdict,
  diagnostics,
  module,
  size,
  isCyclic,
  method,
  ticks,
  isSequentiallyConstructive,
}: JobResult<'check'>): Report {
  const how = !method ? 'read' : isCyclic ? `cyclic but constructive, by ${method}` : 'constructive';
  return {
    code: { accepted: EXIT.done, rejected: EXIT.negative, undecided: EXIT.undecided }[verdict],
    text: lines(verdict === 'accepted' && size ? `${module}: ${how}; ${sizeText(size)}` : verdict),
    json: {
      verdict,
      module,
      size,
      cyclic: isCyclic,
      method,
      ticks,
      sequentiallyConstructive: isSequentiallyConstructive,
    },
    diagnostics,
  };
}

export function simulationReport(result: JobResult<'simulate'>, printsRun: boolean): Report {
  const { verdict, eso, runs, mismatches, diagnostics, ticks, signature } = result;
  return {
    code: verdict === 'completed' || verdict === 'break' ? EXIT.done : EXIT.negative,
    text: printsRun ? eso : lines(`${verdict}: ${count(ticks, 'tick')}; signature of the outputs ${signature}`),
    json: { verdict, mismatches, ticks, signature, runs: printsRun ? runs : undefined },
    diagnostics,
  };
}

export function traceReport({ gates }: JobResult<'trace'>): Report {
  const rows = gates.flatMap(({ name, equation, origins }) => [
    `${name} = ${equation}`,
    ...origins.map(
      ({ file, line, column, role, statement, instance }) =>
        `  ${file}:${line}:${column}: ${role === 'cell' ? '' : `${role} of `}'${statement}'${instance && ` in ${instance}`}`,
    ),
  ]);
  return { code: EXIT.done, text: `${rows.join('\n') || 'no gate comes from this line'}\n`, json: { gates } };
}

export function dumpReport({ timescale, start, end, signals, changes }: JobResult<'readDump'>, time = end): Report {
  const listed = signals.map((signal) => {
    const own = changes[signal.changes];
    return {
      name: fullName(signal),
      width: signal.width,
      changes: own.times.length,
      value: valueText(signal, own.values[changeAt(own, time)]),
    };
  });
  const heading = `${count(signals.length, 'signal')} from time ${start} to ${end}${timescale && `, in units of ${timescale}`}; at ${time}:`;
  const rows = listed.map(({ name, width, value }) =>
    `  ${name}${width > 1 ? ` (${width} bits)` : ''} = ${value}`.replace(/\p{Cc}/gu, '?'),
  );
  return {
    code: EXIT.done,
    text: `${[heading, ...rows].join('\n')}\n`,
    json: { timescale, start, end, time, signals: listed },
  };
}
