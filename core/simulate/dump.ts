/** Reading values out of a value change dump. */
import type { Changes, DumpSignal } from '../formats/vcd-reader';

/** The index of the last change at or before a time; -1 if there is none. */
export function changeAt({ times }: Changes, time: number): number {
  let [low, high] = [-1, times.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}

/** Bits at their full width. A dump leaves out leading zeros, and repeats of a leading x or z. */
export function padded(value: string, width: number): string {
  return value.padStart(width, value[0] === '1' ? '0' : (value[0] ?? 'x'));
}

/** A value as people read it: a bus in hexadecimal, where a digit with an unknown bit is `x`. */
export function valueText({ kind, width }: DumpSignal, value: string | undefined): string {
  if (value === undefined) return 'x';
  if (kind !== 'bits' || width <= 1 || /[^01xzuwlh-]/.test(value)) return value;
  const bits = padded(value, width).replaceAll('l', '0').replaceAll('h', '1');
  const digits = bits.padStart(4 * Math.ceil(bits.length / 4), bits[0] === 'z' ? 'z' : '0').match(/..../g) ?? [];
  return digits
    .map((digit) => (/^[01]+$/.test(digit) ? parseInt(digit, 2).toString(16) : digit === 'zzzz' ? 'z' : 'x'))
    .join('');
}

export const fullName = ({ scope, name }: DumpSignal): string => (scope ? `${scope}.${name}` : name);
