/** Ports as a language with vectors declares them. */
export interface Bus {
  name: string;
  /** Indices into the list of ports, least significant first. */
  members: number[];
  /** The index of the lowest bit; absent for a plain port. */
  offset?: number;
}

/** Gathers `d[0]`, `d[1]` and so on into `d`, where their indices have no gap and nothing in `taken` has that name. */
export function gatherBuses(names: string[], taken: Set<string>, others: string[] = []): Bus[] {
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
    buses.set(first, { name, members: bits.map(({ member }) => member), offset: bits[0].index });
  }
  return names.flatMap((name, member) =>
    buses.has(member) ? (buses.get(member) ?? []) : [{ name, members: [member] }],
  );
}
