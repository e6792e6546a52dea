<script setup lang="ts">
import { computed, shallowRef, useId, useTemplateRef, watch, watchEffect } from 'vue';
import { nearestTowards, wireAt } from '../../core/diagram/hit';
import type { Marks } from '../../core/diagram/inks';
import { paintScene, valueOf } from '../../core/diagram/paint';
import { isRegion, type Scene, type Shape, type Wire } from '../../core/diagram/scene';
import { useTheme } from '../shell/theme-store';
import { canvasPen } from './canvas-pen';
import type { Stage } from './use-scene';

const { scene, stage, frame, marks, label } = defineProps<{
  scene: Scene;
  stage: Stage;
  label: string;
  /** The values to show on nets. */
  frame?: string;
  marks: Map<Shape | Wire, Marks>;
}>();
const emit = defineEmits<{ pick: [picked?: Shape | Wire]; open: [shape: Shape]; toggle: [shape: Shape] }>();

const theme = useTheme();
const canvas = useTemplateRef('canvas');
const layer = useTemplateRef('layer');
const prefix = useId();
const hovered = shallowRef<Pick<Wire, 'gate' | 'source'> & { id?: string }>();
const selected = computed(() => scene.shapes.find((shape) => marks.get(shape)?.selected && !isRegion(shape)));
/** Where the keys are. */
const current = shallowRef<Shape>();
const { viewport } = stage;

function marksOf(element: Shape | Wire): Marks {
  const [own, over] = [marks.get(element) ?? {}, hovered.value];
  const isOver =
    over &&
    'points' in element &&
    (element.gate !== undefined && over.gate !== undefined
      ? element.gate === over.gate
      : element.source === undefined
        ? element.id === over.id
        : element.source === over.source);
  return isOver ? { ...own, hovered: true } : own;
}

watchEffect(
  () => {
    const { x, y, scale } = viewport.view;
    const { width, height } = stage.size;
    if (!canvas.value || !layer.value || !width) return;
    const visible = { x: -x / scale, y: -y / scale, width: width / scale, height: height / scale };
    paintScene(canvasPen(canvas.value, stage.size, theme.palette, { x, y, scale }), scene, {
      frame,
      marksOf,
      hovered: hovered.value?.gate,
      scale,
      visible,
    });
    layer.value.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
  },
  { flush: 'post' },
);
watch(selected, (shape) => shape && stage.hold((current.value = shape)));

function wireUnder({ clientX, clientY }: MouseEvent): Wire | undefined {
  const { left = 0, top = 0 } = canvas.value?.getBoundingClientRect() ?? {};
  const { x, y, scale } = viewport.view;
  return wireAt(scene, { x: (clientX - left - x) / scale, y: (clientY - top - y) / scale }, 4 / scale);
}

const shapeOf = ({ target }: Event): Shape | undefined =>
  scene.shapes[Number((target as HTMLElement).dataset.place ?? -1)];
const solidOf = (event: Event): Shape | undefined => [shapeOf(event)].find((shape) => shape && !isRegion(shape));

function onMove(event: PointerEvent): void {
  const over = event.buttons ? undefined : (solidOf(event) ?? wireUnder(event));
  if (over !== hovered.value) hovered.value = over;
}

function pick(picked?: Shape | Wire): void {
  stage.hold((current.value = picked && !('points' in picked) ? picked : undefined));
  emit('pick', picked);
}

function onClick(event: MouseEvent): void {
  const shape = shapeOf(event);
  if (viewport.wasDrag()) return;
  if (shape?.instance !== undefined && event.offsetX > shape.width - 26 && event.offsetY < 26) toggle(shape);
  else pick(solidOf(event) ?? wireUnder(event) ?? shape);
}

function toggle(shape?: Shape): void {
  stage.hold(shape);
  if (shape?.instance !== undefined) emit('toggle', shape);
}

const STEPS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function onKey(event: KeyboardEvent): void {
  const [step, shape] = [STEPS[event.key], scene.shapes.find((other) => other.id === current.value?.id)];
  const actions: Record<string, () => unknown> = {
    '+': () => viewport.zoom(1.3),
    '=': () => viewport.zoom(1.3),
    '-': () => viewport.zoom(1 / 1.3),
    f: () => viewport.fitScene(scene),
    Enter: () => shape && emit('open', shape),
    ' ': () => toggle(shape),
    Escape: () => pick(),
  };
  if (event.altKey || event.ctrlKey || event.metaKey || (!step && !actions[event.key])) return;
  event.preventDefault();
  if (!step) return void actions[event.key]();
  if (event.shiftKey) return viewport.pan(-60 * step[0], -60 * step[1]);
  const next = nearestTowards(scene, shape, { x: step[0], y: step[1] });
  if (next) viewport.reveal([next]);
  if (next) pick(next);
}

function spoken(shape: Shape): string {
  const value = valueOf(shape, frame);
  const states = Object.entries(marks.get(shape) ?? {}).flatMap(([mark, holds]) =>
    holds && mark !== 'selected' ? mark : [],
  );
  return [
    `${shape.kind} ${shape.signal ?? shape.text}`,
    ...(shape.lines ?? []),
    ...(value ? [`value ${value === '⊥' ? 'unknown' : value}`] : []),
    ...states,
  ].join(', ');
}
</script>

<template>
  <div
    class="canvas"
    :class="{ pointing: hovered }"
    :data-hovered="hovered?.gate"
    tabindex="0"
    role="listbox"
    :aria-label="`${label}. The arrow keys go from shape to shape.`"
    :aria-activedescendant="current && `${prefix}-${current.id}`"
    v-on="viewport.handlers"
    @pointermove.passive="onMove"
    @pointerleave="hovered = undefined"
    @click="onClick"
    @dblclick="solidOf($event) && emit('open', solidOf($event) as Shape)"
    @keydown="onKey"
  >
    <canvas ref="canvas" aria-hidden="true" />
    <!-- Unseen boxes over the shapes take the pointer, and give a screen reader something to read. -->
    <div ref="layer" class="layer">
      <div
        v-for="(shape, place) in scene.shapes"
        :id="`${prefix}-${shape.id}`"
        :key="shape.id"
        class="shape"
        :class="[shape.kind, marks.get(shape), { region: isRegion(shape) }]"
        :style="{ left: `${shape.x}px`, top: `${shape.y}px`, width: `${shape.width}px`, height: `${shape.height}px` }"
        role="option"
        :aria-selected="marks.get(shape)?.selected ?? false"
        :aria-label="spoken(shape)"
        :data-place="place"
        :data-text="shape.text"
        :title="shape.kind === 'block' ? `Double-click to enter ${shape.text}. The + opens it in place.` : undefined"
      />
    </div>
  </div>
</template>
