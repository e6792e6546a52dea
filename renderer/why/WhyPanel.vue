<script setup lang="ts">
import { computed, reactive, watch } from 'vue';
import type { Role } from '../../core/netlist/netlist';
import { wordOf } from '../../core/simulate/frames';
import type { Cause } from '../../core/simulate/why';
import { baseName } from '../../core/source/files';
import { useDesign } from '../design/design-store';
import CodIcon from '../shell/CodIcon.vue';
import LevelBadge from '../simulation/LevelBadge.vue';
import { useSimulation } from '../simulation/simulation-store';
import { useWhy } from './why-store';

const OPEN_AT_FIRST = 40;
const MOST_ROWS = 400;
const MOST_TICKS = 12;
const SEARCH_MILLISECONDS = 60;
/** The origins that say best what a wire at 1 means. */
const TELLING: Role[] = ['emit', 'then', 'else', 'state', 'pause', 'exit', 'cell'];

const design = useDesign();
const simulation = useSimulation();
const why = useWhy();
const toggled = reactive(new Set<string>());

function described({ gate, tick }: Cause) {
  const { gates = [], origins = [] } = design.netlist ?? {};
  const { name, kind, type, origins: own } = gates[gate];
  const origin = own.map((id) => origins[id]).find(({ role }) => TELLING.includes(role)) ?? origins[own[0]];
  const frame = simulation.frames[tick];
  return {
    gate,
    tick,
    name,
    kind,
    origin,
    level: type ? wordOf(frame, gate << 1, type) : frame[gate],
    isWord: type !== undefined,
  };
}

/** Depth first. A cause that has been told is not opened again, and a chain without forks is not indented. */
const rows = computed(() => {
  const found: (ReturnType<typeof described> & { key: string; depth: number; isOpen?: boolean })[] = [];
  const seen = new Set<string>();
  for (
    const pending = why.question ? [{ ...why.question, depth: 0 } as Cause & { depth: number }] : [];
    pending.length && found.length < MOST_ROWS;
  ) {
    const [cause] = pending.splice(-1);
    const key = `${cause.gate} ${cause.tick}`;
    const causes = seen.has(key) ? [] : (why.explainer?.causesOf(cause) ?? []);
    const isOpen = causes.length ? found.length < OPEN_AT_FIRST !== toggled.has(key) : undefined;
    seen.add(key);
    found.push({ ...described(cause), key, depth: cause.depth, isOpen });
    if (isOpen)
      pending.push(...causes.map((own) => ({ ...own, depth: cause.depth + Number(causes.length > 1) })).reverse());
  }
  return found;
});

const inputs = computed(() => {
  const until = performance.now() + SEARCH_MILLISECONDS;
  const { causes = [], isComplete = true } =
    (why.question && why.explainer?.behind(why.question, () => performance.now() < until)) ?? {};
  const ticks = new Map<number, ReturnType<typeof described>[]>();
  for (const cause of causes)
    if (design.netlist?.gates[cause.gate].kind === 'input')
      ticks.set(cause.tick, [...(ticks.get(cause.tick) ?? []), described(cause)]);
  return {
    ticks: [...ticks].sort(([a], [b]) => b - a).slice(0, MOST_TICKS),
    isComplete: isComplete && ticks.size <= MOST_TICKS,
  };
});

watch(
  () => why.question,
  () => toggled.clear(),
);
</script>

<template>
  <div class="pane why">
    <p v-if="!why.question" class="empty">
      Double-click a wave, or select a gate and press F7, to see what forced its value.
    </p>
    <template v-else>
      <h2>
        Why is <span class="mono">{{ why.question.name }}</span>
        <LevelBadge :level="rows[0].level" :is-word="rows[0].isWord" /> in tick {{ why.question.tick + 1 }}?
      </h2>
      <h3>The inputs that decide it</h3>
      <p v-if="!inputs.ticks.length" class="muted">
        {{
          rows[0].level === 'x'
            ? 'None: the wires below wait for each other.'
            : 'None: it follows from the initial state.'
        }}
      </p>
      <p v-for="[tick, own] in inputs.ticks" :key="tick" class="inputs-of">
        <span class="muted">tick {{ tick + 1 }}</span>
        <button v-for="input in own" :key="input.gate" class="mono" @click="why.goTo(input)">
          {{ input.name }}<LevelBadge :level="input.level" :is-word="input.isWord" />
        </button>
      </p>
      <p v-if="!inputs.isComplete" class="muted">And maybe earlier ones.</p>
      <h3>The way back</h3>
      <div v-for="(row, k) in rows" :key="k" class="cause" :style="{ paddingLeft: `${Math.min(row.depth, 8) * 8}px` }">
        <button
          :disabled="row.isOpen === undefined"
          :aria-expanded="row.isOpen"
          :aria-label="`The causes of ${row.name}`"
          @click="toggled.delete(row.key) || toggled.add(row.key)"
        >
          <CodIcon :name="row.isOpen === undefined ? 'blank' : row.isOpen ? 'chevron-down' : 'chevron-right'" />
        </button>
        <button
          class="grow"
          :title="row.origin && `${row.origin.statement}, at ${baseName(row.origin.span.file)}:${row.origin.span.line}`"
          @click="why.goTo(row)"
        >
          <span class="mono clip">{{ row.name }}</span>
          <LevelBadge :level="row.level" :is-word="row.isWord" />
          <span class="grow" />
          <span v-if="row.tick !== rows[k - 1]?.tick" class="tick">tick {{ row.tick + 1 }}</span>
          <span v-if="row.kind === 'register' && !row.tick" class="muted">initial</span>
          <span v-else-if="row.kind === 'input'" class="muted">input</span>
          <span v-else-if="row.origin" class="muted">:{{ row.origin.span.line }}</span>
        </button>
      </div>
    </template>
  </div>
</template>

<style scoped>
h2 {
  margin: 10px;
  font-size: 13px;
  overflow-wrap: anywhere;
}
p {
  margin: 2px 10px;
}
.inputs-of button {
  gap: 2px;
  padding: 0 4px;
}
.cause {
  display: flex;
  white-space: nowrap;
}
.cause button {
  gap: 3px;
  padding: 1px 8px 1px 0;
}
.cause button:first-child {
  padding: 0 0 0 4px;
  opacity: 1;
}
.tick {
  color: var(--accent);
}
</style>
