import fc from 'fast-check';
import { Solver } from '../../../core/solve/solver';

const VARIABLES = 9;
const literal = fc.integer({ min: 2, max: 2 * VARIABLES + 1 });
const clause = fc.array(literal, { minLength: 1, maxLength: 4 });

function solverWith(variables, solver = new Solver()) {
  for (let k = 0; k < variables; k++) solver.newVariable();
  return solver;
}

function isSatisfiable(clauses) {
  const satisfies = (word) =>
    clauses.every((literals) => literals.some((l) => ((word >> ((l >> 1) - 1)) & 1) !== (l & 1)));
  return Array.from({ length: 1 << VARIABLES }).some((_, word) => satisfies(word));
}

/** One more pigeon than holes. */
function pigeonholes(holes) {
  const solver = solverWith(holes * (holes + 1));
  const sits = (pigeon, hole) => 2 * (1 + pigeon * holes + hole);
  for (let pigeon = 0; pigeon <= holes; pigeon++) {
    solver.addClause(Array.from({ length: holes }, (_, hole) => sits(pigeon, hole)));
    for (let other = 0; other < pigeon; other++)
      for (let hole = 0; hole < holes; hole++) solver.addClause([sits(pigeon, hole) ^ 1, sits(other, hole) ^ 1]);
  }
  return solver;
}

test.each(['new', 'reset'])('a %s solver gives the answers, models and cores of a truth table', (state) => {
  const used = pigeonholes(4);
  used.solve({ assumptions: [] });
  const step = fc.tuple(
    fc.array(clause, { maxLength: 5 }),
    fc.array(literal, { maxLength: 4 }),
    fc.option(clause, { nil: undefined, freq: 2 }),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
      used.reset();
      const solver = solverWith(VARIABLES, state === 'reset' ? used : undefined);
      const added = [];
      for (const [clauses, assumptions, temporary] of steps) {
        for (const literals of clauses) solver.addClause(literals);
        added.push(...clauses);
        const under = (units) => [...added, ...units.map((unit) => [unit]), ...(temporary ? [temporary] : [])];
        const answer = solver.solve({ assumptions, clause: temporary });
        expect(answer).toBe(isSatisfiable(under(assumptions)) ? 'sat' : 'unsat');
        if (answer === 'sat')
          expect(under(assumptions).every((literals) => literals.some((l) => solver.holds(l)))).toBe(true);
        else
          expect([solver.core.every((l) => assumptions.includes(l)), isSatisfiable(under(solver.core))]).toEqual([
            true,
            false,
          ]);
      }
    }),
    { seed: 1, numRuns: 600 },
  );
});

test('a spent budget is unknown, and asking again goes on to the answer through clause reductions', () => {
  const solver = pigeonholes(8);
  expect(solver.solve({ assumptions: [] }, 100)).toBe('unknown');
  expect(solver.solve({ assumptions: [] })).toBe('unsat');
  expect(solver.conflicts).toBeGreaterThan(5000);
});
