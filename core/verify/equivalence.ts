import type { Design } from '../netlist/design';
import { FALSE, translate, TRUE, type Literal } from '../netlist/literal';
import type { Netlist } from '../netlist/netlist';
import { explainStuckRun } from '../simulate/causality';
import { inputBits } from '../simulate/run';
import { Simulator } from '../simulate/simulator';
import { Failure, unreadable } from '../source/diagnostic';
import { embed } from './embed';
import { decide, type Decision, type ProofOptions } from './portfolio/decide';
import type { PortMatch } from './ports';
import { ProblemBuilder, type SafetyProblem } from './problem';
import { Unrolling } from './unrolling';

export interface Equivalence {
  /** Its bad literals are the first design's outputs, then each design getting stuck. */
  problem: SafetyProblem;
  decision: Decision;
  /** The inputs present in each tick, and the outputs that differ in the last. */
  difference?: { ticks: string[][]; outputs: string[] };
}

/** A literal for each input: free, or the constant that is assumed. All are inputs of the problem, so traces keep their shape. */
export function inputLiterals(builder: ProblemBuilder, names: string[], held: PortMatch['held']): Map<string, Literal> {
  return new Map(names.map((name) => [name, [FALSE, TRUE, builder.input()][held.get(name) ?? 2]]));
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

/** Replays a trace on the designs themselves, up to the first tick in which outputs differ. */
function replay(designs: Design[], ticks: string[][]): Equivalence['difference'] {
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
    if (simulators[0].violatedConstraint()) break;
    const outputs = [...left.keys()].filter((name) => left.get(name) !== right.get(name));
    if (outputs.length) return { ticks: ticks.slice(0, tick + 1), outputs };
    for (const simulator of simulators) simulator.clock();
  }
  throw new Error('a counterexample did not replay on the designs');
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
  const literals = inputLiterals(builder, inputs, held);
  const place = (netlist: Netlist) =>
    embed(
      builder,
      netlist,
      netlist.inputs.map(({ name }) => literals.get(name) ?? FALSE),
    );
  const [left, right] = [place(a.netlist), place(b.netlist)];
  const partners = new Map(b.netlist.outputs.map(({ name, net }) => [name, translate(right.map, net)]));
  const differences = a.netlist.outputs.map(({ name, net }) => {
    const partner = partners.get(name);
    if (partner === undefined) throw new Error(`the output '${name}' escaped the port match`);
    return builder.aig.xor(translate(left.map, net), partner);
  });
  const { problem } = builder.finish([...differences, left.stuck, right.stuck], left.constraint);
  requireSomeRun(problem);
  const decision = await decide(problem, options);
  return {
    problem,
    decision,
    difference: decision.kind === 'unsafe' ? replay([a, b], ticksOf(decision.trace, inputs, held)) : undefined,
  };
}
