/** A sequence can make designs agree by ruining them. These tell such a sequence from one that starts them up. */
import { negate, translate } from '../../netlist/literal';
import { decide } from '../portfolio/decide';
import { firstRegister, reopened, type Trace } from '../problem';
import { RandomBits } from '../word-simulator';
import type { Budget } from './budget';
import { machineOf, type Machine } from './machine';
import { stateAfter } from './states';
import { OPEN, TernarySimulator } from './ternary';

const SAMPLES = 8;
const LASTING_TICKS = 32;

export const RUINED =
  'the sequences that were found leave the first design at x for good, where anything agrees with it';

/** Whether the specification can still be free of `x`, with an output that has a value, long after the sequence, from each of some sample power-up states. */
export async function outlives(pair: Machine, sequence: Trace, budget: Budget): Promise<boolean> {
  if (!pair.avoided.length && !pair.loose.some(Boolean)) return true;
  const random = new RandomBits();
  const { problem, avoided, powerUp, registers, loose } = pair;
  const ends = new Map<string, Uint8Array>();
  for (let k = 0; k < SAMPLES; k++) {
    const start = powerUp.map((level) => (level !== OPEN ? level : k < 2 ? k : random.word() & 1));
    const end = stateAfter(pair, start, sequence);
    ends.set(end.filter((_, at) => registers[at].side === 0).join(''), end);
  }
  for (const end of ends.values()) {
    const { builder, map } = reopened(problem, end);
    let isLate = negate(builder.register(1).value);
    for (let tick = 1; tick < LASTING_TICKS; tick++)
      isLate = Object.assign(builder.register(0), { next: isLate }).value;
    const clean = avoided.map((k) => negate(translate(map, 2 * (firstRegister(problem) + k))));
    const isCompared = negate(builder.aig.andAll(loose.map((taint) => translate(map, taint))));
    const found = await decide(builder.finish([builder.aig.andAll([isLate, isCompared, ...clean])]).problem, {
      ...budget.share(1 / 2),
      isBrief: true,
      onDepth: undefined,
    });
    if (found.kind !== 'unsafe') return false;
  }
  return true;
}

/** Whether three-valued simulation shows that no output of the first design ever changes after the sequence. */
export function leavesSilent({ netlists, inputs, held }: Machine, sequence: Trace): boolean {
  const { problem, powerUp } = machineOf({ netlists: netlists.slice(0, 1), inputs, held });
  const simulator = new TernarySimulator(problem);
  const { state } = simulator;
  simulator.load(powerUp);
  for (const levels of sequence) simulator.tick(Int32Array.from(levels, (level) => -level));
  for (let known = state.slice(); ; known = state.slice()) {
    simulator.tick();
    if (!problem.bads.every((bad) => simulator.knows(bad))) return false;
    state.forEach((word, k) => (state[k] = word & known[k]));
    if (state.every((word, k) => word === known[k])) return true;
  }
}
