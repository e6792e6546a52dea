<script setup lang="ts">
import { computed } from 'vue';
import { CUTS_FORMATS, formatOf, STIMULUS_FORMATS } from '../../core/jobs/formats';
import { useProject } from '../project/project-store';
import type { Start } from './proof-store';

const NOTIONS = [
  { mode: 'reset', title: 'From reset', line: 'When the registers have their initial values.' },
  {
    mode: 'align',
    title: 'Alignable',
    line: 'Before the reset is known: can one sequence bring all power-up states into step?',
  },
  {
    mode: 'reboot',
    title: 'After a reboot',
    line: 'When a sequence starts the chip: from every state that it can leave.',
  },
] as const;

const { isComparison } = defineProps<{ isComparison: boolean }>();
const start = defineModel<Start>({ required: true });
const project = useProject();

const notions = computed(() => NOTIONS.filter(({ mode }) => isComparison || mode !== 'align'));
const traces = project.files.filter((file) => formatOf(STIMULUS_FORMATS, file));
const cutFiles = project.files.filter((file) => formatOf(CUTS_FORMATS, file));

const field = <Key extends keyof Start>(key: Key) =>
  computed({ get: () => start.value[key], set: (value) => (start.value = { ...start.value, [key]: value }) });
const [mode, reboot, cuts] = [field('mode'), field('reboot'), field('cuts')];
</script>

<template>
  <label v-for="notion in notions" :key="notion.mode" class="notion">
    <input v-model="mode" type="radio" name="notion" :value="notion.mode" />
    <span>{{ notion.title }}</span>
    <span class="muted">{{ notion.line }}</span>
  </label>
  <template v-if="mode === 'reboot'">
    <label>
      <span class="field">Sequence</span>
      <select v-model="reboot" class="grow">
        <option :value="undefined">Find one</option>
        <option v-for="path in traces" :key="path">{{ path }}</option>
      </select>
    </label>
    <label v-if="isComparison">
      <span class="field">Slices</span>
      <select v-model="cuts" class="grow">
        <option :value="undefined">None: prove the designs whole</option>
        <option :value="true">Propose cuts</option>
        <option v-for="path in cutFiles" :key="path">{{ path }}</option>
      </select>
    </label>
  </template>
</template>

<style scoped>
label.notion {
  display: grid;
  grid-template-columns: auto 96px 1fr;
  align-items: baseline;
}
</style>
