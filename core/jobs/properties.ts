/** The jobs on properties: proving them, checking them on a run, exporting them and running them. */
import * as z from 'zod/mini';
import { writeVerilog } from '../formats/verilog-writer';
import { writeVhdl } from '../formats/vhdl-writer';
import { bitNames } from '../netlist/bit-level';
import type { Value } from '../netlist/data';
import { FALSE } from '../netlist/literal';
import { sizeOf, type NamedNet } from '../netlist/netlist';
import { probesByName } from '../netlist/probes';
import { readableTicks } from '../netlist/ticks';
import { checkerNetlist, firstWidths, widthOfSignal } from '../properties/as-netlist';
import { bandsOf, findingOf, type Band, type Finding } from '../properties/explain';
import { Intervals } from '../properties/interval/evaluate';
import { runProgram } from '../properties/interval/tempura';
import { parseProperties } from '../properties/parser';
import { Prover, type PropertyResult } from '../properties/prove';
import { Run } from '../properties/run';
import { runOf } from '../properties/search';
import type { Property } from '../properties/syntax';
import { pictureOf } from '../properties/timing/picture';
import { unwindingText } from '../properties/timing/translation';
import { inputsOf } from '../simulate/run';
import { error, Failure, unreadable, warning, type Diagnostic } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { count, listOf } from '../source/wording';
import { EVEN_PLAN } from '../verify/portfolio/plan';
import { heldInputs } from '../verify/ports';
import { Budget } from '../verify/power-up/budget';
import { designReference, job, ticks as tickList, timeout } from './job';
import { withTexts } from './load-design';
import { loadProperties, type Loaded } from './load-properties';
import { unknownStart } from './preconditions';
import { readStimulus, runsOf } from './stimulus';
import { assumptionsOf, proofOptions, proofParameters } from './verdict';

const subject = { design: designReference, properties: z.optional(z.string()) };

export interface PropertyReport {
  verdict: 'proved' | 'failed' | 'undecided';
  properties: (PropertyResult & { readable?: string[][] })[];
  assumptions: string[];
  inputs: string[];
  diagnostics: Diagnostic[];
}

function chosen<Named extends { name: string }>(
  all: Named[],
  only: string[] | undefined,
  what: string,
  path: string,
): Named[] {
  const missing = only?.find((name) => !all.some((own) => own.name === name));
  if (missing !== undefined)
    throw unreadable(`${path} has no ${what} '${missing}'; it has ${listOf(all.map(({ name }) => name)) || 'none'}`);
  if (only?.length === 0) throw unreadable(`no ${what} of ${path} is asked for`);
  if (!all.length) throw unreadable(`${path} has no ${what}`);
  return all.filter(({ name }) => only?.includes(name) ?? true);
}

/** Without a file, the design's own: those of a `.props` file, or the justice properties of AIGER. */
export const proveProperties = job(
  z.strictObject({
    ...subject,
    only: z.optional(z.array(z.string())),
    timeout,
    assume: proofParameters.assume,
    thorough: proofParameters.thorough,
  }),
  async (parameters, context): Promise<PropertyReport> => {
    const deadline = Date.now() + 1000 * parameters.timeout;
    const { file, design, observers, observed } = await loadProperties(parameters, context);
    const { inputs } = observed().netlist;
    const held = heldInputs([inputs], parameters.assume);
    if (held.size && file.parameters.length) throw unreadable("with parameters, hold an input by 'assume' in the file");
    const prover = new Prover(file, (widths) => ({ ...observed(widths), file, held, parameters: widths }), context.z3);
    const asked = chosen(
      file.properties.filter(({ role }) => role !== 'assume'),
      parameters.only,
      'assertion or cover',
      file.source.path,
    );
    const properties: PropertyReport['properties'] = [];
    for (const [k, property] of asked.entries()) {
      const left = new Budget({
        ...proofOptions(deadline, parameters.thorough, `${property.name}: nothing`, context),
        plan: EVEN_PLAN,
      });
      const result = await prover.prove(property, new Budget(left.share(Math.min(1, 2 / (asked.length - k + 1)))));
      properties.push({
        ...result,
        readable: result.example && readableTicks(design.netlist.inputs, result.example.ticks),
      });
    }
    const verdicts = new Set(properties.map(({ verdict }) => verdict));
    const isFree = design.netlist.gates.some(
      ({ kind, initial, type }) => kind === 'register' && !type && initial === undefined,
    );
    return {
      verdict:
        verdicts.has('failed') || verdicts.has('unreachable')
          ? 'failed'
          : verdicts.has('undecided')
            ? 'undecided'
            : 'proved',
      properties,
      assumptions: [
        ...file.properties.flatMap(({ role, name }) => (role === 'assume' ? name : [])),
        ...assumptionsOf([design, ...observers], held),
        ...(isFree ? ['a register without an initial value may start at 0 or at 1'] : []),
      ],
      inputs: inputs.map(({ name }) => name),
      diagnostics: [
        ...[design, ...observers].flatMap(({ warnings }) => warnings),
        ...properties.flatMap(({ name, span, vacuous, notes }) => [
          ...(vacuous ? [warning(`'${name}' holds only vacuously: ${vacuous}`, span)] : []),
          ...notes.map((note) => warning(note.message, note.span)),
        ]),
      ],
    };
  },
);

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

export const exportChecker = job(
  z.strictObject({ ...subject, format: z.enum(['verilog', 'vhdl']) }),
  async ({ format, ...parameters }, context) => {
    const { file, observed } = await loadProperties(parameters, context);
    chosen(file.properties, undefined, 'property', file.source.path);
    const netlist = checkerNetlist(file, observed(undefined, true));
    const diagnostics = file.properties.flatMap(({ name, span, role }) =>
      netlist.outputs.some(
        (own) => own.net === FALSE && own.name === `${name}_${role === 'cover' ? 'covered' : 'failed'}`,
      )
        ? [
            warning(
              `no run that ends can ${role === 'cover' ? 'cover' : 'break'} '${name}', so its output is always 0`,
              span,
            ),
          ]
        : [],
    );
    return {
      text: (format === 'vhdl' ? writeVhdl : writeVerilog)(netlist),
      size: sizeOf(netlist),
      sources: [file.source.path],
      diagnostics,
    };
  },
);

/** What a file holds, for the editor and for pictures. With a design, its names are looked up too. */
export const readProperties = job(
  z.strictObject({ file: z.string(), design: z.optional(designReference), texts: designReference.shape.texts }),
  async ({ file: path, design, texts }, context) => {
    const file = parseProperties(withTexts(context.files, texts).read(path, LIMITS.sourceBytes));
    const isAlone = file.signals.length > 0;
    const [diagnostics, names]: [Diagnostic[], string[]] = [[], []];
    try {
      const reference = isAlone ? { file: path, texts } : design && { ...design, texts };
      const loaded = reference && (await loadProperties({ design: reference, properties: path }, context, false));
      for (const { netlist } of loaded ? [loaded.design, ...loaded.observers] : [])
        names.push(...probesByName(netlist).map(({ name }) => name.replace(/\[\d+\]$/, '')));
      loaded?.observed();
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      diagnostics.push(...thrown.diagnostics);
    }
    const told = ({ name, span }: Pick<Property, 'name' | 'span'>) => ({ name, span });
    return {
      isAlone,
      properties: file.properties.map((own) => ({ ...told(own), role: own.role })),
      programs: file.programs.map(told),
      diagrams: file.diagrams.map((diagram) => ({
        picture: pictureOf(file, diagram),
        ...unwindingText(diagram, file.source),
      })),
      names: [...new Set(names)],
      diagnostics,
    };
  },
);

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
