/** Circuits that are built for properties, as netlists: those that a file declares, and checkers. */
import { LEAF } from '../netlist/aig';
import { FALSE, translate, type Literal } from '../netlist/literal';
import type { Gate, NamedNet, Netlist, Origin } from '../netlist/netlist';
import { unreadable } from '../source/diagnostic';
import { stemOf } from '../source/files';
import { suggestion } from '../source/wording';
import { embed } from '../verify/embed';
import { firstRegister, ProblemBuilder } from '../verify/problem';
import { Circuit } from './circuit';
import { matches } from './interval/monitor';
import { checkingMonitor } from './linear/monitor';
import { normalForm } from './linear/normal-form';
import type { Observed } from './signals';
import type { Declared, PropertyFile } from './syntax';
import { constantOf, MOST_BITS, type Parameters } from './values';
import { bitsOf, fullRange, type Integer } from './words';

/** `named` has registers, which are all kept; one in `free` has no initial value. */
function netlistOf(
  builder: ProblemBuilder,
  name: string,
  inputs: NamedNet[],
  outputs: NamedNet[],
  named: NamedNet[] = [],
  free = new Set<Literal>(),
): Netlist {
  const { problem, nodes } = builder.finish([...outputs, ...named].map(({ net }) => net));
  const moved = (port: NamedNet): NamedNet => ({ ...port, net: translate(nodes, port.net) });
  const gates = Array.from({ length: problem.size }, (_, id): Gate => {
    const k = id - firstRegister(problem);
    if (problem.left[id] !== LEAF)
      return { kind: 'and', name: `$${id}`, fanin: [problem.left[id], problem.right[id]], origins: [] };
    if (k < 0) return { kind: id ? 'input' : 'constant', name: '0', fanin: [], origins: [] };
    return {
      kind: 'register',
      name: `$${id}`,
      fanin: [problem.next[k]],
      origins: [],
      initial: problem.initial[k] ? 1 : 0,
    };
  });
  for (const port of [...inputs, ...named]) {
    const gate = Object.assign(gates[moved(port).net >> 1], {
      name: port.name,
      origins: port.origin === undefined ? [] : [port.origin],
    });
    if (free.has(port.net)) gate.initial = undefined;
  }
  return {
    name,
    gates,
    inputs: inputs.map(moved),
    outputs: outputs.map(moved),
    locals: named.map(moved).map(({ name: own, net, origin }) => ({ name: own, nets: [net], origin })),
    constraints: [],
    origins: [],
    instances: [{ path: '', module: name, parent: -1 }],
    isImported: true,
  };
}

export const firstWidths = ({ parameters }: PropertyFile): Parameters =>
  new Map(parameters.map(({ name, values }) => [name, values[0]]));

export function widthOfSignal({ width }: Declared, parameters: Parameters): number {
  const bits = width ? constantOf(width, parameters) : 1n;
  if (bits < 1n || bits > MOST_BITS)
    throw unreadable(`a width must be from 1 to the limit of ${MOST_BITS}`, width?.span);
  return Number(bits);
}

/** The design that a file declares itself. A register or an output keeps the low bits of what it is given. */
export function declaredNetlist(file: PropertyFile, parameters = firstWidths(file)): Netlist {
  const builder = new ProblemBuilder();
  const words = new Map<string, Integer | undefined>();
  const declared = new Map(file.signals.map((own) => [own.name, own]));
  const circuit = new Circuit(builder, (name, span) => wordOf(name, span), parameters);
  const [inputs, outputs, registers]: NamedNet[][] = [[], [], []];
  const [free, pending] = [new Set<Literal>(), [] as (() => void)[]];

  function wordOf(name: string, span: Declared['span']): Integer {
    const own = declared.get(name);
    const [, stem = '', index = ''] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
    const bit = !own && declared.has(stem) ? wordOf(stem, span).bits.at(Number(index)) : undefined;
    if (bit !== undefined) return { low: 0n, high: 1n, bits: [bit] };
    if (!own) throw unreadable(`'${name}' is not declared${suggestion(name, declared.keys())}`, span);
    const known = words.get(name);
    if (known) return known;
    if (words.has(name)) throw unreadable(`the output '${name}' depends on itself`, span);
    words.set(name, undefined);
    const { next, initial, value } = own;
    const width = widthOfSignal(own, parameters);
    const stored = Array.from({ length: next ? width : 0 }, (_, k) =>
      builder.register(initial ? Number((constantOf(initial, parameters) >> BigInt(k)) & 1n) : 0),
    );
    const bits = value
      ? bitsOf(circuit.value(value), width)
      : Array.from({ length: width }, (_, k) => stored[k]?.value ?? builder.input());
    if (next)
      pending.push(() => bitsOf(circuit.value(next), width).forEach((literal, k) => (stored[k].next = literal)));
    if (next && !initial) for (const literal of bits) free.add(literal);
    const origin = file.signals.indexOf(own);
    (value ? outputs : next ? registers : inputs).push(
      ...bits.map((net, k) =>
        width > 1 ? { name: `${name}[${k}]`, net, origin, position: k } : { name, net, origin },
      ),
    );
    const word = { ...fullRange(width, false), bits };
    words.set(name, word);
    return word;
  }

  for (const { name, span } of [...file.signals.filter(({ value }) => !value), ...file.signals]) wordOf(name, span);
  for (const connect of pending) connect();
  const origins = file.signals.map(({ name, span }): Origin => ({
    span,
    extent: span,
    instance: 0,
    role: 'signal',
    statement: name,
  }));
  return { ...netlistOf(builder, stemOf(file.source.path), inputs, outputs, registers, free), origins };
}

/** A circuit for monitors beside a netlist that has been embedded as `map`. */
export function circuitOver(
  builder: ProblemBuilder,
  { signals }: Observed,
  map: Int32Array,
  parameters?: Parameters,
): Circuit {
  const wordOf = (name: string): Integer => {
    const { bits = [FALSE], isSigned = false } = signals.get(name) ?? {};
    return { ...fullRange(bits.length, isSigned), bits: bits.map((bit) => translate(map, bit)) };
  };
  return new Circuit(builder, wordOf, parameters);
}

/** One module with an output for each property. `observed` has the signals as its inputs. */
export function checkerNetlist(file: PropertyFile, observed: Observed): Netlist {
  const builder = new ProblemBuilder();
  const inputs = observed.netlist.inputs.map((port) => ({ ...port, net: builder.input() }));
  const { map } = embed(
    builder,
    observed.netlist,
    inputs.map(({ net }) => net),
  );
  const circuit = circuitOver(builder, observed, map, firstWidths(file));
  const outputs = file.properties.flatMap(({ name, role, formula, isInterval }) => {
    const isCover = role === 'cover';
    const { failed, missed = FALSE } = isInterval
      ? { failed: matches(circuit, formula, isCover), missed: FALSE }
      : checkingMonitor(circuit, normalForm(formula, !isCover));
    return [
      { name: `${name}_${isCover ? 'covered' : 'failed'}`, net: failed },
      ...(missed === FALSE ? [] : [{ name: `${name}_missed`, net: missed }]),
    ];
  });
  return netlistOf(builder, `${stemOf(file.source.path)}_checker`, inputs, outputs);
}
