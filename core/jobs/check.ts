import * as z from 'zod/mini';
import type { ControlFlow } from '../diagram/control-flow';
import type { Design } from '../netlist/design';
import { sizeOf, type Netlist, type NetlistSize } from '../netlist/netlist';
import { cyclesOf, scheduleOf } from '../netlist/schedule';
import { presentNames } from '../simulate/run';
import { Failure, type Diagnostic } from '../source/diagnostic';
import { designReference, job, timeout } from './job';
import { loadDesign, proveConstructive, undecidedConstructiveness } from './load-design';

export interface Analysis {
  netlist: Netlist;
  controlFlow: ControlFlow;
  files: string[];
  modules: string[];
  warnings: Diagnostic[];
}

/** What the window draws. It involves no proof, so it can follow the user's typing. */
export const analyse = job(z.strictObject({ design: designReference }), (parameters, context): Analysis => {
  const design = loadDesign(parameters.design, context);
  const { netlist, warnings, sources, modules } = design;
  return { netlist, warnings, modules, controlFlow: design.controlFlow(), files: sources.map((source) => source.path) };
});

export interface CheckResult {
  verdict: 'accepted' | 'rejected' | 'undecided';
  diagnostics: Diagnostic[];
  /** These are there once the design has compiled. */
  module?: string;
  size?: NetlistSize;
  isCyclic?: boolean;
  /** What the acceptance rests on. */
  method?: string;
  /** For a causality error: the inputs that lead there, and the origins around the cycle. */
  ticks?: string[][];
  cycle?: number[];
}

export const check = job(z.strictObject({ design: designReference, timeout }), (parameters, context): CheckResult => {
  let design: Design;
  try {
    design = loadDesign(parameters.design, context);
  } catch (thrown) {
    if (thrown instanceof Failure && thrown.kind === 'rejected')
      return { verdict: 'rejected', diagnostics: thrown.diagnostics };
    throw thrown;
  }
  const { netlist, warnings } = design;
  const facts = {
    module: netlist.name,
    size: sizeOf(netlist),
    isCyclic: cyclesOf(scheduleOf(netlist.gates)).length > 0,
  };
  const result = proveConstructive(design, parameters.timeout, context);
  switch (result.verdict) {
    case 'constructive':
      return { verdict: 'accepted', diagnostics: warnings, ...facts, method: result.method };
    case 'undecided':
      return {
        verdict: 'undecided',
        diagnostics: [...warnings, undecidedConstructiveness(design, result.safeTicks)],
        ...facts,
      };
    case 'not-constructive': {
      const ticks = result.trace.map((bits) => presentNames(netlist.inputs, bits));
      return {
        verdict: 'rejected',
        diagnostics: [...warnings, result.diagnostic],
        ...facts,
        ticks,
        cycle: result.cycle,
      };
    }
  }
});
