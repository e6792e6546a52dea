/**
 * An order in which as few edges as possible run backwards: topological where it can be, and where a loop is in the
 * way, continued at the node that `breakFirst` ranks lowest, such as a register.
 */
export function flowOrder(
  nodes: string[],
  edges: { from: string; to: string }[],
  breakFirst: (node: string) => number,
): string[] {
  const successors = new Map(nodes.map((node): [string, string[]] => [node, []]));
  const waitsFor = new Map(nodes.map((node) => [node, 0]));
  for (const { from, to } of edges) {
    successors.get(from)?.push(to);
    waitsFor.set(to, (waitsFor.get(to) ?? 0) + 1);
  }
  const order = new Set<string>();
  const place = (start: string): void => {
    const ready = [start];
    for (const node of ready) {
      if (order.has(node)) continue;
      order.add(node);
      for (const next of successors.get(node) ?? []) {
        waitsFor.set(next, (waitsFor.get(next) ?? 0) - 1);
        if (waitsFor.get(next) === 0) ready.push(next);
      }
    }
  };
  nodes.filter((node) => waitsFor.get(node) === 0).forEach(place);
  [...nodes].sort((a, b) => breakFirst(a) - breakFirst(b)).forEach(place);
  return [...order];
}
