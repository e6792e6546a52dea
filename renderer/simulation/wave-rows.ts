import type { Netlist } from '../../core/netlist/netlist';
import { probeLevel, probesOf, type Frame, type Level, type Probe } from '../../core/simulate/frames';

export interface WaveRow {
  key: string;
  name: string;
  kind: Probe['kind'] | 'before' | 'gate';
  origin?: number;
  level(tick: number): Level | undefined;
  /** Whether the two versions disagree in the tick. */
  differs?(tick: number): boolean;
}

interface Run {
  netlist: Netlist;
  frames: Frame[];
}

const levelsOf = (frames: Frame[], nets: number[]) => (tick: number) =>
  tick < frames.length ? probeLevel(frames[tick], nets) : undefined;

/** The rows of the waveforms. Outputs that differ from the earlier version come first, each above its earlier self. */
export function waveRows(run: Run, earlier?: Run): WaveRow[] {
  const before = new Map(earlier?.netlist.outputs.map(({ name, net }) => [name, levelsOf(earlier.frames, [net])]));
  const differing: WaveRow[] = [];
  const others: WaveRow[] = [];
  for (const { name, kind, nets, origin } of probesOf(run.netlist)) {
    const row: WaveRow = { key: `${kind} ${name}`, name, kind, origin, level: levelsOf(run.frames, nets) };
    const level = kind === 'output' ? before.get(name) : undefined;
    const differs = (tick: number): boolean =>
      level?.(tick) !== undefined && row.level(tick) !== undefined && level(tick) !== row.level(tick);
    if (level && run.frames.some((_, tick) => differs(tick)))
      differing.push({ ...row, differs }, { ...row, key: `before ${name}`, kind: 'before', level, differs });
    else others.push(row);
  }
  // Many inputs would push the outputs out of view.
  const isLate = (row: WaveRow): boolean => row.kind === 'input' && run.netlist.inputs.length > 6;
  return [...differing, ...others.filter((row) => !isLate(row)), ...others.filter(isLate)];
}

export function gateRow({ netlist, frames }: Run, gate: number): WaveRow {
  return { key: 'selected gate', name: netlist.gates[gate].name, kind: 'gate', level: levelsOf(frames, [gate << 1]) };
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
    if (level === 'x') paths.unknown += cell(TOP, BOTTOM);
    else if (level)
      paths.line += `${previous === '0' || previous === '1' ? 'V' : `M${x} `}${level === '1' ? TOP : BOTTOM}h${width}`;
    if (level === '1') paths.high += cell(TOP, BOTTOM);
    if (row.differs?.(tick)) paths.differs += cell(0, ROW_HEIGHT);
    previous = level;
  }
  return paths;
}
