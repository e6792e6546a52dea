import * as z from 'zod/mini';
import { esoName, readEso, type EsoSignal } from '../formats/eso';
import { readVcd } from '../formats/vcd-reader';
import { readWitness } from '../formats/witness';
import type { NamedNet, Netlist } from '../netlist/netlist';
import { sampleDump } from '../simulate/sample-dump';
import { unreadable, type Diagnostic } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import type { SourceFile, Span } from '../source/source-file';
import { suggestion } from '../source/wording';
import { formatOf, STIMULUS_FORMATS } from './formats';
import type { JobContext } from './job';

export const stimulusParameters = { trace: z.string(), clock: z.optional(z.string()), scope: z.optional(z.string()) };

export interface StimulusTick {
  inputs: string[];
  /** The outputs that should be present, among those that are `known`; by default all are. */
  expected?: string[];
  known?: string[];
  span?: Span;
  /** In a dump, the time of the clock's edge. */
  time?: number;
}

export interface Stimulus {
  runs: StimulusTick[][];
  startHigh?: string[];
  warnings?: Diagnostic[];
}

function esoRuns(source: SourceFile, netlist: Netlist): StimulusTick[][] {
  const resolver = (ports: NamedNet[], what: string) => {
    const known = new Map(ports.map(({ name }) => [esoName(name), name]));
    return ({ name, span }: EsoSignal): string => {
      const port = known.get(name);
      if (port !== undefined) return port;
      throw unreadable(
        `'${name.slice(0, 80)}' is not an ${what} of ${netlist.name}${suggestion(name, known.keys())}`,
        span,
      );
    };
  };
  const [input, output] = [resolver(netlist.inputs, 'input'), resolver(netlist.outputs, 'output')];
  return readEso(source).map((run) =>
    run.map(({ inputs, outputs, span }) => ({ inputs: inputs.map(input), expected: outputs?.map(output), span })),
  );
}

/** The runs of a trace file, in the design's own names. A file that is neither a dump nor a witness is read as .eso. */
export function readStimulus(
  { trace, ...options }: { trace: string; clock?: string; scope?: string },
  netlist: Netlist,
  { files }: JobContext,
): Stimulus {
  const source = files.read(trace, LIMITS.dataBytes);
  const format = formatOf(STIMULUS_FORMATS, trace);
  if (format === 'vcd') {
    const { ticks, warnings } = sampleDump(readVcd(source), trace, netlist, options);
    return { runs: [ticks], warnings };
  }
  if (format !== 'witness') return { runs: esoRuns(source, netlist) };
  const { ticks, startHigh } = readWitness(source, netlist);
  return { runs: [ticks], startHigh };
}
