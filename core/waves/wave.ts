/** A signal over time, from a run or from a dump. */

/** The value changes at each of these times, which rise. */
export interface Track {
  times: ArrayLike<number>;
  valueAt(index: number): string;
}

export interface Wave {
  key: string;
  name: string;
  scope?: string;
  /** A word on what it is, such as `in`. */
  tag?: string;
  /** The values of `bits` are 0, 1, x and z, the highest first. Another kind has the empty value where it is absent. */
  kind: 'bits' | 'integer' | 'text';
  width: number;
  track(): Track;
  /** The same signal in the version that this one is compared with, and 1 where the two differ. */
  earlier?: Wave;
  differs?(): Track;
  /** The wires of a bus, the highest first. */
  bits?(): Wave[];
  /** In a run: its nets, where it is declared, and the inputs that drawing on it sets, the highest first. */
  nets?: number[];
  origin?: number;
  inputs?: string[];
}

export const RADIXES = ['hexadecimal', 'unsigned', 'signed', 'binary'] as const;
export type Radix = (typeof RADIXES)[number];

/** The index of the last change at or before a time; -1 if there is none. */
export function indexAt(times: ArrayLike<number>, time: number): number {
  let [low, high] = [-1, times.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}

export function valueIn(track: Track, time: number): string | undefined {
  const index = indexAt(track.times, time);
  return index < 0 ? undefined : track.valueAt(index);
}

/** The time of the next change after a time, or of the last one before it. */
export function edgeFrom({ times }: Track, time: number, direction: 1 | -1): number | undefined {
  const index = indexAt(times, time);
  return times[direction > 0 ? index + 1 : times[index] < time ? index : index - 1];
}

/** Bits at their full width. A dump leaves out leading zeros, and repeats of a leading x or z. */
export function padded(value: string, width: number): string {
  return value.padStart(width, value[0] === '1' ? '0' : (value[0] ?? 'x'));
}

export const hasRadix = ({ kind, width }: Wave): boolean => kind === 'integer' || (kind === 'bits' && width > 1);

/** As people read it. A hexadecimal digit with an unknown bit is `x`, and so is such a decimal number. */
export function waveText(
  wave: Pick<Wave, 'kind' | 'width'>,
  value: string,
  radix: Radix = wave.kind === 'integer' ? 'signed' : 'hexadecimal',
): string {
  const isNumber = wave.kind === 'integer' && /^-?\d+$/.test(value);
  if (!isNumber && (wave.kind !== 'bits' || wave.width <= 1 || /[^01xzuwlh-]/.test(value))) return value;
  const bits = isNumber
    ? (Number(value) >>> 0).toString(2).padStart(32, '0')
    : padded(value, wave.width).replaceAll('l', '0').replaceAll('h', '1');
  if (radix === 'binary') return bits;
  if (radix !== 'hexadecimal')
    return /[^01]/.test(bits)
      ? 'x'
      : String(radix === 'signed' ? BigInt.asIntN(bits.length, BigInt(`0b${bits}`)) : BigInt(`0b${bits}`));
  const digits = bits.padStart(4 * Math.ceil(bits.length / 4), bits[0] === 'z' ? 'z' : '0').match(/..../g) ?? [];
  return digits
    .map((digit) => (/^[01]+$/.test(digit) ? parseInt(digit, 2).toString(16) : digit === 'zzzz' ? 'z' : 'x'))
    .join('');
}

/** From values at rising times, of which only the changes are kept, and those that `repeats` takes. It is worked out on first use. */
export function lazyTrack(
  length: number,
  valueOf: (k: number) => string,
  timeOf = (k: number): number => k,
  repeats?: (value: string) => boolean,
): () => Track {
  let track: Track | undefined;
  return () => {
    if (track) return track;
    const [times, values] = [[] as number[], [] as string[]];
    for (let k = 0; k < length; k++) {
      const value = valueOf(k);
      if (k && value === values[values.length - 1] && !repeats?.(value)) continue;
      times.push(timeOf(k));
      values.push(value);
    }
    return (track = { times, valueAt: (index) => values[index] });
  };
}
