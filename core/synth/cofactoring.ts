/**
 * A function of given signals for which no short sum of products exists, such as a carry. It is taken from the logic of
 * the on-set itself, cut at the signals, with all other leaves fixed as in some point that is not covered yet (Ganai and
 * others, "Efficient SAT-based unbounded symbolic model checking using circuit cofactoring").
 */
import { LEAF } from '../netlist/aig';
import { FALSE, literalOf, negate, negateIf, nodeOf, translate, type Literal } from '../netlist/literal';
import type { Oracle } from './oracle';
import { nodesBehind } from './placing';
import type { Target } from './synthesise';

const MOST_COFACTORS = 40;

/** A literal of the oracle's whose cone ends in the signals, if a few cofactors of one side make it. */
export function cofactorsOf(oracle: Oracle, target: Target, signals: Literal[], deadline: number): Literal | undefined {
  const { aig } = oracle;
  const cut = new Set(signals.map(nodeOf));
  const sides = [target, { on: target.off, off: target.on }].map((side) => ({ ...side, covered: FALSE, isOpen: true }));
  for (let round = 0; round < 2 * MOST_COFACTORS && Date.now() < deadline; round++) {
    const side = sides[round % 2];
    const answer = side.isOpen ? oracle.canHold(side.on, negate(side.covered)) : 'unknown';
    if (answer === 'unsat') return negateIf(side.covered, round % 2 === 1);
    side.isOpen = answer === 'sat';
    if (!side.isOpen) continue;
    const inner = [...cut].filter((node) => aig.left[node] !== LEAF);
    const nodes = nodesBehind(aig, [side.on, ...inner.flatMap((node) => [aig.left[node], aig.right[node]])], (node) =>
      cut.has(node),
    );
    const point = oracle.example(aig.and(side.on, negate(side.covered)), nodes.map(literalOf));
    const map = new Int32Array(aig.size);
    const rebuilt = (node: number): Literal => aig.and(translate(map, aig.left[node]), translate(map, aig.right[node]));
    nodes.forEach(
      (node, k) => (map[node] = cut.has(node) ? literalOf(node) : aig.left[node] === LEAF ? point[k] : rebuilt(node)),
    );
    const loose = translate(map, side.on);
    // A signal that depends on the fixed leaves need not be able to take every value. Where that matters, it is told so.
    const isSafe = oracle.canHold(loose, side.off) === 'unsat';
    const cofactor = isSafe
      ? loose
      : aig.andAll([loose, ...inner.map((node) => negate(aig.xor(literalOf(node), rebuilt(node))))]);
    side.covered = aig.or(side.covered, cofactor);
  }
  return undefined;
}
