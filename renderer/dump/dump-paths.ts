import type { Changes, DumpSignal } from '../../core/formats/vcd-reader';
import { changeAt, valueText } from '../../core/simulate/dump';
import { ROW_HEIGHT } from '../simulation/wave-rows';

const [TOP, MIDDLE, BOTTOM] = [4, ROW_HEIGHT / 2, ROW_HEIGHT - 4];
/** Changes closer together than this many pixels are drawn as one busy stretch. */
const FINEST = 2;
const CHARACTER_WIDTH = 7;

export interface DumpRowPicture {
  paths: Record<'line' | 'high' | 'unknown', string>;
  labels: { x: number; text: string }[];
}

/** One signal from time `from`, at `scale` pixels to a unit, over `width` pixels. Its cost follows the width, not the dump. */
export function drawSignal(
  signal: DumpSignal,
  changes: Changes,
  from: number,
  end: number,
  scale: number,
  width: number,
): DumpRowPicture {
  const picture: DumpRowPicture = { paths: { line: '', high: '', unknown: '' }, labels: [] };
  const { paths } = picture;
  const last = Math.min(width, (end - from) * scale);
  const isWire = signal.kind === 'bits' && signal.width === 1;
  for (let index = changeAt(changes, from), x = 0; x < last;) {
    let next = Math.min(last, ((changes.times[index + 1] ?? end) - from) * scale);
    const isBusy =
      next - x < FINEST &&
      index + 2 < changes.times.length &&
      (changes.times[index + 2] - from) * scale - x < 2 * FINEST;
    const value = valueText(signal, changes.values[index]);
    const text = signal.kind === 'bits' ? value.replace(/^0+(?=.)/, '') : value;
    if (isBusy) next = x + 2 * FINEST;
    const box = `M${x} ${TOP}H${next}V${BOTTOM}H${x}z`;
    if (isBusy) [paths.high, paths.line] = [paths.high + box, paths.line + box];
    else if (signal.kind === 'bits' && /^[xuw-]+$/.test(text)) paths.unknown += box;
    else if (!isWire)
      paths.line += `M${x} ${MIDDLE}L${x + 2} ${TOP}H${next - 2}L${next} ${MIDDLE}L${next - 2} ${BOTTOM}H${x + 2}z`;
    else {
      const y = /[1h]/.test(text) ? TOP : text === 'z' ? MIDDLE : BOTTOM;
      paths.line += `${x > 0 ? `M${x} ${TOP}V${BOTTOM}` : ''}M${x} ${y}H${next}`;
      if (y === TOP) paths.high += box;
    }
    const room = Math.floor((next - x - 8) / CHARACTER_WIDTH);
    if (!isBusy && (!isWire || text.length > 1) && room > 0)
      picture.labels.push({ x: x + 5, text: text.length > room ? `${text.slice(0, room - 1)}…` : text });
    index = isBusy ? Math.max(index + 1, changeAt(changes, from + next / scale)) : index + 1;
    x = next;
  }
  return picture;
}

/** Round times about a hundred pixels apart. */
export function rulerTimes(from: number, scale: number, width: number): number[] {
  const magnitude = 10 ** Math.floor(Math.log10(110 / scale));
  const step = [1, 2, 5, 10].map((factor) => factor * magnitude).find((size) => size * scale >= 110) ?? magnitude;
  return Array.from({ length: Math.ceil(width / scale / step) }, (_, k) =>
    Number(((Math.ceil(from / step) + k) * step).toPrecision(14)),
  );
}
