/** One design, or two side by side, as a circuit that may start in any state. */
import type { Aig } from '../../netlist/aig';
import { translate, type Literal } from '../../netlist/literal';
import { isCyclic } from '../../netlist/schedule';
import { CircuitSolver } from '../../solve/circuit-solver';
import { unreadable } from '../../source/diagnostic';
import { copyGates, firstRegister, ProblemBuilder, type SafetyProblem } from '../problem';
import { place, type Circuit, type Register } from '../product';
import { alwaysHigh, OPEN } from './ternary';

export interface Machine extends Circuit {
  /** Its initial values are the designs' own, and 0 where they have none. */
  problem: SafetyProblem;
  /** By output: that the specification has `x` on it. */
  loose: Literal[];
  registers: Register[];
  /** The designs' registers that no output depends on. */
  dropped: number;
  /** By register: `OPEN`, or 0 for a taint. */
  powerUp: Uint8Array;
  /** The specification's taints, but for those of registers that are never given anything but `x`. */
  avoided: number[];
}

export function requireSettling(circuit: Circuit): Circuit {
  if (!circuit.netlists.some(({ gates }) => isCyclic(gates))) return circuit;
  const builder = new ProblemBuilder();
  const solver = new CircuitSolver(builder.aig);
  if (solver.solve({ assumptions: [solver.encode(place(builder, circuit).stuck)] }) === 'unsat') return circuit;
  throw unreadable('a cycle of gates does not settle in some state, and a design may power up in any');
}

/** With `keepsAll`, also the registers that no output depends on, so that they are numbered as `place` numbers them. */
export function machineOf(circuit: Circuit, keepsAll = false): Machine {
  const builder = new ProblemBuilder();
  const { bads, wire, constraint, registers: all } = place(builder, circuit);
  const loose = circuit.netlists[0].outputs.map(({ net }) => wire(0, net).taint);
  const watched = keepsAll ? builder.registers.map(({ value }) => value) : [];
  const { problem, registers: kept } = builder.finish([...bads, ...loose, ...watched], constraint);
  const registers = kept.map((k) => all[k]);
  const always = registers.some(({ isTaint }) => isTaint) ? alwaysHigh(problem) : [];
  const own = (list: Register[]): number => list.filter(({ isTaint }) => !isTaint).length;
  return {
    ...circuit,
    problem: { ...problem, bads: problem.bads.slice(0, bads.length) },
    loose: [...problem.bads.slice(bads.length, bads.length + loose.length)],
    registers,
    dropped: own(all) - own(registers),
    powerUp: Uint8Array.from(registers, ({ isTaint }) => (isTaint ? 0 : OPEN)),
    avoided: registers.flatMap(({ side, isTaint }, k) => (isTaint && side === 0 && !always[k] ? k : [])),
  };
}

/** One tick of a problem in another AIG. Returns the literal of each node, and the next state. */
export function tickIn(
  aig: Aig,
  problem: SafetyProblem,
  state: ArrayLike<Literal>,
  inputs: ArrayLike<Literal>,
): { map: Int32Array; next: Int32Array } {
  const map = new Int32Array(problem.size);
  map.set(inputs, 1);
  map.set(state, firstRegister(problem));
  copyGates(problem, aig, map);
  return { map, next: problem.next.map((next) => translate(map, next)) };
}

/** For each design, the names of these registers, or of those that they are the taints of. */
export function namesOf({ netlists, registers }: Machine, isWanted: (register: number) => boolean): string[][] {
  return netlists.map((_, wanted) => [
    ...new Set(registers.flatMap(({ side, name }, k) => (side === wanted && isWanted(k) ? name : []))),
  ]);
}
