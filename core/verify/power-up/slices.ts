/**
 * The compositional proof. A slice drives one cut bus or output bus, and ends at the inputs and at the other cuts. If
 * each slice agrees whatever the cuts carry, the second design follows the first: by induction over the ticks, and
 * within a tick over the order of its gates.
 */
import { nodeOf, TRUE, type Literal } from '../../netlist/literal';
import { decide, type Decision } from '../portfolio/decide';
import { withBads, type SafetyProblem, type Trace } from '../problem';
import type { Parting } from './alignment';
import type { Budget } from './budget';
import { holds } from './constraints';
import { busOf, type Constraint, type Cut } from './cuts-file';
import { Cutting, type Rebooted } from './cutting';

type Run = Pick<Parting, 'start' | 'trace'>;

interface Slice {
  name: string;
  cuts: Cut[];
  /** Indices of the first design's outputs. */
  outputs: number[];
}

export interface CheckedSlice extends Slice {
  /** `needs-constraint`: it fails by itself, but not on anything that the rest of the designs can give it. */
  verdict: 'equivalent' | 'needs-constraint' | 'different' | 'undecided';
  /** Where it fails by itself: the inputs and cuts that it reads, and those of them that are 1 in each tick. */
  alone?: { reads: string[]; ticks: string[][] };
  /** A run of the whole designs after the reboot, in whose last tick it differs. */
  failure?: Run;
}

export interface Composition {
  verdict: 'equivalent' | 'different' | 'undecided';
  slices: CheckedSlice[];
  /** Ends with outputs that differ. */
  failure?: Run;
  isChecked: boolean;
}

function slicesOf({ netlists: [{ gates, outputs }] }: Rebooted, cuts: Cut[]): Slice[] {
  const slices = new Map<string, Slice>();
  const sliceOf = (net: string): Slice => {
    const name = busOf(net);
    const slice = slices.get(name) ?? { name, cuts: [], outputs: [] };
    slices.set(name, slice);
    return slice;
  };
  for (const cut of cuts) sliceOf(gates[cut.before].name).cuts.push(cut);
  outputs.forEach(({ name }, k) => sliceOf(name).outputs.push(k));
  return [...slices.values()];
}

function failureOf(cutting: Cutting, { cuts, outputs }: Slice): Literal[] {
  return [...cuts.map((cut) => cutting.mismatch(cut)), ...outputs.map((k) => cutting.placed.bads[k])];
}

/** A trace by the names of the free inputs that the bad literals depend on. */
function traceOfSlice({ inputs }: Cutting, problem: SafetyProblem, trace: Trace): CheckedSlice['alone'] {
  const { left, right, next, bads } = withBads({ ...problem, constraint: TRUE }, (all) => all).problem;
  const isRead = new Set([...left, ...right, ...next, ...bads].map(nodeOf));
  const reads = [...inputs.keys()].filter((k) => isRead.has(k + 1));
  return {
    reads: reads.map((k) => inputs[k]),
    ticks: trace.map((levels) => reads.flatMap((k) => (levels[k] ? inputs[k] : []))),
  };
}

class Composer {
  isChecked = true;
  /** What the whole designs do at a slice does not depend on the cuts. */
  private readonly inContext = new Map<string, { kind: Decision['kind']; failure?: Run }>();

  constructor(
    private readonly designs: Rebooted,
    private readonly constraints: Constraint[],
    private readonly budget: Budget,
  ) {}

  async round(cuts: Cut[]): Promise<CheckedSlice[]> {
    const { budget } = this;
    const slices = slicesOf(this.designs, cuts);
    const cutting = new Cutting(this.designs, cuts);
    const failures = slices.map((slice) => failureOf(cutting, slice));
    const { problem } = cutting.finish(
      failures.flat(),
      this.constraints.map((constraint) => holds(cutting, constraint)),
    );
    // Most slices are easy, and are settled together.
    const together = await this.decide(problem, 1 / 5);
    const checked: CheckedSlice[] = [];
    let end = 0;
    for (const [at, slice] of slices.entries()) {
      const [from, to] = [end, (end += failures[at].length)];
      if (together.bads.slice(from, to).every((status) => status === 'safe')) {
        checked.push({ ...slice, verdict: 'equivalent' });
        continue;
      }
      const own = budget.isSpent ? undefined : withBads(problem, (bads) => bads.slice(from, to)).problem;
      const decision = own && (await this.decide(own, 1 / 3));
      if (decision?.kind === 'safe') checked.push({ ...slice, verdict: 'equivalent' });
      else
        checked.push({
          ...slice,
          verdict: 'undecided',
          alone: own && decision?.kind === 'unsafe' ? traceOfSlice(cutting, own, decision.trace) : undefined,
        });
    }
    for (const slice of checked.filter(({ verdict }) => verdict === 'undecided')) {
      const { kind, failure } = await this.whole(slice);
      if (kind === 'unsafe') Object.assign(slice, { verdict: 'different', failure });
      if (kind === 'safe') slice.verdict = slice.alone ? 'needs-constraint' : 'equivalent';
    }
    return checked;
  }

  private async decide(problem: SafetyProblem, part: number): Promise<Decision> {
    const decision = await decide(problem, { ...this.budget.share(part), isThorough: false, isBrief: true });
    if (decision.kind === 'safe') this.isChecked &&= decision.isChecked;
    return decision;
  }

  private async whole(slice: Slice): Promise<{ kind: Decision['kind']; failure?: Run }> {
    const key = JSON.stringify([slice.cuts, slice.outputs]);
    const known = this.inContext.get(key);
    if (known || this.budget.isSpent) return known ?? { kind: 'undecided' };
    const cutting = new Cutting(this.designs, []);
    const { problem, split } = cutting.finish([cutting.builder.aig.orAll(failureOf(cutting, slice))]);
    const decision = await this.decide(problem, 1 / 3);
    const found = { kind: decision.kind, failure: decision.kind === 'unsafe' ? split(decision.trace) : undefined };
    if (found.kind !== 'undecided') this.inContext.set(key, found);
    return found;
  }
}

const isSound = ({ verdict }: CheckedSlice): boolean => verdict === 'equivalent' || verdict === 'needs-constraint';

/** The slices are those of the cuts as given. For the verdict, cuts that are not proved are dropped until all are, or an output differs. */
export async function checkSlices(
  designs: Rebooted,
  given: Cut[],
  constraints: Constraint[],
  budget: Budget,
): Promise<Composition> {
  const composer = new Composer(designs, constraints, budget);
  const slices = await composer.round(given);
  for (let last = slices; ;) {
    const failure = last.find((slice) => slice.failure && !slice.cuts.length)?.failure;
    const verdict = failure ? 'different' : last.every(isSound) ? 'equivalent' : 'undecided';
    const isStuck = budget.isSpent || last.every((slice) => isSound(slice) || !slice.cuts.length);
    if (failure || isStuck) return { verdict, slices, failure, isChecked: composer.isChecked };
    last = await composer.round(last.filter(isSound).flatMap(({ cuts }) => cuts));
  }
}
