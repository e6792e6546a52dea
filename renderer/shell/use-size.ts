import { reactive, watch, type Ref } from 'vue';

/** An element's size as it changes; 0 while its panel is hidden. */
export function useSize(element: Readonly<Ref<Element | null>>): { width: number; height: number } {
  const size = reactive({ width: 0, height: 0 });
  watch(element, (target, _old, onCleanup) => {
    if (!target) return;
    const observer = new ResizeObserver(([{ contentRect }]) =>
      Object.assign(size, { width: contentRect.width, height: contentRect.height }),
    );
    observer.observe(target);
    onCleanup(() => observer.disconnect());
  });
  return size;
}
