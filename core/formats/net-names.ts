import { isNegated, nodeOf } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import { isLogic, type Netlist } from '../netlist/netlist';
import { baseName } from '../source/files';

export interface NamingRules {
  /** The nearest name that the language allows. */
  legalise(name: string): string;
  reserved?: string[];
  ignoresCase?: boolean;
  /** Whether logic may drive an output port directly, and be read from it. */
  readsOutputs: boolean;
  /** Whether a register, or an earlier port of the same name, may be an output as it is. */
  sharesPorts?: boolean;
}

export interface NetNames {
  inputs: string[];
  outputs: string[];
  /** By gate. */
  nets: string[];
}

/** Distinct, legal names. Ports choose first, and among them those whose name is legal as it is. */
export function nameNets(netlist: Netlist, rules: NamingRules): NetNames {
  const pool = new NamePool(rules.reserved, rules.ignoresCase ? (name) => name.toLowerCase() : undefined);
  const ports = [...netlist.inputs, ...netlist.outputs];
  const kept = ports.map(({ name }) =>
    rules.legalise(name) === name && !pool.has(name) ? pool.claim(name) : undefined,
  );
  const inputNets = new Map(netlist.inputs.map(({ name, net }) => [name, net]));
  const outputNets = new Map([...netlist.outputs].reverse().map(({ name, net }) => [name, net]));
  const portNames = ports.map(({ name }, k) => {
    const isEcho = k >= netlist.inputs.length && inputNets.has(name);
    const isWire =
      k >= netlist.inputs.length && rules.sharesPorts && (inputNets.get(name) ?? outputNets.get(name)) === ports[k].net;
    if (isWire && rules.legalise(name) === name) return name;
    return kept[k] ?? pool.claim(rules.legalise(isEcho ? `${name}_out` : name));
  });
  const inputs = portNames.slice(0, netlist.inputs.length);
  const outputs = portNames.slice(netlist.inputs.length);

  const ofPort = new Map(netlist.inputs.map(({ net }, k) => [nodeOf(net), inputs[k]]));
  netlist.outputs.forEach(({ name, net }, k) => {
    const gate = netlist.gates[nodeOf(net)];
    if (
      rules.readsOutputs &&
      (isLogic(gate) || (rules.sharesPorts && gate.kind === 'register')) &&
      gate.name === name &&
      !isNegated(net) &&
      !ofPort.has(nodeOf(net))
    )
      ofPort.set(nodeOf(net), outputs[k]);
  });
  const nets = netlist.gates.map(
    (gate, id) => ofPort.get(id) ?? pool.claim(rules.legalise(id === 0 ? 'zero' : gate.name)),
  );
  return { inputs, outputs, nets };
}

/** The clock port of an export: a design's own, and else `clk` unless it was read without one and has no registers. */
export function clockPortOf(netlist: Netlist): string | undefined {
  if (!netlist.isImported) return 'clk';
  const isClocked = netlist.gates.some(({ kind }) => kind === 'register');
  return (
    netlist.clock?.name ??
    (isClocked ? new NamePool([...netlist.inputs, ...netlist.outputs].map(({ name }) => name)).claim('clk') : undefined)
  );
}

/** Text that is safe on one comment line of any of the formats. */
export function commentText(text: string): string {
  return text.replace(/[^ -~]|\\/g, '?').replaceAll('*/', '* /');
}

/** `file:line` of the statement that made the gate, after the comment marker; nothing if it has no origin. */
export function originComment(netlist: Netlist, gate: number, marker: string): string {
  const span = netlist.origins[netlist.gates[gate].origins[0]]?.span;
  return span ? ` ${marker} ${commentText(baseName(span.file))}:${span.line}` : '';
}

export function headerLines(netlist: Netlist, marker: string): string[] {
  const relations = netlist.constraints.map(({ name }) => `The inputs must keep the relation ${name}.`);
  return [`${netlist.name}, written by Latchwork.`, ...relations].map((line) => `${marker} ${commentText(line)}`);
}
