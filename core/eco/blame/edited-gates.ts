/** The gates that someone changed, where a netlist still has the names that it was written with. */
import { literalOf, translate, type Literal } from '../../netlist/literal';
import { isLogic, type Netlist } from '../../netlist/netlist';
import { buildExpression, substitute, type Expression } from '../../synth/expression';
import { Oracle } from '../../synth/oracle';
import { expressionOf, logicOrder } from '../../synth/placing';
import { emptyCorrespondence, writtenOut, type Correspondence, type SourceLine } from '../correspondence';
import { expanded, formulaOf, formulaText, type Formula } from '../equations';
import { UNMATCHED } from '../match-gates';
import { namesakes } from '../parting';
import { linesOfOrigins } from '../product';

export interface EditedGate {
  name: string;
  /** In terms of the source's registers. For a register, its next state. */
  before: string;
  after: string;
  origins: SourceLine[];
}

const MOST_OPENED = 40;

/** For a netlist without a map: the source's own gates, as far as their names are a person's. */
export function unoptimisedMap(source: Netlist, netlist: Netlist): Correspondence {
  const correspondence = emptyCorrespondence();
  const shared = new Set([...namesakes(source, netlist)].filter((id) => id !== UNMATCHED));
  for (const [id, gate] of source.gates.entries()) {
    if (!shared.has(id) || (!isLogic(gate) && gate.kind !== 'register')) continue;
    const equation = opened(source, expressionOf(gate), (node) => shared.has(node));
    if (equation) correspondence.gates.set(gate.name, { origins: linesOfOrigins(source, gate.origins), equation });
  }
  // A few names, such as those of the ports, survive any synthesis, and the gates behind them are then all different.
  const logic = netlist.gates.filter(({ kind }) => kind !== 'input').length;
  return correspondence.gates.size > Math.max(logic / 3, netlist.outputs.length)
    ? correspondence
    : emptyCorrespondence();
}

/** Written out down to the gates that `ends` takes, unless that is long. */
function opened({ gates }: Netlist, expression: Expression, ends: (node: number) => boolean): Formula | undefined {
  let left = MOST_OPENED;
  const open = (node: number): Expression =>
    ends(node) || !isLogic(gates[node]) || left-- < 0 ? literalOf(node) : substitute(expressionOf(gates[node]), open);
  const formula = formulaOf(substitute(expression, open), (node) => gates[node].name);
  return left < 0 ? undefined : formula;
}

/** Those whose function of the other named nets is not the one that the map records. `reset` is taken as 0. */
export function editedGates(netlist: Netlist, correspondence: Correspondence, reset?: string): EditedGate[] {
  const { gates } = netlist;
  const oracle = new Oracle(4);
  const leaves = new Map<string, Literal>(reset === undefined ? [] : [[reset, 0]]);
  const leafOf = (name: string): Literal => leaves.get(name) ?? leaves.set(name, oracle.leaf()).get(name) ?? 0;
  const isKnown = (id: number): boolean =>
    !isLogic(gates[id]) || correspondence.gates.get(gates[id].name)?.equation !== undefined;
  const map = Int32Array.from(gates, ({ name }, id) => (id && isKnown(id) ? leafOf(name) : 0));
  const functionOf = (id: number): Literal =>
    gates[id].kind === 'register'
      ? translate(map, gates[id].fanin[0])
      : buildExpression(oracle.aig, expressionOf(gates[id]), (node) => map[node]);
  for (const id of logicOrder(gates)) if (!isKnown(id)) map[id] = functionOf(id);
  const inStates = (formula: Formula): string =>
    formulaText(
      expanded(formula, (name) => {
        const meaning = correspondence.meanings.get(name);
        return name === reset ? { value: 0, names: [] } : meaning && writtenOut(correspondence, meaning);
      }),
    );
  return gates.flatMap((gate, id) => {
    const { equation, origins = [] } = correspondence.gates.get(gate.name) ?? {};
    if (
      !equation ||
      !gate.fanin.length ||
      oracle.areEqual(
        functionOf(id),
        buildExpression(oracle.aig, equation.value, (node) => leafOf(equation.names[node - 1])),
      )
    )
      return [];
    const now =
      opened(netlist, expressionOf(gate), isKnown) ?? formulaOf(expressionOf(gate), (node) => gates[node].name);
    return [{ name: gate.name, before: inStates(equation), after: inStates(now), origins }];
  });
}
