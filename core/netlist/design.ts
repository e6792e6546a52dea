import type { ControlFlow } from '../diagram/control-flow';
import type { Statechart } from '../diagram/statechart';
import type { Diagnostic } from '../source/diagnostic';
import type { SourceFile } from '../source/source-file';
import type { Netlist } from './netlist';

/** What a front end makes of a design. */
export interface Design {
  path: string;
  /** The texts that it was made from, its own first. A binary file has none. */
  sources: SourceFile[];
  /** The modules of that file, any of which can be the top. */
  modules: string[];
  netlist: Netlist;
  /** The circuit before sweeping, where each gate has one meaning. Causality errors are explained on it. */
  unswept: Netlist;
  warnings: Diagnostic[];
  controlFlow?(): ControlFlow;
  statechart?(): Statechart | undefined;
}
