/** The reachable states of a small design, found by three-valued simulation: an input is tried only where it matters. */
import { controlOnly } from '../netlist/control-only';
import { nodeOf, type Literal } from '../netlist/literal';
import { registersOf, type Netlist } from '../netlist/netlist';
import { unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { count } from '../source/wording';
import { Simulator, UNKNOWN, valueIn } from './simulator';

export interface StateGraph {
  /** The gates whose values make a state. */
  registers: number[];
  /** The first is the initial one. `bits` has a `0` or a `1` for each register, and `high` names those at 1. */
  states: { bits: string; high: string[] }[];
  /** `when` has alternatives, each a list of inputs that must be present or, after `not`, absent. */
  edges: { from: number; to: number; when: string[][]; outputs: string[] }[];
}

/** Gate evaluations, about two seconds' worth. */
const MOST_WORK = 200_000_000;

/** Cubes of `0`, `1` and `2` for either, with those that differ in one input joined. */
function joined(cubes: string[]): string[] {
  const open = new Set(cubes);
  for (const cube of open) {
    for (let k = 0; k < cube.length && open.has(cube); k++) {
      const withAt = (level: number): string => cube.slice(0, k) + level + cube.slice(k + 1);
      if (cube[k] !== String(UNKNOWN) && open.delete(withAt(1 - Number(cube[k]))))
        open.add(withAt(UNKNOWN)).delete(cube);
    }
  }
  return [...open];
}

class Explorer {
  readonly registers: number[];
  private readonly simulator: Simulator;
  private readonly inputs: Uint8Array;
  private readonly inputOf: Map<number, number>;
  private work = 0;

  constructor(readonly netlist: Netlist) {
    this.registers = registersOf(netlist).filter(
      (id) => netlist.origins[netlist.gates[id].origins[0]]?.role !== 'check',
    );
    this.simulator = new Simulator(netlist);
    this.inputs = new Uint8Array(netlist.inputs.length).fill(UNKNOWN);
    this.inputOf = new Map(netlist.inputs.map(({ net }, k) => [nodeOf(net), k]));
  }

  /** For the next state followed by the outputs, as bits: the cubes of inputs that give them. */
  reactions(bits: string): Map<string, string[]> {
    const { netlist, simulator } = this;
    this.registers.forEach((id, k) => (simulator.values[id] = Number(bits[k])));
    const results = [
      ...this.registers.map((id) => netlist.gates[id].fanin[0]),
      ...netlist.outputs.map(({ net }) => net),
    ];
    const constraints = netlist.constraints.map(({ net }) => net);
    const found = new Map<string, string[]>();
    this.split(results, () => {
      const [key, cube] = [results.map((net) => valueIn(simulator.values, net)).join(''), this.inputs.join('')];
      if (this.split(constraints, () => true) && !found.get(key)?.push(cube)) found.set(key, [cube]);
      return false;
    });
    return found;
  }

  /** Tries inputs until the nets have values, and then calls `settled`, for as long as that returns false. */
  private split(nets: Literal[], settled: () => boolean): boolean {
    const { simulator, inputs, netlist } = this;
    if ((this.work += netlist.gates.length + 200) > MOST_WORK)
      throw unreadable('the design has too many transitions to be shown as a state graph');
    simulator.react(inputs);
    if (simulator.violatedConstraint()) return false;
    const open = nets.find((net) => valueIn(simulator.values, net) === UNKNOWN);
    if (open === undefined) return settled();
    const input = this.inputBehind(open);
    const isDone = [0, 1].some((level) => ((inputs[input] = level), this.split(nets, settled)));
    inputs[input] = UNKNOWN;
    return isDone;
  }

  /** The nearest unknown input. */
  private inputBehind(net: Literal): number {
    const behind = new Set([nodeOf(net)]);
    for (const id of behind) {
      const input = this.inputOf.get(id);
      if (input !== undefined) return input;
      for (const operand of this.netlist.gates[id].fanin)
        if (this.simulator.values[nodeOf(operand)] === UNKNOWN) behind.add(nodeOf(operand));
    }
    throw new Error('a reaction of a constructive design got stuck');
  }
}

/** The design must be constructive. Of one with data, the states of its control, where a data test may go either way. */
export function stateGraphOf(design: Netlist, mostStates: number = LIMITS.graphStates): StateGraph {
  const netlist = controlOnly(design);
  if (netlist.inputs.length > LIMITS.nesting)
    throw unreadable(`a state graph takes up to ${count(LIMITS.nesting, 'input')}`);
  const explorer = new Explorer(netlist);
  const { registers } = explorer;
  const states = new Map([[registers.map((id) => netlist.gates[id].initial ?? 0).join(''), 0]]);
  const edges: StateGraph['edges'] = [];
  for (const [bits, from] of states) {
    for (const [result, cubes] of explorer.reactions(bits)) {
      const next = result.slice(0, registers.length);
      if (!states.has(next) && states.set(next, states.size).size > mostStates)
        throw unreadable(
          `the design has more than ${count(mostStates, 'reachable state')}, too many for a state graph`,
        );
      const when = joined(cubes).map((cube) =>
        netlist.inputs.flatMap(({ name }, k) => [[`not ${name}`], [name], []][Number(cube[k])]),
      );
      edges.push({
        from,
        to: states.get(next) ?? 0,
        when,
        outputs: netlist.outputs.flatMap(({ name }, k) => (result[registers.length + k] === '1' ? [name] : [])),
      });
    }
  }
  const high = (bits: string): string[] =>
    registers.flatMap((id, k) => (bits[k] === '1' ? [netlist.gates[id].name.replace(/[_$]reg$/, '')] : []));
  return { registers, states: [...states.keys()].map((bits) => ({ bits, high: high(bits) })), edges };
}
