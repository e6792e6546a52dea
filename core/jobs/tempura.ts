import * as z from 'zod/mini';
import { firstWidths, widthOfSignal } from '../properties/as-netlist';
import { bandsOf } from '../properties/explain';
import { Intervals } from '../properties/interval/evaluate';
import { runProgram } from '../properties/interval/tempura';
import { Run } from '../properties/run';
import { error, Failure, unreadable } from '../source/diagnostic';
import { count } from '../source/wording';
import { designReference, job } from './job';
import { chosen, loadProperties } from './load-properties';

/** Runs a Tempura program. Its variables are the file's signals, so the result is a trace of the file as a design. */
export const tempura = job(
  z.strictObject({ design: designReference, program: z.optional(z.string()) }),
  async ({ design, program }, context) => {
    const { file, observed } = await loadProperties({ design }, context, false);
    observed();
    const [{ name, formula, span }] = chosen(
      file.programs,
      program === undefined ? undefined : [program],
      'program',
      file.source.path,
    );
    const widths = firstWidths(file);
    const states = runProgram(formula, widths);
    const run = new Run(states.length, (own, tick) => states[tick].get(own) ?? 0n, undefined, widths);
    if (!new Intervals(run).holds(formula, 0, states.length - 1))
      throw new Error('the run of a program does not meet it');
    const ticks = states.map((values, tick) =>
      [...values].flatMap(([own, value]) => {
        const declared = file.signals.find((signal) => signal.name === own && !signal.next && !signal.value);
        if (!declared) throw unreadable(`a program can only give values to whole signals, and '${own}' is none`, span);
        const width = widthOfSignal(declared, widths);
        if (BigInt.asUintN(width, value) !== value)
          throw new Failure('rejected', [
            error(
              `in tick ${tick + 1}, '${own}' is ${value}, which does not fit its ${count(width, 'bit')}`,
              declared.span,
            ),
          ]);
        return [...Array(width).keys()].flatMap((bit) =>
          (value >> BigInt(bit)) & 1n ? (width > 1 ? `${own}[${bit}]` : own) : [],
        );
      }),
    );
    const values = states.map((own) =>
      Object.fromEntries(
        file.signals.flatMap((signal) => (own.has(signal.name) ? [[signal.name, String(own.get(signal.name))]] : [])),
      ),
    );
    return { name, ticks, values, bands: bandsOf(file, new Intervals(run).pieces(formula, 0, states.length - 1)) };
  },
);
