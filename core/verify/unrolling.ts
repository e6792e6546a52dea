import { Aig } from '../netlist/aig';
import { FALSE, nodeOf, translate, TRUE, type Literal } from '../netlist/literal';
import { CircuitSolver } from '../solve/circuit-solver';
import { copyGates, firstRegister, type SafetyProblem, type Trace } from './problem';

/** Copies of a problem's logic, one for each tick, in one AIG with one solver. */
export class Unrolling {
  readonly aig = new Aig();
  readonly solver = new CircuitSolver(this.aig);
  private readonly inputs: Int32Array[] = [];
  private state: Int32Array;

  constructor(
    private readonly problem: SafetyProblem,
    start: 'initial' | 'any',
  ) {
    this.state = Int32Array.from(problem.initial, (initial) =>
      start === 'any' ? this.aig.leaf() : initial ? TRUE : FALSE,
    );
  }

  /** Adds a tick in which the constraint holds. Returns the AIG literal of each of the problem's nodes in it. */
  addTick(): Int32Array {
    const { problem, aig } = this;
    const map = new Int32Array(problem.size);
    for (let k = 1; k <= problem.inputCount; k++) map[k] = aig.leaf();
    map.set(this.state, firstRegister(problem));
    copyGates(problem, aig, map);
    this.inputs.push(map.slice(1, firstRegister(problem)));
    this.state = problem.next.map((next) => translate(map, next));
    this.assert(translate(map, problem.constraint));
    return map;
  }

  assert(literal: Literal): void {
    this.solver.addClause([this.solver.encode(literal)]);
  }

  /** The inputs of the solver's last model. */
  trace(): Trace {
    return this.inputs.map((tick) => Uint8Array.from(tick, (input) => Number(this.solver.leafValue(nodeOf(input)))));
  }
}
