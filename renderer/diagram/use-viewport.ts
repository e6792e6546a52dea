import { reactive } from 'vue';
import type { Box, Point, Scene } from '../../core/diagram/scene';

const [LEAST_SCALE, MOST_SCALE] = [0.03, 4];
const MOST_FITTED_SCALE = 1.25;
/** Text is too small to read below this. */
const READABLE_SCALE = 0.7;
const MARGIN = 14;
const DRAG_THRESHOLD = 4;

/** Pan and zoom: a scene point p is at `p * scale + (x, y)` in a view of the given size. */
export function useViewport(size: { width: number; height: number }) {
  const view = reactive({ x: 0, y: 0, scale: 1, isFitted: true });
  let drag: (Point & { hasMoved: boolean }) | undefined;
  let wasDrag = false;

  const scaleFor = (box: Box): number =>
    Math.min((size.width - 2 * MARGIN) / box.width, (size.height - 2 * MARGIN) / box.height);

  function centre(box: Box, wanted: number): void {
    const scale = Math.max(LEAST_SCALE, wanted);
    Object.assign(view, {
      scale,
      x: size.width / 2 - (box.x + box.width / 2) * scale,
      y: size.height / 2 - (box.y + box.height / 2) * scale,
    });
  }

  function fitScene(scene?: Scene): void {
    if (!scene || !size.width) return;
    const box = { x: 0, y: 0, width: scene.width || 1, height: scene.height || 1 };
    centre(box, Math.min(MOST_FITTED_SCALE, scaleFor(box)));
    view.isFitted = true;
  }

  /** Puts `box` of the scene where `old` is on screen, as large as lets the rest be seen, but no smaller than is readable. */
  function fitAround(scene: Scene, old: Box, box: Box): void {
    const [x, y] = [(old.x + old.width / 2) * view.scale + view.x, (old.y + old.height / 2) * view.scale + view.y];
    if (x < 0 || y < 0 || x > size.width || y > size.height) return fitScene(scene);
    const [left, top] = [box.x + box.width / 2, box.y + box.height / 2];
    const fitting = Math.min(
      (x - MARGIN) / left,
      (y - MARGIN) / top,
      (size.width - MARGIN - x) / (scene.width - left),
      (size.height - MARGIN - y) / (scene.height - top),
    );
    const least = Math.min(READABLE_SCALE, scaleFor({ ...scene, x: 0, y: 0 }));
    const scale = Math.min(MOST_FITTED_SCALE, Math.max(LEAST_SCALE, least, fitting));
    Object.assign(view, { scale, x: x - left * scale, y: y - top * scale, isFitted: false });
  }

  /** Brings the boxes into view at a readable size, or the first of them if they lie too far apart. */
  function reveal(boxes: Box[]): void {
    const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
    const all = {
      x,
      y,
      width: Math.max(...boxes.map((box) => box.x + box.width)) - x,
      height: Math.max(...boxes.map((box) => box.y + box.height)) - y,
    };
    const box = scaleFor(all) < READABLE_SCALE ? boxes[0] : all;
    const [left, top] = [box.x * view.scale + view.x, box.y * view.scale + view.y];
    const isInside =
      left >= 0 &&
      top >= 0 &&
      left + box.width * view.scale <= size.width &&
      top + box.height * view.scale <= size.height;
    if (isInside && view.scale >= READABLE_SCALE * 0.8) return;
    centre(box, Math.min(Math.max(view.scale, READABLE_SCALE + 0.1), scaleFor(box)));
    view.isFitted = false;
  }

  function zoom(factor: number, { x, y }: Point = { x: size.width / 2, y: size.height / 2 }): void {
    const scale = Math.max(LEAST_SCALE, Math.min(MOST_SCALE, view.scale * factor));
    const ratio = scale / view.scale;
    Object.assign(view, { scale, x: x - (x - view.x) * ratio, y: y - (y - view.y) * ratio, isFitted: false });
  }

  const pan = (dx: number, dy: number): void =>
    void Object.assign(view, { x: view.x + dx, y: view.y + dy, isFitted: false });

  const handlers = {
    wheel(event: WheelEvent): void {
      event.preventDefault();
      const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
      zoom(Math.exp(-event.deltaY / (event.deltaMode ? 20 : 500)), { x: event.clientX - left, y: event.clientY - top });
    },
    pointerdown({ clientX: x, clientY: y }: PointerEvent): void {
      drag = { x, y, hasMoved: false };
    },
    pointermove(event: PointerEvent): void {
      if (!drag || !event.buttons) return;
      const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y];
      if (!drag.hasMoved && Math.hypot(dx, dy) < DRAG_THRESHOLD) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      drag = { x: event.clientX, y: event.clientY, hasMoved: true };
      pan(dx, dy);
    },
    pointerup(): void {
      wasDrag = drag?.hasMoved ?? false;
      drag = undefined;
    },
  };

  return { view, fitScene, fitAround, reveal, zoom, pan, handlers, wasDrag: () => wasDrag };
}
