import type { PortPair } from '../verify/ports';
import type { DesignReference } from './job';

/** A comparison's trace in the second design's names, with the first design renamed to match. */
export function traceOfBoth(
  before: DesignReference,
  after: DesignReference,
  renamed: PortPair[],
  ticks: string[][],
): { designs: DesignReference[]; ticks: string[][] } {
  const names = new Map(renamed);
  return {
    designs: [{ ...before, rename: renamed }, after],
    ticks: ticks.map((inputs) => inputs.map((name) => names.get(name) ?? name)),
  };
}
