/** The signals that properties name, as wires of one netlist: a design's own, and those of observers beside it. */
import { Logic, resize, type Word } from '../import/logic';
import { bitLevel, bitNames } from '../netlist/bit-level';
import { FALSE, literalOf, nodeOf, translate, type Literal } from '../netlist/literal';
import type { Gate, NamedNet, Netlist } from '../netlist/netlist';
import { netsNamed, probesByName } from '../netlist/probes';
import { unreadable } from '../source/diagnostic';
import type { Span } from '../source/source-file';
import { suggestion } from '../source/wording';

export interface Signal {
  bits: Word;
  isSigned: boolean;
  /** Of a bus's bits. */
  names?: string[];
}

/** In single wires. */
export interface Observed {
  netlist: Netlist;
  signals: Map<string, Signal>;
}

const ACTION = 'given properties';

/** A value is `?S`, as in Esterel. */
export const nameOfPort = ({ name, signal }: NamedNet): string => (signal ? `?${signal}` : name);

/** The design with these names, each with the place that asks for it, as its only outputs. */
export function observe(design: Netlist, wanted: Map<string, Span>): Observed {
  const gates = [...design.gates];
  const outputs: NamedNet[] = [];
  const found = Array.from(wanted, ([name, span]) => {
    // An observer's valued input takes a bus of the same name.
    const probe =
      netsNamed(design, name) ??
      (name.startsWith('?') && design.isImported ? netsNamed(design, name.slice(1)) : undefined);
    if (!probe)
      throw unreadable(
        `${design.name} has no signal, state or net '${name}'${suggestion(
          name,
          probesByName(design).map((own) => own.name),
        )}`,
        span,
      );
    const { type, bits, names } = probe;
    for (const fanin of bits) {
      const net =
        fanin.length === 1
          ? fanin[0]
          : literalOf(gates.push({ kind: 'or', name: `(${name})`, fanin: [FALSE, ...fanin], origins: [] }) - 1);
      outputs.push({ name: `(${outputs.length})`, net, type });
    }
    return { name, names, width: bits.length * bitNames(name, type).length, isSigned: type === 'integer' };
  });
  const netlist = bitLevel({ ...design, gates, outputs, checks: undefined }, ACTION);
  let end = 0;
  const signals = found.map(({ name, names, width, isSigned }): [string, Signal] => [
    name,
    { bits: netlist.outputs.slice(end, (end += width)).map(({ net }) => net), isSigned, names },
  ]);
  return { netlist, signals: new Map(signals) };
}

/**
 * The same signals as the inputs of an empty netlist, for a checker. A bit that is also read in its bus is one input. The
 * value of a signal whose presence is among them is kept while that is absent, as an input's port does not keep it.
 */
export function asInputs({ netlist, signals }: Observed): Observed {
  const [gates, inputs] = [netlist.gates.slice(0, 1), new Map<string, NamedNet>()];
  const add = (gate: Omit<Gate, 'origins'>): Literal => literalOf(gates.push({ ...gate, origins: [] }) - 1);
  const logic = new Logic((kind, fanin) => add({ kind, fanin, name: `(${gates.length})` }));
  const inputOf = (name: string, position?: number): Literal => {
    const port = inputs.get(name) ?? { name, net: add({ kind: 'input', name, fanin: [] }) };
    inputs.set(name, { ...port, position: port.position ?? position });
    return port.net;
  };
  const cut = Array.from(signals, ([name, { bits, isSigned, names }]): [string, Signal] => {
    const stem = name.replace(/^\?(.*)/, '$1_value');
    const own = bits.map((_, k) =>
      names || bits.length > 1 ? inputOf(names?.[k] ?? `${stem}[${k}]`, k) : inputOf(stem),
    );
    if (stem === name || names || !signals.has(name.slice(1))) return [name, { bits: own, isSigned }];
    const kept = own.map((bit) => {
      const register = add({ kind: 'register', name: `(${gates.length})`, fanin: [], initial: 0 });
      return (gates[nodeOf(register)].fanin[0] = logic.mux(inputOf(name.slice(1)), bit, register));
    });
    return [name, { bits: kept, isSigned }];
  });
  return {
    netlist: { ...netlist, gates, inputs: [...inputs.values()], outputs: [], locals: [], constraints: [] },
    signals: new Map(cut),
  };
}

/** The observer's inputs read the signals of their names, and its outputs become signals. */
export function withObserver({ netlist, signals }: Observed, observer: Netlist): Observed {
  const wires = bitLevel({ ...observer, checks: undefined }, ACTION);
  const offset = netlist.gates.length - 1;
  const map = Int32Array.from(wires.gates, (_, id) => id && literalOf(id + offset));
  const gates = [...netlist.gates];
  const given = observer.inputs.flatMap((port): Literal[] => {
    const { bits = [], isSigned = false } = signals.get(nameOfPort(port)) ?? {};
    if (port.type === 'integer') return resize(bits, bitNames('', port.type).length, isSigned);
    return [bits.length > 1 ? -1 : (bits[0] ?? FALSE)];
  });
  const wide = wires.inputs.find((_, k) => given[k] < 0);
  if (wide)
    throw unreadable(
      `'${wide.name}' is one bit here, and a word in the design`,
      observer.origins[wide.origin ?? -1]?.span,
    );
  const readings = new Map(wires.inputs.map(({ net }, k) => [net >> 1, given[k]]));
  wires.gates.forEach((gate, id) => {
    const own: Gate = {
      ...gate,
      name: `${observer.name}.${gate.name}`,
      origins: [],
      fanin: gate.fanin.map((operand) => translate(map, operand)),
    };
    const reading = readings.get(id);
    if (id) gates.push(reading === undefined ? own : { ...own, kind: 'buffer', fanin: [reading] });
  });
  let end = 0;
  const added = observer.outputs.map((port): [string, Signal] => [
    nameOfPort(port),
    {
      bits: wires.outputs.slice(end, (end += bitNames('', port.type).length)).map(({ net }) => translate(map, net)),
      isSigned: port.type === 'integer',
    },
  ]);
  return { netlist: { ...netlist, gates }, signals: new Map([...signals, ...added]) };
}
