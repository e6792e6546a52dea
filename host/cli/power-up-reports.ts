/** The parts of a proof's report that tell of sequences and slices. */
import type { Comparison } from '../../core/jobs/equiv';
import type { PowerUpState, Reboot } from '../../core/jobs/power-up';
import { count } from '../../core/source/wording';
import { CONSTRAINT_TEXTS, rebootText, registersText, sliceText } from '../../core/workbench/verdict-wording';
import { placeJson } from './terminal';

const MOST_TICKS = 60;
const MOST_SLICES = 30;

export function tickRows(ticks: string[][], rebootTicks = 0, indent = '  '): string[] {
  return [
    ...(ticks.length > MOST_TICKS ? [`${indent}... (--json has every tick)`] : []),
    ...ticks
      .map((inputs, k) => `${indent}tick ${k + 1}: ${inputs.join(' ') || '-'}${k < rebootTicks ? '  (reboot)' : ''}`)
      .slice(-MOST_TICKS),
  ];
}

export function ticksJson(ticks: string[][], inputs: string[]): Record<string, number>[] {
  return ticks.map((tick) => {
    const present = new Set(tick);
    return Object.fromEntries(inputs.map((name) => [name, Number(present.has(name))]));
  });
}

/** A counterexample has the sequence in it already. */
export function powerUpRows(sides: string[], reboot?: Reboot, state?: PowerUpState): string[] {
  const high = state && registersText(state.high, sides);
  return [
    ...(state
      ? [`powering up with ${high ? `these registers at 1, and the others at 0: ${high}` : 'every register at 0'}`]
      : []),
    ...(reboot ? [rebootText(reboot, sides), ...(state ? [] : tickRows(reboot.sequence))] : []),
  ];
}

export function powerUpJson(inputs: string[], reboot?: Reboot, state?: PowerUpState): object {
  return {
    sequence: reboot && ticksJson(reboot.sequence, inputs),
    leftUnknown: reboot?.unknown,
    powerUpHigh: state?.high,
    rebootTicks: state?.rebootTicks,
  };
}

export function compositionRows({ composition, verdict }: Comparison): string[] {
  if (!composition) return [];
  const { slices, constraints } = composition;
  const failing = slices.filter((slice) => slice.verdict !== 'equivalent');
  const shown = (slices.length > MOST_SLICES ? failing : slices).slice(0, MOST_SLICES);
  return [
    ...constraints.flatMap(({ text, verdict: own, run }) => [
      `the constraint ${text}: ${CONSTRAINT_TEXTS[own]}`,
      ...tickRows(run?.ticks ?? [], run?.rebootTicks),
    ]),
    `${slices.length - failing.length} of ${count(slices.length, 'slice')} equivalent by themselves${shown.length < slices.length ? '; --json lists all' : ''}`,
    ...shown.flatMap((slice) => [
      `  ${slice.name}: ${sliceText(slice, verdict)}`,
      ...tickRows(slice.run?.ticks ?? slice.alone?.ticks ?? [], slice.run?.rebootTicks, '    '),
    ]),
  ];
}

export function compositionJson({ composition, inputs }: Comparison): object {
  return {
    slices: composition?.slices.map(({ name, verdict, drives, alone, run }) => ({
      name,
      verdict,
      drives,
      traceAlone: alone && ticksJson(alone.ticks, alone.reads),
      trace: run && ticksJson(run.ticks, inputs),
      ...powerUpJson(inputs, undefined, run),
    })),
    constraints: composition?.constraints.map(({ text, span, verdict, run }) => ({
      text,
      ...placeJson(span),
      verdict,
      trace: run && ticksJson(run.ticks, inputs),
      ...powerUpJson(inputs, undefined, run),
    })),
  };
}
