import * as z from 'zod/mini';
import { writeAiger } from '../formats/aiger-writer';
import { writeBlif } from '../formats/blif-writer';
import { writeVerilogTestbench, writeVhdlTestbench } from '../formats/testbench';
import { writeVcd } from '../formats/vcd-writer';
import { writeVerilog } from '../formats/verilog-writer';
import { writeVhdl } from '../formats/vhdl-writer';
import { writeWitness } from '../formats/witness';
import { writeYosysJson } from '../formats/yosys-json-writer';
import { unrollCycles } from '../netlist/acyclic';
import { isSafetyOutput, sizeOf, type Netlist } from '../netlist/netlist';
import { isCyclic } from '../netlist/schedule';
import { Recorder } from '../simulate/recorder';
import { inputBits, runDesign } from '../simulate/run';
import { unreadable, warning } from '../source/diagnostic';
import { NETLIST_FORMATS, TRACE_FORMATS, type NetlistFormat, type Written } from './formats';
import { designReference, job, ticks, timeout } from './job';
import { loadDesign } from './load-design';
import { requireConstructive, requireModelled } from './preconditions';

const WRITERS: Record<NetlistFormat, (netlist: Netlist) => string> = {
  verilog: writeVerilog,
  vhdl: writeVhdl,
  blif: writeBlif,
  aig: (netlist) => writeAiger(netlist, true),
  aag: (netlist) => writeAiger(netlist, false),
  json: writeYosysJson,
};

const oneOf = <Key extends string>(table: Record<Key, unknown>) => z.enum(Object.keys(table) as Key[]);

export const exportDesign = job(
  z.strictObject({ design: designReference, format: oneOf(NETLIST_FORMATS), timeout }),
  async ({ format, ...parameters }, context) => {
    const design = await loadDesign(parameters.design, context);
    requireModelled(design, 'exported');
    await requireConstructive(design, parameters.timeout, context);
    // A netlist that was read is written gate for gate, unless its cycles have to be unrolled.
    const { netlist } =
      design.netlist.isImported && !isCyclic(design.netlist.gates) ? design : unrollCycles(design.netlist);
    const isAiger = format === 'aig' || format === 'aag';
    const losesProperties =
      !isAiger &&
      netlist.isImported &&
      (netlist.constraints.length > 0 || netlist.outputs.some(({ property }) => property));
    const losses = [
      losesProperties &&
        'only AIGER has constraints and properties: the constraints are left out, and the properties become outputs',
      netlist.dontCares && format !== 'blif' && "only BLIF has don't cares: the .exdc network is left out",
      netlist.clock?.isFalling &&
        isAiger &&
        'AIGER has no clock edges: that the registers take the falling one is left out',
    ];
    const diagnostics = [...design.warnings, ...losses.flatMap((loss) => (loss ? [warning(loss)] : []))];
    return { text: WRITERS[format](netlist), isBinary: isAiger, size: sizeOf(netlist), diagnostics };
  },
);

/**
 * A run of one design, or of two side by side. An .eso file and a witness are of the first. A testbench drives the last,
 * and expects the outputs of the first; with `expectsZero`, it expects that no output or bad state is 1.
 */
export const exportTrace = job(
  z.strictObject({
    designs: z.array(designReference).check(z.minLength(1), z.maxLength(2)),
    ticks,
    format: oneOf(TRACE_FORMATS),
    expectsZero: z._default(z.boolean(), false),
  }),
  async ({ designs, ticks: inputs, format, expectsZero }, context): Promise<Written> => {
    const recorders: Recorder[] = [];
    for (const reference of designs) {
      const design = await loadDesign(reference, context);
      requireModelled(design, 'simulated');
      const recorder = new Recorder(design.netlist, format === 'vcd');
      runDesign(
        design,
        inputs.map((names) => inputBits(design.netlist, names)),
        true,
        (values, tick) => recorder.record(values, tick),
      );
      recorders.push(recorder);
    }
    const [first, last] = [recorders[0], recorders[recorders.length - 1]];
    const [run = []] = first.runs;
    if (format === 'eso') return { text: first.eso() };
    if (format === 'vcd') {
      const scopes = recorders.map((recorder, k) =>
        recorder.scope(recorders.length > 1 ? ['before', 'after'][k] : undefined),
      );
      return { text: writeVcd(scopes, Math.min(first.ticks, last.ticks), first.netlist.clock) };
    }
    if (format === 'witness') {
      const { netlist } = first;
      const bads = netlist.outputs.filter(({ property }) => property === 'bad');
      // AIGER numbers the bad states alone, or the outputs where there are none.
      const properties = [...bads, ...netlist.outputs.filter(({ property }) => !property)];
      const failing = properties.flatMap(({ name }, k) => (run.at(-1)?.outputs.includes(name) ? [k] : []));
      if (!failing.length)
        throw unreadable('a witness shows an output or a bad state at 1, and none is 1 in the last tick');
      return {
        text: writeWitness(
          netlist,
          run.map((tick) => inputBits(netlist, tick.inputs)),
          failing.filter((k) => k < bads.length || failing[0] >= bads.length),
        ),
      };
    }
    const vectors = run.map(({ outputs }, tick) => {
      const present = new Set(outputs);
      const expected = last.netlist.outputs.map((port) =>
        expectsZero ? (isSafetyOutput(port) ? '0' : '-') : Number(present.has(port.name)),
      );
      return { inputs: inputBits(last.netlist, inputs[tick]).join(''), outputs: expected.join('') };
    });
    return {
      text: (format === 'verilogTestbench' ? writeVerilogTestbench : writeVhdlTestbench)(last.netlist, vectors),
    };
  },
);
