/** LTL by its definition, on a lasso or on a run that ends. Every counterexample is checked here. */
import { NO_SAMPLES, type Run, type Samples } from '../run';
import { number, remembering, type Formula } from '../syntax';

/** Past the end of a run, anything is true if `isHopeful`, and nothing otherwise. A negation swaps the two. */
export function evaluator(
  run: Run,
): (formula: Formula, tick: number, isHopeful: boolean, samples?: Samples) => boolean {
  const known = remembering<Formula, Map<string, boolean>>(() => new Map());
  const keyOf = (tick: number, isHopeful: boolean, samples: Samples): string =>
    `${tick} ${isHopeful} ${[...samples.values()]}`;
  const advanced = (tick: number, samples: Samples): Samples =>
    samples.size
      ? new Map(
          Array.from(samples, ([local, value]) => [local, local.next ? run.value(local.next, tick, samples) : value]),
        )
      : samples;

  function until(
    formula: Formula,
    holding: Formula,
    goal: Formula,
    mayWait: boolean,
    tick: number,
    isHopeful: boolean,
    samples: Samples,
  ): boolean {
    const [memory, passed] = [known(formula), new Set<string>()];
    let result: boolean | undefined;
    for (; result === undefined; [tick, samples] = [run.after(tick), advanced(tick, samples)]) {
      const key = keyOf(tick, isHopeful, samples);
      result = tick === run.length ? isHopeful : passed.has(key) ? mayWait : memory.get(key);
      passed.add(key);
      result ??= holds(goal, tick, isHopeful, samples) || (holds(holding, tick, isHopeful, samples) && undefined);
      if (result !== undefined) break;
    }
    for (const key of passed) memory.set(key, result);
    return result;
  }

  function compute(formula: Formula, tick: number, isHopeful: boolean, samples: Samples): boolean {
    const { op, args, span } = formula;
    const [a, b, c] = args;
    const [is, isNot] = [
      (part: Formula) => holds(part, tick, isHopeful, samples),
      (part: Formula) => !holds(part, tick, !isHopeful, samples),
    ];
    switch (op) {
      case 'not':
        return isNot(a);
      case 'and':
        return args.every(is);
      case 'or':
        return args.some(is);
      case 'implies':
        return isNot(a) || is(b);
      case 'if':
        return (is(a) && is(b)) || (isNot(a) && is(c));
      case 'next':
        return holds(a, run.after(tick), isHopeful, advanced(tick, samples));
      case 'always':
        return until(formula, a, constant(0, span), true, tick, isHopeful, samples);
      case 'eventually':
        return until(formula, constant(1, span), a, false, tick, isHopeful, samples);
      case 'until':
      case 'unless':
        return until(formula, a, b, op === 'unless', tick, isHopeful, samples);
      case 'let': {
        const inner = new Map(samples);
        for (const local of formula.locals ?? []) inner.set(local, run.value(local.first, tick, inner));
        return holds(a, tick, isHopeful, inner);
      }
      default:
        return is(formula.meaning ?? a);
    }
  }

  const constants: Formula[] = [];
  const constant = (value: number, span: Formula['span']): Formula => (constants[value] ??= number(value, span));

  function holds(formula: Formula, tick: number, isHopeful: boolean, samples = NO_SAMPLES): boolean {
    if (tick === run.length) return isHopeful;
    if (formula.isState) return run.holds(formula, tick, samples);
    const key = keyOf(tick, isHopeful, samples);
    const result = known(formula).get(key) ?? compute(formula, tick, isHopeful, samples);
    known(formula).set(key, result);
    return result;
  }

  return holds;
}

/** The tick by which a run has settled that a formula is `verdict`, however it goes on. */
export function settledIn(formula: Formula, run: Run, verdict: boolean): number | undefined {
  const isSettled = (length: number): boolean => evaluator(run.upTo(length))(formula, 0, !verdict) === verdict;
  if (!isSettled(run.length)) return undefined;
  let [low, high] = [0, run.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (isSettled(middle)) high = middle;
    else low = middle;
  }
  return low;
}
