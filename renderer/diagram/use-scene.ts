import { computed, shallowRef, watch, type Ref } from 'vue';
import type { Shape, Sketch } from '../../core/diagram/scene';
import { useSize } from '../shell/use-size';
import { useLayout } from './use-layout';
import { useViewport } from './use-viewport';

/** The same for a shape in the next picture, and for a block and the region that it opens into. */
const identityOf = ({ instance, kind, text }: Shape): string =>
  instance === undefined ? `${kind} ${text}` : String(instance);

/**
 * A sketch, laid out for as long as its viewer can be seen. When `subject` changes, the new picture is fitted. Through
 * any other change, the shape that was last held stays where it is.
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
    (scene) => {
      const isSame = shown === subject();
      const namesakes =
        isSame && held ? scene?.shapes.filter((shape) => held && identityOf(shape) === identityOf(held)) : undefined;
      const found = namesakes?.find(({ id }) => id === held?.id) ?? namesakes?.at(0);
      if (held && found && (held.x !== found.x || held.y !== found.y || held.width !== found.width))
        viewport.pan((held.x - found.x) * viewport.view.scale, (held.y - found.y) * viewport.view.scale);
      else if (viewport.view.isFitted || !isSame) viewport.fitScene(scene);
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
