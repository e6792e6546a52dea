/** How much of a design a diagram shows. ELK takes seconds for a thousand nodes, and nobody reads that many at once. */
import type { Instance } from '../netlist/netlist';

/** Up to this many nodes, the instances inside the one on show are drawn in place. Above it they are blocks. */
export const MOST_INLINED = 140;
export const MOST_DRAWN = 500;
const NEIGHBOURHOOD = 60;

export const OUTSIDE = -1;

/**
 * For each instance, what stands for it when `scope` is on show: `scope` itself if it is drawn in full, the instance
 * that is its block, or `OUTSIDE`. `owners` has the instance of each node. Those that are `toggled` are open where they
 * would be closed, or the reverse.
 */
export function representatives(
  instances: Instance[],
  scope: number,
  owners: number[],
  toggled: number[] = [],
): number[] {
  const isInside: boolean[] = [];
  instances.forEach(({ parent }, id) => isInside.push(id === scope || (isInside[parent] ?? false)));
  const isSmall = owners.filter((owner) => isInside[owner]).length <= MOST_INLINED;
  const shownAs: number[] = [];
  instances.forEach(({ parent }, id) => {
    const above = id === scope ? scope : (shownAs[parent] ?? OUTSIDE);
    shownAs.push(above === scope && id !== scope && isSmall === toggled.includes(id) ? id : above);
  });
  return shownAs;
}

/** All the candidates if they can be drawn, and else those nearest to the seeds. */
export function neighbourhood(
  candidates: number[],
  seeds: number[],
  neighbours: (node: number) => number[],
): Set<number> {
  const allowed = new Set(candidates);
  if (allowed.size <= MOST_DRAWN) return allowed;
  const found = new Set<number>();
  const starts = seeds.filter((seed) => allowed.has(seed));
  for (const seed of starts.length ? starts.slice(0, NEIGHBOURHOOD / 2) : candidates.slice(0, 1)) found.add(seed);
  for (const node of found) {
    for (const next of neighbours(node)) if (allowed.has(next) && found.size < NEIGHBOURHOOD) found.add(next);
  }
  return found;
}

/** The last part of an instance's path; for the top, its module. */
export function instanceTitle({ path, module }: Instance): string {
  return path.slice(path.lastIndexOf('.') + 1) || module;
}
