import * as z from 'zod/mini';
import type { GateKind, Netlist, Role } from '../netlist/netlist';
import { equationOf, gatesNamed, gatesOfOrigins, originsOnLine } from '../netlist/origins';
import { unreadable } from '../source/diagnostic';
import { baseName } from '../source/files';
import { count, listOf, suggestion } from '../source/wording';
import { designReference, job } from './job';
import { loadDesign } from './load-design';

export interface TracedGate {
  name: string;
  kind: GateKind;
  equation: string;
  origins: { file: string; line: number; column: number; instance: string; role: Role; statement: string }[];
}

function traced(netlist: Netlist, id: number, origins: number[]): TracedGate {
  const { name, kind } = netlist.gates[id];
  return {
    name,
    kind,
    equation: equationOf(netlist, id),
    origins: origins.map((origin) => {
      const { span, instance, role, statement } = netlist.origins[origin];
      return {
        file: span.file,
        line: span.line,
        column: span.column,
        instance: netlist.instances[instance].path,
        role,
        statement,
      };
    }),
  };
}

/** From a source line to its gates, or from a net to its source lines. */
export const trace = job(
  z.strictObject({
    design: designReference,
    target: z.union([
      z.strictObject({ line: z.int().check(z.positive()), file: z.optional(z.string()) }),
      z.strictObject({ net: z.string() }),
    ]),
  }),
  async ({ design, target }, context): Promise<{ gates: TracedGate[] }> => {
    const { netlist, sources } = await loadDesign(design, context);
    if ('net' in target) {
      const gates = gatesNamed(netlist, target.net);
      if (gates.length) return { gates: gates.map((id) => traced(netlist, id, netlist.gates[id].origins)) };
      const names = [...netlist.outputs, ...netlist.locals, ...netlist.gates].map(({ name }) => name);
      const hint =
        suggestion(target.net, names) ||
        names.filter((name) => name.endsWith(`.${target.net}`)).map((name) => `; did you mean '${name}'?`)[0];
      throw unreadable(`${netlist.name} has no net '${target.net}'${hint ?? ''}`);
    }
    if (!sources.length) throw unreadable(`${design.file} is binary, and has no lines`);
    const wanted = target.file ?? design.file;
    const source =
      sources.find(({ path }) => path === wanted) ?? sources.find(({ path }) => baseName(path) === baseName(wanted));
    if (!source)
      throw unreadable(`${wanted} is not part of the design, which is in ${listOf(sources.map(({ path }) => path))}`);
    if (target.line > source.lineCount)
      throw unreadable(`${source.path} has only ${count(source.lineAt(source.text.length - 1), 'line')}`);
    const origins = new Set(originsOnLine(netlist, source.path, target.line));
    const own = (id: number): number[] => netlist.gates[id].origins.filter((origin) => origins.has(origin));
    return {
      gates: gatesOfOrigins(netlist, origins)
        .filter((id) => id > 0)
        .map((id) => traced(netlist, id, own(id))),
    };
  },
);
