<script setup lang="ts">
import type { Diagnostic, Note } from '../../core/source/diagnostic';
import { placeOf } from '../../core/source/source-file';
import { useDocuments } from '../editor/documents-store';
import CodIcon from '../shell/CodIcon.vue';

defineProps<{ diagnostics: Diagnostic[] }>();
const documents = useDocuments();
const MOST_SHOWN = 200;

function go({ span }: Note): void {
  if (span) void documents.reveal(span);
}
</script>

<template>
  <template v-for="(diagnostic, k) in diagnostics.slice(0, MOST_SHOWN)" :key="k">
    <button
      v-for="(note, n) in [diagnostic, ...(diagnostic.notes ?? [])]"
      :key="n"
      class="row"
      :class="{ note: n > 0 }"
      @click="go(note)"
    >
      <CodIcon v-if="n === 0" :name="diagnostic.severity" :class="diagnostic.severity" />
      <span
        >{{ note.message }} <span v-if="note.span" class="muted">{{ placeOf(note.span) }}</span></span
      >
    </button>
  </template>
</template>

<style scoped>
button.row {
  align-items: flex-start;
  overflow-wrap: anywhere;
}
button.row.note {
  padding-left: 31px;
}
i {
  margin-top: 1px;
}
</style>
