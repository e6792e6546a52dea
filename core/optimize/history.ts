/** How the registers of each step of an optimisation stand to those before, so that all of it can be undone. */
import { Aig, LEAF } from '../netlist/aig';
import { nodeOf, translate, type Literal } from '../netlist/literal';
import type { Machine, Network } from './network';

/**
 * Logic on the inputs, the registers that are left, and `spares`: registers that the outputs do not need, but without
 * which some original one cannot be told. This is the paper's circuit D_r.
 */
export interface Decoder {
  aig: Aig;
  inputs: Literal[];
  /** By register of the result. `meaning` is over `originals`' leaves. */
  kept: { identity: number; leaf: Literal; meaning: Literal }[];
  spares: { identity: number; leaf: Literal; next: Literal; initial: number; meaning: Literal }[];
  /** By original register. `value` is over the other leaves. */
  originals: { leaf: Literal; value: Literal }[];
}

export class RegisterHistory {
  private readonly aig = new Aig();
  private readonly inputs: Literal[];
  /** By identity. */
  private readonly leaves: Literal[];
  /** In the order in which they were made. */
  private readonly values = new Map<number, Literal>();
  private readonly meanings = new Map<number, Literal>();
  private readonly spares = new Map<number, { next: Literal; initial: number }>();

  /** The original registers have the identities from 0. */
  constructor(
    inputCount: number,
    private readonly originalCount: number,
  ) {
    this.inputs = Array.from({ length: inputCount }, () => this.aig.leaf());
    this.leaves = Array.from({ length: originalCount }, () => this.aig.leaf());
  }

  /** The identity for a new register, which always equals a function of those before. */
  create(network: Network, meaning: Literal): number {
    this.meanings.set(this.leaves.length, this.copy(network, meaning));
    return this.leaves.push(this.aig.leaf()) - 1;
  }

  /** A register goes, since it always equals a function of others. */
  define(network: Network, identity: number, value: Literal): void {
    this.values.set(identity, this.copy(network, value));
  }

  /** The network as a machine. A register that nothing needs any longer is remembered by its next state. */
  settle(network: Network): Machine {
    const { machine, dropped } = network.toMachine();
    for (const { identity, root, initial } of dropped)
      if (!this.values.has(identity))
        this.spares.set(identity, { next: this.copy(network, network.left[root]), initial });
    return machine;
  }

  decoder({ identities }: Machine): Decoder {
    const aig = new Aig();
    const inputs = this.inputs.map(() => aig.leaf());
    const resolver = (definitions: Map<number, Literal>, leafOf: (identity: number) => Literal) => {
      const known = new Map([[0, 0], ...this.inputs.map((leaf, k) => [nodeOf(leaf), inputs[k]] as const)]);
      const identityOf = new Map(this.leaves.map((leaf, identity) => [nodeOf(leaf), identity]));
      const { left, right } = this.aig;
      const of = (literal: Literal): Literal => (known.get(nodeOf(literal)) ?? 0) ^ (literal & 1);
      return (root: Literal): Literal => {
        for (const pending = [nodeOf(root)]; pending.length;) {
          const node = pending[pending.length - 1];
          const identity = identityOf.get(node) ?? -1;
          const operands = known.has(node)
            ? []
            : left[node] !== LEAF
              ? [left[node], right[node]]
              : definitions.has(identity)
                ? [definitions.get(identity) ?? 0]
                : [];
          const open = operands.map(nodeOf).filter((operand) => !known.has(operand));
          if (!open.length && !known.has(node))
            known.set(node, operands.length ? aig.andAll(operands.map(of)) : leafOf(identity));
          if (open.length) pending.push(...open);
          else pending.pop();
        }
        return of(root);
      };
    };
    const leaves = new Map(identities.map((identity) => [identity, aig.leaf()]));
    const forward = resolver(
      this.values,
      (identity) => leaves.get(identity) ?? leaves.set(identity, aig.leaf()).get(identity) ?? 0,
    );
    const originals = this.leaves
      .slice(0, this.originalCount)
      .map((leaf) => ({ value: forward(leaf), leaf: aig.leaf() }));
    const backward = resolver(this.meanings, (identity) => originals[identity].leaf);
    const spares: Decoder['spares'] = [];
    // The map grows while it is walked.
    for (const [identity, leaf] of leaves) {
      const spare = this.spares.get(identity);
      if (spare)
        spares.push({
          identity,
          leaf,
          next: forward(spare.next),
          initial: spare.initial,
          meaning: backward(this.leaves[identity]),
        });
    }
    const kept = identities.map((identity) => ({
      identity,
      leaf: leaves.get(identity) ?? 0,
      meaning: backward(this.leaves[identity]),
    }));
    return { aig, inputs, kept, spares, originals };
  }

  private copy(network: Network, literal: Literal): Literal {
    const map = new Int32Array(network.left.length);
    map.set(this.inputs, 1);
    for (const { node, identity } of network.registers) map[node] = this.leaves[identity];
    for (const node of network.coneOrder([nodeOf(literal)], (other) => !network.isAnd(other)))
      map[node] = this.aig.andAll(network.operandsOf(node).map((operand) => translate(map, operand)));
    return translate(map, literal);
  }
}
