<script setup lang="ts">
defineProps<{ level?: string; isWord?: boolean }>();
</script>

<template>
  <span
    v-if="level"
    class="level mono"
    :data-level="isWord ? undefined : level"
    :class="{ word: isWord }"
    :title="isWord ? level : undefined"
    >{{ level === 'x' ? '⊥' : level }}</span
  >
</template>

<style scoped>
.level {
  flex: none;
  max-width: 90px;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
  padding: 0 5px;
  border-radius: 3px;
  color: var(--muted);
}
.word {
  color: var(--accent);
}
[data-level='1'] {
  color: var(--high);
  background: var(--high-fill);
  font-weight: bold;
}
[data-level='x'] {
  color: var(--unknown);
  font-weight: bold;
}
</style>
