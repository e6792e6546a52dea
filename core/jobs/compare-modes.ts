/** The three notions of equivalence, each from matched designs to what `equiv` reports. */
import type { Design } from '../netlist/design';
import { nodeOf } from '../netlist/literal';
import { isCyclic } from '../netlist/schedule';
import { unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import type { Span } from '../source/source-file';
import { hasDontCares } from '../verify/dont-cares';
import {
  checkEquivalence,
  firstDifference,
  replay,
  requireSomeRun,
  ticksOf,
  type Difference,
} from '../verify/equivalence';
import type { PortMatch } from '../verify/ports';
import { checkAlignment, type PairCounts, type Parting } from '../verify/power-up/alignment';
import { Budget } from '../verify/power-up/budget';
import { checkConstraints, type CheckedConstraint } from '../verify/power-up/constraints';
import { readCuts, writeCuts, type Decomposition } from '../verify/power-up/cuts-file';
import { machineOf, namesOf, requireSettling, type Machine } from '../verify/power-up/machine';
import { proposeCuts } from '../verify/power-up/propose';
import { looseOutputs, proveFrom } from '../verify/power-up/reboot';
import { checkSlices, type CheckedSlice } from '../verify/power-up/slices';
import { onlyState, startingIn, statesAfter, type States } from '../verify/power-up/states';
import { outlives, RUINED } from '../verify/power-up/vacuity';
import type { Trace } from '../verify/problem';
import { withTexts } from './load-design';
import type { DesignReference, JobContext } from './job';
import {
  describeReboot,
  poweredUp,
  rebootSequence,
  requireGivenSequence,
  type PowerUpState,
  type Reboot,
} from './power-up';
import { reportOf, type Outcome } from './verdict';

export type ComparisonVerdict = 'equivalent' | 'different' | 'alignable' | 'not-alignable' | 'undecided';

/** A run of both designs from power-up. */
export interface PowerUpRun extends PowerUpState {
  ticks: string[][];
}

export interface SliceReport extends Pick<CheckedSlice, 'name' | 'verdict' | 'alone'> {
  /** The second design's nets that it drives, and those of them that are cut. */
  drives: string[];
  cuts: string[];
  run?: PowerUpRun;
}

export interface Compared extends Outcome<ComparisonVerdict> {
  difference?: Difference & { isShortest: boolean; powerUp?: PowerUpState; isJustified?: boolean };
  /** The outputs on which the first design can have `x`, where a positive verdict has not compared them. */
  loose?: string[];
  /** Also the aligning sequence. */
  reboot?: Reboot;
  pairs?: PairCounts;
  /** For each design, if they cannot be aligned: the registers that nothing resets. */
  unreset?: string[][];
  composition?: {
    slices: SliceReport[];
    constraints: { text: string; span: Span; verdict: CheckedConstraint['verdict']; run?: PowerUpRun }[];
    /** The cuts, given and proposed, and the constraints, as a file. */
    text: string;
  };
}

export interface Question {
  /** In wires, and with their don't cares. The second is `ports.after`. */
  designs: Design[];
  ports: PortMatch;
  budget: Budget;
  certificate?: 'aig' | 'aag';
  reboot?: string;
  cuts?: string;
  propose?: boolean;
  texts?: DesignReference['texts'];
}

const WORDS = { safe: 'equivalent', unsafe: 'different', undecided: 'undecided' } as const;

const outputsOf = ({ designs }: Question): string[] => designs[0].netlist.outputs.map(({ name }) => name);
const circuitOf = ({ designs, ports: { inputs } }: Question, held: PortMatch['held']) => ({
  netlists: designs.map(({ netlist }) => netlist),
  inputs,
  held,
});

function runOf(machine: Machine, { start, trace, rebootTicks }: Parting): PowerUpRun {
  const high = namesOf(machine, (k) => start[k] === 1);
  return { high, isShownByX: false, rebootTicks, ticks: ticksOf(trace, machine.inputs, machine.held) };
}

/** Replayed on the designs themselves. */
function differenceOf({ designs }: Question, machine: Machine, parting: Parting): NonNullable<Compared['difference']> {
  const { ticks, high, rebootTicks } = runOf(machine, parting);
  const found = replay(poweredUp(designs, high), ticks, rebootTicks);
  const isShownByX = firstDifference(poweredUp(designs), ticks, rebootTicks)?.ticks.length === found.ticks.length;
  return {
    ...found,
    isShortest: false,
    isJustified: parting.isJustified,
    powerUp: { high, isShownByX: isShownByX && rebootTicks > 0, rebootTicks },
  };
}

const afterReboot = (sequence: Trace, { start, trace }: Pick<Parting, 'start' | 'trace'>): Parting => ({
  start,
  trace: [...sequence, ...trace],
  rebootTicks: sequence.length,
});

async function fromReset(question: Question): Promise<Compared> {
  const { designs, ports, budget } = question;
  const equivalence = await checkEquivalence(designs[0], ports, budget.share());
  const { decision, difference } = equivalence;
  const machine =
    decision.kind === 'safe' && hasDontCares(designs[0].netlist)
      ? machineOf(circuitOf(question, ports.held))
      : undefined;
  return {
    ...reportOf(equivalence, outputsOf(question), WORDS, question.certificate),
    difference: difference && { ...difference, isShortest: decision.kind === 'unsafe' && decision.isShortest },
    loose: machine && (await looseOutputs(machine, onlyState(machine.problem.initial), ports.held, budget)),
  };
}

async function byAlignment(question: Question, context: JobContext): Promise<Compared> {
  const { designs, ports, budget } = question;
  const [constraint] = designs[0].netlist.constraints;
  if (constraint)
    throw unreadable(
      `alignability is defined for free inputs, and ${designs[0].path} has the constraint ${constraint.name}; the mode 'reboot' assumes it after the sequence`,
      designs[0].netlist.origins[constraint.origin ?? -1]?.span,
    );
  const machine = machineOf(requireSettling(circuitOf(question, ports.held)));
  context.progress('looking for an aligning sequence');
  const found = await checkAlignment(machine, budget.share());
  const common = { verdict: found.verdict, method: found.method, pairs: found.pairs, outputs: [] };
  if (found.verdict === 'undecided') return { ...common, reason: found.reason ?? 'time ran out' };
  if (found.verdict !== 'alignable') {
    // A register that can only be given `x` is not reset either.
    const isUnreset = (k: number): boolean =>
      found.isUnreset[k] || (!found.isUnreset.includes(true) && machine.avoided.includes(k));
    const unreset = found.verdict === 'different' ? undefined : namesOf(machine, isUnreset);
    return { ...common, difference: differenceOf(question, machine, found), unreset };
  }
  const states = statesAfter(machine, found.sequence);
  return {
    ...(found.proof ? reportOf(found.proof, [], WORDS, question.certificate) : { isChecked: false }),
    ...common,
    reboot: describeReboot(machine, found.sequence, states, false),
    loose: await looseOutputs(machine, states, ports.held, budget),
  };
}

async function bySlices(
  question: Question,
  machine: Machine,
  sequence: Trace,
  states: States,
  given: Decomposition,
): Promise<Compared> {
  const { designs, ports, budget } = question;
  const cyclic = designs.find(({ netlist }) => isCyclic(netlist.gates));
  if (cyclic) throw unreadable(`${cyclic.path} has a cycle of gates, so it cannot be cut into slices`);
  requireSomeRun(
    startingIn(states, machine.problem, { held: ports.inputs.map((name) => ports.held.get(name)) }).problem,
  );
  const rebooted = { ...circuitOf(question, ports.held), states };
  const cuts = [...given.cuts, ...(given.proposes ? proposeCuts(rebooted, given.cuts) : [])];
  const constraints = await checkConstraints(rebooted, cuts, given.constraints, budget);
  const proved = constraints.filter(({ verdict }) => verdict === 'proved');
  const { verdict, slices, failure, isChecked } = await checkSlices(rebooted, cuts, proved, budget);
  const whole = ({ start, trace }: Pick<Parting, 'start' | 'trace'>): Parting =>
    afterReboot(sequence, {
      start,
      trace: trace.map((levels) => levels.map((level, k) => ports.held.get(ports.inputs[k]) ?? level)),
    });
  const { gates, outputs } = designs[1].netlist;
  const drivers = new Map(outputs.map(({ name, net }) => [name, gates[nodeOf(net)].name]));
  const names = outputsOf(question);
  const cutNames = (slice: CheckedSlice): string[] => slice.cuts.map(({ after }) => gates[nodeOf(after)].name);
  return {
    verdict,
    method: 'slices',
    isChecked: verdict === 'equivalent' ? isChecked : undefined,
    outputs: [],
    difference: failure && differenceOf(question, machine, whole(failure)),
    composition: {
      slices: slices.map((slice) => ({
        name: slice.name,
        verdict: slice.verdict,
        alone: slice.alone,
        cuts: cutNames(slice),
        drives: [...new Set([...cutNames(slice), ...slice.outputs.flatMap((k) => drivers.get(names[k]) ?? [])])],
        run: slice.failure && runOf(machine, whole(slice.failure)),
      })),
      constraints: constraints.map((own) => ({
        text: own.text,
        span: own.span,
        verdict: own.verdict,
        run: own.failure && runOf(machine, whole(own.failure)),
      })),
      text: writeCuts({ cuts, constraints }, designs),
    },
  };
}

async function afterRebooting(question: Question, context: JobContext): Promise<Compared> {
  const { designs, ports, budget, reboot: file } = question;
  const decomposition: Decomposition | undefined =
    question.cuts === undefined
      ? undefined
      : readCuts(withTexts(context.files, question.texts).read(question.cuts, LIMITS.sourceBytes), designs);
  const given = question.propose ? { cuts: [], constraints: [], ...decomposition, proposes: true } : decomposition;
  if (given && question.certificate) throw unreadable('a proof by slices has no certificate');
  // The sequence is free to use an input that is held afterwards, such as the reset, unless one design lacks it.
  const isShared = (name: string): boolean =>
    designs.every(({ netlist }) => netlist.inputs.some((port) => port.name === name));
  const circuit = requireSettling(circuitOf(question, new Map([...ports.held].filter(([name]) => !isShared(name)))));
  requireGivenSequence(file, designs[0], [...ports.held.keys()].filter(isShared));
  const machine = machineOf(circuit, given !== undefined);
  const attempt = async (sequence: Trace): Promise<Compared> => {
    const states = statesAfter(machine, sequence);
    const reboot = describeReboot(machine, sequence, states, file !== undefined);
    let found = given && (await bySlices(question, machine, sequence, states, given));
    if (!found || found.verdict === 'undecided') {
      const proof = await proveFrom(machine, states, ports.held, budget);
      found = {
        ...reportOf(proof, outputsOf(question), WORDS, question.certificate),
        composition: found?.composition,
        difference: proof.failure && differenceOf(question, machine, afterReboot(sequence, proof.failure)),
      };
    }
    return {
      ...found,
      reboot,
      loose: found.verdict === 'equivalent' ? await looseOutputs(machine, states, ports.held, budget) : undefined,
    };
  };
  const sequence = rebootSequence(machine, file, budget, context, ports.renamed);
  if (file !== undefined) return attempt(sequence);
  const observed = given ? machineOf(circuit) : machine;
  const found = (await outlives(observed, sequence, budget)) ? await attempt(sequence) : undefined;
  if (found && (found.verdict !== 'different' || !found.reboot?.unknown.flat().length)) return found;
  context.progress('looking for a stronger reboot sequence');
  const alignment = await checkAlignment(observed, budget.share(1 / 2));
  if (alignment.verdict === 'alignable') return attempt(alignment.sequence);
  return (
    found ?? (alignment.verdict === 'undecided' ? { verdict: 'undecided', reason: RUINED, outputs: [] } : attempt([]))
  );
}

export const COMPARISONS = { reset: fromReset, align: byAlignment, reboot: afterRebooting };
