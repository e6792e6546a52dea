import type { Design } from '../netlist/design';
import { translate } from '../netlist/literal';
import type { NamedNet, Netlist } from '../netlist/netlist';
import { explainStuckRun } from '../simulate/causality';
import { Simulator } from '../simulate/simulator';
import { error, Failure, type Diagnostic } from '../source/diagnostic';
import { listOf } from '../source/wording';
import { embed } from './embed';
import { minimiseTrace } from './minimise-trace';
import { decide, type ProofOptions } from './portfolio';
import { ProblemBuilder, type Trace } from './problem';

export type Equivalence =
  | { verdict: 'equivalent'; method: string }
  /** The trace is over the first design's inputs; `outputs` differ in its last tick. */
  | { verdict: 'different'; method: string; trace: Trace; isShortest: boolean; outputs: string[] }
  | { verdict: 'undecided'; safeTicks: number };

/** For each port of one list, the index of its namesake in the other. */
function namesakes(ports: NamedNet[], others: NamedNet[]): number[] {
  const indices = new Map(others.map((port, k) => [port.name, k]));
  return ports.map((port) => indices.get(port.name) ?? -1);
}

function requireSamePorts(a: Design, b: Design): void {
  const diagnostics: Diagnostic[] = [];
  for (const side of ['inputs', 'outputs'] as const) {
    for (const [own, other] of [
      [a, b],
      [b, a],
    ]) {
      const matches = namesakes(own.netlist[side], other.netlist[side]);
      const alone = own.netlist[side].filter((_, k) => matches[k] < 0);
      if (!alone.length) continue;
      const names = listOf(alone.map((port) => port.name));
      const message = `${other.sources[0].path} has no ${side.slice(0, -1)} to match ${names}; ports are matched by name`;
      diagnostics.push(error(message, own.netlist.origins[alone[0].origin ?? -1]?.span));
    }
  }
  if (diagnostics.length) throw new Failure('unreadable', diagnostics);
}

/** A trace over the inputs of one netlist, in the order of the inputs of another. */
export function reorderInputs(trace: Trace, from: Netlist, to: Netlist): Trace {
  const order = namesakes(to.inputs, from.inputs);
  return trace.map((inputs) => Uint8Array.from(order, (k) => inputs[k]));
}

/** Replays a trace on the designs themselves. Returns the first tick in which outputs differ, and those outputs. */
function replay(a: Design, b: Design, trace: Trace): { ticks: number; outputs: string[] } {
  const sides = [a, b].map((design) => ({
    design,
    simulator: new Simulator(design.netlist),
    inputs: reorderInputs(trace, a.netlist, design.netlist),
  }));
  const partners = namesakes(a.netlist.outputs, b.netlist.outputs);
  for (let tick = 0; tick < trace.length; tick++) {
    for (const { design, simulator, inputs } of sides) {
      if (!simulator.react(inputs[tick])) throw new Failure('rejected', [explainStuckRun(design, inputs).diagnostic]);
    }
    const [left, right] = sides.map(({ simulator }) => simulator.outputs());
    const outputs = a.netlist.outputs.filter((_, k) => left[k] !== right[partners[k]]).map((port) => port.name);
    if (outputs.length) return { ticks: tick + 1, outputs };
    for (const { simulator } of sides) simulator.clock();
  }
  throw new Error('a counterexample did not replay on the designs');
}

/**
 * Do the designs give the same outputs in every tick from reset, for all inputs that the first one's relations allow?
 * The second's relations are not assumed: a new version must cope with all that the old one was promised to take.
 * A reaction of either design that gets stuck is a `Failure`, never a verdict.
 */
export function checkEquivalence(a: Design, b: Design, options: ProofOptions = {}): Equivalence {
  requireSamePorts(a, b);
  const builder = new ProblemBuilder();
  const { aig } = builder;
  const inputs = a.netlist.inputs.map(() => builder.input());
  const left = embed(builder, a.netlist, inputs);
  const right = embed(
    builder,
    b.netlist,
    namesakes(b.netlist.inputs, a.netlist.inputs).map((k) => inputs[k]),
  );
  const partners = namesakes(a.netlist.outputs, b.netlist.outputs);
  const differences = a.netlist.outputs.map(({ net }, k) =>
    aig.xor(translate(left.map, net), translate(right.map, b.netlist.outputs[partners[k]].net)),
  );
  const { problem } = builder.finish([...differences, left.stuck, right.stuck], left.constraint);
  const decision = decide(problem, options);
  if (decision.kind === 'safe') return { verdict: 'equivalent', method: decision.method };
  if (decision.kind === 'undecided') return { verdict: 'undecided', safeTicks: decision.safeTicks };
  const trace = minimiseTrace(problem, decision.trace);
  const { ticks, outputs } = replay(a, b, trace);
  return {
    verdict: 'different',
    method: decision.method,
    trace: trace.slice(0, ticks),
    isShortest: decision.isShortest,
    outputs,
  };
}
