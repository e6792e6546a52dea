<script setup lang="ts">
import '../simulation/waves.css';
import { computed, ref, useTemplateRef, watch } from 'vue';
import { changeAt, fullName, valueText } from '../../core/simulate/dump';
import { useDesign } from '../design/design-store';
import CodIcon from '../shell/CodIcon.vue';
import { useSimulation } from '../simulation/simulation-store';
import { useVisibleRows } from '../simulation/use-visible-rows';
import { ROW_HEIGHT } from '../simulation/wave-rows';
import { drawSignal, rulerTimes } from './dump-paths';
import { useDump } from './dump-store';

const NAME_WIDTH = 330;
const MOST_ZOOM = 1e9;

const dump = useDump();
const design = useDesign();
const simulation = useSimulation();
const filter = ref('');
const [from, zoom, cursor] = [ref(0), ref(1), ref(0)];

const signals = computed(
  () =>
    dump.shown?.signals.filter((signal) => fullName(signal).toLowerCase().includes(filter.value.toLowerCase())) ?? [],
);
const { size, rows, padding, onScroll } = useVisibleRows(useTemplateRef('scroller'), signals);
const width = computed(() => Math.max(1, size.width - NAME_WIDTH));
/** The last values get some room after the last change. */
const times = computed(() => {
  const { start = 0, end = 0 } = dump.shown ?? {};
  return { start, end: end + ((end - start) / 40 || 1) };
});
const scale = computed(() => (zoom.value * width.value) / (times.value.end - times.value.start));
const pictures = computed(() =>
  rows.value.flatMap((signal) => {
    const changes = dump.shown?.changes[signal.changes];
    return changes
      ? [
          {
            signal,
            value: valueText(signal, changes.values[changeAt(changes, cursor.value)]),
            ...drawSignal(signal, changes, from.value, times.value.end, scale.value, width.value),
          },
        ]
      : [];
  }),
);

const timeAt = (event: MouseEvent): number =>
  from.value + (event.clientX - (event.currentTarget as Element).getBoundingClientRect().left) / scale.value;
const moveTo = (time: number): void =>
  void (from.value = Math.max(times.value.start, Math.min(time, times.value.end - width.value / scale.value)));

function zoomBy(factor: number, around = cursor.value): void {
  const x = Math.max(0, Math.min(width.value, (around - from.value) * scale.value));
  zoom.value = Math.max(1, Math.min(MOST_ZOOM, zoom.value * factor));
  moveTo(around - x / scale.value);
}

function onWheel(event: WheelEvent): void {
  if (event.ctrlKey) zoomBy(Math.exp(-event.deltaY / 300), timeAt(event));
  else if (event.shiftKey || event.deltaX) moveTo(from.value + (event.deltaX || event.deltaY) / scale.value);
  else return;
  event.preventDefault();
}

watch(
  () => dump.shown,
  (shown) => ([from.value, cursor.value, zoom.value, filter.value] = [shown?.start ?? 0, shown?.start ?? 0, 1, '']),
  { immediate: true },
);
</script>

<template>
  <div class="column dump">
    <p v-if="!dump.shown" class="empty">Click a .vcd file in the project to look at it here.</p>
    <div v-else class="bar">
      <input v-model="filter" type="text" placeholder="Filter signals" aria-label="Filter signals" />
      <span class="grow clip muted"
        >{{ dump.shown.file }} · time {{ cursor }}{{ dump.shown.timescale && ` × ${dump.shown.timescale}` }}</span
      >
      <button
        v-if="design.netlist"
        title="Run the design on the inputs at each clock edge"
        @click="simulation.loadFile(dump.shown.file)"
      >
        <CodIcon name="play" />Use as stimulus
      </button>
      <button title="Zoom out (Ctrl+wheel; Shift+wheel scrolls)" aria-label="Zoom the dump out" @click="zoomBy(0.5)">
        <CodIcon name="zoom-out" />
      </button>
      <button title="Zoom in at the cursor" aria-label="Zoom the dump in" @click="zoomBy(2)">
        <CodIcon name="zoom-in" />
      </button>
    </div>
    <div ref="scroller" class="pane" @scroll="onScroll">
      <div v-if="dump.shown" class="waves" :style="{ '--name': `${NAME_WIDTH}px` }">
        <div class="wave ruler">
          <div class="name muted">{{ signals.length }} of {{ dump.shown.signals.length }} signals</div>
          <svg :width="width" :height="ROW_HEIGHT" @click="cursor = Math.round(timeAt($event))" @wheel="onWheel">
            <text
              v-for="time in rulerTimes(from, scale, width)"
              :key="time"
              class="label"
              :x="(time - from) * scale"
              y="15"
            >
              ╷{{ time }}
            </text>
          </svg>
        </div>
        <div :style="padding">
          <div
            v-for="({ signal, value, paths, labels }, k) in pictures"
            :key="k"
            class="wave"
            :data-signal="fullName(signal)"
          >
            <div class="name mono" :title="`${fullName(signal)} = ${value}`">
              <span class="muted clip scope">{{ signal.scope && `${signal.scope}.` }}</span>
              <span class="clip own">{{ signal.name }}{{ signal.range ? `[${signal.range.join(':')}]` : '' }}</span>
              <span class="clip value">{{ value }}</span>
            </div>
            <svg :width="width" :height="ROW_HEIGHT" @click="cursor = Math.round(timeAt($event))" @wheel="onWheel">
              <path v-for="(path, part) in paths" :key="part" :class="part" :d="path" />
              <text v-for="label in labels" :key="label.x" class="label mono" :x="label.x" y="14.5">
                {{ label.text }}
              </text>
            </svg>
          </div>
        </div>
        <div
          v-if="cursor >= from && (cursor - from) * scale < width"
          class="cursor"
          :style="{ left: `${NAME_WIDTH + (cursor - from) * scale - 1}px` }"
        />
      </div>
    </div>
  </div>
</template>

<style scoped>
.bar {
  gap: 8px;
}
.bar input {
  padding-block: 1px;
}
.scope {
  flex-shrink: 1000;
}
.value {
  flex: none;
  max-width: 35%;
  margin-left: auto;
  padding-left: 8px;
  color: var(--accent);
}
</style>
