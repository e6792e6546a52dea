import fs from 'node:fs';
import path from 'node:path';
import { Solver } from '../../core/solve/solver';
import { RandomBits } from '../../core/verify/word-simulator';
import { run } from '../support/command';
import { scratchFolder } from '../support/scratch';

test('CaDiCaL gives the same answers on seeded 3-SAT at the threshold, as clauses and assumptions come and go', () => {
  const folder = scratchFolder();
  const random = new RandomBits(2026);
  const answers = [];
  for (let instance = 0; instance < 30; instance++) {
    const variables = 60 + 5 * instance;
    const literal = () => 2 + ((random.word() >>> 0) % (2 * variables));
    const solver = new Solver();
    for (let k = 0; k < variables; k++) solver.newVariable();
    const clauses = [];
    const peer = (units) => {
      const rows = [...clauses, ...units.map((unit) => [unit])].map(
        (clause) => `${clause.map((l) => (l & 1 ? -1 : 1) * (l >> 1)).join(' ')} 0\n`,
      );
      fs.writeFileSync(path.join(folder, 'i.cnf'), `p cnf ${variables} ${rows.length}\n${rows.join('')}`);
      return { 10: 'sat', 20: 'unsat' }[run(folder, 'cadical', '-q', 'i.cnf').code];
    };
    for (const ratio of [3.8, 4.1, 4.3]) {
      while (clauses.length < ratio * variables)
        solver.addClause(clauses[clauses.push([literal(), literal(), literal()]) - 1]);
      const assumptions = [literal(), literal(), literal()];
      const answer = solver.solve({ assumptions });
      answers.push(answer);
      expect(answer).toBe(peer(assumptions));
      if (answer === 'unsat') expect(peer(solver.core)).toBe('unsat');
      else expect(clauses.every((clause) => clause.some((l) => solver.holds(l)))).toBe(true);
    }
  }
  for (const kind of ['sat', 'unsat']) expect(answers.filter((answer) => answer === kind).length).toBeGreaterThan(20);
});
