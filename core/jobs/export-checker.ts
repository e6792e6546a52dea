import * as z from 'zod/mini';
import { writeVerilog } from '../formats/verilog-writer';
import { writeVhdl } from '../formats/vhdl-writer';
import { FALSE } from '../netlist/literal';
import { sizeOf } from '../netlist/netlist';
import { checkerNetlist } from '../properties/as-netlist';
import { warning } from '../source/diagnostic';
import { job } from './job';
import { chosen, loadProperties, subject } from './load-properties';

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
