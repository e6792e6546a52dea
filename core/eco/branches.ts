/** Where many gates go wrong through one net, such as an enable, they can all be moved to a new net. */
import { literalOf, nodeOf } from '../netlist/literal';
import { substitute } from '../synth/expression';
import type { Patch, WorkingCopy } from './working-copy';

export const FEWEST_MOVED = 4;
const MOST_TRIED = 10;

/** Patches that change nothing yet: a gate `node` copies a net, for those of its readers that lead to wrong sinks. */
export function branchesFor(copy: WorkingCopy, wrong: number[]): { node: number; patch: Patch }[] {
  const conesOf = (sinks: number[]): Set<number> => {
    const cone = new Set(sinks.map((sink) => nodeOf(copy.sinks[sink].net)));
    for (const node of cone) for (const operand of copy.operandsOf(node)) cone.add(operand);
    return cone;
  };
  const [behindWrong, behindRight] = [
    conesOf(wrong),
    conesOf([...copy.sinks.keys()].filter((sink) => !wrong.includes(sink))),
  ];
  const readers = new Map<number, number[]>();
  for (const node of behindWrong) {
    if (copy.points.get(node)?.kind !== 'net' || !copy.isMovable(node)) continue;
    substitute(copy.writtenOut(node), (net) => {
      if (copy.readable.has(net) && !readers.get(net)?.includes(node))
        readers.set(net, [...(readers.get(net) ?? []), node]);
      return literalOf(net);
    });
  }
  const choices = [...readers].flatMap(([net, all]) => {
    const own = all.filter((node) => !behindRight.has(node));
    return (own.length < all.length ? [own, all] : [all])
      .filter(({ length }) => length >= FEWEST_MOVED)
      .map((moved) => ({ net, moved }));
  });
  const node = copy.freshNode(copy.patch);
  return choices
    .sort((a, b) => b.moved.length - a.moved.length)
    .slice(0, MOST_TRIED)
    .map(({ net, moved }) => ({
      node,
      patch: new Map([
        ...copy.patch,
        [node, literalOf(net)],
        ...moved.map((reader) => [reader, copy.moved(reader, net, node)] as const),
      ]),
    }));
}
