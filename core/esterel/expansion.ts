import { error, Failure, unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { count } from '../source/wording';
import { childrenOf, type Module, type Statement } from './syntax';

interface Extent {
  statements: number;
  depth: number;
}

/** Refuses recursion, and a program that would be too large or too deep with its modules inlined. */
export function checkExpansion(modules: Map<string, Module>): void {
  const known = new Map<Module, Extent>();
  const running: Module[] = [];

  const measureModule = (module: Module, depth: number): Extent => {
    running.push(module);
    const extent = known.get(module) ?? measure(module.body, depth);
    running.pop();
    known.set(module, extent);
    return extent;
  };

  const measureRun = (run: Statement & { kind: 'run' }, depth: number): Extent[] => {
    const callee = modules.get(run.module.text);
    if (!callee) return [];
    if (!running.includes(callee)) return [measureModule(callee, depth)];
    const chain = [...running.slice(running.indexOf(callee)), callee].map((module) => module.name.text).join(' → ');
    throw new Failure('rejected', [error(`a module cannot run itself: ${chain}`, run.module.span)]);
  };

  const requireDepth = (statement: Statement, depth: number): void => {
    if (depth <= LIMITS.nesting) return;
    throw unreadable(
      `with its modules inlined, the program is nested deeper than the limit of ${LIMITS.nesting} levels`,
      statement.head,
    );
  };

  const measure = (statement: Statement, above: number): Extent => {
    // Each handler of a weak abort is a trap around it, and so is each weak transition around a state's body.
    const handlers =
      statement.kind === 'automaton'
        ? statement.states.reduce(
            (most, { body, transitions }) => Math.max(most, 3 + (body ? transitions.length : 0)),
            0,
          )
        : statement.kind === 'abort' && statement.weak
          ? statement.cases.filter(({ body }) => body).length
          : 0;
    const own = statement.kind === 'sequence' || statement.kind === 'parallel' ? 0 : Math.max(1, handlers);
    requireDepth(statement, above + own);
    const inner =
      statement.kind === 'run'
        ? measureRun(statement, above + own)
        : childrenOf(statement).map((child) => measure(child, above + own));
    const statements = inner.reduce((sum, part) => sum + part.statements, own);
    const depth = own + inner.reduce((deepest, part) => Math.max(deepest, part.depth), 0);
    requireDepth(statement, above + depth);
    if (statements <= LIMITS.statements) return { statements, depth };
    throw unreadable(
      `with its modules inlined, the program passes the limit of ${count(LIMITS.statements, 'statement')}`,
      statement.head,
    );
  };

  for (const module of modules.values()) measureModule(module, 0);
}
