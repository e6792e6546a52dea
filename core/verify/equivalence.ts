import type { Design } from '../netlist/design';
import { TRUE } from '../netlist/literal';
import { explainStuckRun } from '../simulate/causality';
import { inputBits } from '../simulate/run';
import { Simulator, UNKNOWN } from '../simulate/simulator';
import { Failure, unreadable } from '../source/diagnostic';
import { decide, type Decision, type ProofOptions } from './portfolio/decide';
import type { PortMatch } from './ports';
import { ProblemBuilder, type SafetyProblem } from './problem';
import { place } from './product';
import { Unrolling } from './unrolling';

export interface Difference {
  /** The inputs present in each tick. */
  ticks: string[][];
  /** Those that differ in the last tick. */
  outputs: string[];
  /** Those of them on which the second design has `x`, if there are any. */
  unknown?: string[];
}

export interface Equivalence {
  /** Its bad literals are the first design's outputs, then a design getting stuck. */
  problem: SafetyProblem;
  decision: Decision;
  difference?: Difference;
}

export function ticksOf(trace: Uint8Array[], names: string[], held: PortMatch['held']): string[][] {
  return trace.map((bits) => names.filter((name, k) => (held.get(name) ?? bits[k]) === 1));
}

/** With no run at all, anything would be proved. */
export function requireSomeRun(problem: SafetyProblem): void {
  if (problem.constraint === TRUE) return;
  const unrolling = new Unrolling(problem, 'initial');
  unrolling.addTick();
  if (unrolling.solver.solve({ assumptions: [] }, 10_000) === 'unsat')
    throw unreadable('no input meets the assumptions and constraints in the first tick, so a proof would say nothing');
}

/**
 * Replays a trace on the designs themselves, up to the first tick, from `first` on, in which outputs differ.
 * An `x` on the first design's output allows anything, and on the second's nothing.
 */
export function firstDifference(designs: Design[], ticks: string[][], first = 0): Difference | undefined {
  const simulators = designs.map(({ netlist }) => new Simulator(netlist));
  for (let tick = 0; tick < ticks.length; tick++) {
    const [left, right] = designs.map((design, side) => {
      const { netlist } = design;
      if (!simulators[side].react(inputBits(netlist, ticks[tick]))) {
        throw new Failure('rejected', [
          explainStuckRun(
            design,
            ticks.map((names) => inputBits(netlist, names)),
          ).diagnostic,
        ]);
      }
      const values = simulators[side].outputs();
      return new Map(netlist.outputs.map(({ name }, k) => [name, values[k]]));
    });
    if (tick >= first && simulators[0].violatedConstraint()) break;
    const outputs = [...left].flatMap(([name, value]) => (value === UNKNOWN || value === right.get(name) ? [] : name));
    const unknown = outputs.filter((name) => right.get(name) === UNKNOWN);
    if (tick >= first && outputs.length)
      return { ticks: ticks.slice(0, tick + 1), outputs, ...(unknown.length && { unknown }) };
    for (const simulator of simulators) simulator.clock();
  }
  return undefined;
}

export function replay(designs: Design[], ticks: string[][], first = 0): Difference {
  const difference = firstDifference(designs, ticks, first);
  if (!difference) throw new Error('a counterexample did not replay on the designs');
  return difference;
}

/**
 * Do the designs give the same outputs in every tick from reset, for all inputs that the first one's relations allow?
 * The second's relations are not assumed: a new version must cope with all that the old one was promised to take.
 * A reaction of either design that gets stuck is a `Failure`, never a verdict.
 */
export async function checkEquivalence(
  a: Design,
  { after: b, inputs, held }: PortMatch,
  options: ProofOptions = {},
): Promise<Equivalence> {
  const builder = new ProblemBuilder();
  const { bads, stuck, constraint } = place(builder, { netlists: [a.netlist, b.netlist], inputs, held });
  const { problem } = builder.finish([...bads, stuck], constraint);
  requireSomeRun(problem);
  const decision = await decide(problem, options);
  return {
    problem,
    decision,
    difference: decision.kind === 'unsafe' ? replay([a, b], ticksOf(decision.trace, inputs, held)) : undefined,
  };
}
