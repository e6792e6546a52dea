import * as z from 'zod/mini';
import { writeMap } from '../eco/map-file';
import { proveCorrespondence, refined } from '../eco/product';
import { registerTable } from '../eco/tables';
import { asynchronousOutputs, ASYNCHRONOUS_LOSS } from '../import/asynchronous';
import { registersOf } from '../netlist/netlist';
import { correspondenceOf, machineOf, netlistOf } from '../optimize/circuits';
import { andsOf, type Machine } from '../optimize/network';
import { optimizeMachine } from '../optimize/optimize';
import { withResets } from '../optimize/resets';
import { error, Failure, warning } from '../source/diagnostic';
import { count } from '../source/wording';
import { WRITERS } from './export';
import { NETLIST_FORMATS } from './formats';
import { hostEffects } from './host-effects';
import { designReference, job, oneOf, timeout } from './job';
import { loadInWires } from './wires';

const sizeOf = (machine: Machine) => ({ registers: machine.identities.length, ands: andsOf(machine) });

export const optimize = job(
  z.strictObject({
    design: designReference,
    format: oneOf(NETLIST_FORMATS),
    goal: z._default(z.enum(['logic', 'registers']), 'logic'),
    support: z._default(z.int().check(z.nonnegative()), 4),
    startsAtZero: z._default(z.boolean(), false),
    timeout,
  }),
  async ({ format, goal, support, startsAtZero, ...parameters }, context) => {
    const deadline = Date.now() + 1000 * parameters.timeout;
    const { design, wires } = await loadInWires(parameters.design, 'optimised', deadline, context);
    const source = wires.netlist;
    const original = machineOf(source);
    const unknown = startsAtZero ? [] : registersOf(source).filter((id) => source.gates[id].initial === undefined);
    const diagnostics = [...design.warnings, ...hostEffects(design, 'left out')];
    if (unknown.length) {
      const message = `${count(unknown.length, 'register')} can start in any state, so only the logic is optimised; --start-at-zero lets the registers change too`;
      diagnostics.push(warning(message, source.origins[source.gates[unknown[0]].origins[0]]?.span));
    }
    if (asynchronousOutputs(source).length)
      diagnostics.push(
        warning(ASYNCHRONOUS_LOSS, source.origins[source.gates[asynchronousOutputs(source)[0]].origins[0]]?.span),
      );
    const share = (part: number): number => part * (deadline - Date.now());
    // Where the proof of a sequential result runs out of time, the rest of it goes to one that keeps the registers.
    for (const keepsRegisters of unknown.length ? [true] : [false, true]) {
      const found = optimizeMachine(original, {
        goal,
        support,
        keepsRegisters,
        deadline: Date.now() + share(0.4),
        progress: (machine) =>
          context.progress(`${count(machine.identities.length, 'register')}, ${count(andsOf(machine), 'gate')}`),
      });
      const optimized = unknown.length ? { ...found, machine: withResets(found.machine, original) } : found;
      const netlist = netlistOf(optimized, source, !startsAtZero);
      context.progress('proving the result and its map');
      const pair = { source, netlist, inputs: source.inputs.map(({ name }) => name), held: new Map<string, 0 | 1>() };
      const correspondence = refined(
        correspondenceOf(optimized, source, netlist),
        pair,
        Date.now() + Math.min(2000, share(0.1)),
      );
      const decision = await proveCorrespondence(correspondence, pair, {
        seconds: share(keepsRegisters ? 1 : 0.6) / 1000,
        threads: context.threads,
      });
      if (decision.kind === 'unsafe') throw new Error('the optimised netlist or its map failed the proof');
      if (decision.kind === 'safe') {
        return {
          text: WRITERS[format](netlist, design.path),
          isBinary: format === 'aig' || format === 'aag',
          map: writeMap(correspondence),
          before: sizeOf(original),
          after: sizeOf(optimized.machine),
          sources: design.sources.map(({ path }) => path),
          saved: optimized.saved,
          method: decision.method,
          registers: registerTable(correspondence, source),
          diagnostics,
        };
      }
      if (!keepsRegisters)
        diagnostics.push(
          warning(
            'a result with other registers was not proved in time, so only the logic is optimised; --timeout gives more time',
          ),
        );
    }
    throw new Failure('undecided', [
      error('the optimised netlist was not proved in time, so it is not written; --timeout gives more time'),
    ]);
  },
);
