/** From a program with data to what hardware can hold. */
import { error, Failure, type Note } from '../source/diagnostic';
import { unrollCycles } from './acyclic';
import { isHostOperator, isSynthesisable, typeName } from './data';
import { hasData, type Gate, type Netlist } from './netlist';
import { sweep } from './sweep';

function obstacleOf({ type, operator, value }: Gate): string | undefined {
  if (operator === 'result') return undefined;
  if (operator === 'returned') return 'what a task returns';
  if (isHostOperator(operator)) return `the host ${operator} '${value}'`;
  return type && !isSynthesisable(type) ? `a value of type ${typeName(type)}` : undefined;
}

const MOST_OBSTACLES = 8;

function requireSynthesisable({ gates, origins, inputs, outputs }: Netlist, action: string): void {
  const found = new Map<string, Note>();
  const add = (what?: string, origin = -1): void => {
    if (what && !found.has(what)) found.set(what, { message: what, span: origins[origin]?.span });
  };
  for (const gate of gates) if (isHostOperator(gate.operator)) add(obstacleOf(gate), gate.origins[0]);
  for (const { type, origin } of [...inputs, ...outputs])
    add(type && !isSynthesisable(type) ? `a value of type ${typeName(type)}` : undefined, origin);
  if (!found.size) for (const gate of gates) add(obstacleOf(gate), gate.origins[0]);
  if (!found.size) return;
  const notes = [{ message: 'only Booleans and integers become gates; export to .c takes all of the language' }];
  throw new Failure(
    'unreadable',
    [...found.values()]
      .slice(0, MOST_OBSTACLES)
      .map(({ message, span }, k) =>
        error(`the design cannot be ${action}: it needs ${message}`, span, k ? [] : notes),
      ),
  );
}

/** Drops the variables and values that only waveforms show, and the registers of checks that are gone. */
export function withoutUnreadData(netlist: Netlist): Netlist {
  const isData = ({ type, origins: [origin] }: Gate): boolean =>
    type !== undefined || netlist.origins[origin]?.role === 'check';
  return sweep({ ...netlist, locals: netlist.locals.filter(({ type }) => !type) }, [], isData).netlist;
}

/**
 * The acyclic form of a constructive design, with only the data that its ports, its control and its `checks` depend on.
 * Refuses, with the place, what has no gates. `action` is what could then not be done, such as `compared`.
 */
export function hardwareOf(netlist: Netlist, action: string): Netlist {
  if (!hasData(netlist)) return unrollCycles(netlist).netlist;
  // Waiting only matters for constructiveness, and would make cycles where the values have none.
  const gates = netlist.gates.map((gate): Gate =>
    gate.operator === 'wait' || gate.operator === 'after'
      ? { ...gate, kind: 'buffer', operator: undefined, fanin: [gate.fanin[0]] }
      : gate,
  );
  const needed = withoutUnreadData({ ...netlist, gates, host: undefined });
  requireSynthesisable(needed, action);
  return unrollCycles(needed).netlist;
}
