/** Sequential and combinational optimisation that can be undone. */
import { ANY_STATE, reachableStates, samplesOf, type Reachable } from '../synth/reachable';
import { firstAnd } from '../verify/problem';
import { RandomBits } from '../verify/word-simulator';
import { RegisterHistory, type Decoder } from './history';
import { andsOf, Network, type Machine } from './network';
import { mergeCorresponding, mergeExclusive, removeBoot, removeRedundant, retimeForwards } from './register-moves';
import { resubstitute, Shadow } from './resubstitution';
import { rewrite } from './rewriting';

export interface OptimizeOptions {
  goal: 'logic' | 'registers';
  /** How many registers a removed one may be a function of. */
  support: number;
  /** Whether only the logic changes, and stays the same function of the registers in every state. */
  keepsRegisters: boolean;
  deadline: number;
  progress?(machine: Machine): void;
}

export type Move = 'correspondence' | 'boot' | 'redundancy' | 'retiming' | 'exclusion';

export interface Optimized {
  machine: Machine;
  decoder: Decoder;
  /** The registers that each kind of move saved. */
  saved: Record<Move, number>;
}

/** Rounds of logic passes in a row that gain nothing, by the size of the circuit. */
const patienceFor = (ands: number): number => (ands < 600 ? 5 : ands < 3000 ? 2 : 1);
const REACHABILITY_MILLISECONDS = 4000;
const MOST_REGISTER_ROUNDS = 12;

class Optimizer {
  readonly saved = { correspondence: 0, boot: 0, redundancy: 0, retiming: 0, exclusion: 0 };
  readonly history: RegisterHistory;
  private readonly random = new RandomBits();
  /** Both hold for as long as the registers are these. */
  private known?: { identities: string; reachable: Reachable; samples: Int32Array[] };

  constructor(
    public machine: Machine,
    private readonly options: OptimizeOptions,
  ) {
    this.history = new RegisterHistory(machine.problem.inputCount, machine.identities.length);
  }

  run(): void {
    const { history, options } = this;
    const { goal, support, deadline } = options;
    this.apply(() => undefined);
    if (options.keepsRegisters) return this.shrinkLogic();
    const correspond = (depth: number): number =>
      this.move('correspondence', (network) =>
        mergeCorresponding(network, this.machine.problem, history, depth, deadline),
      );
    correspond(1);
    // Before the logic is fitted to the reachable states, since the new initial state may be none of them.
    this.move('boot', (network) => removeBoot(network, this.machine.problem, history));
    for (let round = 0, saved = 1; saved && round < MOST_REGISTER_ROUNDS && Date.now() < deadline; round++) {
      this.shrinkLogic();
      saved = correspond(andsOf(this.machine) < 2000 ? 2 : 1);
      saved += this.move('retiming', (network) => retimeForwards(network, history));
      saved += this.move('redundancy', (network) =>
        removeRedundant(network, this.shadowOf(network), history, support, goal === 'logic' ? 0 : Infinity, deadline),
      );
      if (!saved) saved = this.move('boot', (network) => removeBoot(network, this.machine.problem, history));
      if (!saved && goal === 'registers')
        saved = this.move('exclusion', (network) => mergeExclusive(network, this.shadowOf(network), history, deadline));
    }
  }

  private apply<Result>(pass: (network: Network) => Result): Result {
    const network = new Network(this.machine);
    const result = pass(network);
    this.machine = this.history.settle(network);
    this.options.progress?.(this.machine);
    return result;
  }

  private move(kind: Move, pass: (network: Network) => number): number {
    const saved = Date.now() < this.options.deadline ? this.apply(pass) : 0;
    this.saved[kind] += saved;
    return saved;
  }

  private shadowOf(network: Network): Shadow {
    const { problem, identities } = this.machine;
    const { keepsRegisters, deadline } = this.options;
    const words = problem.size < 3000 ? 32 : 16;
    if (this.known?.identities !== String(identities)) {
      this.known = {
        identities: String(identities),
        reachable: keepsRegisters
          ? ANY_STATE
          : reachableStates(problem, Math.min(deadline, Date.now() + REACHABILITY_MILLISECONDS)),
        samples: keepsRegisters
          ? Array.from({ length: firstAnd(problem) - 1 }, () => new Int32Array(words).map(() => this.random.word()))
          : samplesOf(problem, words),
      };
    }
    return new Shadow(network, this.known.reachable, this.known.samples);
  }

  private shrinkLogic(): void {
    const { random } = this;
    const { deadline } = this.options;
    for (let idle = -1; idle < patienceFor(andsOf(this.machine)) && Date.now() < deadline;) {
      const [before, wanders] = [andsOf(this.machine), idle >= 0];
      this.apply((network) => rewrite(network, random, wanders, deadline));
      this.apply((network) => resubstitute(network, this.shadowOf(network), random, wanders, deadline));
      idle = andsOf(this.machine) < before * 0.995 ? Math.min(idle, 0) : idle + 1;
    }
  }
}

/** The registers of `machine` must have the identities from 0. Past the deadline, it returns what it has. */
export function optimizeMachine(machine: Machine, options: OptimizeOptions): Optimized {
  const optimizer = new Optimizer(machine, options);
  optimizer.run();
  return { machine: optimizer.machine, decoder: optimizer.history.decoder(optimizer.machine), saved: optimizer.saved };
}
