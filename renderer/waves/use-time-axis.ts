import { computed, ref } from 'vue';
import type { Strip } from '../../core/waves/paint-wave';

export interface Times {
  start: number;
  end: number;
  /** For a run: the pixels of a tick, until the user zooms. A dump starts fitted. */
  tickWidth?: number;
}

const MOST_SCALE = { ticks: 240, dump: 1e9 };

/** Which stretch of time a viewer shows. */
export function useTimeAxis(times: () => Times, width: () => number) {
  const [wanted, zoomed] = [ref(-Infinity), ref<number>()];
  /** A run leaves room to draw on past its end. */
  const last = computed(() => times().end + (times().tickWidth ? 4 : 0));
  const fitted = computed(() => Math.max(1, width()) / (last.value - times().start || 1));
  const clamp = (value: number): number => {
    const { tickWidth } = times();
    return Math.max(
      Math.min(fitted.value, tickWidth ?? Infinity),
      Math.min(value, tickWidth ? MOST_SCALE.ticks : fitted.value * MOST_SCALE.dump),
    );
  };
  const scale = computed(() => clamp(zoomed.value ?? times().tickWidth ?? 0));
  const from = computed(() => Math.max(times().start, Math.min(wanted.value, last.value - width() / scale.value)));
  const strip = computed((): Strip => ({ from: from.value, scale: scale.value, width: width(), end: times().end }));
  const moveTo = (time: number): void => void (wanted.value = time);

  return {
    strip,
    moveTo,
    /** The part in view, as shares of the whole. */
    thumb: computed(() => ({
      left: (from.value - times().start) / (last.value - times().start),
      size: Math.min(1, fitted.value / scale.value),
    })),
    moveToShare: (share: number) => moveTo(times().start + share * (last.value - times().start)),
    timeAt: (x: number): number => from.value + x / scale.value,
    fit: (): void => void (zoomed.value = fitted.value),
    reset: (): void => void ([wanted.value, zoomed.value] = [-Infinity, undefined]),
    zoom(factor: number, around: number): void {
      const x = Math.max(0, Math.min(width(), (around - from.value) * scale.value));
      const still = from.value + x / scale.value;
      zoomed.value = clamp(scale.value * factor);
      moveTo(still - x / scale.value);
    },
    reveal(time: number): void {
      const [span, margin] = [width() / scale.value, (times().tickWidth ? 1 : 0) + 20 / scale.value];
      if (time < from.value || time > from.value + span - margin)
        moveTo(
          Math.abs(time - from.value - span / 2) > span
            ? time - span / 2
            : time < from.value
              ? time - margin
              : time + 2 * margin - span,
        );
    },
  };
}

export type TimeAxis = ReturnType<typeof useTimeAxis>;
