/** Draws one wave. Its cost follows the width in pixels, and not the number of changes. */
import type { Pen } from '../diagram/palette';
import { indexAt, waveText, type Radix, type Track, type Wave } from './wave';

export const ROW_HEIGHT = 21;
const [TOP, MIDDLE, BOTTOM] = [4.5, ROW_HEIGHT / 2, ROW_HEIGHT - 4.5];
/** Changes closer together than this many pixels are drawn as one busy stretch. */
const FINEST = 2;
const CHARACTER_WIDTH = 6.7;

/** From the time `from`, at `scale` pixels to a unit, over `width` pixels. Nothing is known past the time `end`. */
export interface Strip {
  from: number;
  scale: number;
  width: number;
  end: number;
}

/** Each value with its pixels. A busy stretch has none. */
export function stretchesOf(
  track: Track,
  { from, scale, width, end }: Strip,
): { left: number; right: number; value?: string }[] {
  const { times } = track;
  const stretches: ReturnType<typeof stretchesOf> = [];
  const last = Math.min(width + 4, (end - from) * scale);
  const xOf = (index: number): number =>
    index < times.length ? Math.min(last, Math.round((times[index] - from) * scale)) : last;
  for (let index = Math.max(0, indexAt(times, from)), left = Math.max(-4, xOf(index)); left < last;) {
    const isBusy = xOf(index + 1) - left < FINEST && index + 2 < times.length && xOf(index + 2) - left < 2 * FINEST;
    const right = isBusy ? left + 2 * FINEST : Math.max(left, xOf(index + 1));
    const before = stretches.at(-1);
    if (isBusy && before && before.value === undefined) before.right = right;
    else stretches.push({ left, right, value: isBusy ? undefined : track.valueAt(index) });
    index = isBusy ? Math.max(index + 1, indexAt(times, from + right / scale)) : index + 1;
    left = right;
  }
  return stretches;
}

const box = (left: number, right: number, top = TOP, bottom = BOTTOM): string =>
  `M${left} ${top}H${right}V${bottom}H${left}z`;

function pathsOf(wave: Wave, strip: Strip, radix?: Radix) {
  const paths = { line: '', high: '', word: '', unknown: '', busy: '' };
  const labels: { x: number; text: string }[] = [];
  let isJoined = false;
  for (const { left, right, value } of stretchesOf(wave.track(), strip)) {
    const isWire = value === '' || (wave.kind === 'bits' && wave.width === 1 && value?.length === 1);
    const isUnknown = value !== undefined && (wave.kind === 'bits' ? /^[xuw-]+$/.test(value) : value === 'x');
    if (value === undefined) paths.busy += box(left, right);
    else if (isUnknown) paths.unknown += box(left, right);
    else if (isWire) {
      const y = value === '1' || value === 'h' ? TOP : value === 'z' ? MIDDLE : BOTTOM;
      paths.line += `${isJoined ? 'V' : `M${left + 0.5} `}${y}H${right + 0.5}`;
      if (y === TOP) paths.high += box(left, right);
    } else {
      const slope = Math.min(3, (right - left) / 2);
      paths.word += `M${left} ${MIDDLE}L${left + slope} ${TOP}H${right - slope}L${right} ${MIDDLE}L${right - slope} ${BOTTOM}H${left + slope}z`;
      const [start, stop] = [Math.max(0, left), Math.min(strip.width, right)];
      const room = Math.floor((stop - start - 5) / CHARACTER_WIDTH);
      const full = room > 0 ? waveText(wave, value, radix) : '';
      const text = full.length > room && wave.kind !== 'text' ? full.replace(/^0+(?=.)/, '') : full;
      if (text) labels.push({ x: (start + stop) / 2, text: text.length > room ? `${text.slice(0, room - 1)}…` : text });
    }
    isJoined = isWire && !isUnknown;
  }
  return { paths, labels };
}

/** An earlier version lies under it, dashed, and where they differ the row is red. */
export function paintWave(pen: Pen, wave: Wave, strip: Strip, radix?: Radix): void {
  const differences = wave.differs ? stretchesOf(wave.differs(), strip).filter(({ value }) => value !== '0') : [];
  if (differences.length)
    pen.path(
      differences.map(({ left, right }) => box(left, Math.max(right, left + 1), 0.5, ROW_HEIGHT - 0.5)).join(''),
      { fill: 'error', opacity: 0.2, stroke: 'error' },
    );
  if (wave.earlier?.width === 1)
    pen.path(pathsOf(wave.earlier, strip).paths.line, { stroke: 'muted', width: 1.3, dash: [3, 2] });
  const { paths, labels } = pathsOf(wave, strip, radix);
  if (paths.high) pen.path(paths.high, { fill: 'high', opacity: 0.16 });
  if (paths.busy) pen.path(paths.busy, { fill: 'high', opacity: 0.5 });
  if (paths.line) pen.path(paths.line, { stroke: 'high', width: 1 });
  if (paths.word) pen.path(paths.word, { fill: 'high', opacity: 0.1, stroke: 'high' });
  if (paths.unknown) pen.path(paths.unknown, { fill: 'unknown', opacity: 0.2, stroke: 'unknown', dash: [3, 2] });
  for (const { x, text } of labels) pen.text(text, x, 14.5, { colour: 'text' });
}

/** Round times, at least `apart` pixels from each other. */
export function rulerTimes({ from, scale, width }: Strip, apart: number, least = 0): number[] {
  const magnitude = 10 ** Math.floor(Math.log10(apart / scale));
  const step = Math.max(
    least,
    [1, 2, 5, 10].map((factor) => factor * magnitude).find((size) => size * scale >= apart) ?? magnitude,
  );
  return Array.from({ length: Math.ceil(width / scale / step) + 2 }, (_, k) =>
    Number(((Math.floor(from / step) + k) * step).toPrecision(14)),
  );
}
