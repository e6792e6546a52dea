<script setup lang="ts">
import './waves.css';
import { computed, nextTick, useTemplateRef, watch } from 'vue';
import { formatOf, STIMULUS_FORMATS } from '../../core/jobs/formats';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import { useProject } from '../project/project-store';
import LevelBadge from './LevelBadge.vue';
import { useSimulation } from './simulation-store';
import { useVisibleRows } from './use-visible-rows';
import { gateRow, ROW_HEIGHT, shownIn, wavePaths, waveRows, waveWords, type WaveRow } from './wave-rows';
import CodIcon from '../shell/CodIcon.vue';

const NAME_WIDTH = 230;
const KIND_WORDS = { input: 'in', output: 'out', local: 'local', before: 'before', gate: 'gate' };

const design = useDesign();
const project = useProject();
const selection = useSelection();
const simulation = useSimulation();
const scroller = useTemplateRef<HTMLElement>('scroller');

/** Values need more room than levels. */
const tickWidth = computed(() => (design.netlist?.gates.some(({ type }) => type) ? 54 : 34));
const traces = computed(() => project.files.filter((file) => formatOf(STIMULUS_FORMATS, file)));
const signalRows = computed(() => {
  const { frames, baseline, baselineFrames } = simulation;
  return design.netlist
    ? waveRows({ netlist: design.netlist, frames }, baseline && { netlist: baseline.netlist, frames: baselineFrames })
    : [];
});
const allRows = computed(() => {
  const { gate } = selection.current;
  return design.netlist && gate !== undefined
    ? [...signalRows.value, gateRow({ netlist: design.netlist, frames: simulation.frames }, gate)]
    : signalRows.value;
});

const { size, rows, padding, scrollLeft, onScroll } = useVisibleRows(scroller, allRows);

/** Only the ticks in view are drawn. */
const from = computed(() => Math.floor(scrollLeft.value / tickWidth.value));
const visible = computed(() =>
  Math.max(
    0,
    Math.min(simulation.ticks.length - from.value, Math.ceil((size.width - NAME_WIDTH) / tickWidth.value) + 1),
  ),
);
const strip = computed(() => ({
  marginLeft: `${from.value * tickWidth.value}px`,
  width: `${visible.value * tickWidth.value}px`,
}));

const isSelected = (row: WaveRow): boolean =>
  row.kind === 'gate' || selection.current.origins.includes(row.origin ?? -1);
const tickAt = (event: MouseEvent): number =>
  from.value +
  Math.floor((event.clientX - (event.currentTarget as Element).getBoundingClientRect().left) / tickWidth.value);

function loadTrace(event: Event): void {
  const select = event.target as HTMLSelectElement;
  void simulation.loadFile(select.value);
  select.value = '';
}

watch(
  () => [simulation.cursor, size.width],
  async () => {
    await nextTick();
    const [element, x] = [scroller.value, simulation.cursor * tickWidth.value];
    if (element)
      element.scrollLeft = Math.min(
        x,
        Math.max(element.scrollLeft, x + 2 * tickWidth.value + NAME_WIDTH - element.clientWidth),
      );
    scrollLeft.value = element?.scrollLeft ?? 0;
  },
);
watch(
  () => simulation.baseline,
  () => scroller.value?.scrollTo({ top: 0 }),
);
</script>

<template>
  <div class="column waveforms">
    <p v-if="simulation.stop" class="stop error">
      <CodIcon name="debug-stop" /> The run stops: {{ simulation.stop.diagnostic.message }}.
    </p>
    <div ref="scroller" class="pane" @scroll="onScroll">
      <div
        class="waves"
        :style="{ width: `${NAME_WIDTH + simulation.ticks.length * tickWidth}px`, '--name': `${NAME_WIDTH}px` }"
      >
        <div class="wave ruler">
          <div class="name">
            <select v-if="traces.length" aria-label="Load a trace" @change="loadTrace">
              <option value="">Load a trace…</option>
              <option v-for="trace in traces" :key="trace">{{ trace }}</option>
            </select>
            <span v-else class="muted">Tick</span>
          </div>
          <span v-if="!simulation.ticks.length" class="muted hint"
            >Set the inputs and press Step. Double-click an input's wave to change it.</span
          >
          <svg :style="strip" :height="ROW_HEIGHT" @click="simulation.goTo(tickAt($event))">
            <text
              v-for="k in visible"
              :key="k"
              :x="(k - 0.5) * tickWidth"
              y="15"
              :class="{ now: from + k - 1 === simulation.cursor }"
            >
              {{ from + k }}
            </text>
          </svg>
        </div>
        <div :style="padding">
          <div
            v-for="row in rows"
            :key="row.key"
            class="wave"
            :class="{ selected: isSelected(row) }"
            :data-wave="row.key"
          >
            <button
              class="name"
              :title="row.name"
              @click="row.origin !== undefined && selection.selectOrigins([row.origin], 'waveforms')"
            >
              <span class="kind muted">{{
                row.differs && row.kind === 'output' ? 'after' : KIND_WORDS[row.kind]
              }}</span>
              <span class="mono grow clip" :class="{ error: row.differs }">{{ row.name }}</span>
              <LevelBadge
                v-if="simulation.cursor >= 0"
                :level="row.word && row.level(simulation.cursor) === '0' ? '–' : shownIn(row, simulation.cursor)"
                :is-word="row.word !== undefined"
              />
            </button>
            <svg
              :style="strip"
              :height="ROW_HEIGHT"
              @click="simulation.goTo(tickAt($event))"
              @dblclick="row.kind === 'input' && simulation.toggle(row.name, tickAt($event))"
            >
              <path
                v-for="(path, part) in wavePaths(row, from, from + visible, tickWidth)"
                :key="part"
                :class="part"
                :d="path"
              />
              <g
                v-for="{ outline, x, text, title } in waveWords(row, from, from + visible, tickWidth)"
                :key="x"
                class="word"
              >
                <path :d="outline" />
                <text class="mono" :x="x" y="14.5">{{ text }}</text>
                <title>{{ title }}</title>
              </g>
            </svg>
          </div>
        </div>
        <div
          v-if="simulation.cursor >= 0"
          class="cursor"
          :style="{ left: `${NAME_WIDTH + simulation.cursor * tickWidth}px`, width: `${tickWidth}px` }"
        />
      </div>
    </div>
  </div>
</template>

<style scoped>
.stop {
  display: flex;
  gap: 6px;
  margin: 0;
  padding: 4px 10px;
  background: var(--error-fill);
}
select {
  width: 100%;
  padding: 0;
  border: 0;
  background: var(--panel);
}
.hint {
  padding-left: 10px;
  white-space: nowrap;
}
.kind {
  width: 42px;
  font-size: 11px;
}
</style>
