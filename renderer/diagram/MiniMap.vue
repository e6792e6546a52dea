<script setup lang="ts">
import { computed, useTemplateRef, watchEffect } from 'vue';
import type { Marks } from '../../core/diagram/inks';
import { isRegion, type Scene, type Shape, type Wire } from '../../core/diagram/scene';
import { useTheme } from '../shell/theme-store';
import { canvasPen } from './canvas-pen';
import type { Stage } from './use-scene';

const { scene, stage, marks } = defineProps<{ scene: Scene; stage: Stage; marks: Map<Shape | Wire, Marks> }>();
const theme = useTheme();
const canvas = useTemplateRef('canvas');
const scale = computed(() =>
  Math.min(Math.min(170, stage.size.width / 4) / scene.width, Math.min(120, stage.size.height / 3) / scene.height),
);
const size = computed(() => ({
  width: Math.max(24, scene.width * scale.value),
  height: Math.max(24, scene.height * scale.value),
}));
const window = computed(() => {
  const { x, y, scale: zoom } = stage.viewport.view;
  const [left, top, width, height] = [-x, -y, stage.size.width, stage.size.height].map(
    (length) => `${(length * scale.value) / zoom}px`,
  );
  return { transform: `translate(${left}, ${top})`, width, height };
});

watchEffect(() => {
  if (!canvas.value) return;
  const pen = canvasPen(canvas.value, size.value, theme.palette, { scale: scale.value, repeats: false });
  for (const shape of scene.shapes) {
    const box = `M${shape.x} ${shape.y}h${shape.width}v${shape.height}H${shape.x}z`;
    const { selected, active } = marks.get(shape) ?? {};
    pen.path(box, {
      fill: selected ? 'accent' : active ? 'high' : 'low',
      opacity: isRegion(shape) ? 0.12 : 0.75,
      stroke: selected ? 'accent' : undefined,
      width: 2 / scale.value,
    });
  }
});

function move(event: PointerEvent): void {
  if (!event.buttons) return;
  const [element, { view }] = [event.currentTarget as Element, stage.viewport];
  const { left, top } = element.getBoundingClientRect();
  element.setPointerCapture(event.pointerId);
  const [x, y] = [event.clientX - left, event.clientY - top].map((length) => (length / scale.value) * view.scale);
  stage.viewport.pan(stage.size.width / 2 - x - view.x, stage.size.height / 2 - y - view.y);
}
</script>

<template>
  <div
    class="minimap"
    :style="{ width: `${size.width}px`, height: `${size.height}px` }"
    aria-hidden="true"
    @pointerdown="move"
    @pointermove="move"
  >
    <canvas ref="canvas" />
    <div :style="window" />
  </div>
</template>
