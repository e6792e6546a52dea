import * as z from 'zod/mini';
import { bitNames } from '../netlist/bit-level';
import type { Value } from '../netlist/data';
import { type NamedNet } from '../netlist/netlist';
import { firstWidths } from '../properties/as-netlist';
import { bandsOf, findingOf, type Band, type Finding } from '../properties/explain';
import { Intervals } from '../properties/interval/evaluate';
import { Run } from '../properties/run';
import { runOf } from '../properties/search';
import type { Property } from '../properties/syntax';
import { inputsOf } from '../simulate/run';
import { error, Failure, unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { count } from '../source/wording';
import { job, ticks as tickList } from './job';
import { chosen, loadProperties, subject, type Loaded } from './load-properties';
import { unknownStart } from './preconditions';
import { readStimulus, runsOf } from './stimulus';

export interface Monitored extends Pick<Property, 'name' | 'role' | 'span'> {
  verdict: 'holds' | 'failed' | 'covered' | 'not-covered';
  /** The run of the trace that the finding is in, from 0. */
  run?: number;
  finding?: Finding;
}

function runFor({ design, file, observed }: Loaded, ticks: string[][], startHigh?: string[]): Run {
  const model = { ...observed(), parameters: firstWidths(file) };
  const { run, isLegal } = runOf(
    model,
    inputsOf(design.netlist, ticks).map((values) => wiresOf(design.netlist.inputs, values)),
    startHigh,
  );
  if (!isLegal)
    throw new Failure('rejected', [error('the run gets stuck, or breaks a relation or a constraint of the design')]);
  return run;
}

const wiresOf = (ports: NamedNet[], values: ArrayLike<Value>): number[] =>
  ports.flatMap(({ name, type }, k) => bitNames(name, type).map((_, bit) => (Number(values[k]) >> bit) & 1));

/** On the runs of a trace file, or on given ticks. With a `query`, whether that holds on the ticks from `first` to `last`. */
export const monitor = job(
  z.strictObject({
    ...subject,
    trace: z.optional(z.string()),
    clock: z.optional(z.string()),
    scope: z.optional(z.string()),
    ticks: z.optional(tickList),
    query: z.optional(z.string()),
    first: z._default(z.int().check(z.nonnegative()), 0),
    last: z.optional(z.int().check(z.nonnegative())),
  }),
  async ({ trace, clock, scope, ticks = [], first, last, ...parameters }, context) => {
    const loaded = await loadProperties(parameters, context, false);
    const { file, design } = loaded;
    const stimulus = trace === undefined ? undefined : readStimulus({ trace, clock, scope }, design.netlist, context);
    const runs = (stimulus ? runsOf(stimulus) : [ticks]).map((own) => {
      const end = last ?? own.length - 1;
      if (first > end || end >= own.length)
        throw unreadable(
          `the run has ${count(own.length, 'tick')}, so there is nothing to check from ${first + 1} to ${end + 1}`,
        );
      if (end - first >= LIMITS.intervalTicks && file.properties.some(({ isInterval }) => isInterval))
        throw unreadable(
          `interval logic is evaluated on up to the limit of ${count(LIMITS.intervalTicks, 'tick')} at once; choose a range`,
        );
      return runFor(loaded, own.slice(0, end + 1), stimulus?.startHigh ?? parameters.design.startHigh).between(
        first,
        end,
      );
    });
    if (!runs.length) throw unreadable(`${trace} has no ticks`);
    const shifted = (bands: Band[]): Band[] =>
      bands.map((band) => ({ ...band, first: band.first + first, last: band.last + first }));
    const properties = chosen(file.properties, undefined, 'property', file.source.path).map((property): Monitored => {
      const { name, role, span, formula } = property;
      if (parameters.query !== undefined) {
        const [intervals, end] = [new Intervals(runs[0]), runs[0].length - 1];
        const holds = intervals.holds(formula, 0, end);
        return {
          name,
          role,
          span,
          verdict: holds ? 'holds' : 'failed',
          finding: { span, bands: shifted(bandsOf(file, intervals.pieces(formula, 0, end, holds))) },
        };
      }
      for (const [run, own] of runs.entries()) {
        const found = findingOf(file, property, own, first);
        const finding = found && { ...found, tick: (found.tick ?? 0) + first, bands: shifted(found.bands) };
        if (finding) return { name, role, span, verdict: role === 'cover' ? 'covered' : 'failed', run, finding };
      }
      return { name, role, span, verdict: role === 'cover' ? 'not-covered' : 'holds' };
    });
    return {
      verdict: properties.some(({ verdict }) => verdict === 'failed') ? ('failed' as const) : ('holds' as const),
      properties,
      diagnostics: [...design.warnings, ...unknownStart(design), ...(stimulus?.warnings ?? [])],
    };
  },
);
