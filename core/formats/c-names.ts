import { isHostType, typeName, type DataType, type Value } from '../netlist/data';
import { NamePool } from '../netlist/names';
import { signalsOf } from '../netlist/ticks';
import type { Netlist } from '../netlist/netlist';
import { unreadable } from '../source/diagnostic';

const KEYWORDS = new Set(
  `alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern false float
  for goto if inline int long nullptr register restrict return short signed sizeof static static_assert struct switch
  thread_local true typedef typeof union unsigned void volatile while boolean integer string main NULL STRLEN`.split(
    /\s+/,
  ),
);

/** Functions of the C library that compilers know by name, or that a program is linked with. */
const LIBRARY = new Set(
  `abort abs alarm calloc ceil clock close cos div exit exp floor fork free getc index kill link log malloc max min open
  pause pipe pow printf putc puts raise rand random read remove rename round select signal sin sleep sqrt sync system
  tan time wait write`.split(/\s+/),
);

const legalise = (name: string): string => name.replace(/\W/g, '_');

export interface CNames {
  module: string;
  /** By signal: what follows `_I_`, `_O_` or `_S_`. */
  inputs: Map<string, string>;
  outputs: Map<string, string>;
}

export function cNames({ name, inputs, outputs, host }: Netlist): CNames {
  const objects = [
    ...(host?.types ?? []),
    ...[...(host?.constants ?? []), ...(host?.routines ?? [])].flatMap((object) =>
      'kind' in object && object.kind === 'task' ? [] : [object.name],
    ),
  ];
  const clash = objects.find(
    (object, k) =>
      KEYWORDS.has(object) ||
      objects.indexOf(object) < k ||
      object.startsWith('__') ||
      new RegExp(`^${legalise(name)}_(reset$|[IOS]_)`).test(object),
  );
  if (clash)
    throw unreadable(
      `the host object '${clash}' cannot have that name in C, where it is ${KEYWORDS.has(clash) ? 'reserved' : 'taken'}`,
    );
  const plain = legalise(name).replace(/^(?=\d|__|$)/, 'm');
  const side = (ports: Netlist['inputs']): Map<string, string> => {
    const names = [...new Set(signalsOf(ports).map((signal) => signal.name))];
    const pool = new NamePool(names.filter((own) => own === legalise(own)));
    return new Map(names.map((own) => [own, own === legalise(own) ? own : pool.claim(legalise(own))]));
  };
  const isTaken = KEYWORDS.has(plain) || LIBRARY.has(plain) || objects.includes(plain);
  return { module: isTaken ? `${plain}_module` : plain, inputs: side(inputs), outputs: side(outputs) };
}

/** Strings and host values stay where they were made, and gates pass pointers to them. Null is the value 0. */
export const isByPointer = (type?: DataType): boolean => type === 'string' || isHostType(type);

export const cType = (type?: DataType): string => (type ? typeName(type) : 'char');

/** A text's bytes, one to a character. */
export const utf8 = (text: string): string =>
  encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, '\ufffd')).replace(/%(..)/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );

export function cLiteral(type: DataType | undefined, value: Value): string {
  if (typeof value === 'string') {
    return `"${utf8(value).replace(/[^ -~]|["\\?]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;
  }
  if (type !== 'float' && type !== 'double')
    return value === -(2 ** 31) ? '(-2147483647 - 1)' : value < 0 ? `(${value})` : String(value);
  if (!Number.isFinite(value)) return `(${Number.isNaN(value) ? 0 : Math.sign(value)}.0 / 0.0)`;
  const digits = Object.is(value, -0) ? '-0.0' : /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
  return `(${digits}${type === 'float' ? 'f' : ''})`;
}
