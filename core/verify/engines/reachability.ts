/** Forward reachability with BDDs. It wins where few registers count for many ticks, which is where the SAT-based engines are at their worst. */
import { FALSE, literalOf, negate, type Literal } from '../../netlist/literal';
import { OutOfNodes, type Bdd } from '../../solve/bdd/node-table';
import { extendProblem, firstRegister, type SafetyProblem, type Trace } from '../problem';
import type { Invariant, Observer, Outcome, Task } from './engine';
import { SymbolicCircuit } from './symbolic';

const MOST_VARIABLES = 900;

class Reachability extends SymbolicCircuit {
  private readonly rings: Bdd[] = [];

  *run(observer: Observer): Task<Outcome> {
    const { manager, held, rings, problem } = this;
    if (manager.variables > MOST_VARIABLES) return { kind: 'gave up' };
    const [bad] = yield* this.build([problem.bads[0]]);
    held.set = yield* this.attempt(() => this.stateCube(problem.initial, 0));
    rings.push(this.keep(held.set));
    for (;;) {
      const frontier = rings[rings.length - 1];
      held.work = yield* this.attempt(() => manager.and(frontier, bad));
      if (held.work !== 0) return { kind: 'unsafe', trace: yield* this.traceBack() };
      observer.safeFor(rings.length);
      const image = yield* this.image(frontier);
      const fresh = yield* this.attempt(() => manager.and(image, negate(held.set)));
      if (fresh === 0) return { kind: 'safe', invariant: this.invariant() };
      rings.push(this.keep(fresh));
      held.set = yield* this.attempt(() => manager.or(held.set, fresh));
    }
  }

  /** From the bad states in `held.work`, back through the rings. */
  private *traceBack(): Task<Trace> {
    const { manager, held, rings } = this;
    const trace: Trace = [];
    for (let ring = rings.length - 1; ;) {
      const { inputs, state } = this.pick(held.work);
      trace.push(inputs);
      if (--ring < 0) return trace.reverse();
      yield* this.transitions(yield* this.attempt(() => manager.and(rings[ring], this.stateCube(state, 1))));
    }
  }

  private invariant(): Invariant {
    let reached = 0;
    const extended = extendProblem(this.problem, (and) => {
      reached = this.manager.fold(this.held.set, (variable, low, high) => {
        const select = literalOf(this.leafOf[variable]);
        return negate(and(negate(and(select, high)), negate(and(negate(select), low))));
      });
    });
    return { clauses: [[reached]], depth: 1, extended };
  }
}

export function* reachability(
  problem: SafetyProblem,
  observer: Observer,
  firstLimit?: number,
  watched?: Literal[],
): Task<Outcome> {
  try {
    return yield* new Reachability(problem, watched, firstLimit).run(observer);
  } catch (thrown) {
    if (thrown instanceof OutOfNodes) return { kind: 'gave up' };
    throw thrown;
  }
}

/** The reachable states of a circuit, as an invariant of one literal; nothing if the BDDs grow too large. */
export function* reachableSet(problem: SafetyProblem): Task<Invariant | undefined> {
  const { bads, next } = problem;
  const watched = [...bads, ...next.map((_, k) => literalOf(firstRegister(problem) + k))];
  const outcome = yield* reachability(
    { ...problem, bads: Int32Array.of(FALSE) },
    { safeFor: () => undefined },
    undefined,
    watched,
  );
  return outcome.kind === 'safe' ? outcome.invariant : undefined;
}
