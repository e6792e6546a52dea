<script setup lang="ts">
defineProps<{ level?: string }>();
</script>

<template>
  <span v-if="level" class="level mono" :data-level="level">{{ level === 'x' ? '⊥' : level }}</span>
</template>

<style scoped>
.level {
  flex: none;
  padding: 0 5px;
  border-radius: 3px;
  color: var(--muted);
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
