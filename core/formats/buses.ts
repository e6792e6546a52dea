import type { NamedNet } from '../netlist/netlist';

/** Ports as a language with vectors declares them. */
export interface Bus {
  name: string;
  /** Indices into the list of ports, least significant first. */
  members: number[];
  /** The lowest index; absent for a plain port. */
  offset?: number;
  /** Declared as `[0:7]`, with the lowest index on the most significant bit. */
  isAscending?: boolean;
}

/** Gathers `d[0]`, `d[1]` and so on into `d`, where their indices have no gap and nothing in `taken` has that name. */
export function gatherBuses(ports: NamedNet[], names: string[], taken: Set<string>, others: string[]): Bus[] {
  const split = (name: string) => /^(.+)\[(0|[1-9]\d{0,8})\]$/.exec(name);
  const elsewhere = new Set(others.map((name) => split(name)?.[1]));
  const groups = new Map<string, { index: number; member: number }[]>();
  names.forEach((name, member) => {
    const [, base, index] = split(name) ?? [];
    if (base && !taken.has(base) && !elsewhere.has(base) && !groups.get(base)?.push({ index: Number(index), member }))
      groups.set(base, [{ index: Number(index), member }]);
  });
  const buses = new Map<number, Bus | undefined>();
  for (const [name, bits] of groups) {
    const first = bits[0].member;
    bits.sort((a, b) => a.index - b.index);
    if (bits.length < 2 || bits.some(({ index }, k) => index !== bits[0].index + k)) continue;
    for (const { member } of bits) buses.set(member, undefined);
    const members = bits.map(({ member }) => member);
    const isAscending = (ports[members[0]].position ?? 0) > (ports[members[1]].position ?? Infinity);
    buses.set(first, { name, members: isAscending ? members.reverse() : members, offset: bits[0].index, isAscending });
  }
  return names.flatMap((name, member) =>
    buses.has(member) ? (buses.get(member) ?? []) : [{ name, members: [member] }],
  );
}
