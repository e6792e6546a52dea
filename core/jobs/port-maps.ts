import type { PortPair } from '../verify/ports';

/** A project's port map between two of its designs. */
export interface PortMap {
  before: string;
  after: string;
  ports: PortPair[];
}

/** The pairs for a comparison, which may be in either direction. */
export function portsBetween(maps: PortMap[], before: string, after: string): PortPair[] {
  return maps.flatMap((map) => {
    if (map.before === before && map.after === after) return map.ports;
    return map.before === after && map.after === before ? map.ports.map(([a, b]): PortPair => [b, a]) : [];
  });
}
