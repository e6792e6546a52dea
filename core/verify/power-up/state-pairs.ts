/** Alignability in BDDs, after Pixley, and Moon, Bjesse and Pixley. */
import { negate } from '../../netlist/literal';
import { OutOfNodes, type Bdd } from '../../solve/bdd/node-table';
import type { Task } from '../engines/engine';
import { SymbolicCircuit } from '../engines/symbolic';
import type { Trace } from '../problem';
import type { Alignment, PairCounts } from './alignment';
import type { Machine } from './machine';

const METHOD = 'BDDs';
const MOST_TICKS = 100_000;
/** Past this, a count of states is no number. */
const MOST_COUNTED_REGISTERS = 1000;

class StatePairs extends SymbolicCircuit {
  private powerUp: Bdd = 1;
  /** By output: the states and inputs on which it differs. */
  private bads: Bdd[] = [];
  /** Ring k holds the pairs whose outputs agree for k + 1 ticks. The last is the fixpoint, or has no power-up pair. */
  private readonly agreeing: Bdd[] = [];

  constructor(private readonly machine: Machine) {
    super(machine.problem, machine.loose);
  }

  *run(seed: Trace): Task<Alignment> {
    const { manager, machine, agreeing } = this;
    this.bads = yield* this.build([...machine.problem.bads]);
    this.powerUp = yield* this.untainted((k) => machine.registers[k].isTaint);
    const clean = yield* this.untainted((k) => machine.avoided.includes(k));
    yield* this.findEquivalent(clean);
    const equivalent = agreeing[agreeing.length - 1];
    const target = yield* this.lasting(() => manager.and(equivalent, clean));
    const reaching = yield* this.ringsAround(target);
    const counts: number[] = [];
    for (const set of [reaching[reaching.length - 1], ...agreeing]) counts.push(yield* this.count(set));
    const [alignable, ...rings] = counts;
    const registers = machine.dropped + machine.registers.filter(({ isTaint }) => !isTaint).length;
    const pairs: PairCounts | undefined =
      registers > MOST_COUNTED_REGISTERS
        ? undefined
        : { all: 2 ** registers, equalOutput: rings[0], equivalent: rings[rings.length - 1], alignable, rings };
    const found = { method: METHOD, pairs };
    if (target === 0) return { ...found, verdict: 'different', ...(yield* this.debugTrace()) };
    const stranded = yield* this.lasting(() => manager.and(this.powerUp, negate(reaching[reaching.length - 1])));
    if (stranded !== 0) {
      const { state: start } = this.pick(stranded);
      return { ...found, verdict: 'not-alignable', start, trace: yield* this.traceFrom(start), rebootTicks: 0 };
    }
    const guides = target === equivalent ? [reaching] : [reaching, yield* this.ringsAround(equivalent)];
    const sequence = (yield* this.align(seed, equivalent, guides)) ?? (yield* this.align([], equivalent, guides));
    return sequence
      ? { ...found, verdict: 'alignable', sequence }
      : {
          ...found,
          verdict: 'undecided',
          reason: 'each pair of states can be aligned, but no one sequence was found that aligns them all',
        };
  }

  private *lasting(operation: () => Bdd): Task<Bdd> {
    return this.keep(yield* this.attempt(operation));
  }

  private *untainted(isWanted: (register: number) => boolean): Task<Bdd> {
    const variables = this.registers.flatMap(({ index, variable }) => (isWanted(index) ? variable : []));
    return yield* this.lasting(() => this.cube(variables, () => 0));
  }

  /** The greatest fixpoint, by the backward image: a pair stays only if all its successors do. */
  private *findEquivalent(clean: Bdd): Task<void> {
    const { manager, held, agreeing } = this;
    const inputs = yield* this.lasting(() => this.cube(this.inputs.map(({ variable }) => variable)));
    held.set = 1;
    for (const bad of this.bads)
      held.set = yield* this.attempt(() => manager.and(held.set, negate(manager.andExists(bad, 1, inputs))));
    for (let ring = this.keep(held.set); ring !== agreeing.at(-1);) {
      agreeing.push(ring);
      if ((yield* this.attempt(() => manager.and(ring, clean))) === 0) return;
      const leaving = yield* this.preimage(negate(ring));
      ring = yield* this.lasting(() => manager.and(ring, negate(leaving)));
    }
  }

  /** Ring k holds the states that can get into the target within k ticks. */
  private *ringsAround(target: Bdd): Task<Bdd[]> {
    const rings: Bdd[] = [];
    for (let ring = target; ring !== rings.at(-1);) {
      rings.push(ring);
      const before = yield* this.preimage(ring);
      ring = yield* this.lasting(() => this.manager.or(ring, before));
    }
    return rings;
  }

  /** The power-up pairs in a set. A node's share of the states and that of its complement are kept apart, for precision. */
  private *count(set: Bdd): Task<number> {
    const { manager, machine } = this;
    const shares = [0, 1];
    const root = manager.fold(yield* this.attempt(() => manager.and(set, this.powerUp)), (_, low, high) => {
      shares.push((shares[low] + shares[high]) / 2, (shares[low ^ 1] + shares[high ^ 1]) / 2);
      return shares.length - 2;
    });
    return shares[root] * 2 ** (this.registers.length + machine.dropped);
  }

  private *contains(set: Bdd, state: Uint8Array): Task<boolean> {
    return (yield* this.attempt(() => this.manager.and(set, this.stateCube(state, 0)))) !== 0;
  }

  /** The inputs that take a state through growing rings into the first, and where they end. */
  private *descend(start: Uint8Array, rings: Bdd[]): Task<{ trace: Trace; end: Uint8Array } | undefined> {
    const { manager } = this;
    if (!(yield* this.contains(rings[rings.length - 1], start))) return undefined;
    let [depth, end] = [0, start];
    while (!(yield* this.contains(rings[depth], start))) depth++;
    const trace: Trace = [];
    while (depth-- > 0) {
      const steps = yield* this.transitions(yield* this.attempt(() => this.stateCube(end, 0)));
      const { inputs, next } = this.pick(
        yield* this.attempt(() =>
          manager.and(
            steps,
            manager.rename(rings[depth], (variable) => variable + 1),
          ),
        ),
      );
      trace.push(inputs);
      end = next;
    }
    return { trace, end };
  }

  /** A shortest run from a pair that is not equivalent to a tick in which outputs differ. */
  private *traceFrom(start: Uint8Array): Task<Trace> {
    const { trace, end = start } = (yield* this.descend(start, this.agreeing.map(negate))) ?? {};
    for (const bad of this.bads) {
      const differing = yield* this.attempt(() => this.manager.and(bad, this.stateCube(end, 0)));
      if (trace && differing !== 0) return [...trace, this.pick(differing).inputs];
    }
    throw new Error('a pair of states outside the fixpoint shows no difference');
  }

  /** From the last ring that is not empty. Its start is justified if every pair with equal outputs can get there. */
  private *debugTrace(): Task<{ start: Uint8Array; trace: Trace; rebootTicks: 0; isJustified: boolean }> {
    const { manager, agreeing, powerUp } = this;
    let last: Bdd = 0;
    for (const ring of [1, ...agreeing]) last = (yield* this.lasting(() => manager.and(ring, powerUp))) || last;
    // Of these, one that runs keep coming back to is the likeliest to be a working state.
    for (let [tick, before, later] = [0, 0, powerUp]; tick < 64 && later !== before; tick++) {
      [before, later] = [later, this.keep(yield* this.image(later))];
      last = (yield* this.lasting(() => manager.and(last, later))) || last;
    }
    const { state: start } = this.pick(last);
    const around = yield* this.ringsAround(yield* this.lasting(() => this.stateCube(start, 0)));
    const candidates = (yield* this.lasting(() => manager.and(agreeing[0], powerUp))) || powerUp;
    const apart = yield* this.attempt(() => manager.and(candidates, negate(around[around.length - 1])));
    return { start, trace: yield* this.traceFrom(start), rebootTicks: 0, isJustified: apart === 0 };
  }

  /** Goes through the seed, and then aligns one pair after another. Equivalent pairs stay so, so each step is progress. */
  private *align(seed: Trace, equivalent: Bdd, guides: Bdd[][]): Task<Trace | undefined> {
    const { manager, held } = this;
    const variables = this.inputs.map(({ variable }) => variable);
    const [sequence, pending]: Trace[] = [[], [...seed]];
    for (held.set = this.powerUp; sequence.length < MOST_TICKS;) {
      const left = yield* this.attempt(() => manager.and(held.set, negate(equivalent)));
      if (left === 0) return sequence;
      const { state } = this.pick(left);
      for (const rings of guides)
        if (!pending.length) pending.push(...((yield* this.descend(state, rings))?.trace ?? []));
      const inputs = pending.shift();
      if (!inputs) break;
      sequence.push(inputs);
      const applied = yield* this.attempt(() =>
        manager.and(
          held.set,
          this.cube(variables, (k) => inputs[this.inputs[k].index]),
        ),
      );
      held.set = yield* this.image(applied);
    }
    return undefined;
  }
}

/** `seed` is a sequence worth starting with. Nothing comes of it if the BDDs grow too large. */
export function* alignByBdds(machine: Machine, seed: Trace): Task<Alignment | undefined> {
  try {
    return yield* new StatePairs(machine).run(seed);
  } catch (thrown) {
    if (thrown instanceof OutOfNodes) return undefined;
    throw thrown;
  }
}
