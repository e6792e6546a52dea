/** The waves of a value change dump, which crosses processes as a few arrays however many changes it has. */
import type { Dump } from '../formats/vcd-reader';
import { fullName } from '../simulate/dump';
import { lazyTrack, padded, type Track, type Wave } from './wave';

export interface PackedDump extends Omit<Dump, 'changes'> {
  /** For each list of changes: where it starts in `times`, in `text` and in `ends`. A list of single characters has no ends. */
  lists: { time: number; length: number; character: number; end?: number }[];
  times: Int32Array | Float64Array;
  text: string;
  ends: Int32Array;
}

export function packDump({ changes, ...dump }: Dump): PackedDump {
  const isShort = changes.map(({ values }) => values.every(({ length }) => length === 1));
  const total = (counts: (k: number) => boolean): number =>
    changes.reduce((sum, { times }, k) => sum + (counts(k) ? times.length : 0), 0);
  const times = new (
    changes.every((list) => list.times.every((time) => time === (time | 0))) ? Int32Array : Float64Array
  )(total(() => true));
  const ends = new Int32Array(total((k) => !isShort[k]));
  const texts = changes.map(({ values }) => values.join(''));
  let [time, character, end] = [0, 0, 0];
  const lists = changes.map((list, k) => {
    const place = { time, length: list.times.length, character, end: isShort[k] ? undefined : end };
    times.set(list.times, time);
    if (!isShort[k]) list.values.reduce((sum, { length }) => (ends[end++] = sum + length), 0);
    [time, character] = [time + place.length, character + texts[k].length];
    return place;
  });
  return { ...dump, lists, times, text: texts.join(''), ends };
}

export function dumpWaves({ signals, lists, times, text, ends }: PackedDump): Wave[] {
  const seen = new Set<string>();
  return signals.map((signal, k) => {
    const { time, length, character, end } = lists[signal.changes];
    const { name, scope, range, width, kind } = signal;
    const valueAt = (index: number): string =>
      end === undefined
        ? text[character + index]
        : text.slice(character + (index && ends[end + index - 1]), character + ends[end + index]);
    const track: Track = { times: times.subarray(time, time + length), valueAt };
    const key = seen.size < seen.add(fullName(signal)).size ? fullName(signal) : `${fullName(signal)} ${k}`;
    const [left, right = left] = range ?? [width - 1, 0];
    let wires: Wave[] | undefined;
    const wire = (place: number): Wave => {
      const index = `[${left + place * Math.sign(right - left)}]`;
      return {
        key: key + index,
        name: name + index,
        kind: 'bits',
        width: 1,
        track: lazyTrack(
          length,
          (at) => padded(valueAt(at), width)[place],
          (at) => track.times[at],
        ),
      };
    };
    const bits =
      kind === 'bits' && width > 1 && width <= 1024
        ? () => (wires ??= Array.from({ length: width }, (_, place) => wire(place)))
        : undefined;
    return {
      key,
      name: range ? `${name}[${range.join(':')}]` : name,
      scope,
      kind: kind === 'bits' ? kind : 'text',
      width,
      track: () => track,
      bits,
    };
  });
}
