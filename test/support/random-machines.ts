/** Small sequential designs as formulas, and what enumerating their states says. It shares no code with the product. */
import fc from 'fast-check';

export const X = 2;
export const INPUTS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
];

const formulas = (registers, hasX) => {
  const names = ['a', 'b', ...Array.from({ length: registers }, (_, k) => `r${k}`)];
  const leaf = fc.constantFrom(...names, ...names, ...names, '0', '1', ...(hasX ? ['x', 'x'] : []));
  const over = (inner) =>
    fc.oneof(
      leaf,
      fc.tuple(fc.constant('~'), inner),
      fc.tuple(fc.constantFrom('&', '|', '&', '|', '^'), inner, inner),
      fc.tuple(fc.constant('?'), leaf, inner, inner),
    );
  return over(over(leaf));
};

const replaced = (formula, leafOf) =>
  typeof formula === 'string'
    ? leafOf(formula)
    : [formula[0], ...formula.slice(1).map((part) => replaced(part, leafOf))];

/** The second of a pair is the first with a value for `x`, with a register inverted, with a formula changed, or unrelated. */
export const pairsOfMachines = (hasX) =>
  fc.integer({ min: 1, max: 3 }).chain((registers) => {
    const formula = formulas(registers, hasX);
    const machine = fc.record({
      next: fc.array(formula, { minLength: registers, maxLength: registers }),
      outputs: fc.array(formula, { minLength: 2, maxLength: 2 }),
    });
    const changes = [fc.constantFrom('x', '0', '1', 'a'), fc.boolean(), fc.nat(11), formula];
    return fc.tuple(machine, machine, ...changes).map(([first, other, x, inverts, at, fresh]) => {
      const leafOf = (leaf) => (leaf === 'x' ? x : leaf === 'r0' && inverts ? ['~', leaf] : leaf);
      const [next, outputs] = [first.next, first.outputs].map((list) => list.map((own) => replaced(own, leafOf)));
      if (inverts) next[0] = ['~', next[0]];
      if (at < registers) next[at] = fresh;
      if (at === 3) outputs[0] = fresh;
      return [first, at === 4 ? other : { next, outputs }];
    });
  });

function textOf(formula) {
  if (typeof formula === 'string') return formula.length === 1 && '01x'.includes(formula) ? `1'b${formula}` : formula;
  const [operator, a, b, c] = [formula[0], ...formula.slice(1).map(textOf)];
  return operator === '~' ? `(~${a})` : operator === '?' ? `(${a} ? ${b} : ${c})` : `(${a} ${operator} ${b})`;
}

/** The register `r0` takes its next value from the wire `d0`. */
export const verilogOf = ({ next, outputs }) =>
  [
    'module m (clk, a, b, y0, y1);',
    'input clk, a, b; output y0, y1;',
    ...next.map((_, k) => `reg r${k}; wire d${k};`),
    ...next.map((formula, k) => `assign d${k} = ${textOf(formula)}; always @(posedge clk) r${k} <= d${k};`),
    ...outputs.map((formula, k) => `assign y${k} = ${textOf(formula)};`),
    'endmodule',
  ].join('\n');

function valueOf(formula, state, inputs) {
  if (typeof formula === 'string')
    return { a: inputs[0], b: inputs[1], 0: 0, 1: 1, x: X }[formula] ?? state[formula[1]];
  const [operator, a, b, c] = [formula[0], ...formula.slice(1).map((part) => valueOf(part, state, inputs))];
  if (operator === '?') return a === X ? (b === c ? b : X) : a ? b : c;
  if (operator === '&' && (a === 0 || b === 0)) return 0;
  if (operator === '|' && (a === 1 || b === 1)) return 1;
  return a === X || b === X ? X : { '~': 1 - a, '&': 1, '|': 0, '^': a ^ b }[operator];
}

export const outputsIn = ({ outputs }, state, inputs) => outputs.map((formula) => valueOf(formula, state, inputs));
export const stepped = (machines, pair, inputs) =>
  machines.map(({ next }, side) => next.map((formula) => valueOf(formula, pair[side], inputs)));
export const after = (machines, pair, sequence) =>
  sequence.reduce((now, inputs) => stepped(machines, now, inputs), pair);

export function powerUpPairs(machines) {
  const [first, second] = machines.map(({ next }) =>
    Array.from({ length: 2 ** next.length }, (_, code) => next.map((__, k) => (code >> k) & 1)),
  );
  return first.flatMap((own) => second.map((theirs) => [own, theirs]));
}

export function reachableFrom(machines, pairs) {
  const found = new Map(pairs.map((pair) => [String(pair), pair]));
  for (const pair of found.values())
    for (const next of INPUTS.map((inputs) => stepped(machines, pair, inputs)))
      if (!found.has(String(next))) found.set(String(next), next);
  return [...found.values()];
}

export function differOn(machines, pair, inputs) {
  const [own, theirs] = machines.map((machine, side) => outputsIn(machine, pair[side], inputs));
  return own.some((level, k) => level !== X && level !== theirs[k]);
}

export const haveEqualOutputs = (machines, pair) => !INPUTS.some((inputs) => differOn(machines, pair, inputs));

/** A test of pairs of states, which remembers its answers. */
export function equivalenceOf(machines) {
  const known = new Map();
  return (pair) => {
    if (!known.has(String(pair)))
      known.set(
        String(pair),
        reachableFrom(machines, [pair]).every((own) => haveEqualOutputs(machines, own)),
      );
    return known.get(String(pair));
  };
}
