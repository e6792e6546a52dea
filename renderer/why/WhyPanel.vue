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
const MOST_TICKS = 6;
const MOST_LINES = 8;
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

/** Depth first. A register waits to be opened, a cause that has been told is not opened again, and a chain without forks is not indented. */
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
    const isOpen = causes.length
      ? (found.length < OPEN_AT_FIRST && design.netlist?.gates[cause.gate].kind !== 'register') !== toggled.has(key)
      : undefined;
    seen.add(key);
    found.push({ ...described(cause), key, depth: cause.depth, isOpen });
    if (isOpen)
      pending.push(...causes.map((own) => ({ ...own, depth: cause.depth + Number(causes.length > 1) })).reverse());
  }
  return found;
});

/** For each tick, the inputs that count, and the lines whose wires were 1 on the way. */
const summary = computed(() => {
  const until = performance.now() + SEARCH_MILLISECONDS;
  const { causes = [], isComplete = true } =
    (why.question && why.explainer?.behind(why.question, () => performance.now() < until)) ?? {};
  const ticks = [...new Set(causes.map(({ tick }) => tick))].sort((a, b) => b - a);
  const told = ticks.slice(0, MOST_TICKS).map((tick) => {
    const own = causes
      .filter((cause) => cause.tick === tick)
      .slice(0, 5 * MOST_ROWS)
      .map(described);
    const lines = own.filter(
      ({ origin, level }) => origin && TELLING.includes(origin.role) && (level !== '0' || design.netlist?.isImported),
    );
    return {
      tick,
      inputs: own.filter(({ kind }) => kind === 'input'),
      lines: [
        ...new Map(lines.map((cause) => [`${cause.origin.span.file}:${cause.origin.span.line}`, cause])).values(),
      ].slice(0, MOST_LINES),
    };
  });
  return { ticks: told, isComplete: isComplete && ticks.length <= MOST_TICKS };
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
        Why is <span class="mono">{{ why.question.name }}</span> =
        <LevelBadge :level="rows[0].level" :is-word="rows[0].isWord" /> in tick {{ why.question.tick + 1 }}?
      </h2>
      <p v-if="rows[0].level === 'x'" class="muted">Nothing forces it: the wires below wait for each other.</p>
      <div v-for="{ tick, inputs, lines } in summary.ticks" :key="tick" class="summary">
        <h3>Tick {{ tick + 1 }}</h3>
        <p class="inputs-of">
          <button v-for="input in inputs" :key="input.gate" class="mono" @click="why.goTo(input)">
            {{ input.name }}<LevelBadge :level="input.level" :is-word="input.isWord" />
          </button>
          <span v-if="!inputs.length" class="muted">No input matters.</span>
        </p>
        <p v-if="lines.length" class="lines">
          <span class="muted">through</span>
          <button
            v-for="line in lines"
            :key="line.gate"
            class="link"
            :title="`${line.origin.statement}, in ${baseName(line.origin.span.file)}`"
            @click="why.goTo(line)"
          >
            line {{ line.origin.span.line }}
          </button>
        </p>
      </div>
      <p v-if="!summary.isComplete" class="muted">It goes further back.</p>
      <h3>Gate by gate</h3>
      <div v-for="(row, k) in rows" :key="k" class="cause" :style="{ paddingLeft: `${Math.min(row.depth, 6) * 6}px` }">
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
          :title="`${row.name} in tick ${row.tick + 1}${row.origin ? `: ${row.origin.statement}, at ${baseName(row.origin.span.file)}:${row.origin.span.line}` : ''}`"
          @click="why.goTo(row)"
        >
          <span class="mono grow clip name"
            ><bdi>{{ row.name }}</bdi></span
          >
          <span v-if="k && row.tick !== rows[k - 1].tick" class="tick">tick {{ row.tick + 1 }}</span>
          <span v-if="row.kind === 'register' && !row.tick" class="muted">initial</span>
          <LevelBadge :level="row.level" :is-word="row.isWord" />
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
  padding: 0;
}
.inputs-of,
.lines {
  display: flex;
  flex-wrap: wrap;
  gap: 0 8px;
}
.summary h3 {
  margin: 8px 10px 0;
}
/* The end of a name says more than its start. */
.name {
  direction: rtl;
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
