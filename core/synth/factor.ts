/** From sums of products to factored forms. */
import { literalOf, negate, type Literal } from '../netlist/literal';
import { andCount, gate, inverse, type Expression } from './expression';

export type Cube = Literal[];

const keyOf = (cube: Cube): string => String([...cube].sort((a, b) => a - b));

function commonest(cubes: Cube[]): Literal | undefined {
  const counts = new Map<Literal, number>();
  for (const cube of cubes) for (const literal of cube) counts.set(literal, (counts.get(literal) ?? 0) + 1);
  let best: Literal | undefined;
  for (const [literal, amount] of counts) if (amount > (counts.get(best ?? -1) ?? 1)) best = literal;
  return best;
}

/** The cubes that contain `by`, without it. */
const quotientOf = (cubes: Cube[], by: Cube): Cube[] =>
  cubes
    .filter((cube) => by.every((literal) => cube.includes(literal)))
    .map((cube) => cube.filter((literal) => !by.includes(literal)));

/** Brayton's quick factoring: divides by a kernel, which repeated division by the commonest literal leaves. */
export function factor(cubes: Cube[]): Expression {
  const parts: Expression[] = [];
  let rest = cubes;
  for (let literal = commonest(rest); literal !== undefined; literal = commonest(rest)) {
    let kernel = rest;
    for (let next: Literal | undefined = literal; next !== undefined; next = commonest(kernel))
      kernel = quotientOf(kernel, [next]);
    const others = kernel.slice(1).map((cube) => new Set(quotientOf(rest, cube).map(keyOf)));
    const shared = quotientOf(rest, kernel[0]).filter((cube) => others.every((keys) => keys.has(keyOf(cube))));
    const [quotient, divisor] =
      shared.length > 1 && kernel.every(({ length }) => length)
        ? [shared, kernel]
        : [quotientOf(rest, [literal]), [[literal]]];
    const covered = new Set(quotient.flatMap((cube) => divisor.map((other) => keyOf([...cube, ...other]))));
    parts.push(gate('and', [factor(divisor), factor(quotient)]));
    rest = rest.filter((cube) => !covered.has(keyOf(cube)));
  }
  return gate('or', [...parts, ...rest.map((cube) => gate('and', cube))]);
}

/** Truth tables of up to five variables, which are the nodes 1 to 5. */
export const VARIABLES = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((table) => table | 0);

function cofactors(table: number, variable: number): [low: number, high: number] {
  const [low, high, shift] = [table & ~VARIABLES[variable], table & VARIABLES[variable], 1 << variable];
  return [low | (low << shift), high | (high >>> shift)];
}

/** Minato and Morreale's irredundant sum of products, between two functions. */
function irredundantCover(
  least: number,
  most: number,
  variable = VARIABLES.length - 1,
): { cubes: Cube[]; table: number } {
  if (least === 0) return { cubes: [], table: 0 };
  if (most === -1) return { cubes: [[]], table: -1 };
  const [[least0, least1], [most0, most1]] = [cofactors(least, variable), cofactors(most, variable)];
  const low = irredundantCover(least0 & ~most1, most0, variable - 1);
  const high = irredundantCover(least1 & ~most0, most1, variable - 1);
  const both = irredundantCover((least0 & ~low.table) | (least1 & ~high.table), most0 & most1, variable - 1);
  const literal = literalOf(variable + 1);
  return {
    cubes: [
      ...low.cubes.map((cube) => [...cube, negate(literal)]),
      ...high.cubes.map((cube) => [...cube, literal]),
      ...both.cubes,
    ],
    table: (low.table & ~VARIABLES[variable]) | (high.table & VARIABLES[variable]) | both.table,
  };
}

const known = new Map<number, Expression[]>();
const MOST_KNOWN = 100_000;

/** A few small forms of a function, the smallest first. */
export function formsOf(table: number): Expression[] {
  const found = known.get(table);
  if (found) return found;
  const forms = [factor(irredundantCover(table, table).cubes), inverse(factor(irredundantCover(~table, ~table).cubes))];
  VARIABLES.forEach((_, variable) => {
    const [low, high] = cofactors(table, variable);
    const literal = literalOf(variable + 1);
    if (low === high || andCount(forms[0]) < 3) return;
    const side = (select: Literal, half: number): Expression => gate('and', [select, formsOf(half)[0]]);
    forms.push(
      low === ~high
        ? gate('xor', [literal, formsOf(low)[0]])
        : gate('or', [side(negate(literal), low), side(literal, high)]),
    );
  });
  if (known.size > MOST_KNOWN) known.clear();
  known.set(table, forms.sort((a, b) => andCount(a) - andCount(b)).slice(0, 3));
  return known.get(table) ?? forms;
}
