import { not, number, remembering, type Formula, type Local } from '../syntax';

/** LTL with negations only on single ticks. `release(a, b)` is b up to and including a; a strong one needs the a. */
export interface Normal {
  op: 'state' | 'and' | 'or' | 'next' | 'until' | 'release' | 'let';
  args: Normal[];
  formula: Formula;
  isStrong?: boolean;
  locals?: Local[];
}

export function normalForm(root: Formula, isPositive: boolean): Normal {
  const sides = [false, true].map((sign) => remembering((formula: Formula) => convert(formula, sign)));
  const of = (formula: Formula, sign: boolean): Normal => sides[Number(sign)](formula);

  function convert(formula: Formula, sign: boolean): Normal {
    if (formula.isState) return { op: 'state', args: [], formula: sign ? formula : not(formula) };
    const { op, args, span, locals } = formula;
    const [a, b, c] = args;
    const node = (own: Normal['op'], parts: Normal[], isStrong?: boolean): Normal => ({
      op: own,
      args: parts,
      formula,
      isStrong,
      locals,
    });
    const [both, either] = sign ? (['and', 'or'] as const) : (['or', 'and'] as const);
    const until = (holding: Formula, goal: Formula, isStrong: boolean): Normal =>
      node(sign ? 'until' : 'release', [of(holding, sign), of(goal, sign)], isStrong === sign);
    switch (op) {
      case 'not':
        return of(a, !sign);
      case 'and':
      case 'or':
        return node(
          op === 'and' ? both : either,
          args.map((part) => of(part, sign)),
        );
      case 'implies':
        return node(either, [of(a, !sign), of(b, sign)]);
      case 'if':
        return node(either, [node(both, [of(a, sign), of(b, sign)]), node(both, [of(a, !sign), of(c, sign)])]);
      case 'next':
      case 'let':
        return node(op, [of(a, sign)]);
      case 'always':
        return until(a, number(0, span), false);
      case 'eventually':
        return until(number(1, span), a, true);
      case 'until':
      case 'unless':
        return until(a, b, op === 'until');
      default:
        return of(formula.meaning ?? a, sign);
    }
  }
  return of(root, isPositive);
}

/** Each part comes after all that have it as an operand. */
export function wholesFirst(root: Normal): Normal[] {
  const order: Normal[] = [];
  const visit = remembering((node: Normal): void => (node.args.forEach((part) => visit(part)), void order.push(node)));
  visit(root);
  return order.reverse();
}
