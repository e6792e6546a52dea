/**
 * Is there an endless run, within the constraint, on which each of some literals is 1 again and again? Both methods make
 * that a question of safety, so the portfolio answers it and checks the answer.
 */
import { FALSE, negate, translate, TRUE, type Literal } from '../netlist/literal';
import { decide } from './portfolio/decide';
import type { Budget } from './power-up/budget';
import { reopened, type SafetyProblem, type Trace } from './problem';

const FIRST_SECONDS = 1;

/** The ticks from `loop` on repeat. */
export type Liveness =
  | { kind: 'none'; method: string; isChecked: boolean }
  | { kind: 'lasso'; trace: Trace; loop: number }
  | { kind: 'undecided' };

function copyOf(problem: SafetyProblem) {
  const { builder, map } = reopened(problem);
  const state = [...builder.registers];
  const { aig } = builder;
  /** 1 in a tick by which each literal has been 1, since `counts` has. With `restarts`, it then starts over. */
  const round = (counts: Literal, restarts: boolean): Literal => {
    const seen = Array.from(problem.bads, (fair) => {
      const register = builder.register(0);
      return Object.assign(register, { next: aig.or(register.value, aig.and(counts, translate(map, fair))) });
    });
    const isComplete = aig.andAll([counts, ...seen.map(({ next: own }) => own)]);
    for (const register of restarts ? seen : []) register.next = aig.and(register.next, negate(isComplete));
    return isComplete;
  };
  return {
    builder,
    aig,
    state,
    round,
    finish: (bad: Literal) => builder.finish([bad], translate(map, problem.constraint)).problem,
  };
}

/** A further input says when to save the state. The run is to come back to it (Biere, Artho and Schuppan). */
function asLasso(problem: SafetyProblem): SafetyProblem {
  const { builder, aig, state, round, finish } = copyOf(problem);
  const isSaved = builder.register(0);
  isSaved.next = aig.or(isSaved.value, builder.input());
  const returns = state.map(({ value, next }) => {
    const copy = builder.register(0);
    copy.next = aig.or(aig.and(isSaved.value, copy.value), aig.and(negate(isSaved.value), value));
    return negate(aig.xor(copy.next, next));
  });
  return finish(aig.andAll([round(isSaved.next, false), ...returns]));
}

/** There is none if the literals cannot all come round more than so many times (Claessen and Sörensson). */
function counting(problem: SafetyProblem, rounds: number): SafetyProblem {
  const { builder, aig, round, finish } = copyOf(problem);
  let signal = round(TRUE, true);
  for (let k = 0; k < rounds; k++) {
    const absorbed = builder.register(0);
    absorbed.next = aig.or(absorbed.value, signal);
    signal = aig.and(signal, absorbed.value);
  }
  return finish(signal);
}

/** The problem's bad literals are those that must recur. The methods take turns, with more time in each round. */
export async function findFairRun(problem: SafetyProblem, budget: Budget): Promise<Liveness> {
  if (problem.bads.includes(FALSE)) return { kind: 'none', method: 'structural hashing', isChecked: true };
  const lasso = asLasso(problem);
  for (let [seconds, rounds] = [FIRST_SECONDS, 1]; !budget.isSpent; seconds *= 3) {
    const found = await decide(lasso, budget.share(1, seconds));
    if (found.kind === 'safe')
      return { kind: 'none', method: `liveness to safety and ${found.method}`, isChecked: found.isChecked };
    if (found.kind === 'unsafe')
      return { kind: 'lasso', trace: found.trace, loop: found.trace.findIndex((inputs) => inputs[problem.inputCount]) };
    for (const end = budget.deadline(1, seconds); Date.now() < end && rounds < 1024; rounds *= 2) {
      const bounded = await decide(counting(problem, rounds), {
        ...budget.share(1, (end - Date.now()) / 1000),
        isThorough: false,
        isBrief: true,
      });
      if (bounded.kind === 'safe')
        return { kind: 'none', method: `k-liveness and ${bounded.method}`, isChecked: bounded.isChecked };
      if (bounded.kind === 'undecided') break;
    }
  }
  return { kind: 'undecided' };
}
