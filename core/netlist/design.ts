import type { ControlFlow } from '../diagram/control-flow';
import type { Diagnostic } from '../source/diagnostic';
import type { SourceFile } from '../source/source-file';
import type { Netlist } from './netlist';

/** What a front end makes of a design. */
export interface Design {
  /** The files that it was made from; the first holds the top module. */
  sources: SourceFile[];
  /** The modules of that file, any of which can be the top. */
  modules: string[];
  netlist: Netlist;
  /** The circuit before sweeping, where each gate has one meaning. Causality errors are explained on it. */
  unswept: Netlist;
  warnings: Diagnostic[];
  controlFlow(): ControlFlow;
}
