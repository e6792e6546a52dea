/** What the Verilog and VHDL writers have in common. */
import { isLogic, type Netlist } from '../netlist/netlist';
import { originComment } from './net-names';
import type { Unit } from './units';

/** The gates that get a statement. A literal is written where it is read. */
export function computedGates({ gates }: Netlist): number[] {
  return gates.flatMap((gate, id) => (isLogic(gate) && gate.operator !== 'literal' ? [id] : []));
}

export const drivenByUnits = ({ placements = [] }: Unit): number[] => placements.flatMap(({ outputs }) => outputs);

/**
 * A line for each gate, with its `file:line`. In modular HDL that stands on a line of its own, so that an edit which
 * only moves source lines changes no line of code.
 */
export function withOrigins(unit: Unit, ids: number[], marker: string, lineOf: (id: number) => string): string[] {
  let last = '';
  return ids.flatMap((id) => {
    const comment = originComment(unit, id, marker);
    if (!unit.placements) return [`  ${lineOf(id)}${comment}`];
    const heading = comment && comment !== last ? [` ${comment}`] : [];
    last = comment;
    return [...heading, `  ${lineOf(id)}`];
  });
}
