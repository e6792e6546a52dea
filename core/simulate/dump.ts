/** Reading values out of a value change dump. */
import type { Changes, DumpSignal } from '../formats/vcd-reader';
import { indexAt, waveText } from '../waves/wave';

export const changeAt = ({ times }: Changes, time: number): number => indexAt(times, time);

export const valueText = ({ kind, width }: DumpSignal, value = 'x'): string =>
  waveText({ kind: kind === 'bits' ? kind : 'text', width }, value);

export const fullName = ({ scope, name }: DumpSignal): string => (scope ? `${scope}.${name}` : name);
