import { TRUE } from '../../core/netlist/literal';
import type { Netlist } from '../../core/netlist/netlist';
import { shorten } from '../../core/diagram/scene';
import { probeLevel, probesOf, wordOf, type Frame, type Level, type Probe } from '../../core/simulate/frames';

export interface WaveRow {
  key: string;
  name: string;
  kind: Probe['kind'] | 'before' | 'gate';
  origin?: number;
  level(tick: number): Level | undefined;
  /** For data: its value, in the ticks in which `level` is 1. */
  word?(tick: number): string;
  /** Each tick in which it has a value is an emission of its own. */
  isEmitted?: boolean;
  /** Whether the two versions disagree in the tick. */
  differs?(tick: number): boolean;
}

interface Run {
  netlist: Netlist;
  frames: Frame[];
}

const levelsOf = (frames: Frame[], nets: number[]) => (tick: number) =>
  tick < frames.length ? probeLevel(frames[tick], nets) : undefined;

/** A valued signal is one row, which has its value where it is present. A sensor or a variable always has one. */
function rowsOf({ netlist, frames }: Run): WaveRow[] {
  const probes = probesOf(netlist);
  const byKey = new Map(probes.map((probe) => [`${probe.kind} ${probe.name}`, probe]));
  const signalOf = new Map([...netlist.inputs, ...netlist.outputs].map(({ name, signal }) => [name, signal]));
  const carrier = ({ kind, name, type }: Probe): Probe | undefined => {
    const found =
      type && byKey.get(`${kind} ${(kind !== 'local' && signalOf.get(name)) || name.replace(/_value$/, '')}`);
    return found && !found.type ? found : undefined;
  };
  const values = new Map(probes.map((probe) => [carrier(probe), probe]));
  return probes
    .filter((probe) => !carrier(probe))
    .map((probe) => {
      const { name, kind, nets, origin } = probe;
      const {
        type,
        nets: [word],
      } = values.get(probe) ?? probe;
      const level = levelsOf(frames, probe.type ? [TRUE] : nets);
      return {
        key: `${kind} ${name}`,
        name,
        kind,
        origin,
        level,
        isEmitted: !probe.type,
        word: type && ((tick) => wordOf(frames[tick], word, type)),
      };
    });
}

/** What a row shows in a tick. */
export const shownIn = (row: WaveRow, tick: number): string | undefined =>
  row.word && row.level(tick) === '1' ? row.word(tick) : row.level(tick);

/** The rows of the waveforms. Outputs that differ from the earlier version come first, each above its earlier self. */
export function waveRows(run: Run, earlier?: Run): WaveRow[] {
  const before = new Map((earlier ? rowsOf(earlier) : []).map((row) => [row.key, row]));
  const differing: WaveRow[] = [];
  const others: WaveRow[] = [];
  for (const row of rowsOf(run)) {
    const old = row.kind === 'output' ? before.get(row.key) : undefined;
    const differs = (tick: number): boolean => {
      const [was, is] = [old?.level(tick), row.level(tick)];
      return (
        was !== undefined &&
        is !== undefined &&
        (was !== is ||
          (is === '1' && old?.word !== undefined && row.word !== undefined && old.word(tick) !== row.word(tick)))
      );
    };
    if (old && run.frames.some((_, tick) => differs(tick)))
      differing.push(
        { ...row, differs },
        { ...old, key: `before ${row.name}`, kind: 'before', origin: row.origin, differs },
      );
    else others.push(row);
  }
  // Many inputs would push the outputs out of view.
  const isLate = (row: WaveRow): boolean => row.kind === 'input' && run.netlist.inputs.length > 6;
  return [...differing, ...others.filter((row) => !isLate(row)), ...others.filter(isLate)];
}

export function gateRow({ netlist, frames }: Run, gate: number): WaveRow {
  const { name, type } = netlist.gates[gate];
  return {
    key: 'selected gate',
    name,
    kind: 'gate',
    level: levelsOf(frames, [type ? TRUE : gate << 1]),
    word: type && ((tick) => wordOf(frames[tick], gate << 1, type)),
  };
}

export const ROW_HEIGHT = 21;
const [TOP, BOTTOM] = [4, ROW_HEIGHT - 4];

/** SVG paths for ticks `from` to `to` of a row, where `from` is at x = 0. */
export function wavePaths(
  row: WaveRow,
  from: number,
  to: number,
  width: number,
): Record<'line' | 'high' | 'unknown' | 'differs', string> {
  const paths = { line: '', high: '', unknown: '', differs: '' };
  let previous: Level | undefined;
  for (let tick = from; tick < to; tick++) {
    const level = row.level(tick);
    const x = (tick - from) * width;
    const cell = (top: number, bottom: number): string => `M${x} ${top}h${width}V${bottom}H${x}z`;
    const isBoxed = row.word !== undefined && level === '1';
    if (level === 'x') paths.unknown += cell(TOP, BOTTOM);
    else if (level && !isBoxed)
      paths.line += `${previous === '0' || previous === '1' ? 'V' : `M${x} `}${level === '1' ? TOP : BOTTOM}h${width}`;
    if (level === '1' && !isBoxed) paths.high += cell(TOP, BOTTOM);
    if (row.differs?.(tick)) paths.differs += cell(0, ROW_HEIGHT);
    previous = isBoxed ? undefined : level;
  }
  return paths;
}

/** The values of a row of data, each in a box as long as it lasts. */
export function waveWords(
  row: WaveRow,
  from: number,
  to: number,
  width: number,
): { outline: string; x: number; text: string; title: string }[] {
  const spans: { title: string; first: number; end: number }[] = [];
  for (let tick = from; row.word && tick < to; tick++) {
    if (row.level(tick) !== '1') continue;
    const [title, last] = [row.word(tick), spans.at(-1)];
    if (last?.end === tick && last.title === title && !row.isEmitted) last.end++;
    else spans.push({ title, first: tick, end: tick + 1 });
  }
  return spans.map(({ title, first, end }) => {
    const [x, length] = [(first - from) * width, (end - first) * width];
    const [middle, half] = [(TOP + BOTTOM) / 2, (BOTTOM - TOP) / 2 + 1];
    const outline = `M${x} ${middle}l3 ${-half}h${length - 6}l3 ${half}l-3 ${half}H${x + 3}z`;
    return { outline, x: x + length / 2, text: shorten(title, Math.floor((length - 6) / 6.7)), title };
  });
}
