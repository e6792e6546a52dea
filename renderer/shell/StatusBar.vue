<script setup lang="ts">
import { computed } from 'vue';
import { count } from '../../core/source/wording';
import { useDesign } from '../design/design-store';
import { useDocuments } from '../editor/documents-store';
import { useJobs } from '../jobs/jobs-store';
import { useShell } from './shell-store';
import CodIcon from './CodIcon.vue';

const design = useDesign();
const documents = useDocuments();
const jobs = useJobs();
const shell = useShell();

const status = computed(() => {
  const { state, checked, diagnostics } = design;
  if (state === 'compiling' || state === 'checking') return { text: `${state}…`, icon: 'ellipsis', tone: 'muted' };
  if (state === 'broken')
    return {
      text: count(diagnostics.filter(({ severity }) => severity === 'error').length, 'error'),
      icon: 'error',
      tone: 'error',
    };
  if (design.netlist?.obstacles?.length) return { text: 'can only be drawn', icon: 'warning', tone: 'warning' };
  if (checked?.verdict === 'rejected') return { text: 'not constructive', icon: 'error', tone: 'error' };
  if (checked?.verdict !== 'accepted') return { text: 'not checked', icon: 'question', tone: 'warning' };
  return { text: checked.isCyclic ? 'cyclic, constructive' : 'constructive', icon: 'pass', tone: 'good' };
});
const size = computed(() => design.compiled?.size);
</script>

<template>
  <footer class="bar status">
    <button
      v-if="design.file"
      class="verdict"
      aria-live="polite"
      :class="status.tone"
      @click="status.text === 'not checked' ? design.refresh() : shell.show('problems')"
    >
      <CodIcon :name="status.icon" />{{ status.text }}
    </button>
    <span v-if="size" class="muted">{{ count(size.registers, 'register') }} · {{ count(size.gates, 'gate') }}</span>
    <span class="grow" />
    <template v-for="job in jobs.slow.slice(0, 1)" :key="job.id">
      <CodIcon name="loading" class="codicon-modifier-spin" />
      <span class="clip progress"
        >{{ job.title }}{{ job.progress && `: ${job.progress}` }} · {{ jobs.secondsOf(job) }}</span
      >
      <button class="link" @click="jobs.cancel(job.id)">Cancel</button>
    </template>
    <span v-if="documents.active" class="muted">Ln {{ documents.caret.line }}, Col {{ documents.caret.column }}</span>
  </footer>
</template>

<style scoped>
.status {
  gap: 8px;
  min-height: 25px;
  padding-right: 12px;
  border-top: 1px solid var(--border);
  border-bottom: 0;
  background: var(--panel);
  font-size: 12px;
}
</style>
