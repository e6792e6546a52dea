<script setup lang="ts">
import { computed } from 'vue';
import type { GateChange } from '../../core/eco/changes';
import { baseName } from '../../core/source/files';
import { count, listOf } from '../../core/source/wording';
import DiagnosticList from '../design/DiagnosticList.vue';
import { describe, useComparison } from './comparison-store';
import CodIcon from '../shell/CodIcon.vue';

const MOST_LISTED = 300;
const VERDICTS = {
  equivalent: { title: 'Equivalent', icon: 'pass-filled', tone: 'good' },
  different: { title: 'Different', icon: 'error', tone: 'error' },
  undecided: { title: 'Undecided', icon: 'question', tone: 'warning' },
};
const SIGNS = { added: 'diff-added', removed: 'diff-removed', changed: 'diff-modified' };

const comparison = useComparison();
const result = computed(() => comparison.last?.result);
const tally = computed(() =>
  Object.keys(SIGNS)
    .map((kind) => `${result.value?.changes.filter(({ change }) => change === kind).length} ${kind}`)
    .join(', '),
);

const lineOf = ({ place }: GateChange): string =>
  place ? `${place.side === 'before' ? 'old line' : 'line'} ${place.span.line}` : '';
const equations = ({ before, after }: GateChange): string =>
  [before && `before: ${before.equation}`, after && `after: ${after.equation}`].filter(Boolean).join('\n');
</script>

<template>
  <div class="pane results">
    <p v-if="!comparison.last" class="empty">
      Compare proves that two versions behave alike, or finds the shortest trace that tells them apart.
    </p>
    <template v-else>
      <p v-if="!comparison.isFresh" class="stale warning">
        The design has changed since this comparison.
        <button class="link" @click="comparison.compare(comparison.last.against, comparison.last.seconds)">
          Compare again
        </button>
      </p>
      <p v-if="comparison.last.failure?.kind === 'cancelled'" class="muted">The comparison was cancelled.</p>
      <template v-else-if="comparison.last.failure">
        <p>There is no verdict:</p>
        <DiagnosticList :diagnostics="comparison.last.failure.diagnostics" />
      </template>
      <p v-else-if="!result" class="muted">Comparing with {{ describe(comparison.last.against) }}…</p>
      <template v-else>
        <h2 :class="comparison.isFresh ? VERDICTS[result.verdict].tone : 'muted'">
          <CodIcon :name="VERDICTS[result.verdict].icon" />{{ VERDICTS[result.verdict].title }}
        </h2>
        <p class="muted">Compared with {{ describe(comparison.last.against) }}.</p>
        <template v-if="result.difference">
          <p>
            <span class="mono">{{ listOf(result.difference.outputs) }}</span>
            {{ result.difference.outputs.length > 1 ? 'differ' : 'differs' }} in tick
            {{ result.difference.ticks.length }}.
            {{ result.difference.isShortest ? 'No shorter trace differs.' : '' }}
            <button class="link" @click="comparison.showTrace">Show the trace</button>
          </p>
          <p v-if="result.difference.cause?.place">
            The difference starts at
            <button class="link cause" @click="comparison.follow(result.difference.cause)">
              {{ baseName(result.difference.cause.place.span.file) }}, {{ lineOf(result.difference.cause) }}
            </button>
          </p>
        </template>
        <p v-else-if="result.verdict === 'equivalent'">
          The outputs agree in every tick. Proved by {{ result.method }}.
        </p>
        <p v-else>Time ran out. There is no difference in the first {{ count(result.safeTicks ?? 0, 'tick') }}.</p>
        <p v-if="result.assumptions.length" class="muted">
          The inputs are taken to keep {{ listOf(result.assumptions) }}.
        </p>
        <DiagnosticList :diagnostics="result.diagnostics" />
        <h3>Netlist: {{ result.changes.length ? tally : 'unchanged' }}</h3>
        <button
          v-for="(entry, k) in result.changes.slice(0, MOST_LISTED)"
          :key="k"
          class="row change"
          :title="equations(entry)"
          @click="comparison.follow(entry)"
        >
          <CodIcon :name="SIGNS[entry.change]" :class="entry.change" />
          <span class="grow">
            <span class="mono name clip">{{ entry.name }}</span>
            <span class="muted small"
              >{{ entry.change }} {{ entry.kind
              }}{{ entry.firstEffect === undefined ? '' : ` · tick ${entry.firstEffect + 1}` }}</span
            >
          </span>
          <span class="place">{{ lineOf(entry) }}</span>
        </button>
        <p v-if="result.changes.length > MOST_LISTED" class="muted">
          And {{ result.changes.length - MOST_LISTED }} more.
        </p>
      </template>
    </template>
  </div>
</template>

<style scoped>
h2 {
  display: flex;
  gap: 6px;
  align-items: center;
  margin: 10px 10px 0;
  font-size: 16px;
}
p:not(.empty) {
  margin: 5px 10px;
  overflow-wrap: anywhere;
}
p.stale {
  margin: 0;
  padding: 6px 10px;
  background: var(--warning-fill);
}
.name {
  display: block;
}
.small {
  display: block;
  font-size: 11px;
}
.place {
  color: var(--accent);
  white-space: nowrap;
}
.added {
  color: var(--high);
}
.removed {
  color: var(--error);
}
.changed {
  color: var(--warning);
}
</style>
