<script setup lang="ts">
import './diagram.css';
import { pathOf } from '../../core/diagram/outlines';
import { isRegion, LINE_HEIGHT, type Scene, type Shape, type Wire } from '../../core/diagram/scene';
import DiagramShape from './DiagramShape.vue';
import type { useViewport } from './use-viewport';

type Classes = Record<string, boolean>;

const { scene, viewport, frame, shapeClasses, wireClasses } = defineProps<{
  scene: Scene;
  viewport: ReturnType<typeof useViewport>;
  /** The values to show on nets. */
  frame?: string;
  shapeClasses?: (shape: Shape) => Classes;
  wireClasses?: (wire: Wire) => Classes;
}>();
const emit = defineEmits<{ pick: [picked?: Shape | Wire]; open: [shape: Shape] }>();

const pick = (picked?: Shape | Wire): void => void (viewport.wasDrag() || emit('pick', picked));

const KEYS: Record<string, () => void> = {
  '+': () => viewport.zoom(1.3),
  '-': () => viewport.zoom(1 / 1.3),
  f: () => viewport.fitScene(scene),
  ArrowLeft: () => viewport.pan(60, 0),
  ArrowRight: () => viewport.pan(-60, 0),
  ArrowUp: () => viewport.pan(0, 60),
  ArrowDown: () => viewport.pan(0, -60),
};

const MARKERS = {
  arrow: 'M0 0L7 3.5L0 7z',
  'dependency-arrow': 'M0 0L7 3.5L0 7z',
  'strong-start': 'M0 3.5a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0',
  'done-start': 'M0 0L7 3.5L0 7z',
};
</script>

<template>
  <svg
    class="canvas"
    :class="{ far: viewport.view.scale < 0.5 }"
    :style="{ '--scale': viewport.view.scale }"
    tabindex="0"
    v-on="viewport.handlers"
    @click="pick()"
    @keydown="KEYS[$event.key]?.()"
  >
    <defs>
      <marker
        v-for="(outline, id) in MARKERS"
        :id="id"
        :key="id"
        markerUnits="userSpaceOnUse"
        markerWidth="7"
        markerHeight="7"
        :refX="id.endsWith('start') ? 0 : 6.5"
        refY="3.5"
        orient="auto"
      >
        <path :d="outline" />
      </marker>
    </defs>
    <g class="scene" :transform="`translate(${viewport.view.x} ${viewport.view.y}) scale(${viewport.view.scale})`">
      <DiagramShape
        v-for="shape in scene.shapes.filter(isRegion)"
        :key="shape.id"
        :shape="shape"
        :class="shapeClasses?.(shape)"
        @click.stop="pick(shape)"
      />
      <g v-for="wire in scene.wires" :key="wire.id" :class="wireClasses?.(wire)">
        <path
          class="wire"
          :class="[wire.kind, wireClasses?.(wire), { wide: wire.isWide }]"
          :data-level="frame?.[wire.gate ?? -1]"
          :d="pathOf(wire)"
        />
        <circle
          v-for="(point, k) in wire.junctions"
          :key="k"
          class="junction"
          :cx="point.x"
          :cy="point.y"
          :r="wire.isWide ? 3.4 : 2.4"
        />
        <g v-if="wire.label" class="wire-label" :data-text="wire.text" @click.stop="pick(wire)">
          <text v-for="(line, k) in wire.lines" :key="k" :x="wire.label.x" :y="wire.label.y + LINE_HEIGHT * k + 10">
            {{ line }}
          </text>
          <title>{{ wire.text }}</title>
        </g>
        <text
          v-else-if="wire.text && wire.kind !== 'dependency' && wire.points.length"
          class="wire-text"
          :x="wire.points[0].x + 3"
          :y="wire.points[0].y + 8"
        >
          {{ wire.text }}
        </text>
      </g>
      <DiagramShape
        v-for="shape in scene.shapes.filter((other) => !isRegion(other))"
        :key="shape.id"
        :shape="shape"
        :frame="frame"
        :class="shapeClasses?.(shape)"
        @click.stop="pick(shape)"
        @dblclick="emit('open', shape)"
      />
    </g>
  </svg>
</template>
