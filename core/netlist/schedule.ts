import { nodeOf } from './literal';
import { isLogic, type Gate } from './netlist';

/** A strongly connected set of logic gates, which needs a fixpoint. */
export interface Cycle {
  /** In dependency order once the `cuts` are opened. */
  gates: number[];
  /** Gates that together break every loop of the component. */
  cuts: number[];
}

/** The logic gates in dependency order: single gates, and cycles. */
export type Schedule = (number | Cycle)[];

/** Tarjan's components, without recursion. Each comes after those that it reads. */
function components(gates: readonly Gate[]): number[][] {
  const index = new Int32Array(gates.length);
  const low = new Int32Array(gates.length);
  const nextOperand = new Int32Array(gates.length);
  const isOpen = new Uint8Array(gates.length);
  const open: number[] = [];
  const found: number[][] = [];
  let visits = 0;
  for (let root = 0; root < gates.length; root++) {
    if (index[root] || !isLogic(gates[root])) continue;
    const path = [root];
    while (path.length) {
      const gate = path[path.length - 1];
      if (!index[gate]) {
        index[gate] = low[gate] = ++visits;
        isOpen[gate] = 1;
        open.push(gate);
      }
      if (nextOperand[gate] < gates[gate].fanin.length) {
        const operand = nodeOf(gates[gate].fanin[nextOperand[gate]++]);
        if (isOpen[operand]) low[gate] = Math.min(low[gate], index[operand]);
        else if (!index[operand] && isLogic(gates[operand])) path.push(operand);
        continue;
      }
      path.pop();
      if (path.length) low[path[path.length - 1]] = Math.min(low[path[path.length - 1]], low[gate]);
      if (low[gate] !== index[gate]) continue;
      const component = open.splice(open.lastIndexOf(gate));
      for (const member of component) isOpen[member] = 0;
      found.push(component);
    }
  }
  return found;
}

/** A depth-first order of the members that does not look through `cuts`, and the gates where it met itself. */
function orderAround(gates: readonly Gate[], members: number[], cuts: Set<number>): Cycle {
  const progress = new Map(members.map((member) => [member, -1]));
  const DONE = Infinity;
  const order: number[] = [];
  const met = new Set<number>();
  for (const root of members) {
    const path = progress.get(root) === DONE ? [] : [root];
    while (path.length) {
      const gate = path[path.length - 1];
      const position = (progress.get(gate) ?? DONE) + 1;
      if (position >= gates[gate].fanin.length) {
        progress.set(gate, DONE);
        order.push(gate);
        path.pop();
        continue;
      }
      progress.set(gate, position);
      const operand = nodeOf(gates[gate].fanin[position]);
      const state = cuts.has(operand) ? DONE : (progress.get(operand) ?? DONE);
      if (state === -1) path.push(operand);
      else if (state !== DONE) met.add(operand);
    }
  }
  return { gates: order, cuts: [...met] };
}

/** Trying to drop each cut costs a search of the component, so it stops at this many gate visits. */
const CUT_REDUCTION_EFFORT = 2_000_000;

/** Few cuts matter: unrolling a component copies it once for each. */
function cutOpen(gates: readonly Gate[], members: number[]): Cycle {
  const cuts = new Set(orderAround(gates, members, new Set()).cuts);
  if (cuts.size > 1 && cuts.size * members.length <= CUT_REDUCTION_EFFORT) {
    for (const cut of [...cuts]) {
      cuts.delete(cut);
      if (orderAround(gates, members, cuts).cuts.length) cuts.add(cut);
    }
  }
  return { gates: orderAround(gates, members, cuts).gates, cuts: [...cuts] };
}

/** The logic gates, each after its operands; nothing if they form a cycle. Far cheaper than finding components. */
function acyclicOrder(gates: readonly Gate[]): number[] | undefined {
  const [OPEN, DONE] = [1, 2];
  const state = new Uint8Array(gates.length);
  const nextOperand = new Int32Array(gates.length);
  const order: number[] = [];
  const path: number[] = [];
  for (let id = 0; id < gates.length; id++) if (!isLogic(gates[id])) state[id] = DONE;
  for (let root = 0; root < gates.length; root++) {
    if (state[root] === 0) path.push(root);
    while (path.length) {
      const gate = path[path.length - 1];
      const { fanin } = gates[gate];
      state[gate] = OPEN;
      while (nextOperand[gate] < fanin.length && state[fanin[nextOperand[gate]] >> 1] === DONE) nextOperand[gate]++;
      if (nextOperand[gate] === fanin.length) {
        state[gate] = DONE;
        order.push(gate);
        path.pop();
      } else if (state[fanin[nextOperand[gate]] >> 1] === OPEN) return undefined;
      else path.push(fanin[nextOperand[gate]] >> 1);
    }
  }
  return order;
}

export function isCyclic(gates: readonly Gate[]): boolean {
  return acyclicOrder(gates) === undefined;
}

export function scheduleOf(gates: readonly Gate[]): Schedule {
  const order = acyclicOrder(gates);
  if (order) return order;
  return components(gates).map((members) => {
    const [first] = members;
    const loops = members.length > 1 || gates[first].fanin.some((operand) => nodeOf(operand) === first);
    return loops ? cutOpen(gates, members) : first;
  });
}

export function cyclesOf(schedule: Schedule): Cycle[] {
  return schedule.filter((step) => typeof step !== 'number');
}
