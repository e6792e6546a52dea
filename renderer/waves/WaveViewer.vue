<script setup lang="ts">
import './waves.css';
import { computed, nextTick, ref, useId, useTemplateRef, watch } from 'vue';
import type { Band } from '../../core/properties/explain';
import { matchesIn } from '../../core/diagram/search';
import { ROW_HEIGHT } from '../../core/waves/paint-wave';
import { edgeFrom, hasRadix, RADIXES, valueIn, waveText, type Wave } from '../../core/waves/wave';
import CodIcon from '../shell/CodIcon.vue';
import MenuButton from '../shell/MenuButton.vue';
import { useShell, type Choice } from '../shell/shell-store';
import { useSize } from '../shell/use-size';
import LevelBadge from '../simulation/LevelBadge.vue';
import { useTimeAxis, type Times } from './use-time-axis';
import { useWaveList, type WaveRow, type WaveSource } from './use-wave-list';
import WaveCanvas from './WaveCanvas.vue';

const { source, times, cursor, nameWidth, others, isLinked, bands } = defineProps<{
  source: WaveSource;
  times: Times;
  cursor?: number;
  nameWidth: number;
  bands?: Band[];
  /** Signals that can be added, besides those that were removed. */
  others?: (query: string) => (Omit<Choice, 'run'> & { key: string })[];
  /** Whether a wave belongs to the selection of the other views. */
  isLinked?: (wave: Wave) => boolean;
}>();
const emit = defineEmits<{
  point: [time: number];
  choose: [wave: Wave];
  open: [wave: Wave, time: number];
  draw: [wave: Wave, first: number, last: number, isHigh: boolean];
}>();

const RULER = 24;
const shell = useShell();
const list = useWaveList(() => source);
const { rows, chosen, filter, markers } = list;
const scroller = useTemplateRef('scroller');
const size = useSize(scroller);
const axis = useTimeAxis(
  () => times,
  () => size.width - nameWidth,
);
const prefix = useId();
const scrollTop = ref(0);
const isTicks = computed(() => times.tickWidth !== undefined);
const first = computed(() => Math.min(rows.value.length, Math.floor(scrollTop.value / ROW_HEIGHT)));
/** A few more than can be seen, so that a row that the keys go to exists. */
const shown = computed(() => rows.value.slice(first.value, first.value + Math.ceil(size.height / ROW_HEIGHT) + 1));
const current = computed(() => rows.value.find(({ key }) => key === chosen.value.at(-1)));
const distances = computed(() =>
  markers.value
    .map(
      (time, k) =>
        `${String.fromCharCode(65 + (k % 26))} ${(cursor ?? 0) < time ? '−' : '+'}${Math.abs((cursor ?? 0) - time)}`,
    )
    .join('  '),
);

function valueOf({ wave, radix }: WaveRow): string | undefined {
  const value = wave && cursor !== undefined && cursor < times.end ? valueIn(wave.track(), cursor) : undefined;
  return wave && value ? waveText(wave, value, radix) : value === '' ? '–' : value;
}

function choose(row?: WaveRow, { shiftKey = false, ctrlKey = false, metaKey = false } = {}): void {
  if (!row) return;
  const [from, to] = [current.value ?? row, row].map((own) => rows.value.indexOf(own));
  const range = rows.value.slice(Math.min(from, to), Math.max(from, to) + 1).map(({ key }) => key);
  const kept = shiftKey ? [...chosen.value, ...range] : ctrlKey || metaKey ? chosen.value : [];
  chosen.value = [...new Set(kept.filter((key) => key !== row.key)), row.key];
  if (row.wave) emit('choose', row.wave);
}

function goToEdge(direction: 1 | -1): void {
  const waves = rows.value
    .flatMap(({ key, wave }) => (wave && (!chosen.value.length || chosen.value.includes(key)) ? [wave] : []))
    .slice(0, 200);
  const edges = waves.flatMap((wave) => edgeFrom(wave.track(), cursor ?? -1, direction) ?? []);
  if (edges.length) emit('point', (direction > 0 ? Math.min : Math.max)(...edges));
}

function add(): void {
  shell.pick('Add a signal or a net: a part of its name, or a pattern', (query) => {
    const removed = matchesIn(list.removed.value, ({ name }) => name, query, 40).map((k) => list.removed.value[k]);
    return [
      ...removed.map(({ key, name, scope }) => ({ key, title: name, detail: scope })),
      ...(others?.(query) ?? []),
    ].map((choice) => ({ ...choice, run: () => list.add(choice.key) }));
  });
}

async function group(): Promise<void> {
  const answer = chosen.value.length
    ? await shell.ask({
        title: 'Group the signals',
        message: 'The name of the group:',
        choices: ['Group'],
        input: 'Group',
      })
    : undefined;
  if (answer) list.group(answer.input);
}

const menu = computed(() => {
  const isDisabled = !chosen.value.length;
  const radixes = RADIXES.map((radix) => ({
    title: `Show as ${radix}`,
    isChecked: current.value?.radix === radix,
    isDisabled: !current.value?.wave || !hasRadix(current.value.wave),
    run: () => list.setRadix(radix),
  }));
  return [
    { title: 'Group… (G)', isDisabled, run: group },
    { title: 'Ungroup', isDisabled, run: () => list.group() },
    { title: 'Remove (Delete)', isDisabled, run: list.remove },
    ...radixes,
    { title: 'Restore the list, and clear the markers', run: list.reset },
  ];
});

function onKey(event: KeyboardEvent): void {
  const [row, place] = [current.value, rows.value.findIndex(({ key }) => key === current.value?.key)];
  const vertical = (step: number): void => {
    const beside = (step > 0 ? rows.value.slice(place + 1) : rows.value.slice(0, Math.max(0, place)).reverse()).filter(
      ({ depth }) => !event.altKey || depth <= (row?.depth ?? 0),
    );
    if (!event.altKey) choose(beside.at(0), event);
    else if (beside.length) list.moveTo(beside[0].key);
  };
  const sideways = (step: 1 | -1): void =>
    event.shiftKey || !isTicks.value ? goToEdge(step) : emit('point', (cursor ?? -1) + step);
  const actions: Record<string, () => unknown> = {
    ArrowDown: () => vertical(1),
    ArrowUp: () => vertical(-1),
    ArrowRight: () => sideways(1),
    ArrowLeft: () => sideways(-1),
    Home: () => emit('point', times.start),
    End: () => emit('point', times.end),
    Enter: () =>
      row && (row.isOpen === undefined ? row.wave && emit('open', row.wave, cursor ?? 0) : list.toggle(row.key)),
    Delete: list.remove,
    Insert: add,
    g: group,
    m: () => cursor === undefined || list.toggleMarker(cursor),
    f: axis.fit,
    '+': () => axis.zoom(2, cursor ?? 0),
    '=': () => axis.zoom(2, cursor ?? 0),
    '-': () => axis.zoom(0.5, cursor ?? 0),
  };
  if (event.ctrlKey || event.metaKey || !Object.hasOwn(actions, event.key)) return;
  event.preventDefault();
  actions[event.key]();
}

function dragThumb(event: PointerEvent): void {
  const bar = event.currentTarget as Element;
  const { left, width } = bar.getBoundingClientRect();
  if (!event.buttons) return;
  bar.setPointerCapture(event.pointerId);
  axis.moveToShare((event.clientX - left) / width - axis.thumb.value.size / 2);
}

watch([() => cursor, () => size.width > 0], () => cursor === undefined || axis.reveal(cursor), { flush: 'post' });
watch(
  () => source.key,
  () => (axis.reset(), (chosen.value = []), (filter.value = '')),
);
watch([() => source.waves.some(({ differs }) => differs), filter], () => scroller.value?.scrollTo({ top: 0 }));
watch(chosen, async () => {
  await nextTick();
  const top = ROW_HEIGHT * rows.value.findIndex(({ key }) => key === chosen.value.at(-1));
  if (top >= 0)
    scroller.value?.scrollTo({ top: Math.min(top, Math.max(scrollTop.value, top + ROW_HEIGHT + RULER - size.height)) });
});
defineExpose({ current, markers });
</script>

<template>
  <div class="column waves" :style="{ '--name': `${nameWidth}px` }">
    <div class="bar" role="toolbar" aria-label="Waveforms">
      <slot />
      <span class="grow clip mono distances" title="From each marker to the cursor">{{ distances }}</span>
      <button title="Add a signal (Insert)" aria-label="Add a signal" @click="add"><CodIcon name="add" /></button>
      <button title="Previous edge (Shift+Left)" aria-label="Previous edge" @click="goToEdge(-1)">
        <CodIcon name="chevron-left" />
      </button>
      <button title="Next edge (Shift+Right)" aria-label="Next edge" @click="goToEdge(1)">
        <CodIcon name="chevron-right" />
      </button>
      <button
        title="Set or clear a marker at the cursor (M)"
        aria-label="Marker"
        :disabled="cursor === undefined"
        @click="list.toggleMarker(cursor ?? 0)"
      >
        <CodIcon name="bookmark" />
      </button>
      <button title="Zoom out (- or Ctrl+wheel)" aria-label="Zoom the waves out" @click="axis.zoom(0.5, cursor ?? 0)">
        <CodIcon name="zoom-out" />
      </button>
      <button title="Zoom in (+)" aria-label="Zoom the waves in" @click="axis.zoom(2, cursor ?? 0)">
        <CodIcon name="zoom-in" />
      </button>
      <button title="Fit (F)" aria-label="Fit the waves" @click="axis.fit"><CodIcon name="screen-full" /></button>
      <MenuButton label="More for the signals" icon="ellipsis" :items="menu" />
    </div>
    <slot name="notice" />
    <div class="body">
      <input
        v-model="filter"
        type="text"
        class="filter"
        placeholder="Filter signals"
        aria-label="Filter signals"
        spellcheck="false"
      />
      <div
        ref="scroller"
        class="pane"
        tabindex="0"
        role="tree"
        aria-multiselectable="true"
        aria-label="Signals, with their values at the cursor"
        :aria-activedescendant="current && `${prefix}-${rows.indexOf(current)}`"
        @scroll.passive="scrollTop = scroller?.scrollTop ?? 0"
        @keydown="onKey"
      >
        <div class="still">
          <WaveCanvas
            :rows="shown"
            :offset="scrollTop - first * ROW_HEIGHT"
            :height="size.height"
            :axis="axis"
            :cursor="cursor"
            :markers="markers"
            :bands="bands"
            :reboot-ticks="source.rebootTicks"
            :chosen="chosen"
            :is-ticks="isTicks"
            @point="(time, row) => (emit('point', time), row && (chosen = [row.key]))"
            @open="(time, { wave }) => wave && emit('open', wave, time)"
            @draw="({ wave }, from, to, isHigh) => wave && emit('draw', wave, from, to, isHigh)"
          />
        </div>
        <div
          class="names"
          :style="{ height: `${RULER + rows.length * ROW_HEIGHT}px`, paddingTop: `${RULER + first * ROW_HEIGHT}px` }"
        >
          <div
            v-for="(row, k) in shown"
            :id="`${prefix}-${first + k}`"
            :key="row.key"
            class="wave"
            :class="{ linked: row.wave && isLinked?.(row.wave), heading: !row.wave }"
            :style="{ paddingLeft: `${2 + 12 * row.depth}px` }"
            role="treeitem"
            :aria-level="row.depth + 1"
            :aria-selected="chosen.includes(row.key)"
            :aria-expanded="row.isOpen"
            :data-wave="row.wave?.key"
            :title="row.wave?.scope ? `${row.wave.scope}.${row.title}` : row.title"
            draggable="true"
            @click="choose(row, $event)"
            @dragstart="chosen.includes(row.key) || (chosen = [row.key])"
            @dragover.prevent
            @drop.prevent="list.moveTo(row.key)"
          >
            <CodIcon
              :name="row.isOpen === undefined ? 'blank' : row.isOpen ? 'chevron-down' : 'chevron-right'"
              class="muted"
              @click="row.isOpen === undefined || list.toggle(row.key)"
            />
            <span v-if="row.wave?.tag" class="tag muted">{{ row.wave.tag }}</span>
            <span v-if="row.wave?.scope" class="mono muted clip scope">{{ row.wave.scope }}.</span>
            <span class="grow clip" :class="{ mono: row.wave, error: row.wave?.differs }">{{ row.title }}</span>
            <LevelBadge
              v-if="row.wave"
              :level="valueOf(row)"
              :is-word="row.wave.kind !== 'bits' || row.wave.width > 1"
            />
          </div>
        </div>
      </div>
    </div>
    <div
      v-if="axis.thumb.value.size < 1"
      class="scrollbar"
      aria-hidden="true"
      @pointerdown="dragThumb"
      @pointermove="dragThumb"
    >
      <div
        :style="{ left: `min(${100 * axis.thumb.value.left}%, 100% - 24px)`, width: `${100 * axis.thumb.value.size}%` }"
      />
    </div>
  </div>
</template>
