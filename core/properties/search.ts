/** Looks for a run of a design that breaks a property, or that reaches a cover, within the assumptions. */
import { FALSE, negate, nodeOf, type Literal } from '../netlist/literal';
import { startingHigh } from '../netlist/netlist';
import { inputBits } from '../simulate/run';
import { Simulator } from '../simulate/simulator';
import { Failure } from '../source/diagnostic';
import { ticksOf } from '../verify/equivalence';
import { findFairRun } from '../verify/liveness';
import { decide } from '../verify/portfolio/decide';
import type { PortMatch } from '../verify/ports';
import { Budget } from '../verify/power-up/budget';
import { ProblemBuilder, type Trace } from '../verify/problem';
import { embedFromAnyStart } from '../verify/safety';
import { circuitOver } from './as-netlist';
import { findingOf, type Finding } from './explain';
import { matches } from './interval/monitor';
import { guessingMonitor } from './linear/monitor';
import { normalForm } from './linear/normal-form';
import { Run } from './run';
import type { Observed } from './signals';
import { partsOf, type Formula, type Property, type PropertyFile } from './syntax';
import type { Parameters } from './values';

const CONTINUATION_SECONDS = 5;

export interface Model extends Observed {
  file: PropertyFile;
  held: PortMatch['held'];
  parameters: Parameters;
}

export interface Example extends Finding {
  ticks: string[][];
  startHigh: string[];
  /** The ticks from here on repeat for ever. */
  loop?: number;
  isShortest: boolean;
  /** The assumptions hold so far, and no way was found to go on within them. */
  mayBeDeadEnd?: boolean;
}

export type Search =
  | { kind: 'none'; method: string; isChecked: boolean }
  | { kind: 'found'; example: Example }
  | { kind: 'undecided'; safeTicks?: number };

/** `isLegal`: whether every tick settles, within the design's own constraints. */
export function runOf(
  { netlist, signals, parameters }: Omit<Model, 'file' | 'held'>,
  inputs: ArrayLike<number>[],
  startHigh: string[] = [],
  loop?: number,
): { run: Run; isLegal: boolean } {
  const simulator = new Simulator(startingHigh(netlist, startHigh));
  const columns = new Map(Array.from(signals.keys(), (name) => [name, [] as bigint[]]));
  let isLegal = true;
  for (const levels of inputs) {
    isLegal = simulator.react(levels) && !simulator.violatedConstraint() && isLegal;
    for (const [name, { bits, isSigned }] of signals) {
      const value = bits.reduceRight((sum, bit) => 2n * sum + BigInt(simulator.read(bit) === 1), 0n);
      columns.get(name)?.push(isSigned ? BigInt.asIntN(bits.length, value) : value);
    }
    simulator.clock();
  }
  return { run: new Run(inputs.length, (name, tick) => columns.get(name)?.[tick] ?? 0n, loop, parameters), isLegal };
}

/** Whether a run that has met an assumption so far can always go on to: by repeating its last inputs. */
function leavesRoom({ netlist, signals }: Model, { formula }: Property): boolean {
  const isFree = ({ op, name = '' }: Formula): boolean =>
    op !== 'prev' &&
    (op !== 'name' || Boolean(signals.get(name)?.bits.every((bit) => netlist.gates[nodeOf(bit)].kind === 'input')));
  return (
    formula.isState || (formula.op === 'always' && formula.args[0].isState && [...partsOf(formula.args)].every(isFree))
  );
}

/** The run is replayed on the design, and the properties are evaluated on it by their definitions. */
function exampleOf(
  model: Model,
  property: Property,
  assumed: Property[],
  given: Pick<Example, 'ticks' | 'startHigh' | 'loop' | 'isShortest'>,
): Example {
  const { netlist } = model;
  const { run, isLegal } = runOf(
    model,
    given.ticks.map((present) => inputBits(netlist, present)),
    given.startHigh,
    given.loop,
  );
  const finding = findingOf(model.file, property, run);
  if (!finding || !isLegal || assumed.some((own) => findingOf(model.file, own, run)))
    throw new Error(`the run for '${property.name}' did not replay`);
  if (finding.tick === undefined) return { ...given, ...finding };
  return {
    ...given,
    ...finding,
    ticks: given.ticks.slice(0, finding.tick + 1),
    loop: undefined,
    isShortest: given.isShortest && given.loop === undefined,
  };
}

export async function search(model: Model, property: Property, assumed: Property[], budget: Budget): Promise<Search> {
  try {
    return await searchOrThrow(model, property, assumed, budget);
  } catch (thrown) {
    if (thrown instanceof Failure && thrown.kind === 'undecided') return { kind: 'undecided' };
    throw thrown;
  }
}

async function searchOrThrow(model: Model, property: Property, assumed: Property[], budget: Budget): Promise<Search> {
  const builder = new ProblemBuilder();
  const { aig } = builder;
  const { map, constraint, startHighIn } = embedFromAnyStart(builder, model.netlist, model.held);
  const circuit = circuitOver(builder, model, map, model.parameters);
  circuit.deadline = budget.deadline();
  const monitorOf = ({ formula, isInterval }: Property, verdict: boolean, isAssumed: boolean) => {
    if (!isInterval) return guessingMonitor(circuit, normalForm(formula, verdict));
    const hit = matches(circuit, formula, isAssumed ? false : verdict, !isAssumed);
    return isAssumed
      ? { failed: hit, pending: FALSE, fair: [], canLast: true }
      : { failed: FALSE, pending: negate(hit), fair: [circuit.since(hit)], canLast: false };
  };
  const goal = monitorOf(property, property.role === 'cover', false);
  const monitors = [goal, ...assumed.map((own) => monitorOf(own, true, true))];
  const allowed = aig.andAll([constraint, ...monitors.map(({ failed }) => negate(failed))]);
  const problemOf = (bads: Literal[]) => builder.finish(bads, allowed).problem;
  const names = model.netlist.inputs.map(({ name }) => name);
  const found = (trace: Trace, isShortest: boolean, loop?: number): Example =>
    exampleOf(model, property, assumed, {
      ticks: ticksOf(trace, names, model.held),
      startHigh: startHighIn(trace),
      isShortest,
      loop,
    });
  const endless = (within: Budget) => findFairRun(problemOf(monitors.flatMap(({ fair }) => fair)), within);

  const finite = await decide(problemOf([negate(goal.pending)]), budget.share(goal.canLast ? 1 / 3 : 1));
  if (finite.kind === 'unsafe' && assumed.every((own) => leavesRoom(model, own)))
    return { kind: 'found', example: found(finite.trace, finite.isShortest) };
  if (finite.kind !== 'unsafe' && !goal.canLast)
    return finite.kind === 'safe'
      ? { kind: 'none', method: finite.method, isChecked: finite.isChecked }
      : { kind: 'undecided', safeTicks: finite.safeTicks };
  // An assumption about later ticks may rule out a run that has been within it so far.
  const lasting = await endless(finite.kind === 'unsafe' ? new Budget(budget.share(1, CONTINUATION_SECONDS)) : budget);
  if (lasting.kind === 'lasso') return { kind: 'found', example: found(lasting.trace, false, lasting.loop) };
  if (lasting.kind === 'none' || finite.kind !== 'unsafe') return lasting;
  return { kind: 'found', example: { ...found(finite.trace, finite.isShortest), mayBeDeadEnd: true } };
}
