/** For a change that no small function makes: takes the new source's own logic, down to the nets that the netlist has already. */
import { LEAF } from '../netlist/aig';
import { FALSE, literalOf, negate, negateIf, nodeOf, type Literal } from '../netlist/literal';
import type { Expression } from '../synth/expression';
import { expressionsFrom, nodesBehind } from '../synth/placing';
import { cheapestSupport } from '../synth/support';
import { coverOf, synthesise, type Divisor } from '../synth/synthesise';
import type { Opening, Survey } from './offers';
import type { Patch, WorkingCopy } from './working-copy';

/** In a cone of up to this many new gates, each is also tried as a small function of the netlist's. */
const MOST_RESHAPED = 150;

/** A literal of the specification's logic that fits an opening. The earliest tends to have the smallest cone. */
function sourceLiteralFor(
  { specification: { oracle }, sinks, words }: WorkingCopy,
  { on, off, mends }: Opening,
): Literal | undefined {
  const nodes = nodesBehind(
    oracle.aig,
    mends.map((sink) => sinks[sink].wanted),
  );
  oracle.update();
  const { values } = oracle;
  const fits = (literal: Literal): boolean =>
    on.every((word, k) => {
      const value = values[nodeOf(literal) * words + k] ^ -(literal & 1);
      return !((word & ~value) | (off[k] & value));
    });
  return [0, ...nodes].flatMap((node) => [literalOf(node), negate(literalOf(node))]).find(fits);
}

/** The patch with the point's new function, and the gates that it needs. `insists` is for when nothing else is left. */
export function transplant(
  copy: WorkingCopy,
  survey: Survey,
  opening: Opening,
  insists: boolean,
  deadline: number,
): Patch | undefined {
  const { oracle } = copy.specification;
  const care = copy.specification.care.registers;
  const root = sourceLiteralFor(copy, opening);
  if (root === undefined) return undefined;
  copy.build();
  const divisors = survey.divisorValues(opening, Infinity);
  const matters = oracle.signature(care).slice(0, oracle.steadyWords);
  const keyOf = (literal: Literal): number => {
    const words = oracle.signature(literal);
    return matters.reduce((hash, word, k) => Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + (word & words[k]), 1);
  };
  const classes = new Map<number, Divisor[]>();
  for (const { net, value } of [{ net: FALSE, value: FALSE }, ...divisors]) {
    for (const isInverse of [false, true]) {
      const divisor = { net: negateIf(net, isInverse), value: negateIf(value, isInverse) };
      if (!classes.get(keyOf(divisor.value))?.push(divisor)) classes.set(keyOf(divisor.value), [divisor]);
    }
  }
  const known = new Map<number, Expression | undefined>();
  const remembered =
    (find: (literal: Literal) => Expression | undefined, tried = new Set<number>()) =>
    (node: number): boolean => {
      if (known.get(node) === undefined && tried.size < tried.add(node).size && Date.now() < deadline)
        known.set(node, find(literalOf(node)));
      return known.get(node) !== undefined;
    };
  const targetOf = (literal: Literal) => ({
    on: oracle.aig.and(care, literal),
    off: oracle.aig.and(care, negate(literal)),
  });
  const near = divisors.slice(0, 500);
  const hasEqual = remembered(
    (literal) => classes.get(keyOf(literal))?.find(({ value }) => oracle.areEqual(value, literal, care))?.net,
  );
  const isSmall = remembered((literal) => synthesise(oracle, targetOf(literal), near, { most: 2, rounds: 8 }));
  const anyFunction = (literal: Literal): Expression | undefined => {
    const target = targetOf(literal);
    const small = synthesise(oracle, target, near, { most: 12, rounds: 30 });
    const support =
      small === undefined && insists
        ? cheapestSupport(
            oracle,
            target,
            divisors.map(({ value }) => value),
            divisors.map(() => 1),
            deadline,
            Date.now() + 200,
          )
        : undefined;
    return support
      ? coverOf(
          oracle,
          target,
          support.map((k) => divisors[k]),
          deadline,
        )
      : small;
  };
  const isBuilt = remembered(anyFunction);
  let cone = nodesBehind(oracle.aig, [root], hasEqual);
  if (cone.length <= MOST_RESHAPED) cone = nodesBehind(oracle.aig, [root], (node) => hasEqual(node) || isSmall(node));
  // A register of the source that the netlist's do not determine is in the way. The whole function may still do without it.
  const isWhole = cone.every((node) => oracle.aig.left[node] !== LEAF || hasEqual(node) || isBuilt(node));
  if (!isWhole && !isBuilt(nodeOf(root))) return undefined;
  const patch = new Map(copy.patch);
  let fresh = copy.freshNode(patch);
  const [expression] = expressionsFrom(
    oracle.aig,
    [root],
    (node) => known.get(node),
    (shared) => (patch.set(fresh, shared), literalOf(fresh++)),
  );
  return patch.set(opening.node, expression);
}
