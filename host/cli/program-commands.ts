/** The commands that tell what a program can reach, and that rewrite it. */
import type { Command } from 'commander';
import { edgeText, stateText } from '../../core/diagram/state-labels';
import type { JobResult } from '../../core/jobs';
import { DESIGN_FORMATS, STIMULUS_FORMATS } from '../../core/jobs/formats';
import { LIMITS } from '../../core/source/limits';
import { placeOf } from '../../core/source/source-file';
import { count, listOf } from '../../core/source/wording';
import type { JobRunner } from '../jobs/runner';
import { collecting, numberThat, outputFormat, reference, write, type DesignOptions } from './options';
import { EXIT, lines, placeJson, runWithProgress, type Report } from './terminal';

const STATUS_WORDS = {
  covered: 'covered',
  generated: 'by generated runs',
  unreachable: 'unreachable',
  open: 'not covered',
};

function coverageReport({ goals, generated, diagnostics }: JobResult<'cover'>, output?: string): Report {
  const tallies = [...new Set(goals.map(({ kind }) => kind))]
    .sort()
    .reverse()
    .map((kind) => {
      const own = goals.filter((goal) => goal.kind === kind);
      const parts = Object.entries(STATUS_WORDS).flatMap(([status, words]) => {
        const amount = own.filter((goal) => goal.status === status).length;
        return amount || status === 'covered' ? [`${amount} ${words}`] : [];
      });
      return `${count(own.length, kind)}: ${parts.join(', ')}`;
    });
  const rows = goals
    .filter(({ status }) => status === 'open' || status === 'unreachable')
    .map(
      ({ status, span, text, instance }) =>
        `  ${span ? `${placeOf(span)}: ` : ''}${STATUS_WORDS[status]}: ${text}${instance && ` in ${instance}`}`,
    );
  const written =
    output === undefined
      ? []
      : [
          generated.length
            ? `${output}: ${count(generated.length, 'run')}, ${count(generated.flat().length, 'tick')}`
            : 'no run was generated',
        ];
  const isOpen = goals.some(({ status }) => status === 'open');
  return {
    code: !isOpen ? EXIT.done : output === undefined ? EXIT.negative : EXIT.undecided,
    text: [...tallies, ...rows, ...written].map((row) => `${row}\n`).join(''),
    json: {
      verdict: !isOpen ? 'covered' : output === undefined ? 'incomplete' : 'undecided',
      goals: goals.map(({ kind, text, instance, status, span, run, tick }) => ({
        kind,
        text,
        instance,
        status,
        ...placeJson(span),
        ...(run !== undefined && tick !== undefined && { run: run + 1, tick: tick + 1 }),
      })),
    },
    diagnostics,
  };
}

function stateReport({ states, edges, isControlOnly, diagnostics }: JobResult<'states'>): Report {
  const rows = states.map((state, k) => [`${k}: ${stateText(state)}`]);
  for (const edge of edges) rows[edge.from].push(`  -> ${edge.to}  ${edgeText(edge)}`);
  const heading = `${count(states.length, 'state')}, ${count(edges.length, 'transition')}${isControlOnly ? '; of control only, where a data test may go either way' : ''}`;
  return {
    code: EXIT.done,
    text: `${[heading, ...rows.flat()].join('\n')}\n`,
    json: { controlOnly: isControlOnly, states: states.map(({ high }) => high), transitions: edges },
    diagnostics,
  };
}

function graphRows({ nodes, edges }: JobResult<'ssa'>['steps'][number]['flow']): string[] {
  const rows = nodes.map(({ kind, text }, id) => `${id}: ${kind === 'test' ? `test ${text}` : text || kind}`);
  for (const { from, to, kind, text } of edges)
    if (kind !== 'dependency') rows[from] += `  -> ${to}${text ? ` (${text})` : ''}`;
  return rows;
}

export function addProgramCommands(
  command: (usage: string, summary: string) => Command,
  runner: JobRunner,
  finish: (report: Report) => void,
): void {
  command('cover <design>', 'tell which states, transitions and emissions traces reach, and generate runs for the rest')
    .option('--trace <file>', 'a trace that counts; may be repeated', collecting(String))
    .option('-o, --output <file>', 'generate runs for what is not covered, and write them as .eso')
    .option('--lax', 'let a trace count after it breaks a rule, as simulate does')
    .action(async (file: string, options: DesignOptions & { trace?: string[]; output?: string; lax?: boolean }) => {
      const { trace: traces = [], output, lax, timeout } = options;
      if (output !== undefined) outputFormat({ eso: STIMULUS_FORMATS.eso }, output, traces);
      const report = await runWithProgress(runner, 'cover', {
        design: reference(file, options),
        traces,
        generate: output !== undefined,
        lax,
        timeout,
      });
      if (output !== undefined && report.eso) await write(output, { text: report.eso });
      finish(coverageReport(report, output));
    });

  command('states <design>', 'list the reachable states of a small design, with their transitions')
    .option(
      '--most <states>',
      `give up beyond this many (default: ${LIMITS.graphStates})`,
      numberThat((value) => Number.isSafeInteger(value) && value > 0, 'a number of states'),
    )
    .action(async (file: string, options: DesignOptions & { most?: number }) =>
      finish(
        stateReport(
          await runWithProgress(runner, 'states', {
            design: reference(file, options),
            most: options.most,
            timeout: options.timeout,
          }),
        ),
      ),
    );

  command('ssa <program>', 'translate a sequentially constructive program to classic Esterel, and prove the result')
    .option('-o, --output <file>', 'write it to a .strl file, and print only a summary')
    .option('--graph', 'print the control-flow graph with its φ and ψ nodes instead')
    .action(async (file: string, options: DesignOptions & { output?: string; graph?: boolean }) => {
      const { output, timeout } = options;
      if (output !== undefined) outputFormat({ esterel: DESIGN_FORMATS.esterel }, output, [file]);
      const { text, versions, changedTests, steps, isProved, diagnostics } = await runWithProgress(runner, 'ssa', {
        design: reference(file, options),
        timeout,
      });
      if (output !== undefined) await write(output, { text });
      const split = versions.length
        ? `${listOf(versions.map(({ signal }) => signal))} split into versions`
        : 'no signal split';
      const summary = lines(
        `${output}: ${split}, ${count(changedTests, 'test')} changed; ${isProved ? 'proved equivalent' : 'not proved'}`,
      );
      finish({
        code: isProved ? EXIT.done : EXIT.undecided,
        text: options.graph ? `${graphRows(steps[1].flow).join('\n')}\n` : output === undefined ? text : summary,
        json: { verdict: isProved ? 'equivalent' : 'undecided', file: output, text, versions, changedTests },
        diagnostics,
      });
    });
}
