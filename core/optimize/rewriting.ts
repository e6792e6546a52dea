/** Cut rewriting (Mishchenko and others, "DAG-aware AIG rewriting"): a cone is replaced by another form of its function that shares more. */
import { literalOf, nodeOf, type Literal } from '../netlist/literal';
import { buildExpression, type Expression } from '../synth/expression';
import { formsOf, VARIABLES } from '../synth/factor';
import type { RandomBits } from '../verify/word-simulator';
import type { Network } from './network';

const MOST_CUTS = 24;

/** Sets of up to five nodes that a node is a function of, found by opening one member at a time. */
function cutsOf(network: Network, node: number): number[][] {
  const cuts = new Map([['', [node]]]);
  for (const cut of cuts.values()) {
    for (const member of cut) {
      if (!network.isAnd(member) || cuts.size > MOST_CUTS) continue;
      const opened = [
        ...new Set([...cut.filter((other) => other !== member), ...network.operandsOf(member).map(nodeOf)]),
      ].sort((a, b) => a - b);
      if (opened.length <= VARIABLES.length) cuts.set(String(opened), opened);
    }
  }
  return [...cuts.values()].slice(2);
}

function tableOf(network: Network, node: number, cut: number[]): number {
  const tables = new Map([...cut.map((leaf, k) => [leaf, VARIABLES[k]] as const), [0, 0]]);
  const of = (literal: Literal): number => (tables.get(nodeOf(literal)) ?? 0) ^ -(literal & 1);
  for (const member of network.coneOrder([node], (other) => tables.has(other)))
    tables.set(member, of(network.left[member]) & of(network.right[member]));
  return of(literalOf(node));
}

/** The same form with the operands of each gate in another order, which may meet other nodes that are already there. */
function shuffled(expression: Expression, random: RandomBits): Expression {
  if (typeof expression === 'number') return expression;
  const keyed = expression.operands.map((operand) => [random.word(), shuffled(operand, random)] as const);
  return { ...expression, operands: keyed.sort((a, b) => a[0] - b[0]).map(([, operand]) => operand) };
}

/** The nodes that a form would add or keep alive. It cannot use the node that it is to replace. */
function costOf(network: Network, form: Expression, cut: number[], node: number, freed: Set<number>): number {
  const [used, planned] = [new Set<number>(), new Map<string, Literal>()];
  const first = network.left.length;
  const and = (a: Literal, b: Literal): Literal => {
    const found = nodeOf(a) < first && nodeOf(b) < first ? network.find(a, b) : undefined;
    if (found !== undefined && freed.has(nodeOf(found))) used.add(nodeOf(found));
    const key = a < b ? `${a} ${b}` : `${b} ${a}`;
    if (found === undefined && !planned.has(key)) planned.set(key, literalOf(first + planned.size));
    return found ?? planned.get(key) ?? 0;
  };
  buildExpression({ and }, form, (variable) => literalOf(cut[variable - 1]));
  return used.has(node) ? Infinity : used.size + planned.size;
}

/** One pass. With `wanders`, a form of the same size is taken too, which lets later passes find more. */
export function rewrite(network: Network, random: RandomBits, wanders: boolean, deadline: number): void {
  const { length } = network.left;
  for (let node = 1; node < length && (node % 64 || Date.now() < deadline); node++) {
    if (!network.isLive(node)) continue;
    let best: { form: Expression; cut: number[]; gain: number } | undefined;
    for (const cut of cutsOf(network, node)) {
      const freed = network.privateCone(node, new Set(cut));
      for (const form of formsOf(tableOf(network, node, cut)).flatMap((own) => [own, shuffled(own, random)])) {
        const gain = freed.size - costOf(network, form, cut, node, freed) + (random.word() & 255) / 512;
        if (gain >= (best?.gain ?? (wanders ? 0 : 1))) best = { form, cut, gain };
      }
    }
    if (!best) continue;
    const [{ form, cut }, firstNew] = [best, network.left.length];
    network.replace(
      node,
      buildExpression(network, form, (variable) => literalOf(cut[variable - 1])),
      firstNew,
    );
  }
}
