import fc from 'fast-check';
import { ProblemBuilder } from '../../core/verify/problem';

const index = fc.nat(1000);

/** Small sequential circuits. The bad state is a conjunction, so that many are safe and some fail late. */
export const problems = fc
  .record({
    inputs: fc.integer({ min: 0, max: 3 }),
    registers: fc.array(fc.tuple(fc.integer({ min: 0, max: 1 }), index), { minLength: 1, maxLength: 8, size: 'max' }),
    gates: fc.array(fc.tuple(fc.constantFrom('and', 'and', 'or', 'xor'), index, index), { maxLength: 24, size: 'max' }),
    bad: fc.array(index, { minLength: 2, maxLength: 5 }),
    constraint: fc.option(fc.tuple(index, index), { freq: 2 }),
  })
  .map(({ inputs, registers, gates, bad, constraint }) => {
    const builder = new ProblemBuilder();
    const { aig } = builder;
    const nets = [
      ...Array.from({ length: inputs }, () => builder.input()),
      ...registers.map(([initial]) => builder.register(initial).value),
    ];
    const net = (k) => nets[(k >> 1) % nets.length] ^ (k & 1);
    for (const [kind, a, b] of gates) nets.push(aig[kind](net(a), net(b)));
    registers.forEach(([, next], k) => (builder.registers[k].next = net(next)));
    const state = (k) => builder.registers[(k >> 1) % registers.length].value ^ (k & 1);
    return builder.finish(
      [aig.andAll([net(bad[0]), ...bad.slice(1).map(state)])],
      constraint ? aig.or(net(constraint[0]), net(constraint[1])) : 1,
    ).problem;
  });

/** The length of the shortest bad run, by visiting every reachable state; Infinity if there is none. */
export function shortestBadRun({ inputCount, initial, next, left, right, size, bads, constraint }) {
  const depths = new Map([[initial.join(''), 1]]);
  for (const [state, depth] of depths) {
    for (let word = 0; word < 1 << inputCount; word++) {
      const values = [0, ...Array.from({ length: inputCount }, (_, k) => (word >> k) & 1), ...[...state].map(Number)];
      const value = (literal) => values[literal >> 1] ^ (literal & 1);
      while (values.length < size) values.push(value(left[values.length]) & value(right[values.length]));
      if (!value(constraint)) continue;
      if (bads.some(value)) return depth;
      const successor = Array.from(next, value).join('');
      if (!depths.has(successor)) depths.set(successor, depth + 1);
    }
  }
  return Infinity;
}

/** Runs a task to its end, or for a number of steps. */
export function finish(task, steps = Infinity) {
  for (let step = 0; step < steps; step++) {
    const { done, value } = task.next();
    if (done) return value;
  }
  return undefined;
}
