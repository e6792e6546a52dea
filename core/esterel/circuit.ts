import { FALSE, negate, TRUE, type Literal } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import type { NamedNet, Netlist } from '../netlist/netlist';
import { CircuitRules } from './circuit-rules';
import type { Completions } from './completion';
import type { OriginTable, Program, Signal } from './kernel';
import type { CircuitOptions } from './rules';
import { incarnate } from './signal-rules';
import type { Reading } from './visibility';
import type { Wiring } from './wiring';

export interface Circuit {
  /** Unswept: every meaning of a net is a buffer of its own. */
  netlist: Netlist;
  observed: number[];
  table: OriginTable;
  /** Under the sequential semantics: each copy of each test of a signal. */
  readings: Reading[];
}

function relationWire(wiring: Wiring, relation: Program['relations'][number], ports: Map<string, Literal>): NamedNet {
  const { gates } = wiring;
  const label = (word: string) => wiring.label(relation.site, 'relation', undefined, word);
  const inputs = relation.signals.map(({ text }) => text);
  const [first, ...rest] = inputs.map((input) => ports.get(input) ?? FALSE);
  const terms: Literal[] = [];
  if (relation.kind === 'implication') terms.push(gates.or(label('implies'), [negate(first), rest[0]]));
  else {
    rest.reduce((earlier, input) => {
      terms.push(negate(gates.and(label('clash'), [earlier, input])));
      return gates.or(label('seen'), [earlier, input]);
    }, first);
  }
  const holds = label('holds');
  const net = gates.add('and', holds, terms);
  return { name: relation.site.statement, net, origin: holds.origin, relation: { kind: relation.kind, inputs } };
}

/** The top level of the circuit: ports, relations and the boot register that starts the body. */
export function buildCircuit(program: Program, completions: Completions, options: CircuitOptions = {}): Circuit {
  const rules = new CircuitRules(program, completions, options);
  const { wiring } = rules;
  const { gates, table } = wiring;
  const names = new NamePool(program.ports.map(({ text }) => text));
  const valueNames = new Map(
    program.ports.map((port) => [
      port,
      port.type && port.kind !== 'sensor' ? names.claim(`${port.text}_value`) : port.text,
    ]),
  );
  const named = (port: Signal, net: Literal): NamedNet => ({
    name: port.text,
    net,
    origin: table.of(port.site, 'signal'),
  });
  const valuePort = (port: Signal, net: Literal): NamedNet => {
    const { type, text, combine } = port;
    return {
      ...named(port, net),
      name: valueNames.get(port) ?? text,
      type,
      signal: text,
      combine: typeof combine === 'object' ? combine.name : combine,
    };
  };
  const input = (port: Signal, name: string): Literal =>
    gates.add('input', { name, origin: table.of(port.site, 'signal') });

  const boot = gates.register({ name: 'boot', origin: table.of(program.site, 'boot') }, 1);
  gates.connect(boot, FALSE);
  wiring.boot = boot;
  let go = boot;
  const inputs: NamedNet[] = [];
  const incarnations = program.ports.map((port) => {
    const isInput = port.kind !== 'output';
    const given = isInput && port.kind !== 'sensor' ? input(port, port.text) : FALSE;
    const value = isInput && port.type ? wiring.typed(input(port, valueNames.get(port) ?? ''), port.type) : FALSE;
    if (given !== FALSE) inputs.push(named(port, given));
    if (value !== FALSE) inputs.push(valuePort(port, value));
    if (port.kind === 'sensor') {
      wiring.signals.set(port, {
        status: () => FALSE,
        pre: () => FALSE,
        value: () => value,
        isSet: () => TRUE,
        emit: () => undefined,
      });
      return undefined;
    }
    let previous: Literal | undefined;
    const pre = (): Literal => {
      if (previous !== undefined) return previous;
      const register = wiring.register(port.site, 'pre', 'pre');
      register.set(wires.status());
      return (previous = register.value);
    };
    const initial = rules.data.evaluate(port.site, port.initial ? [port.initial] : [], go);
    go = initial.go;
    const lifetime = { go: port.initial ? boot : FALSE, resumes: true, initial: initial.values.at(0) ?? FALSE, pre };
    const wires = incarnate(wiring, port, lifetime, isInput ? '_status' : '');
    wires.emit(given, value, port.site);
    wiring.signals.set(port, wires);
    rules.visibility?.declare(port, wires, given);
    return wires;
  });

  rules.build(program.body, {
    go,
    resume: TRUE,
    suspend: FALSE,
    kill: FALSE,
    selected: FALSE,
    isSurface: false,
    mayRestart: false,
  });
  for (const wires of incarnations) wires?.close();
  for (const memory of wiring.memories.values()) memory.close();
  const runs = rules.data.close();

  // A program that has terminated no longer echoes its `inputoutput` signals.
  const alive = gates.or(wiring.label(program.site, 'select', undefined, 'alive'), [
    boot,
    rules.selection(program.body),
  ]);
  const outputs = program.ports.flatMap((port) => {
    if (port.kind !== 'output' && port.kind !== 'inputoutput') return [];
    const wires = wiring.wiresOf(port);
    const now =
      port.kind === 'output'
        ? wires.status()
        : gates.and(wiring.label(port.site, 'signal', undefined, 'out'), [wires.status(), alive]);
    return [named(port, now), ...(port.type ? [valuePort(port, wires.value(true))] : [])];
  });
  const nets = new Map(inputs.map(({ name, net }) => [name, net]));
  const host = { ...program.host, runs };
  const netlist: Netlist = {
    name: program.name,
    gates: gates.gates,
    inputs,
    outputs,
    constraints: program.relations.map((relation) => relationWire(wiring, relation, nets)),
    locals: [...wiring.locals.values(), ...wiring.words],
    origins: table.origins,
    instances: program.instances,
    checks: wiring.checks.length ? wiring.checks : undefined,
    host: Object.values(host).some(({ length }) => length) ? host : undefined,
  };
  return { netlist, observed: rules.observed, table, readings: rules.visibility?.readings ?? [] };
}
