/**
 * Resubstitution: a node is rebuilt from others, so that what only it needed can go. It may change in unreachable states,
 * and where its readers do not pass a change on.
 */
import { literalOf, negate, nodeOf, type Literal } from '../netlist/literal';
import { buildExpression } from '../synth/expression';
import { Oracle } from '../synth/oracle';
import type { Reachable } from '../synth/reachable';
import { synthesise, type Divisor } from '../synth/synthesise';
import type { RandomBits } from '../verify/word-simulator';
import type { Network } from './network';

/** Up to this many nodes, any may be a divisor of any. */
const SMALL_NODES = 1200;
const WINDOW_DIVISORS = 80;
const MOST_OBSERVERS = { small: 120, large: 12 };
const MOST_NEW_GATES = 6;
const ORACLE_NODES = 60_000;

/** A network's nodes as functions of an oracle's. `samples`, by input and register, keep what its counterexamples teach. */
export class Shadow {
  oracle!: Oracle;
  care!: Literal;
  private values: (Literal | undefined)[] = [];
  private leaves: number[];

  constructor(
    private readonly network: Network,
    private readonly reachable: Reachable,
    private readonly samples: Int32Array[],
  ) {
    this.leaves = [
      ...Array.from({ length: network.inputCount }, (_, k) => k + 1),
      ...network.registers.map(({ node }) => node),
    ];
    this.begin();
  }

  of(literal: Literal): Literal {
    const { values, network } = this;
    if (values[nodeOf(literal)] === undefined) {
      for (const node of network.coneOrder([nodeOf(literal)], (other) => values[other] !== undefined))
        values[node] = this.oracle.aig.andAll(network.operandsOf(node).map((operand) => this.of(operand)));
    }
    return (values[nodeOf(literal)] ?? 0) ^ (literal & 1);
  }

  /** After a change to these nodes. */
  forget(nodes: Iterable<number>): void {
    for (const node of nodes) this.values[node] = undefined;
  }

  /** Keeps the patterns, and starts afresh if the oracle is full of functions that are no longer needed. */
  tidy(isOver = false): void {
    if (!isOver && this.oracle.aig.size < ORACLE_NODES + 3 * this.network.left.length) return;
    this.oracle.leaves.forEach((leaf, k) => (this.samples[k] = this.oracle.signature(leaf)));
    if (!isOver) this.begin();
  }

  private begin(): void {
    // Counterexamples go on from a place of their own, so that they do not overwrite those of the pass before.
    const learnt = this.samples.reduce((hash, words) => words.reduce((own, word) => own ^ word, hash), 0) >>> 16;
    this.oracle = Object.assign(new Oracle(this.samples[0]?.length ?? 4, 300), { learnt });
    this.values = [0];
    this.leaves.forEach((node, k) => (this.values[node] = this.oracle.leaf(this.samples[k])));
    this.care = this.reachable.place(this.oracle.aig, this.oracle.leaves.slice(this.network.inputCount));
  }
}

/** The nodes that depend on one, as far as `most` of them; the node itself comes first. */
function observersOf(network: Network, node: number, most: number): Set<number> {
  const found = new Set([node]);
  for (const member of found) {
    if (found.size + network.readers[member].length > most) break;
    for (const reader of network.readers[member]) found.add(reader);
  }
  return found;
}

/** Nodes that do not depend on this one: its nearest operands, and then what is built on those alone. */
function windowOf(network: Network, node: number, freed: Set<number>): number[] {
  const found = new Set(freed);
  for (const member of found)
    if (found.size < freed.size + WINDOW_DIVISORS / 2)
      for (const operand of network.operandsOf(member)) found.add(nodeOf(operand));
  for (const member of freed) found.delete(member);
  for (const member of found) {
    for (const reader of network.readers[member].slice(0, 30)) {
      const isBeside =
        network.isAnd(reader) &&
        !freed.has(reader) &&
        network.operandsOf(reader).every((operand) => found.has(nodeOf(operand)));
      if (isBeside && found.size < WINDOW_DIVISORS) found.add(reader);
    }
  }
  return [...found].filter((member) => member > 0 && member !== node);
}

/** One pass. With `wanders`, a form of the same size is taken too. */
export function resubstitute(
  network: Network,
  shadow: Shadow,
  random: RandomBits,
  wanders: boolean,
  deadline: number,
): void {
  const { length } = network.left;
  const isSmall = length <= SMALL_NODES;
  for (let node = length - 1; node > 0 && Date.now() < deadline; node--) {
    if (!network.isLive(node)) continue;
    shadow.tidy();
    const { oracle } = shadow;
    const { aig } = oracle;
    const freed = network.privateCone(node);
    const observers = observersOf(network, node, MOST_OBSERVERS[isSmall ? 'small' : 'large']);
    const value = shadow.of(literalOf(node));
    const flipped = new Map([[node, negate(value)]]);
    const changes: Literal[] = [];
    for (const member of network.coneOrder([...observers], (other) => !observers.has(other))) {
      const operands = network
        .operandsOf(member)
        .map((operand) => (flipped.get(nodeOf(operand)) ?? shadow.of(operand & ~1)) ^ (operand & 1));
      if (member !== node) flipped.set(member, aig.andAll(operands));
      if (network.isRoot(member) || network.readers[member].some((reader) => !observers.has(reader)))
        changes.push(aig.xor(flipped.get(member) ?? 0, shadow.of(literalOf(member))));
    }
    const matters = aig.and(shadow.care, aig.orAll(changes));

    const dependents = isSmall ? observersOf(network, node, Infinity) : undefined;
    const candidates = dependents
      ? [...network.left.keys()].filter(
          (other) => other > 0 && network.readers[other].length > 0 && !dependents.has(other) && !freed.has(other),
        )
      : windowOf(network, node, freed);
    const keyed = candidates.map((other): [number, Divisor] => [
      wanders ? random.word() : other,
      { net: literalOf(other), value: shadow.of(literalOf(other)) },
    ]);
    const divisors = keyed.sort((a, b) => a[0] - b[0]).map(([, divisor]) => divisor);
    const target = { on: aig.and(matters, value), off: aig.and(matters, negate(value)) };
    const form = synthesise(oracle, target, divisors, {
      most: Math.min(MOST_NEW_GATES, freed.size - Number(!wanders)),
      rounds: isSmall ? 12 : 3,
    });
    if (form === undefined) continue;
    const firstNew = network.left.length;
    const literal = buildExpression(network, form, literalOf);
    // A form may run into the very node that it was to replace, and then has to stay unused.
    if (network.coneOrder([nodeOf(literal)], (other) => other < firstNew && !freed.has(other)).includes(node)) continue;
    network.replace(node, literal, firstNew);
    shadow.forget(observers);
  }
  shadow.tidy(true);
}
