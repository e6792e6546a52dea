/** What the command line and the window both say about don't cares, power-up and slices. `sides` names the designs. */
import type { Compared, ComparisonVerdict, SliceReport } from '../jobs/compare-modes';
import type { Reboot } from '../jobs/power-up';
import { count, listOf } from '../source/wording';

const number = (value: number): string => (value < 1e15 ? value.toLocaleString('en-US') : value.toExponential(3));

export function registersText(bySide: string[][], sides: string[]): string {
  return bySide
    .flatMap((names, side) =>
      names.length ? `${listOf(names, 'and', 8)}${sides.length > 1 ? ` of ${sides[side]}` : ''}` : [],
    )
    .join('; ');
}

export function rebootText({ sequence, isGiven, unknown, isSilent }: Reboot, sides: string[]): string {
  const left = registersText(unknown, sides);
  return `the sequence that was ${isGiven ? 'given' : 'found'} has ${count(sequence.length, 'tick')}, and ${
    left ? `leaves unknown: ${left}` : 'gives a value to every register that matters'
  }${isSilent ? `; after it no output of ${sides[0]} can change, so there is little to compare` : ''}`;
}

/** Sentences without their full stops. */
export function explanationsOf(
  { verdict, pairs, loose, unreset, difference, reboot }: Compared,
  sides: string[],
): string[] {
  const { unknown, isJustified, powerUp } = difference ?? {};
  const start = powerUp?.rebootTicks ? 'the state after the sequence' : 'its start';
  return [
    pairs &&
      `pairs of states: ${number(pairs.all)} in all, ${number(pairs.equalOutput)} with equal outputs, ${number(pairs.equivalent)} equivalent and ${number(pairs.alignable)} alignable`,
    verdict === 'different' &&
      pairs &&
      pairs.rings.length > 1 &&
      `the pairs that agree for one tick, for two and so on: ${listOf(pairs.rings.map(number), 'and', 8)}`,
    unreset?.flat().length && `nothing resets ${registersText(unreset, sides)}`,
    isJustified === true &&
      `the trace is justified: ${start} can be reached from every pair${powerUp?.rebootTicks || pairs?.equalOutput === 0 ? '' : ' with equal outputs'}`,
    isJustified === false && `the trace is not justified: ${start} may be one that the working designs are never in`,
    verdict === 'different' &&
      reboot?.unknown.flat().length &&
      'the sequence may be too weak, since the designs can be in several states after it',
    unknown &&
      `the verdict depends on a don't care: ${sides[1]} has x on ${listOf(unknown)}, where ${sides[0]} has a value`,
    loose?.length &&
      `the verdict depends on don't cares: where ${sides[0]} has x on ${listOf(loose)}, anything is allowed`,
  ].filter((text) => typeof text === 'string');
}

export function sliceText({ verdict, alone, cuts }: SliceReport, whole: ComparisonVerdict): string {
  if (verdict === 'equivalent') return 'equivalent';
  if (verdict === 'needs-constraint')
    return 'a constraint is missing: it differs by itself, but not within the whole designs';
  if (verdict === 'undecided') return alone ? 'differs by itself; within the whole designs, undecided' : 'undecided';
  if (whole === 'undecided') return 'differs, also within the whole designs';
  return whole === 'different'
    ? cuts.length
      ? 'differs in the whole designs, whose outputs differ too: the fault or a wrong cut is here'
      : 'differs, and so do the whole designs'
    : 'differs, but no output does: it is no place for a cut';
}

export const CONSTRAINT_TEXTS = {
  proved: 'stable and proved',
  failed: 'does not hold, so it is not assumed',
  unstable: 'is not stable, so it is not assumed',
  undecided: 'is not proved in time, so it is not assumed',
};
