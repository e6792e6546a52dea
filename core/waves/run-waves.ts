/** The waves of a run. Time counts ticks from 0. */
import { busBitOf, busName } from '../diagram/netlist-shapes';
import { TRUE } from '../netlist/literal';
import type { Netlist } from '../netlist/netlist';
import { probeLevel, probesOf, wordOf, type Frame, type Probe } from '../simulate/frames';
import { lazyTrack, valueIn, type Wave } from './wave';

export interface Run {
  netlist: Netlist;
  frames: Frame[];
  /** For a run from power-up: the first ticks, in which nothing is compared. */
  rebootTicks?: number;
}

const MOST_REGISTER_ROWS = 24;
const TAGS = { input: 'in', output: 'out', local: 'local' };

/** A valued signal has its value where it is present. A sensor or a variable always has one. */
function waveOf(frames: Frame[], key: string, { name, nets, origin, type }: Omit<Probe, 'kind'>, value?: Probe): Wave {
  const word = value ?? (type ? { nets, type } : undefined);
  const levelIn = (tick: number): string => probeLevel(frames[tick], type ? [TRUE] : nets);
  const valueOf = (tick: number): string => {
    const level = levelIn(tick);
    return !word?.type || level === 'x' ? level : level === '1' ? wordOf(frames[tick], word.nets[0], word.type) : '';
  };
  const kind = !word ? 'bits' : word.type === 'integer' ? 'integer' : 'text';
  // Each tick in which a signal has a value is an emission of its own.
  return {
    key,
    name,
    kind,
    width: kind === 'integer' ? 32 : 1,
    nets,
    origin,
    track: lazyTrack(frames.length, valueOf, undefined, value && Boolean),
  };
}

/** Its wires are given with the highest first. */
function busOf(frames: Frame[], key: string, wires: Wave[]): Wave {
  const valueOf = (tick: number): string => wires.map(({ nets = [] }) => probeLevel(frames[tick], nets)).join('');
  const inputs = wires[0].inputs && wires.map(({ name }) => name);
  return {
    ...wires[0],
    key,
    name: busName(wires.map(({ name }) => name)),
    width: wires.length,
    inputs,
    bits: () => wires,
    track: lazyTrack(frames.length, valueOf),
  };
}

const highestFirst = (a: Wave, b: Wave): number => (busBitOf(b.name)?.[1] ?? 0) - (busBitOf(a.name)?.[1] ?? 0);

function signalWaves({ netlist, frames }: Run): Wave[] {
  const probes = probesOf(netlist);
  const byKey = new Map(probes.map((probe) => [`${probe.kind} ${probe.name}`, probe]));
  const signalOf = new Map([...netlist.inputs, ...netlist.outputs].map(({ name, signal }) => [name, signal]));
  const carrier = ({ kind, name, type }: Probe): Probe | undefined => {
    const found =
      type && byKey.get(`${kind} ${(kind !== 'local' && signalOf.get(name)) || name.replace(/_value$/, '')}`);
    return found && !found.type ? found : undefined;
  };
  const values = new Map(probes.map((probe) => [carrier(probe), probe]));
  const buses = new Map<string, Wave[]>();
  for (const probe of probes.filter((other) => !carrier(other))) {
    const { kind, name } = probe;
    const wave = {
      ...waveOf(frames, `${kind} ${name}`, probe, values.get(probe)),
      tag: TAGS[kind],
      inputs: kind === 'input' ? [name] : undefined,
    };
    const key = busBitOf(name) ? `${kind} ${busBitOf(name)?.[0]}[]` : wave.key;
    if (!buses.get(key)?.push(wave)) buses.set(key, [wave]);
  }
  return Array.from(buses, ([key, wires]) =>
    wires.length > 1 && key.endsWith('[]') ? busOf(frames, key, wires.sort(highestFirst)) : wires[0],
  );
}

/** After power-up, the registers are where the unknown values are. */
function registerWaves(run: Run): Wave[] {
  const { gates, outputs } = run.netlist;
  const keyOf = (name: string): string => `gate ${busBitOf(name) ? `${busBitOf(name)?.[0]}[]` : name}`;
  const keys = new Set(
    gates.flatMap(({ kind, name }) => (kind === 'register' ? keyOf(name.replace(/\$reg$/, '')) : [])),
  );
  for (const { name } of outputs) keys.delete(keyOf(name));
  return [...keys].slice(0, MOST_REGISTER_ROWS).flatMap((key) => gateWave(run, key) ?? []);
}

/** Where the earlier version has `x`, any value will do. */
const departs = (own = '', old = ''): boolean =>
  own !== old &&
  !(
    /^[01x]+$/.test(old) &&
    [...old].every((level, k) => level === 'x' || level === own[k]) &&
    own.length === old.length
  );

/** The ports and the signals. Outputs that differ from the earlier version come first, each above its earlier self. */
export function runWaves(run: Run, earlier?: Run): Wave[] {
  const before = new Map((earlier ? signalWaves(earlier) : []).map((wave) => [wave.key, wave]));
  const length = Math.min(run.frames.length, earlier?.frames.length ?? 0);
  const [differing, others] = [[] as Wave[], [] as Wave[]];
  for (const own of signalWaves(run)) {
    const old = own.inputs || !length ? undefined : before.get(own.key);
    const differs =
      old &&
      lazyTrack(length, (tick) =>
        String(
          Number(tick >= (run.rebootTicks ?? 0) && departs(valueIn(own.track(), tick), valueIn(old.track(), tick))),
        ),
      );
    const isSame = !differs || (differs().times.length === 1 && differs().valueAt(0) === '0');
    const wave = isSame ? own : { ...own, earlier: old, differs };
    if (old && !isSame && own.tag === 'out')
      differing.push(
        { ...wave, tag: 'after' },
        {
          ...old,
          key: `before ${own.name}`,
          tag: 'before',
          origin: own.origin,
          nets: undefined,
          bits: undefined,
          differs,
        },
      );
    else others.push(wave);
  }
  // Many inputs would push the outputs out of view.
  const inputs = others.filter((wave) => wave.inputs);
  const late = new Set(inputs.length > 6 ? inputs : []);
  return [
    ...differing,
    ...others.filter((wave) => !late.has(wave)),
    ...(run.rebootTicks === undefined ? [] : registerWaves(run)),
    ...late,
  ];
}

/** Of one gate; or with the key of a bus, `gate d[]`, of all its wires. Nothing if the design has no such net. */
export function gateWave({ netlist: { gates }, frames }: Run, key: string, known?: number): Wave | undefined {
  const name = key.replace(/^gate /, '');
  const own = (id: number): Wave => ({
    ...waveOf(frames, known === undefined ? `gate ${gates[id].name}` : key, {
      ...gates[id],
      nets: [id << 1],
      origin: gates[id].origins[0],
    }),
    tag: 'net',
  });
  if (!name.endsWith('[]')) {
    const id = known ?? gates.findIndex((gate) => gate.name === name);
    return id < 0 ? undefined : own(id);
  }
  const stem = name.slice(0, -2);
  const wires = [...gates.keys()].filter(
    (id) => gates[id].name.startsWith(stem) && busBitOf(gates[id].name)?.[0] === stem,
  );
  return wires.length ? busOf(frames, key, wires.map(own).sort(highestFirst)) : undefined;
}
