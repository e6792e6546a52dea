<script setup lang="ts">
import { computed } from 'vue';
import type { GateChange } from '../../core/eco/changes';
import CodIcon from '../shell/CodIcon.vue';
import { useProof } from './proof-store';

const MOST_LISTED = 300;
const SIGNS = { added: 'diff-added', removed: 'diff-removed', changed: 'diff-modified' };
const TONES = { added: 'good', removed: 'error', changed: 'warning' };

const { changes } = defineProps<{ changes: GateChange[] }>();
const proof = useProof();
const tally = computed(() =>
  Object.keys(SIGNS)
    .map((kind) => `${changes.filter(({ change }) => change === kind).length} ${kind}`)
    .join(', '),
);
const equations = ({ name, before, after }: GateChange): string =>
  [name, before && `before: ${before.equation}`, after && `after: ${after.equation}`].filter(Boolean).join('\n');
</script>

<template>
  <h3>Netlist: {{ changes.length ? tally : 'unchanged' }}</h3>
  <button
    v-for="(entry, k) in changes.slice(0, MOST_LISTED)"
    :key="k"
    class="row change"
    :title="equations(entry)"
    @click="proof.follow(entry)"
  >
    <CodIcon :name="SIGNS[entry.change]" :class="TONES[entry.change]" />
    <span class="grow">
      <span class="mono name clip">{{ entry.name }}</span>
      <span class="muted small"
        >{{ entry.change }} {{ entry.kind
        }}{{ entry.firstEffect === undefined ? '' : ` · tick ${entry.firstEffect + 1}` }}</span
      >
    </span>
    <span v-if="entry.place" class="place"
      >{{ entry.place.side === 'before' ? 'old line' : 'line' }} {{ entry.place.span.line }}</span
    >
  </button>
  <p v-if="changes.length > MOST_LISTED" class="empty">And {{ changes.length - MOST_LISTED }} more.</p>
</template>

<style scoped>
.name,
.small {
  display: block;
}
.small {
  font-size: 11px;
}
.place {
  color: var(--accent);
  white-space: nowrap;
}
</style>
