import type { Design } from '../netlist/design';
import { FALSE, translate } from '../netlist/literal';
import { isSafetyOutput, registersOf, startingHigh, type Netlist } from '../netlist/netlist';
import { inputBits } from '../simulate/run';
import { Simulator } from '../simulate/simulator';
import { embed, type Embedding } from './embed';
import { requireSomeRun, ticksOf } from './equivalence';
import { decide, type Decision, type ProofOptions } from './portfolio/decide';
import type { PortMatch } from './ports';
import { ProblemBuilder, type SafetyProblem, type Trace } from './problem';
import { inputLiterals } from './product';

export interface Safety {
  /** Its bad literals are the design's outputs and bad states. */
  problem: SafetyProblem;
  decision: Decision;
  /** `startHigh`: the registers without an initial value that start at 1. */
  failure?: { ticks: string[][]; startHigh: string[]; outputs: string[] };
}

/** A register without an initial value may start at either: further inputs of the first tick say which. */
export function embedFromAnyStart(
  builder: ProblemBuilder,
  netlist: Netlist,
  held: PortMatch['held'],
): Embedding & { startHighIn(trace: Trace): string[] } {
  const names = netlist.inputs.map(({ name }) => name);
  const literals = inputLiterals(builder, names, held);
  const free = registersOf(netlist).filter((id) => netlist.gates[id].initial === undefined);
  const starts = new Map(free.map((id) => [id, builder.input()]));
  return {
    ...embed(
      builder,
      netlist,
      names.map((name) => literals.get(name) ?? FALSE),
      starts,
    ),
    startHighIn: (trace) => free.filter((_, k) => trace[0][names.length + k]).map((id) => netlist.gates[id].name),
  };
}

/** Is no output or bad state of a constructive design ever 1? */
export async function checkSafety(
  design: Design,
  held: PortMatch['held'],
  options: ProofOptions = {},
): Promise<Safety> {
  const { netlist } = design;
  const builder = new ProblemBuilder();
  const names = netlist.inputs.map(({ name }) => name);
  const { map, constraint, startHighIn } = embedFromAnyStart(builder, netlist, held);
  const properties = netlist.outputs.filter(isSafetyOutput);
  const { problem } = builder.finish(
    properties.map(({ net }) => translate(map, net)),
    constraint,
  );
  requireSomeRun(problem);
  const decision = await decide(problem, options);
  if (decision.kind !== 'unsafe') return { problem, decision };

  const ticks = ticksOf(decision.trace, names, held);
  const startHigh = startHighIn(decision.trace);
  const outputs = failingOutputs({ ...design, netlist: startingHigh(netlist, startHigh) }, ticks);
  return { problem, decision, failure: { ticks, startHigh, outputs } };
}

/** Replays a counterexample on the design itself, whose constraints count from the tick `first` on. */
export function failingOutputs({ netlist }: Design, ticks: string[][], first = 0): string[] {
  const simulator = new Simulator(netlist);
  const isRun = ticks.every((present, tick) => {
    if (tick) simulator.clock();
    return simulator.react(inputBits(netlist, present)) && (tick < first || !simulator.violatedConstraint());
  });
  const outputs = netlist.outputs.filter((output) => isSafetyOutput(output) && simulator.read(output.net) === 1);
  if (!isRun || !outputs.length) throw new Error('a counterexample did not replay on the design');
  return outputs.map(({ name }) => name);
}
