/**
 * Alignability by the engines that work from a known start. Each counterexample is kept as a test, and a pair of states
 * can be equivalent only if it passes all tests. Since an equivalent pair stays equivalent:
 * - if all that a sequence leaves is equivalent, the designs are alignable;
 * - if nothing that it leaves passes the tests, no pair is equivalent;
 * - if some pair is equivalent, and another can never get to one that passes, they cannot be aligned.
 */
import type { Aig } from '../../netlist/aig';
import { isConstant, negate, nodeOf, translate, TRUE, type Literal } from '../../netlist/literal';
import { CircuitSolver } from '../../solve/circuit-solver';
import { LIMITS } from '../../source/limits';
import { finished } from '../../synth/oracle';
import { decide, type Decision } from '../portfolio/decide';
import { firstAnd, firstRegister, type Trace } from '../problem';
import type { Alignment, Parting } from './alignment';
import type { Budget } from './budget';
import { tickIn, type Machine } from './machine';
import { onlyState, startingIn, stateAfter, statesAfter, type StartOptions, type States } from './states';

const METHOD = 'three-valued simulation and SAT';
const TAINTED = 'the sequences that were tried leave a register at x, and the designs are too large to try them all';

class Search {
  private readonly tests: Trace[] = [];
  private hasEquivalentPair = false;

  constructor(
    private readonly machine: Machine,
    private sequence: Trace,
    private readonly budget: Budget,
  ) {}

  async run(): Promise<Alignment> {
    const { machine, budget, tests } = this;
    while (!budget.isSpent && this.hasRoom()) {
      const { sequence } = this;
      const states = statesAfter(machine, sequence);
      const started = startingIn(states, machine.problem);
      const decision = await decide(started.problem, budget.share());
      if (decision.kind === 'undecided') break;
      if (decision.kind === 'safe')
        return { verdict: 'alignable', method: decision.method, sequence, proof: { ...started, decision } };
      const { start, trace } = started.split(decision.trace);
      tests.push(trace);
      const settled = this.hasEquivalentPair ? undefined : await this.findEquivalentPair(states, start);
      if (settled) return settled;

      const stray = stateAfter(machine, start, sequence);
      const escape = await this.alignPair(stray);
      if (escape === 'undecided') break;
      if (escape !== 'never') this.sequence = [...sequence, ...escape];
      else if (stray.some((level, k) => level && machine.registers[k].isTaint))
        return { verdict: 'undecided', reason: TAINTED };
      else return { verdict: 'not-alignable', method: METHOD, ...this.parting(start, trace) };
    }
    return { verdict: 'undecided' };
  }

  /** Inputs that lead a pair to an equivalent one. Passing the tests so far would not do, since that need not last. */
  private async alignPair(pair: Uint8Array): Promise<Trace | 'never' | 'undecided'> {
    const { machine } = this;
    const { problem } = machine;
    const bads = (map: Int32Array, aig: Aig) => [
      this.passes(aig, map.slice(firstRegister(problem), firstAnd(problem))),
    ];
    while (this.hasRoom()) {
      const escape = await this.decideFrom(pair, bads);
      if (escape.kind !== 'unsafe') return escape.kind === 'safe' ? 'never' : 'undecided';
      const inputs = escape.trace.slice(0, -1);
      const arrival = await this.decideFrom(stateAfter(machine, pair, inputs));
      if (arrival.kind !== 'unsafe') return arrival.kind === 'safe' ? inputs : 'undecided';
      this.tests.push(arrival.trace);
    }
    return 'undecided';
  }

  private decideFrom(pair: Uint8Array, bads?: StartOptions['bads']): Promise<Decision> {
    const { problem } = startingIn(onlyState(pair), this.machine.problem, { bads });
    return decide(problem, { ...this.budget.share(), isBrief: true });
  }

  private hasRoom(): boolean {
    return this.tests.reduce((ticks, { length }) => ticks + length, 0) * this.machine.problem.size < LIMITS.gates * 4;
  }

  private parting(start: Uint8Array, test = this.tests[this.tests.length - 1]): Parting {
    return { start, trace: [...this.sequence, ...test], rebootTicks: this.sequence.length };
  }

  private passes(aig: Aig, start: ArrayLike<Literal>): Literal {
    const { problem } = this.machine;
    let passes = TRUE;
    for (const test of this.tests) {
      let state = start;
      for (const inputs of test) {
        const { map, next } = tickIn(aig, problem, state, inputs);
        for (const bad of problem.bads) passes = aig.and(passes, negate(translate(map, bad)));
        state = next;
      }
    }
    return passes;
  }

  /** Among these states, of which the one that comes of `start` failed the last test. Gives the verdict if there is none. */
  private async findEquivalentPair(states: States, start: Uint8Array): Promise<Alignment | undefined> {
    const { machine, budget } = this;
    const solver = new CircuitSolver(states.aig);
    while (this.hasRoom()) {
      const assumptions = [solver.encode(this.passes(states.aig, states.values))];
      const answer = finished(solver.search({ assumptions }), budget.deadline());
      if (answer === 'unsat')
        return {
          verdict: 'different',
          method: METHOD,
          ...this.parting(start),
          isJustified: states.values.every(isConstant),
        };
      if (answer !== 'sat') break;
      const candidate = Uint8Array.from(states.powerUp, (leaf) =>
        isConstant(leaf) ? leaf : Number(solver.leafValue(nodeOf(leaf))),
      );
      const state = stateAfter(machine, candidate, this.sequence);
      const decision = await this.decideFrom(state);
      if (decision.kind === 'undecided') break;
      if (decision.kind === 'safe') {
        this.hasEquivalentPair = true;
        return machine.avoided.some((k) => state[k]) ? { verdict: 'undecided', reason: TAINTED } : undefined;
      }
      this.tests.push(decision.trace);
      start = candidate;
    }
    return { verdict: 'undecided' };
  }
}

/** `sequence` is the one to try first. */
export const alignBySat = (machine: Machine, sequence: Trace, budget: Budget): Promise<Alignment> =>
  new Search(machine, sequence, budget).run();
