import { computed, shallowRef, watch, type Ref } from 'vue';
import type { Shape, Sketch } from '../../core/diagram/scene';
import { useSize } from '../shell/use-size';
import { useLayout } from './use-layout';
import { useViewport } from './use-viewport';

/** The same for a shape in the next picture, and for a block and the region that it opens into. */
const identityOf = ({ instance, kind, text }: Shape): string =>
  instance === undefined ? `${kind} ${text}` : String(instance);

/**
 * A sketch, laid out for as long as its viewer can be seen. The shape that was last held stays where it is
 * through any change. When `subject` changes, the new picture is fitted: around that shape, if it is there.
 */
export function useScene(sketch: Readonly<Ref<Sketch | undefined>>, subject: () => unknown = () => undefined) {
  const element = shallowRef<Element | null>(null);
  const size = useSize(element);
  const viewport = useViewport(size);
  const isVisible = computed(() => size.width > 0);
  const layout = useLayout(sketch, isVisible);
  let held: Shape | undefined;
  let shown = subject();

  watch(
    layout.scene,
    (scene, old) => {
      const isSame = shown === subject();
      const namesakes = scene?.shapes.filter((shape) => held && identityOf(shape) === identityOf(held));
      const found = namesakes?.find(({ id }) => id === held?.id) ?? namesakes?.at(0);
      if (!scene || !held || !found) {
        if (viewport.view.isFitted || !isSame) viewport.fitScene(scene);
      } else if (!isSame) viewport.fitAround(scene, held, found);
      else if (scene.width !== old?.width || scene.height !== old.height || held.x !== found.x || held.y !== found.y)
        viewport.pan((held.x - found.x) * viewport.view.scale, (held.y - found.y) * viewport.view.scale);
      held = found;
      if (scene) shown = subject();
    },
    { flush: 'sync' },
  );
  watch(size, () => viewport.view.isFitted && viewport.fitScene(layout.scene.value));
  return {
    ...layout,
    size,
    viewport,
    isVisible,
    hold: (shape?: Shape): void => void (held = shape),
    attach: (frame: unknown): void => void (element.value = frame as Element | null),
  };
}

export type Stage = ReturnType<typeof useScene>;
