import * as z from 'zod/mini';
import { writeBlif } from '../formats/blif-writer';
import { writeVcd } from '../formats/vcd-writer';
import { writeVerilog } from '../formats/verilog-writer';
import { writeVhdl } from '../formats/vhdl-writer';
import { unrollCycles } from '../netlist/acyclic';
import { sizeOf, type Netlist } from '../netlist/netlist';
import { Recorder } from '../simulate/recorder';
import { inputBits, runDesign } from '../simulate/run';
import { NETLIST_FORMATS, TRACE_FORMATS, type NetlistFormat } from './formats';
import { designReference, job, ticks, timeout } from './job';
import { loadDesign, requireConstructive } from './load-design';

const WRITERS: Record<NetlistFormat, (netlist: Netlist) => string> = {
  verilog: writeVerilog,
  vhdl: writeVhdl,
  blif: writeBlif,
};

const oneOf = <Key extends string>(table: Record<Key, unknown>) => z.enum(Object.keys(table) as Key[]);

export const exportDesign = job(
  z.strictObject({ design: designReference, format: oneOf(NETLIST_FORMATS), timeout }),
  (parameters, context) => {
    const design = loadDesign(parameters.design, context);
    requireConstructive(design, parameters.timeout, context);
    const { netlist } = unrollCycles(design.netlist);
    return { text: WRITERS[parameters.format](netlist), size: sizeOf(netlist), diagnostics: design.warnings };
  },
);

/** A run of one design, or of two side by side. An .eso file holds the outputs of the first. */
export const exportTrace = job(
  z.strictObject({
    designs: z.array(designReference).check(z.minLength(1), z.maxLength(2)),
    ticks,
    format: oneOf(TRACE_FORMATS),
  }),
  (parameters, context) => {
    const recorders = parameters.designs.map((reference) => {
      const design = loadDesign(reference, context);
      const recorder = new Recorder(design.netlist, parameters.format === 'vcd');
      runDesign(
        design,
        parameters.ticks.map((names) => inputBits(design.netlist, names)),
        true,
        (values, tick) => recorder.record(values, tick),
      );
      return recorder;
    });
    if (parameters.format === 'eso') return { text: recorders[0].eso() };
    const scopes = recorders.map((recorder, k) =>
      recorder.scope(recorders.length > 1 ? ['before', 'after'][k] : undefined),
    );
    return { text: writeVcd(scopes, Math.min(...recorders.map((recorder) => recorder.ticks))) };
  },
);
