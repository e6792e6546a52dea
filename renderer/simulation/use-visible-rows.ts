import { computed, ref, type Ref } from 'vue';
import { useSize } from '../shell/use-size';
import { ROW_HEIGHT } from './wave-rows';

/** The rows that a scrolled list has in view, and the padding that stands in for the rest. */
export function useVisibleRows<Row>(scroller: Readonly<Ref<HTMLElement | null>>, all: Readonly<Ref<Row[]>>) {
  const size = useSize(scroller);
  const [scrollTop, scrollLeft] = [ref(0), ref(0)];
  const first = computed(() => Math.max(0, Math.min(all.value.length, Math.floor(scrollTop.value / ROW_HEIGHT)) - 10));
  const rows = computed(() => all.value.slice(first.value, first.value + Math.ceil(size.height / ROW_HEIGHT) + 20));
  const padding = computed(() => ({
    padding: `${first.value * ROW_HEIGHT}px 0 ${(all.value.length - first.value - rows.value.length) * ROW_HEIGHT}px`,
  }));
  const onScroll = (): void =>
    void ([scrollTop.value, scrollLeft.value] = [scroller.value?.scrollTop ?? 0, scroller.value?.scrollLeft ?? 0]);
  return { size, rows, padding, scrollLeft, onScroll };
}
