import type { Design } from '../netlist/design';
import { nodeOf } from '../netlist/literal';
import { renamePorts, type NamedNet, type Netlist } from '../netlist/netlist';
import { error, Failure, unreadable, warning, type Diagnostic } from '../source/diagnostic';
import { count, listOf, suggestion } from '../source/wording';

/** A port of the first design and its partner in the second. A name such as `d` also stands for the bus `d[0]`, `d[1]`. */
export type PortPair = [before: string, after: string];

export interface PortOptions {
  match?: 'name' | 'order';
  map?: PortPair[];
  /** Inputs that are held at a value, by a name from either design. */
  assume?: [name: string, value: number][];
}

export interface PortMatch {
  by: 'name' | 'order' | 'map';
  /** The partners whose names differ. */
  renamed: PortPair[];
  /** The second design under the first one's names. */
  after: Design;
  /** The inputs of both. */
  inputs: string[];
  held: Map<string, 0 | 1>;
  warnings: Diagnostic[];
}

const SIDES = ['inputs', 'outputs'] as const;

/** The port of that name, or else the bits of that bus, least significant first. */
function bitsNamed(ports: NamedNet[], wanted: string): string[] {
  if (ports.some(({ name }) => name === wanted)) return [wanted];
  const indexOf = ({ name }: NamedNet): number =>
    name.startsWith(`${wanted}[`) && name.endsWith(']') ? Number(name.slice(wanted.length + 1, -1)) : NaN;
  const bits = ports
    .filter((port) => Number.isInteger(indexOf(port)))
    .sort((a, b) => (a.position ?? indexOf(a)) - (b.position ?? indexOf(b)));
  return [...new Set(bits.map(({ name }) => name))];
}

/** The value of each assumed input bit. A name is sought in each design in turn; `aliases` renames the second's. */
export function heldInputs(
  [own, other = []]: NamedNet[][],
  assume: PortOptions['assume'] = [],
  aliases = new Map<string, string>(),
): Map<string, 0 | 1> {
  const held = new Map<string, 0 | 1>();
  for (const [name, value] of assume) {
    const first = bitsNamed(own, name);
    const bits = first.length ? first : bitsNamed(other, name).map((bit) => aliases.get(bit) ?? bit);
    if (!bits.length) {
      const names = [...own, ...other].map((port) => port.name);
      throw unreadable(`there is no input '${name}' to assume a value for${suggestion(name, names)}`);
    }
    const hint = bitsNamed([...own, ...other], `${name}_value`).length ? `; its value is '${name}_value'` : '';
    if (value >= 2 ** bits.length || value < -(2 ** (bits.length - 1)) || (value < 0 && bits.length === 1))
      throw unreadable(`${value} does not fit '${name}', which has ${count(bits.length, 'bit')}${hint}`);
    bits.forEach((bit, k) => {
      const level = Math.floor(value / 2 ** k) % 2 ? 1 : 0;
      if ((held.get(bit) ?? level) !== level) throw unreadable(`'${bit}' is assumed to be both 0 and 1`);
      held.set(bit, level);
    });
  }
  return held;
}

function pairsOf(a: Design, b: Design, { match, map = [] }: PortOptions): PortPair[] {
  const namesOf = ({ netlist }: Design): string[] => [...netlist.inputs, ...netlist.outputs].map(({ name }) => name);
  if (match === 'order') {
    const sizes = [a, b].map(
      ({ netlist }) => `${count(netlist.inputs.length, 'input')} and ${count(netlist.outputs.length, 'output')}`,
    );
    if (sizes[0] !== sizes[1])
      throw unreadable(`ports cannot match by order: ${a.path} has ${sizes[0]}, and ${b.path} has ${sizes[1]}`);
    const theirs = namesOf(b);
    return namesOf(a).map((name, k) => [name, theirs[k]]);
  }
  return map.flatMap((pair) => {
    const [own, theirs] = [a, b].map((design, side) => {
      const bits = bitsNamed([...design.netlist.inputs, ...design.netlist.outputs], pair[side]);
      if (!bits.length)
        throw unreadable(
          `the port map names '${pair[side]}', which ${design.path} does not have${suggestion(pair[side], namesOf(design))}`,
        );
      return bits;
    });
    if (own.length !== theirs.length)
      throw unreadable(`the port map pairs '${pair[0]}' with '${pair[1]}', which has another width`);
    return own.map((name, k): PortPair => [name, theirs[k]]);
  });
}

function isRead({ gates, outputs, constraints }: Netlist): (port: NamedNet) => boolean {
  const read = new Set([...outputs, ...constraints].map(({ net }) => nodeOf(net)));
  for (const { fanin } of gates)
    for (const operand of fanin) if (gates[nodeOf(operand)].kind === 'input') read.add(nodeOf(operand));
  return ({ net }) => read.has(nodeOf(net));
}

/** A parent connects a bus by position, so equal names in different places are no match unless the user says so. */
function requireSameRanges(a: Design, b: Design, aliases: Map<string, string>): void {
  for (const side of SIDES) {
    const positions = new Map(a.netlist[side].map(({ name, position }) => [name, position]));
    const moved = b.netlist[side].find(
      ({ name, position }) =>
        position !== undefined && !aliases.has(name) && (positions.get(name) ?? position) !== position,
    );
    if (!moved) continue;
    const bus = moved.name.replace(/\[-?\d+\]$/, '');
    throw unreadable(
      `'${bus}' has another range in ${a.path}; --map ${bus}=${bus} pairs its bits from right to left`,
      b.netlist.origins[moved.origin ?? -1]?.span,
    );
  }
}

/** The clocks are partners whatever their names, unless one of them is another input of the other design. */
function requireSameClock(a: Design, b: Design): void {
  const [edgeA, edgeB] = [a, b].map(({ netlist }) => netlist.clock?.isFalling);
  if (edgeA !== undefined && edgeB !== undefined && edgeA !== edgeB) {
    throw unreadable(
      `${(edgeA ? a : b).path} is clocked on the falling edge and ${(edgeA ? b : a).path} on the rising edge, so their ticks cannot be compared`,
    );
  }
  const [own, theirs] = [a, b].map(({ netlist }) => netlist.clock?.name);
  if (own === undefined || theirs === undefined) return;
  if (a.netlist.inputs.some(({ name }) => name === theirs) || b.netlist.inputs.some(({ name }) => name === own))
    throw unreadable(
      `${a.path} is clocked by '${own}' and ${b.path} by '${theirs}', which are different inputs, so their ticks cannot be compared`,
    );
}

/** Every output needs a partner. So does every input, unless it is assumed or nothing reads it. */
export function matchPorts(a: Design, b: Design, options: PortOptions = {}): PortMatch {
  const pairs = pairsOf(a, b, options);
  const aliases = new Map(pairs.map(([own, theirs]) => [theirs, own]));
  requireSameClock(a, b);
  requireSameRanges(a, b, aliases);
  const after = { ...b, netlist: renamePorts(b.netlist, aliases) };
  for (const side of SIDES) {
    for (const { netlist, path } of [a, after]) {
      const seen = new Set<string>();
      const twice = netlist[side].find(
        ({ name }) =>
          seen.size === seen.add(name).size &&
          (side === 'inputs' ||
            netlist[side].some(
              (other) => other.name === name && other.net !== netlist[side].find((port) => port.name === name)?.net,
            )),
      );
      if (twice) throw unreadable(`two ${side} of ${path} would match '${twice.name}'`);
    }
  }
  if (pairs.some(([own, theirs]) => aliases.get(theirs) !== own))
    throw unreadable(`a port of ${b.path} would have two partners`);
  const inputs = [...new Set([...a.netlist.inputs, ...after.netlist.inputs].map(({ name }) => name))];
  const held = heldInputs([a.netlist.inputs, b.netlist.inputs], options.assume, aliases);
  const [errors, warnings]: Diagnostic[][] = [[], []];
  for (const side of SIDES) {
    for (const [own, other] of [
      [a, after],
      [after, a],
    ]) {
      const partners = new Set(other.netlist[side].map(({ name }) => name));
      const alone = own.netlist[side].filter(
        ({ name }) => !partners.has(name) && !(side === 'inputs' && held.has(name)),
      );
      if (!alone.length) continue;
      const matters = side === 'outputs' || alone.some(isRead(own.netlist));
      const message = `${other.path} has no ${side.slice(0, -1)} to match ${listOf(alone.map(({ name }) => name))}`;
      const span = own.netlist.origins[alone[0].origin ?? -1]?.span;
      if (matters) errors.push(error(message, span));
      else warnings.push(warning(`${message}, which nothing reads`, span));
    }
  }
  if (errors.length) {
    errors[errors.length - 1].notes = [
      {
        message:
          'ports match by name; --match order or --map BEFORE=AFTER pairs others, and --assume NAME=0 holds an extra input',
      },
    ];
    throw new Failure('unreadable', errors);
  }
  const by = options.match === 'order' ? 'order' : pairs.length ? 'map' : 'name';
  return { by, renamed: pairs.filter(([own, theirs]) => own !== theirs), after, inputs, held, warnings };
}
