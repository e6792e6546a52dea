<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import { DESIGN_FORMATS, formatOf } from '../../core/jobs/formats';
import { useDesign } from '../design/design-store';
import { useProject } from '../project/project-store';

defineProps<{ label: string }>();
const chosen = defineModel<string>();
const design = useDesign();
const project = useProject();
const netlists = computed(() =>
  project.designs.filter((path) => path !== design.file && formatOf(DESIGN_FORMATS, path) !== 'esterel'),
);
watchEffect(() => netlists.value.includes(chosen.value ?? '') || (chosen.value = netlists.value.at(0)));
</script>

<template>
  <label>
    {{ label }}
    <select v-if="netlists.length" v-model="chosen" class="grow" :aria-label="label">
      <option v-for="path in netlists" :key="path">{{ path }}</option>
    </select>
    <span v-else class="muted">The project has no other netlist.</span>
  </label>
</template>
