/** Where a netlist's file can be cut into. All that a patch does not name stays as it is, to the character. */
import { literalOf, nodeOf, type Literal } from '../../netlist/literal';
import { isLogic, type Netlist } from '../../netlist/netlist';
import type { Insertion, Range } from '../../source/text-edits';
import type { Formula } from '../equations';

export interface Driver {
  /** Where it names the net that it drives. */
  name: Range;
  /** All of it, if it drives nothing else and can be taken out. */
  statement?: Range;
  /** Whether it is only an equation, which can be rewritten. A cell is kept, and drives another net. */
  isEquation: boolean;
}

/** A register's data input. It is this operand of this gate, which is the register itself or logic inside its cell. */
export interface Pin {
  text: Range;
  reader: number;
  operand: number;
  /** What the text says, which the operand may be the inverse of. */
  value: Literal;
}

export interface Additions {
  /** Each name in a formula is a net of the file, or one of these. */
  nets: { name: string; formula: Formula; isNew: boolean }[];
  registers: { name: string; next: string; initial?: 0 | 1 }[];
  /** New nets that an old statement drives. */
  wires: string[];
  /** A name that is not in use. */
  fresh(stem: string): string;
}

/** Only the top module's nets count. */
export interface NetlistText {
  /** Every name in it, of nets and of anything else. */
  names: Set<string>;
  hasNet(name: string): boolean;
  driverOf(name: string): Driver | undefined;
  /** Where statements read a net; nothing if one reads it as part of a bus. */
  readsOf(name: string): Range[] | undefined;
  pinOf(register: number): Pin | undefined;
  spell(name: string): string;
  add(additions: Additions): Insertion[];
}

/** The whole lines of a range, if they hold nothing else but a comment. */
export function withLines(text: string, { start, end }: Range, comment: RegExp): Range {
  const [first, stop] = [text.lastIndexOf('\n', start - 1) + 1, text.indexOf('\n', end)];
  const isAlone = stop >= 0 && !text.slice(first, start).trim() && !text.slice(end, stop).replace(comment, '').trim();
  return isAlone ? { start: first, end: stop + 1 } : { start, end };
}

/** The pin at which a register reads a net, if it does so just once on the way through the unnamed gates before it. */
export function pinReading(
  { gates }: Netlist,
  register: number,
  isNamed: (name: string) => boolean,
  net: number | undefined,
  text: Range,
): Pin | undefined {
  const pins: Pin[] = [];
  const inside = new Set([register]);
  for (const reader of inside) {
    gates[reader].fanin.map(nodeOf).forEach((id, operand) => {
      if (id === net) pins.push({ text, reader, operand, value: literalOf(id) });
      else if (isLogic(gates[id]) && !isNamed(gates[id].name)) inside.add(id);
    });
  }
  return pins.length === 1 ? pins[0] : undefined;
}
