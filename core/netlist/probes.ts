/** What a name in a breakpoint or a property stands for. */
import type { DataType } from './data';
import { literalOf, type Literal } from './literal';
import type { Netlist } from './netlist';
import { gatesOfOrigins } from './origins';

/** Ports and local signals. The value of a signal `S` is `?S`. */
export function probesByName({
  inputs,
  outputs,
  locals,
}: Netlist): { name: string; nets: Literal[]; type?: DataType; position?: number }[] {
  const ports = [...outputs, ...inputs].map(({ name, signal, net, ...port }) => ({
    ...port,
    name: signal ? `?${signal}` : name,
    nets: [net],
  }));
  const values = locals.flatMap((local) =>
    local.type && local.name.endsWith('_value') ? [{ ...local, name: `?${local.name.slice(0, -6)}` }] : [],
  );
  return [...ports, ...locals, ...values];
}

/** A signal, a state, a net or a bus. Each bit, from the lowest, is 1 if one of its nets is. With a type, the one net is a word. */
export function netsNamed(netlist: Netlist, name: string): { bits: Literal[][]; type?: DataType } | undefined {
  const { gates, origins, instances } = netlist;
  const probes = probesByName(netlist);
  const signal = probes.find((other) => other.name === name);
  if (signal) return { bits: [signal.nets], type: signal.type };
  const states = origins.flatMap(({ role, statement, instance }, id) =>
    (role === 'state' || role === 'go') &&
    statement.startsWith('state ') &&
    [instances[instance].path, statement.slice('state '.length)].filter(Boolean).join('.') === name
      ? [id]
      : [],
  );
  if (states.length) return { bits: [gatesOfOrigins(netlist, states).map(literalOf)] };
  const indexOf = (bit: string): number => (bit.startsWith(`${name}[`) ? Number(bit.slice(name.length + 1, -1)) : NaN);
  const isBit = (other: { name: string }): boolean => Number.isInteger(indexOf(other.name));
  const ports = [...new Map(probes.filter(isBit).map((bit) => [bit.name, bit])).values()];
  if (ports.length)
    return {
      bits: ports
        .sort((a, b) => (a.position ?? indexOf(a.name)) - (b.position ?? indexOf(b.name)))
        .map(({ nets }) => nets),
    };
  const gate = gates.findIndex((other) => other.name === name && !other.type);
  return gate < 0 ? undefined : { bits: [[literalOf(gate)]] };
}
