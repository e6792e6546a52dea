<script setup lang="ts">
import './diagram.css';
import { computed } from 'vue';
import type { Marks } from '../../core/diagram/inks';
import type { Shape, Wire } from '../../core/diagram/scene';
import { matchesIn } from '../../core/diagram/search';
import CodIcon from '../shell/CodIcon.vue';
import MenuButton, { type MenuItem } from '../shell/MenuButton.vue';
import { useShell } from '../shell/shell-store';
import MiniMap from './MiniMap.vue';
import { usePictureExport } from './picture-export';
import SceneCanvas from './SceneCanvas.vue';
import type { Stage } from './use-scene';

/** Every diagram is shown in this. Without a `find` of its own, a search looks at the shapes that are drawn. */
const {
  stage,
  name,
  frame,
  marksOf,
  hidesWire,
  find,
  note,
  menu = [],
} = defineProps<{
  stage: Stage;
  name: string;
  label: string;
  /** What to say in place of a picture. */
  message?: string;
  note?: string;
  isStale?: boolean;
  frame?: string;
  marksOf?: (element: Shape | Wire) => Marks;
  hidesWire?: (wire: Wire) => boolean;
  find?: () => void;
  menu?: MenuItem[];
}>();
const emit = defineEmits<{ pick: [picked?: Shape | Wire]; open: [shape: Shape]; toggle: [shape: Shape] }>();

const shell = useShell();
const exportPicture = usePictureExport();
const { viewport, isBusy, failure, size } = stage;
const scene = computed(
  () =>
    stage.scene.value && { ...stage.scene.value, wires: stage.scene.value.wires.filter((wire) => !hidesWire?.(wire)) },
);
/** While a new layout is on its way, the picture's numbers are not the design's. */
const values = computed(() => (isBusy.value ? undefined : frame));
const marks = computed(
  () =>
    new Map(
      [...(scene.value?.shapes ?? []), ...(scene.value?.wires ?? [])].map((element) => [
        element,
        (!isBusy.value && marksOf?.(element)) || {},
      ]),
    ),
);
const overflows = computed(() => {
  const [{ x, y, scale }, { width = 0, height = 0 }] = [viewport.view, scene.value ?? {}];
  return x < -8 || y < -8 || x + width * scale > size.width + 8 || y + height * scale > size.height + 8;
});
const remark = computed(() => [note, scene.value?.note].filter(Boolean).join('. '));
const items = computed(() => [
  ...menu,
  ...(['svg', 'png'] as const).map((format) => ({
    title: `Export as ${format.toUpperCase()}`,
    isDisabled: !scene.value,
    run: () =>
      scene.value &&
      exportPicture(scene.value, name, format, {
        frame: values.value,
        marksOf: (element) => ({ ...marks.value.get(element), selected: false }),
      }),
  })),
]);

function search(): void {
  if (find) return find();
  const shapes = scene.value?.shapes.filter(({ text }) => text) ?? [];
  const choose = (shape: Shape): void => (viewport.reveal([shape]), emit('pick', shape));
  shell.pick('Find in the picture', (query) =>
    matchesIn(shapes, ({ text }) => text, query, 50).map((k) => ({
      title: shapes[k].text,
      detail: shapes[k].kind,
      run: () => choose(shapes[k]),
    })),
  );
}
</script>

<template>
  <div
    class="column diagram"
    :class="`diagram-${name}`"
    :aria-busy="isBusy"
    @keydown.ctrl.f.exact.prevent="search"
    @keydown.meta.f.exact.prevent="search"
  >
    <div class="bar" role="toolbar" :aria-label="label">
      <slot name="bar" />
      <button title="Find by name or pattern (Ctrl+F)" aria-label="Find" @click="search">
        <CodIcon name="search" />
      </button>
      <button title="Zoom out (-)" aria-label="Zoom out" @click="viewport.zoom(1 / 1.3)">
        <CodIcon name="zoom-out" />
      </button>
      <button title="Zoom in (+)" aria-label="Zoom in" @click="viewport.zoom(1.3)"><CodIcon name="zoom-in" /></button>
      <button title="Fit (F)" aria-label="Fit" @click="(stage.hold(), viewport.fitScene(scene))">
        <CodIcon name="screen-full" />
      </button>
      <MenuButton label="More" icon="ellipsis" :items="items" />
    </div>
    <div :ref="stage.attach" class="frame">
      <slot name="instead">
        <p v-if="message" class="empty">{{ message }}</p>
        <p v-else-if="failure" class="empty">
          {{ failure }} <button class="link" @click="stage.retry">Try again</button>
        </p>
        <template v-else-if="scene">
          <SceneCanvas
            :class="{ stale: isStale }"
            :scene="scene"
            :stage="stage"
            :label="label"
            :frame="values"
            :marks="marks"
            @pick="isBusy || emit('pick', $event)"
            @open="isBusy || emit('open', $event)"
            @toggle="isBusy || emit('toggle', $event)"
          />
          <MiniMap v-if="overflows" :scene="scene" :stage="stage" :marks="marks" />
          <slot />
        </template>
        <span v-if="isBusy" class="note muted late"
          >Laying out… <button class="link" @click="stage.cancel">Cancel</button></span
        >
        <span v-else-if="scene && !message && remark" class="note muted">{{ remark }}</span>
      </slot>
    </div>
  </div>
</template>
