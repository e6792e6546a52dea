import { computed, useTemplateRef, watch, type Ref } from 'vue';
import type { Sketch } from '../../core/diagram/scene';
import { useSize } from '../shell/use-size';
import { useLayout } from './use-layout';
import { useViewport } from './use-viewport';

/** A sketch laid out and kept fitted in the element whose ref is `frame`, for as long as that can be seen. */
export function useScene(sketch: Readonly<Ref<Sketch | undefined>>) {
  const size = useSize(useTemplateRef('frame'));
  const viewport = useViewport(size);
  const isVisible = computed(() => size.width > 0);
  const layout = useLayout(sketch, isVisible);
  watch([layout.scene, size], () => viewport.view.isFitted && viewport.fitScene(layout.scene.value));
  return { ...layout, size, viewport, isVisible };
}
