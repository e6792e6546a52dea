/** The tree in which a netlist is explored: its instances, and clusters wherever one level has too much to draw. */
import { instanceOf, type Gate, type Netlist } from '../netlist/netlist';
import { Clusterer } from './clusters';
import { instanceTitle, MOST_INLINED, OUTSIDE } from './detail';

export interface Group {
  /** Outlives an edit. */
  key: string;
  title: string;
  /** An instance's module. A cluster has none. */
  module?: string;
  parent: number;
  /** Those of its descendants included. */
  gates: number;
  registers: number;
}

export interface Grouping {
  /** The instances come first, under their own numbers. */
  groups: Group[];
  /** By gate. An input is in none. */
  groupOf: Int32Array;
}

const MOST_OWN_GATES = 160;
const CLUSTER_GATES = 70;
const MOST_PARTS = 10;
const MOST_CHILDREN = 36;
const GATES_SAMPLED = 600;
/** More gates than this beside large instances are a cluster, so that the instances can be seen. */
const MOST_GLUE = 20;

/** What most of its registers are called, or else its gates. */
function titleOf(members: Gate[], prefix: string): string {
  const registers = members.filter(({ kind }) => kind === 'register');
  const names = (registers.length ? registers : members.slice(0, 20)).map(({ name }) => name.replace(prefix, ''));
  const stems = new Map<string, string[]>();
  for (const name of names) {
    const stem = name.replace(/[_[(]?\d+[\])_]*(_reg|\$reg)?$/, '');
    if (!stems.get(stem)?.push(name)) stems.set(stem, [name]);
  }
  const [stem, bearers] = [...stems].reduce((most, entry) => (entry[1].length > most[1].length ? entry : most));
  return `${stem.length > 2 && bearers.length > 1 ? stem : bearers[0]}…`;
}

export function groupingOf(netlist: Netlist): Grouping {
  const { gates, instances } = netlist;
  const groups = instances.map((instance): Group => ({
    key: instance.path,
    title: instanceTitle(instance),
    module: instance.module,
    parent: instance.parent,
    gates: 0,
    registers: 0,
  }));
  const groupOf = new Int32Array(gates.length);
  gates.forEach(
    ({ fanin, kind }, id) => (groupOf[id] = fanin.length || kind === 'opaque' ? instanceOf(netlist, id) : OUTSIDE),
  );
  const [members, children] = [0, 1].map(() => instances.map((): number[] => []));
  groupOf.forEach((instance, id) => members[instance]?.push(id));
  instances.forEach(({ parent }, id) => children[parent]?.push(id));
  const totals = members.map(({ length }) => length);
  for (let id = instances.length - 1; id > 0; id--) totals[instances[id].parent] += totals[id];
  const add = (parent: number, suffix: string, title: string): number =>
    groups.push({ key: `${groups[parent].key}#${suffix}`, title, parent, gates: 0, registers: 0 }) - 1;

  const scratch = { isOpen: new Uint8Array(gates.length), places: new Int32Array(gates.length) };
  const cluster = (clusterer: Clusterer, parent: number, order: number[], prefix: string): void => {
    if (order.length <= 1.5 * CLUSTER_GATES)
      return order.forEach((place) => (groupOf[clusterer.gates[place]] = parent));
    const parts = clusterer.split(order, Math.min(MOST_PARTS, Math.ceil(order.length / CLUSTER_GATES)));
    const sampled = (part: number[]): Gate[] => {
      const step = Math.ceil(part.length / GATES_SAMPLED);
      return part.filter((_, k) => k % step === 0).map((place) => gates[clusterer.gates[place]]);
    };
    const titles = parts.map((part) => titleOf(sampled(part), prefix));
    parts.forEach((part, k) => {
      const namesakes = titles.slice(0, k).filter((title) => title === titles[k]).length;
      cluster(clusterer, add(parent, String(k), namesakes ? `${titles[k]} ${namesakes + 1}` : titles[k]), part, prefix);
    });
  };
  const gather = (parent: number, own: number[]): void => {
    if (own.length <= MOST_CHILDREN) return own.forEach((id) => (groups[id].parent = parent));
    const size = Math.ceil(own.length / Math.min(MOST_PARTS, Math.ceil((2 * own.length) / MOST_CHILDREN)));
    for (let first = 0; first < own.length; first += size) {
      const some = own.slice(first, first + size);
      gather(add(parent, `i${first}`, `${groups[some[0]].title} … ${groups[some[some.length - 1]].title}`), some);
    }
  };
  instances.forEach(({ path }, id) => {
    const own = members[id];
    if (own.length > MOST_OWN_GATES)
      cluster(new Clusterer(netlist, own, scratch), id, [...own.keys()], path && `${path}.`);
    else if (own.length > MOST_GLUE && children[id].length > 1 && totals[id] > MOST_INLINED) {
      const glue = add(id, 'own', 'own logic');
      for (const gate of own) groupOf[gate] = glue;
    }
    gather(id, children[id]);
  });

  groupOf.forEach((group, id) => group >= 0 && groups[group][gates[id].kind === 'register' ? 'registers' : 'gates']++);
  for (const own of groups.map((group) => ({ ...group }))) {
    for (let above = own.parent; above >= 0; above = groups[above].parent) {
      groups[above].gates += own.gates;
      groups[above].registers += own.registers;
    }
  }
  return { groups, groupOf };
}

/** From the top down to a group. */
export function ancestryOf({ groups }: Grouping, group: number): number[] {
  const chain: number[] = [];
  for (let id = group; id >= 0; id = groups[id].parent) chain.unshift(id);
  return chain;
}
