/** A netlist's logic as expressions, and in an AIG. */
import { LEAF, type Aig, type AigNodes } from '../netlist/aig';
import { FALSE, isNegated, nodeOf, type Literal } from '../netlist/literal';
import type { Gate } from '../netlist/netlist';
import { scheduleOf } from '../netlist/schedule';
import { buildExpression, gate, inverseIf, type Expression } from './expression';

/** Of a logic gate in single wires, over the literals of its netlist. */
export function expressionOf({ kind, fanin, isInverted = false }: Gate): Expression {
  return inverseIf(kind === 'and' || kind === 'or' || kind === 'xor' ? gate(kind, fanin) : fanin[0], isInverted);
}

/** The logic gates of an acyclic netlist, each after its operands. */
export function logicOrder(gates: readonly Gate[]): number[] {
  return scheduleOf(gates).map((step) => {
    if (typeof step !== 'number') throw new Error('a cycle was left in the logic');
    return step;
  });
}

/** `map` holds the literals of the inputs and registers, and receives those of the gates in `order`. */
export function placeLogic(
  graph: Pick<Aig, 'and'>,
  gates: readonly Gate[],
  map: Int32Array,
  order = logicOrder(gates),
): Int32Array {
  for (const id of order) map[id] = buildExpression(graph, expressionOf(gates[id]), (node) => map[node]);
  return map;
}

/** The nodes behind some literals, in rising order, down to the leaves and to those that `ends` takes. */
export function nodesBehind(
  { left, right }: AigNodes,
  roots: Literal[],
  ends: (node: number) => boolean = () => false,
): number[] {
  const found = new Set(roots.map(nodeOf));
  for (const node of found)
    if (left[node] !== LEAF && !ends(node)) found.add(nodeOf(left[node])).add(nodeOf(right[node]));
  found.delete(nodeOf(FALSE));
  return [...found].sort((a, b) => a - b);
}

/**
 * Cones of an AIG as expressions. `known` gives those of the leaves, and of any other node that has one already.
 * `share` is called for what is read more than once, and returns what its readers use.
 */
export function expressionsFrom(
  aig: AigNodes,
  roots: Literal[],
  known: (node: number) => Expression | undefined,
  share: (expression: Expression) => Expression,
): Expression[] {
  const made = new Map<number, Expression | undefined>([[0, FALSE]]);
  const nodes = nodesBehind(aig, roots, (node) => made.set(node, known(node)).get(node) !== undefined);
  const inner = nodes.filter((node) => aig.left[node] !== LEAF && made.get(node) === undefined);
  const [reads, depths] = [new Map<number, number>(), new Map<number, number>()];
  for (const literal of [...roots, ...inner.flatMap((node) => [aig.left[node], aig.right[node]])])
    reads.set(nodeOf(literal), (reads.get(nodeOf(literal)) ?? 0) + 1);
  const of = (literal: Literal): Expression => {
    const expression = made.get(nodeOf(literal)) ?? known(nodeOf(literal));
    if (expression === undefined) throw new Error('a leaf has no expression');
    return inverseIf(expression, isNegated(literal));
  };
  for (const node of inner) {
    const operands = [aig.left[node], aig.right[node]];
    const depth = 1 + Math.max(...operands.map((operand) => depths.get(nodeOf(operand)) ?? 0));
    const isShared = (reads.get(node) ?? 0) > 1 || depth > MOST_DEPTH;
    const expression = gate('and', operands.map(of));
    made.set(node, isShared ? share(expression) : expression);
    depths.set(node, isShared ? 0 : depth);
  }
  return roots.map(of);
}

/** Keeps an expression readable, and recursion on it shallow. */
const MOST_DEPTH = 8;
