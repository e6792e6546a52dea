import path from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { formatOf, NETLIST_FORMATS, TRACE_FORMATS, type FormatInfo } from '../../core/jobs/formats';
import type { DesignReference } from '../../core/jobs/job';
import { unreadable } from '../../core/source/diagnostic';
import { LIMITS } from '../../core/source/limits';
import { listOf } from '../../core/source/wording';
import { version } from '../../package.json';
import { withSlashes } from '../files/disk';
import type { JobRunner } from '../jobs/runner';
import { includedFolders } from '../project/project-file';
import { checkReport, comparisonReport, simulationReport, sizeText, traceReport } from './reports';
import { EXIT, lines, runWithProgress, type Report } from './terminal';

interface DesignOptions {
  main?: string;
  include?: string[];
  timeout?: number;
}

const numberThat = (test: (value: number) => boolean, what: string) => (text: string) => {
  if (text.trim() && test(Number(text))) return Number(text);
  throw new InvalidArgumentError(`It must be ${what}.`);
};

function reference(file: string, { main, include = [] }: DesignOptions): DesignReference {
  return {
    file: withSlashes(path.normalize(file)),
    main,
    include: [...include.map(withSlashes), ...includedFolders(file)],
  };
}

const extensionsOf = (formats: Record<string, FormatInfo>): string =>
  listOf(
    Object.values(formats).map(({ extensions }) => extensions[0]),
    'or',
  );

function requireFormat<Format extends string>(formats: Record<Format, FormatInfo>, file: string): Format {
  const format = formatOf(formats, file);
  if (!format) throw unreadable(`cannot tell what to write to ${file}; its name must end in ${extensionsOf(formats)}`);
  return format;
}

async function write(file: string, text: string): Promise<void> {
  (await import('../files/write')).writeWhole(file, file, text);
}

/** The command line. Each command ends by handing its report to `finish`. */
export function buildProgram(runner: JobRunner, installation: string, finish: (report: Report) => void): Command {
  const program = new Command('latchwork')
    .description('Check, simulate, compare and export synchronous designs.')
    .version(version)
    .exitOverride();
  const command = (usage: string, summary: string): Command =>
    program
      .command(usage)
      .description(summary)
      .option('--main <module>', 'the top module (default: the one that no other runs)')
      .option('-I, --include <folder>', 'also look for modules here; may be repeated', (folder, all: string[] = []) => [
        ...all,
        folder,
      ])
      .option(
        '--timeout <seconds>',
        `the budget for proofs (default: ${LIMITS.proofSeconds})`,
        numberThat((value) => value > 0 && value < 1e9, 'a positive number'),
      )
      .option('--json', 'print one JSON object');

  command('check <design>', 'check syntax, scopes, loops, and constructiveness in every reachable state').action(
    async (file: string, options: DesignOptions) => {
      finish(
        checkReport(
          await runWithProgress(runner, 'check', { design: reference(file, options), timeout: options.timeout }),
        ),
      );
    },
  );

  command(
    'simulate <design>',
    'run a trace, print the run as .eso, and compare it with the outputs that the trace expects',
  )
    .requiredOption('--trace <file>', 'the inputs, as .eso')
    .option('--vcd <file>', 'also write waveforms')
    .option('--lax', 'go on after a violated relation')
    .action(async (file: string, options: DesignOptions & { trace: string; vcd?: string; lax?: boolean }) => {
      const { trace, vcd, lax } = options;
      const result = await runWithProgress(runner, 'simulate', {
        design: reference(file, options),
        trace,
        lax,
        vcd: vcd !== undefined,
      });
      if (vcd !== undefined) await write(vcd, result.vcd ?? '');
      finish(simulationReport(result));
    });

  command('export <design>', 'write the design as a netlist')
    .requiredOption('-o, --output <file>', `its extension picks the format: ${extensionsOf(NETLIST_FORMATS)}`)
    .action(async (file: string, options: DesignOptions & { output: string }) => {
      const { output, timeout } = options;
      const format = requireFormat(NETLIST_FORMATS, output);
      const { text, size, diagnostics } = await runWithProgress(runner, 'exportDesign', {
        design: reference(file, options),
        format,
        timeout,
      });
      await write(output, text);
      finish({
        code: EXIT.done,
        text: lines(`${output}: ${sizeText(size)}`),
        json: { file: output, format, size },
        diagnostics,
      });
    });

  command(
    'equiv <before> <after>',
    'decide whether two designs give the same outputs in every tick, and list what changed',
  )
    .addOption(new Option('--mode <mode>', 'where the designs start').choices(['reset']).default('reset'))
    .option('--trace-out <file>', `write the differing trace as ${extensionsOf(TRACE_FORMATS)}`)
    .action(async (first: string, second: string, options: DesignOptions & { traceOut?: string }) => {
      const { traceOut, timeout } = options;
      const format = traceOut === undefined ? undefined : requireFormat(TRACE_FORMATS, traceOut);
      const [before, after] = [reference(first, options), reference(second, options)];
      const comparison = await runWithProgress(runner, 'equiv', { before, after, timeout });
      if (traceOut && format && comparison.difference) {
        const { ticks } = comparison.difference;
        await write(
          traceOut,
          (await runWithProgress(runner, 'exportTrace', { designs: [before, after], ticks, format })).text,
        );
      }
      finish(comparisonReport(comparison));
    });

  command('trace <design>', 'go from a source line to its gates, or from a net to its source lines')
    .addOption(
      new Option('--line <number>', 'a line of the source')
        .argParser(numberThat((value) => Number.isSafeInteger(value) && value > 0, 'a line number'))
        .conflicts('net'),
    )
    .option('--file <file>', "the file of that line (default: the design's own)")
    .option('--net <name>', 'a gate, a register or a signal')
    .action(async (file: string, options: DesignOptions & { line?: number; file?: string; net?: string }) => {
      const { line, net } = options;
      const target =
        net !== undefined
          ? { net }
          : line !== undefined
            ? { line, file: options.file && withSlashes(options.file) }
            : undefined;
      if (!target) throw unreadable('trace needs --line or --net');
      finish(traceReport(await runWithProgress(runner, 'trace', { design: reference(file, options), target })));
    });

  program
    .command('serve [project]')
    .description('offer the workbench to a browser on this machine')
    .option(
      '--port <number>',
      'the port on 127.0.0.1 (default: any free one)',
      numberThat((value) => Number.isInteger(value) && value >= 0 && value < 65536, 'a port number'),
    )
    .option('--json', 'print one JSON object')
    .action(async (project: string | undefined, { port = 0 }: { port?: number }) => {
      const address = await (await import('../server/server')).startServer({ installation, project, port });
      finish({
        code: EXIT.done,
        text: lines(`Latchwork is at ${address}`, 'Press Ctrl-C to stop it.'),
        json: { address },
      });
    });
  return program;
}
