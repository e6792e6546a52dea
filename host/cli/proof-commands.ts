import { Option, type Command } from 'commander';
import { AIGER_FORMATS, TRACE_FORMATS } from '../../core/jobs/formats';
import { traceOfBoth } from '../../core/jobs/trace-of-both';
import type { JobRunner } from '../jobs/runner';
import { settingsAround } from '../project/project-file';
import {
  assumptionOf,
  collecting,
  extensionList,
  outputFormat,
  pairOf,
  reference,
  write,
  type DesignOptions,
} from './options';
import { comparisonReport, safetyReport } from './proof-reports';
import { runWithProgress, type Report } from './terminal';

interface ProofOptions extends DesignOptions {
  assume?: [string, number][];
  thorough?: boolean;
  traceOut?: string;
  certificate?: string;
}

function withProofOptions(command: Command): Command {
  return command
    .option('--assume <name=value>', 'hold an input or a bus at a value; may be repeated', collecting(assumptionOf))
    .option('--thorough', 'after a counterexample, go on to make it a shortest one and to decide every output')
    .option(
      '--trace-out <file>',
      `write the counterexample as ${extensionList(TRACE_FORMATS)}; .v and .vhd are testbenches`,
    )
    .option(
      '--certificate <file>',
      `write the proof as a circuit that another tool can check: ${extensionList(AIGER_FORMATS)}`,
    );
}

/** The job's parameters and the trace's format. Wrong file names are caught here, before a long proof. */
function settle({ timeout, assume = [], thorough, traceOut, certificate }: ProofOptions, designs: string[]) {
  const assumed = new Map([...settingsAround(designs[0]).assume, ...assume]);
  return {
    parameters: {
      timeout,
      assume: [...assumed],
      thorough,
      certificate: certificate === undefined ? undefined : outputFormat(AIGER_FORMATS, certificate, designs),
    },
    format: traceOut === undefined ? undefined : outputFormat(TRACE_FORMATS, traceOut, designs),
  };
}

export function addProofCommands(
  command: (usage: string, summary: string) => Command,
  runner: JobRunner,
  finish: (report: Report) => void,
): void {
  withProofOptions(command('equiv <before> <after>', 'decide whether two designs give the same outputs in every tick'))
    .addOption(new Option('--mode <mode>', 'where the designs start').choices(['reset']).default('reset'))
    .addOption(new Option('--match <way>', 'how ports are paired').choices(['name', 'order']))
    .addOption(
      new Option('--map <before=after>', 'pair two ports or buses of different names; may be repeated').argParser(
        collecting(pairOf),
      ),
    )
    .action(
      async (
        first: string,
        second: string,
        options: ProofOptions & { match?: 'name' | 'order'; map?: [string, string][] },
      ) => {
        const { parameters, format } = settle(options, [first, second]);
        const [before, after] = [reference(first, options), reference(second, options)];
        const map = options.map ?? settingsAround(first).portsOf(first, second);
        const comparison = await runWithProgress(runner, 'equiv', {
          before,
          after,
          match: options.match,
          map,
          ...parameters,
        });
        const { difference, certificate, ports } = comparison;
        if (options.traceOut && format && difference) {
          const run =
            format === 'eso' || format === 'witness'
              ? { designs: [before], ticks: difference.ticks }
              : traceOfBoth(before, after, ports.renamed, difference.ticks);
          await write(options.traceOut, await runWithProgress(runner, 'exportTrace', { ...run, format }));
        }
        if (options.certificate && certificate) await write(options.certificate, certificate);
        finish(comparisonReport(comparison));
      },
    );

  withProofOptions(command('prove <design>', 'decide whether no output or bad state is ever 1'))
    .option('--run-time', 'decide instead whether no run reads an unset value, emits a value twice or divides by zero')
    .action(async (file: string, options: ProofOptions & { runTime?: boolean }) => {
      const { parameters, format } = settle(options, [file]);
      const design = reference(file, options);
      const report = await runWithProgress(runner, 'prove', { design, runTime: options.runTime, ...parameters });
      if (options.traceOut && format && report.failure) {
        const { ticks, startHigh } = report.failure;
        await write(
          options.traceOut,
          await runWithProgress(runner, 'exportTrace', {
            designs: [{ ...design, startHigh }],
            ticks,
            format,
            expectsZero: !options.runTime,
          }),
        );
      }
      if (options.certificate && report.certificate) await write(options.certificate, report.certificate);
      finish(safetyReport(report));
    });
}
