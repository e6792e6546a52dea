import fc from 'fast-check';
import { BddManager } from '../../../core/solve/bdd/manager';
import { finish } from '../../support/random-problems';

const VARIABLES = 6;
const ROWS = Array.from({ length: 1 << VARIABLES }, (_, row) => row);

function tableOf(manager, root) {
  return ROWS.map((row) => manager.fold(root, (variable, low, high) => ((row >> variable) & 1 ? high : low))).join('');
}

test('operations match truth tables, and equal functions are one edge, through collections and reorderings', () => {
  const step = fc.tuple(fc.constantFrom('and', 'or', 'xor', 'exists', 'reorder', 'collect'), fc.nat(200), fc.nat(200));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
      const manager = new BddManager(VARIABLES);
      const pool = Array.from({ length: VARIABLES }, (_, variable) => [
        manager.literal(variable),
        ROWS.map((row) => (row >> variable) & 1),
      ]);
      const pick = (k) =>
        [pool[(k >> 1) % pool.length]].map(([edge, bits]) => [edge ^ (k & 1), bits.map((bit) => bit ^ (k & 1))])[0];
      for (const [kind, i, j] of steps) {
        const [[a, x], [b, y], bit] = [pick(i), pick(j), 1 << (j % VARIABLES)];
        if (kind === 'and') pool.push([manager.and(a, b), ROWS.map((row) => x[row] & y[row])]);
        if (kind === 'or') pool.push([manager.or(a, b), ROWS.map((row) => x[row] | y[row])]);
        if (kind === 'xor') pool.push([manager.choose(a, b ^ 1, b), ROWS.map((row) => x[row] ^ y[row])]);
        if (kind === 'exists')
          pool.push([
            manager.andExists(a, b, pool[j % VARIABLES][0]),
            ROWS.map((row) => (x[row] & y[row]) | (x[row ^ bit] & y[row ^ bit])),
          ]);
        if (kind === 'collect') manager.collect(pool.map(([edge]) => edge));
        if (kind === 'reorder') finish(manager.reorder(pool.map(([edge]) => edge)));
      }
      expect(pool.map(([edge]) => tableOf(manager, edge))).toEqual(pool.map(([, bits]) => bits.join('')));
      expect(new Set(pool.map(([edge]) => edge)).size).toBe(new Set(pool.map(([, bits]) => bits.join(''))).size);
    }),
    { seed: 2, numRuns: 200 },
  );
});

test("sifting takes Bryant's sum of pairs from its exponential order to its linear one", () => {
  const manager = new BddManager(16);
  const sum = Array.from({ length: 8 }, (_, k) => manager.and(manager.literal(k), manager.literal(8 + k))).reduce(
    (a, b) => manager.or(a, b),
  );
  expect(manager.measure(sum).size).toBe(2 ** 9 - 2);
  finish(manager.reorder([sum]));
  expect([manager.measure(sum).size, manager.live]).toEqual([16, 16]);
});
