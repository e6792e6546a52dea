/** A node and a polarity in one integer. Netlists, AIGs and the SAT solver share this encoding. */
export type Literal = number;

/** In netlists and AIGs node 0 is the constant. */
export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

export const literalOf = (node: number): Literal => node << 1;
export const nodeOf = (literal: Literal): number => literal >> 1;
export const isNegated = (literal: Literal): boolean => (literal & 1) === 1;
export const isConstant = (literal: Literal): boolean => literal < 2;
export const negate = (literal: Literal): Literal => literal ^ 1;
export const negateIf = (literal: Literal, condition: boolean): Literal => literal ^ Number(condition);

/** Carries a literal across a map from nodes to literals, keeping its polarity. */
export const translate = (map: ArrayLike<Literal>, literal: Literal): Literal => map[literal >> 1] ^ (literal & 1);
