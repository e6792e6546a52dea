/** What matching ports has to know of values, which a design in single wires no longer tells. */
import { isWide, typeName } from '../netlist/data';
import type { Design } from '../netlist/design';
import type { NamedNet, Netlist } from '../netlist/netlist';
import { signalsOf } from '../netlist/ticks';
import { unreadable } from '../source/diagnostic';
import type { PortPair } from './ports';

const portsOf = ({ inputs, outputs }: Netlist): NamedNet[] => [...inputs, ...outputs];

/** A pair of signals pairs their values too. A design without values may have a port or a bus `S_value`. */
export function withValuePairs(map: PortPair[], ...netlists: Netlist[]): PortPair[] {
  const values = map.flatMap((pair) => {
    const ports = pair.map((name, side) =>
      portsOf(netlists[side]).find((port) => port.signal === name && port.name !== name),
    );
    const names = pair.map((name, side) => ports[side]?.name ?? `${name}_value`) as PortPair;
    const exist = names.every((name, side) =>
      portsOf(netlists[side]).some((port) => port.name === name || port.name.startsWith(`${name}[`)),
    );
    return ports.some(Boolean) && exist && !map.some(([own]) => own === names[0]) ? [names] : [];
  });
  return [...map, ...values];
}

/** The pairs of wires, and those of the words whose first wires are among them. */
export function withWordPairs(pairs: PortPair[], ...netlists: Netlist[]): PortPair[] {
  const words = netlists.map(
    (netlist) => new Set(portsOf(netlist).flatMap(({ name, type }) => (isWide(type) ? [`${name}[0]`] : []))),
  );
  const whole = pairs.filter((pair) => pair.some((name, side) => words[side].has(name)));
  return [...pairs, ...whole.map((pair) => pair.map((name) => name.replace(/\[0\]$/, '')) as PortPair)];
}

/** Two programs whose ports match wire for wire must also declare them alike. `b` has been given `a`'s names. */
export function requireSameDeclarations(a: Design, b: Design): void {
  if (a.netlist.isImported || b.netlist.isImported) return;
  for (const side of ['inputs', 'outputs'] as const) {
    const [own, theirs] = [a, b].map(({ netlist }) => {
      const described = signalsOf(netlist[side]).map(({ name, presence, value }) => {
        const { type, combine, name: wire } = netlist[side][value ?? -1] ?? {};
        const carried =
          type && `of type ${typeName(type)}${combine && side === 'inputs' ? `, combined with ${combine}` : ''}`;
        const text = !carried ? 'pure' : presence === undefined ? `a sensor ${carried}` : carried;
        return [name, { text, wire, origin: netlist[side][presence ?? value ?? 0].origin }] as const;
      });
      return new Map(described);
    });
    for (const [name, { text, wire, origin = -1 }] of theirs) {
      const other = own.get(name) ?? { text, wire };
      const span = b.netlist.origins[origin]?.span;
      if (other.text !== text)
        throw unreadable(`'${name}' is ${other.text} in ${a.path}, and ${text} in ${b.path}`, span);
      if (other.wire !== wire) throw unreadable(`the value of '${name}' is paired with that of another signal`, span);
    }
  }
}
