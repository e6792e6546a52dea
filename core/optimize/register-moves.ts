/** The ways to do with fewer registers (Arditi, Berry and Kishinevsky, §3). Each returns how many it saved. */
import { FALSE, literalOf, negate, negateIf, nodeOf, translate, TRUE, type Literal } from '../netlist/literal';
import { andCount, buildExpression, gate, leavesOf, type Expression } from '../synth/expression';
import { finished, Oracle } from '../synth/oracle';
import { synthesise } from '../synth/synthesise';
import { copyGates, firstAnd, firstRegister, type SafetyProblem } from '../verify/problem';
import { findCorrespondence } from '../verify/reductions/correspondence';
import type { RegisterHistory } from './history';
import type { Network, Register } from './network';
import type { Shadow } from './resubstitution';

/** Up to this many registers, any may stand in for any. */
const MOST_CANDIDATES = 600;
const BOOT_ROUNDS = 60;

function remove(network: Network, history: RegisterHistory, { identity, node }: Register, value: Expression): void {
  const firstNew = network.left.length;
  const literal = buildExpression(network, value, literalOf);
  history.define(network, identity, literal);
  network.replace(node, literal, firstNew);
}

/** Merges the registers and the gates that are equal in every reachable state. `network` is still as `problem` has it. */
export function mergeCorresponding(
  network: Network,
  problem: SafetyProblem,
  history: RegisterHistory,
  depth: number,
  deadline: number,
): number {
  const leaders = finished(findCorrespondence(problem, { depth, conflicts: 1000 }), deadline);
  let saved = 0;
  for (let node = problem.size - 1; leaders && node >= firstRegister(problem); node--) {
    if (leaders[node] === literalOf(node)) continue;
    if (node < firstAnd(problem))
      remove(network, history, network.registers[node - firstRegister(problem)], leaders[node]);
    else network.redirect(node, leaders[node]);
    saved += Number(node < firstAnd(problem));
  }
  return saved;
}

/** Replaces a register by a function of up to `support` others, if that adds at most `allowance` gates beyond those that it frees. */
export function removeRedundant(
  network: Network,
  shadow: Shadow,
  history: RegisterHistory,
  support: number,
  allowance: number,
  deadline: number,
): number {
  const { oracle, care } = shadow;
  const values = new Map(network.registers.map(({ node }) => [node, shadow.of(literalOf(node))]));
  const freedBy = ({ root }: Register): number => network.privateCone(root).size - 1;
  const left = new Set(network.registers.length > MOST_CANDIDATES ? [] : network.registers);
  const needed = new Set<number>();
  for (const register of [...left].sort((a, b) => freedBy(b) - freedBy(a))) {
    if (Date.now() > deadline || needed.has(register.node)) continue;
    const divisors = [...left].flatMap(({ node }) =>
      node === register.node ? [] : [{ net: literalOf(node), value: values.get(node) ?? FALSE }],
    );
    const own = values.get(register.node) ?? FALSE;
    const most = Math.min(freedBy(register) + allowance, 2 * support);
    const value = synthesise(
      oracle,
      { on: oracle.aig.and(care, own), off: oracle.aig.and(care, negate(own)) },
      divisors,
      { most, rounds: 40 },
    );
    if (value === undefined || andCount(value) > most || new Set(leavesOf(value).map(nodeOf)).size > support) continue;
    remove(network, history, register, value);
    left.delete(register);
    // Removing these too would raise the support past the threshold.
    for (const leaf of leavesOf(value)) needed.add(nodeOf(leaf));
  }
  return network.registers.length > MOST_CANDIDATES ? 0 : network.registers.length - left.size;
}

/** Two groups that are never active together share their registers, and one more tells whose turn it is. */
export function mergeExclusive(network: Network, shadow: Shadow, history: RegisterHistory, deadline: number): number {
  const { oracle, care } = shadow;
  const registers = network.registers.length > MOST_CANDIDATES / 2 ? [] : [...network.registers];
  const active = ({ node }: Register): Literal => shadow.of(literalOf(node));
  const excluded = new Map(registers.map((register) => [register, new Set<Register>()]));
  registers.forEach((a, k) => {
    for (const b of registers.slice(0, k)) {
      if (Date.now() > deadline || oracle.canHold(care, active(a), active(b)) !== 'unsat') continue;
      excluded.get(a)?.add(b);
      excluded.get(b)?.add(a);
    }
  });
  const groupsFrom = (seed: Register, open: Set<Register>): Register[][] => {
    let best: Register[][] = [[], []];
    for (
      let [own, others] = [[seed], [...(excluded.get(seed) ?? [])].filter((other) => open.has(other))];
      others.length > best[0].length;
    ) {
      if (own.length <= others.length) best = [own, others.slice(0, own.length)];
      const kept = (next: Register): Register[] => others.filter((other) => excluded.get(next)?.has(other));
      const [next] = [...open].filter((other) => !own.includes(other)).sort((a, b) => kept(b).length - kept(a).length);
      [own, others] = next ? [[...own, next], kept(next)] : [own, []];
    }
    return best;
  };
  let saved = 0;
  for (const open = new Set(registers); open.size >= 4 && Date.now() < deadline;) {
    const [first, second] = [...open]
      .slice(0, 40)
      .map((seed) => groupsFrom(seed, open))
      .reduce((a, b) => (b[0].length > a[0].length ? b : a));
    if (first.length < 2) break;
    const anyOf = (members: Register[]): Literal => {
      const [meaning, next] = [
        members.map(({ node }) => literalOf(node)),
        members.map(({ root }) => network.left[root]),
      ].map((literals) => buildExpression(network, gate('or', literals), literalOf));
      network.inherit(
        nodeOf(next),
        members.map(({ node }) => node),
      );
      return network.addRegister(
        history.create(network, meaning),
        next,
        Number(members.some(({ initial }) => initial)),
        members.flatMap(({ node }) => network.origins[node]),
      );
    };
    const [turn, shared] = [anyOf(first), first.map((register, k) => anyOf([register, second[k]]))];
    [first, second].forEach((group, side) =>
      group.forEach(
        (register, k) =>
          open.delete(register) &&
          remove(network, history, register, gate('and', [shared[k], negateIf(turn, side === 1)])),
      ),
    );
    saved += first.length - 1;
  }
  return saved;
}

/** Values for the registers, with the boot register at `level`, from which a tick goes as it does from the initial state. */
function stateLikeInitial(problem: SafetyProblem, boot: number, level: Literal): number[] | undefined {
  const oracle = new Oracle(4);
  const { aig } = oracle;
  const reaction = (inputs: Literal[], state: ArrayLike<Literal>): Literal[] => {
    const map = new Int32Array(problem.size);
    map.set([...inputs, ...Array.from(state)], 1);
    copyGates(problem, aig, map);
    return [...problem.bads, ...problem.next].map((literal) => translate(map, literal));
  };
  const differs = (inputs: Literal[], state: ArrayLike<Literal>): Literal => {
    const wanted = reaction(inputs, problem.initial);
    return aig.orAll(reaction(inputs, state).map((literal, k) => aig.xor(literal, wanted[k])));
  };
  const inputs = Array.from({ length: problem.inputCount }, () => oracle.leaf());
  const state = Array.from(problem.initial, (_, k) => (k === boot ? level : oracle.leaf()));
  // Each input on which a state fails narrows the search for the next.
  for (let [round, fits] = [0, TRUE]; round < BOOT_ROUNDS && oracle.canHold(fits) === 'sat'; round++) {
    const tried = oracle.example(fits, state);
    const wrong = differs(inputs, tried);
    const answer = oracle.canHold(wrong);
    if (answer !== 'sat') return answer === 'unsat' ? tried : undefined;
    fits = aig.and(fits, negate(differs(oracle.example(wrong, inputs), state)));
  }
  return undefined;
}

/** A register that is only set in the first tick goes, if some state of the others does the same. `network` is still as `problem` has it. */
export function removeBoot(network: Network, problem: SafetyProblem, history: RegisterHistory): number {
  const boot = problem.next.findIndex((next, k) => next === 1 - problem.initial[k]);
  const state = boot < 0 ? undefined : stateLikeInitial(problem, boot, problem.next[boot]);
  if (!state) return 0;
  const isFirst = negateIf(literalOf(network.registers[boot].node), problem.initial[boot] === 0);
  const atFirst = (value: Literal, later: Literal): Literal =>
    buildExpression(network, value ? gate('or', [isFirst, later]) : gate('and', [negate(isFirst), later]), literalOf);
  const moved = network.registers.flatMap((register, k) => {
    if (k === boot || state[k] === register.initial) return [];
    const { identity, node, root, initial } = register;
    const own = network.addRegister(
      history.create(network, atFirst(state[k], literalOf(node))),
      network.left[root],
      state[k],
      network.origins[node],
    );
    history.define(network, identity, atFirst(initial, own));
    return [[node, own]];
  });
  for (const [node, own] of moved) network.redirect(node, own);
  network.redirect(network.registers[boot].node, problem.next[boot]);
  return 1;
}

/** Moves two registers forwards over the gate that alone reads them. */
export function retimeForwards(network: Network, history: RegisterHistory): number {
  const registerAt = new Map(network.registers.map((register) => [register.node, register]));
  let saved = 0;
  for (const register of registerAt.values()) {
    const [node, ...others] = network.readers[register.node];
    const operands = node === undefined || others.length || !network.isLive(node) ? [] : network.operandsOf(node);
    const sources = operands.flatMap((operand) =>
      network.readers[nodeOf(operand)].length === 1 ? (registerAt.get(nodeOf(operand)) ?? []) : [],
    );
    if (sources.length < 2 || sources[0] === sources[1]) continue;
    const identity = history.create(network, literalOf(node));
    const initial = Number(sources.every((source, k) => source.initial !== (operands[k] & 1)));
    const next = network.and(
      ...(sources.map(({ root }, k) => network.left[root] ^ (operands[k] & 1)) as [Literal, Literal]),
    );
    network.inherit(nodeOf(next), [node]);
    const own = network.addRegister(
      identity,
      next,
      initial,
      sources.flatMap((source) => network.origins[source.node]),
    );
    network.replace(node, own);
    registerAt.set(nodeOf(own), network.registers[network.registers.length - 1]);
    saved++;
  }
  return saved;
}
