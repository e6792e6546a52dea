import type { Aig } from '../netlist/aig';
import { FALSE, isConstant, negate, nodeOf, TRUE, type Literal } from '../netlist/literal';

/** A factored form. Its leaves are literals of whatever its user numbers, with node 0 as the constant. */
export type Expression = Literal | { kind: 'and' | 'or' | 'xor'; operands: Expression[] };

export function inverse(expression: Expression): Expression {
  if (typeof expression === 'number') return negate(expression);
  const { kind, operands } = expression;
  if (kind === 'xor') return { kind, operands: [inverse(operands[0]), ...operands.slice(1)] };
  return { kind: kind === 'and' ? 'or' : 'and', operands: operands.map(inverse) };
}

export const inverseIf = (expression: Expression, condition: boolean): Expression =>
  condition ? inverse(expression) : expression;

/** Flattened, and without constants. */
export function gate(kind: 'and' | 'or' | 'xor', given: Expression[]): Expression {
  const flat = given.flatMap((operand) =>
    typeof operand !== 'number' && operand.kind === kind ? operand.operands : [operand],
  );
  const operands = flat.filter((operand) => typeof operand !== 'number' || !isConstant(operand));
  if (kind === 'xor') {
    const isOdd = flat.filter((operand) => operand === TRUE).length % 2 === 1;
    return inverseIf(operands.length > 1 ? { kind, operands } : (operands[0] ?? FALSE), isOdd);
  }
  const dominant = kind === 'and' ? FALSE : TRUE;
  if (flat.includes(dominant)) return dominant;
  const distinct = [...new Set(operands)];
  return distinct.length > 1 ? { kind, operands: distinct } : (distinct[0] ?? negate(dominant));
}

export function leavesOf(expression: Expression): Literal[] {
  return typeof expression === 'number'
    ? isConstant(expression)
      ? []
      : [expression]
    : expression.operands.flatMap(leavesOf);
}

/** With something else for each node. */
export function substitute(expression: Expression, valueOf: (node: number) => Expression): Expression {
  if (typeof expression !== 'number')
    return gate(
      expression.kind,
      expression.operands.map((operand) => substitute(operand, valueOf)),
    );
  return isConstant(expression) ? expression : inverseIf(valueOf(nodeOf(expression)), (expression & 1) === 1);
}

/** In two-input ANDs. */
export function andCount(expression: Expression): number {
  if (typeof expression === 'number') return 0;
  const { kind, operands } = expression;
  return operands.reduce<number>(
    (sum, operand) => sum + andCount(operand),
    (operands.length - 1) * (kind === 'xor' ? 3 : 1),
  );
}

/** As one table: the cubes of a sum of products, or of its inverse. `nested` gives a literal for each part that does not fit. */
export function tableOf(
  expression: Expression,
  nested: (part: Expression) => Literal,
): { cubes: Literal[][]; isOffSet: boolean } {
  if (typeof expression === 'number') return { cubes: [[expression]], isOffSet: false };
  const { kind, operands } = expression;
  const literal = (part: Expression): Literal => (typeof part === 'number' ? part : nested(part));
  if (kind === 'xor') {
    const [a, b] = [literal(operands[0]), literal(gate('xor', operands.slice(1)))];
    return {
      cubes: [
        [a, negate(b)],
        [negate(a), b],
      ],
      isOffSet: false,
    };
  }
  if (kind === 'and' && operands.every((part) => typeof part === 'number'))
    return { cubes: [operands], isOffSet: false };
  const terms = kind === 'or' ? operands : operands.map(inverse);
  return {
    cubes: terms.map((term) =>
      typeof term !== 'number' && term.kind === 'and' ? term.operands.map(literal) : [literal(term)],
    ),
    isOffSet: kind === 'and',
  };
}

/** The literals of the tables that it takes, by which the size of a patch is told. */
export function literalCount(expression: Expression): number {
  if (typeof expression === 'number') return Number(!isConstant(expression));
  let nested = 0;
  const { cubes } = tableOf(expression, (part) => ((nested += literalCount(part)), FALSE));
  return cubes.reduce((sum, cube) => sum + cube.length, nested);
}

export function buildExpression(
  graph: Pick<Aig, 'and'>,
  expression: Expression,
  literalOf: (node: number) => Literal,
): Literal {
  if (typeof expression === 'number')
    return isConstant(expression) ? expression : literalOf(nodeOf(expression)) ^ (expression & 1);
  const or = (a: Literal, b: Literal): Literal => negate(graph.and(negate(a), negate(b)));
  return expression.operands
    .map((operand) => buildExpression(graph, operand, literalOf))
    .reduce((a, b) =>
      expression.kind === 'and'
        ? graph.and(a, b)
        : expression.kind === 'or'
          ? or(a, b)
          : or(graph.and(a, negate(b)), graph.and(negate(a), b)),
    );
}
