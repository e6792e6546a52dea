import * as z from 'zod/mini';
import { writeAiger } from '../formats/aiger-writer';
import { writeBlif } from '../formats/blif-writer';
import { writeC } from '../formats/c-writer';
import { unitsOf } from '../formats/units';
import { writeVerilog } from '../formats/verilog-writer';
import { writeVhdl } from '../formats/vhdl-writer';
import { writeYosysJson } from '../formats/yosys-json-writer';
import { ASYNCHRONOUS_LOSS, asynchronousOutputs } from '../import/asynchronous';
import { bitLevel } from '../netlist/bit-level';
import { hardwareOf, withoutUnreadData } from '../netlist/hardware';
import { hasData, sizeOf, type Netlist } from '../netlist/netlist';
import { isCyclic } from '../netlist/schedule';
import { unreadable, warning } from '../source/diagnostic';
import { stemOf } from '../source/files';
import { EXPORT_FORMATS, type ExportFormat } from './formats';
import { hostEffects } from './host-effects';
import { designReference, job, oneOf, timeout } from './job';
import { loadDesign } from './load-design';
import { requireConstructive, requireModelled } from './preconditions';

export const WRITERS: Record<ExportFormat, (netlist: Netlist, path: string) => string> = {
  verilog: writeVerilog,
  vhdl: writeVhdl,
  blif: writeBlif,
  aig: (netlist) => writeAiger(netlist, true),
  aag: (netlist) => writeAiger(netlist, false),
  json: writeYosysJson,
  c: (netlist, path) => writeC(netlist, `${stemOf(path)}.h`),
};

const isHdl = (format: ExportFormat): boolean => format === 'verilog' || format === 'vhdl';

/** C keeps cycles and all data, HDL keeps words, and the others have only wires. None has run-time checks. */
function formFor(format: ExportFormat, given: Netlist): Netlist {
  const netlist = { ...given, checks: undefined };
  // A netlist that was read is written gate for gate, unless its cycles have to be unrolled.
  if (netlist.isImported && !isCyclic(netlist.gates)) return netlist;
  if (format === 'c') return withoutUnreadData(netlist);
  return (isHdl(format) || !hasData(netlist) ? hardwareOf : bitLevel)(
    netlist,
    `exported as ${EXPORT_FORMATS[format].title}`,
  );
}

export const exportDesign = job(
  z.strictObject({
    design: designReference,
    format: oneOf(EXPORT_FORMATS),
    isModular: z._default(z.boolean(), false),
    timeout,
  }),
  async ({ format, isModular, ...parameters }, context) => {
    if (isModular && !isHdl(format))
      throw unreadable(`only Verilog and VHDL can keep modules; ${EXPORT_FORMATS[format].title} is written flat`);
    const design = await loadDesign(parameters.design, context);
    requireModelled(design, 'exported');
    await requireConstructive(design, parameters.timeout, context);
    const options = { keepsPorts: isModular, marksSensors: format === 'c' };
    const isRebuilt = design.controlFlow && (options.keepsPorts || options.marksSensors);
    const netlist = formFor(
      format,
      (isRebuilt ? await loadDesign(parameters.design, context, options) : design).netlist,
    );
    const isAiger = format === 'aig' || format === 'aag';
    const losesProperties =
      !isAiger &&
      netlist.isImported &&
      (netlist.constraints.length > 0 || netlist.outputs.some(({ property }) => property));
    const losses = [
      losesProperties &&
        'only AIGER has constraints and properties: the constraints are left out, and the properties become outputs',
      asynchronousOutputs(netlist).length > 0 && ASYNCHRONOUS_LOSS,
      netlist.dontCares && format !== 'blif' && "only BLIF has don't cares: the .exdc network is left out",
      netlist.clock?.isFalling &&
        isAiger &&
        'AIGER has no clock edges: that the registers take the falling one is left out',
    ];
    const diagnostics = [
      ...design.warnings,
      ...(format === 'c' ? [] : hostEffects(design, 'left out')),
      ...losses.flatMap((loss) => (loss ? [warning(loss)] : [])),
    ];
    const text = (isModular ? unitsOf(netlist) : [netlist])
      .map((unit) => WRITERS[format](unit, design.path))
      .join('\n');
    return {
      text,
      isBinary: isAiger,
      size: sizeOf(netlist),
      sources: design.sources.map(({ path }) => path),
      diagnostics,
    };
  },
);
