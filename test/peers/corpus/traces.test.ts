// The C and the HDL of the public programs with data reproduce their traces.
import fs from 'node:fs';
import path from 'node:path';
import { job } from '../../support/designs';
import { scratchFolder } from '../../support/scratch';
import { outputsInC, passesInHdl } from '../../support/targets';

const corpus = process.env.LATCHWORK_CORPUS;
const read = (file) => fs.readFileSync(path.join(corpus, file), 'latin1');
const casesOf = (table) =>
  read(`cases/${table}.tsv`)
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'))
    .filter((row) => row[4]);
const entries = (text) => text.match(/\w+(\(".*?"\)|\(.*?\))?/g) ?? [];
/** Numbers to five digits, as traces agree on no more. */
const rounded = (tick) =>
  tick
    .map((entry) =>
      entry.replace(/\((-?\d*\.\d+(e.\d+)?)\)/, (_, number) => `(${Number(Number(number).toPrecision(5))})`),
    )
    .sort();

/** Runs of ticks, each with the text of its inputs and of its outputs. */
const runsOf = (trace) =>
  trace
    .split(/^!.*$/m)
    .map((run) => run.split(/;\s*$/m).slice(0, -1))
    .filter((run) => run.length)
    .map((run) =>
      run.map((tick) => ({
        inputs: entries(tick.replace(/^\s*%.*$/gm, '')),
        outputs: entries(/%\s*Output\s*:(.*)/.exec(tick)?.[1] ?? ''),
      })),
    );

const folder = scratchFolder();
const data = casesOf('data');
const pure = casesOf('pure').filter((_, k) => k % Number(process.env.EVERY ?? 8) === 0);

test.each([...data, ...pure])('%s in C', async (_, program, main, _expect, trace) => {
  const [texts, runs] = [{ 'm.strl': read(program) }, runsOf(read(trace))];
  const outputs = await outputsInC(
    folder,
    texts,
    { file: 'm.strl', main: main || undefined },
    runs.map((run) => run.map(({ inputs }) => inputs)),
  );
  expect(outputs.map(rounded)).toEqual(runs.flat().map((tick) => rounded(tick.outputs)));
});

test.each(data.filter(([, program]) => !/(output|input)[^;]*:\s*(float|double|string)/.test(read(program))))(
  '%s in HDL',
  async (_, program, main, _expect, trace) => {
    const [texts, design] = [
      { 'm.strl': read(program), 't.eso': read(trace) },
      { file: 'm.strl', main: main || undefined },
    ];
    // The testbench expects what the simulation gives, so that is held against the trace first.
    expect((await job('simulate', { design, trace: 't.eso', lax: true }, texts)).verdict).toBe('completed');
    for (const run of runsOf(texts['t.eso']))
      for (const format of ['verilog', 'vhdl'])
        expect(
          await passesInHdl(
            folder,
            texts,
            design,
            run.map(({ inputs }) => inputs),
            format,
          ),
        ).toBe(true);
  },
);
