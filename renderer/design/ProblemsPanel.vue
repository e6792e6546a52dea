<script setup lang="ts">
import { computed } from 'vue';
import { useShell } from '../shell/shell-store';
import { useSimulation } from '../simulation/simulation-store';
import { useDesign } from './design-store';
import DiagnosticList from './DiagnosticList.vue';
import CodIcon from '../shell/CodIcon.vue';

const design = useDesign();
const shell = useShell();
const simulation = useSimulation();

const needsSequential = computed(
  () =>
    design.checked?.isSequentiallyConstructive ||
    design.diagnostics.some(({ message }) => message.includes('only under the sequential semantics')),
);
</script>

<template>
  <div class="pane problems">
    <p v-if="!design.diagnostics.length" class="empty">No problems. The design is checked as you type.</p>
    <DiagnosticList :diagnostics="design.diagnostics" />
    <p v-if="design.checked?.ticks || needsSequential" class="replay">
      <template v-if="needsSequential">
        <button class="bordered" @click="shell.show('ssa')"><CodIcon name="wand" />Show the rewrite</button>
        <button class="bordered" @click="design.useSemantics('sequential')">Use the sequential semantics</button>
      </template>
      <button v-if="design.checked?.ticks" class="bordered" @click="simulation.load(design.checked.ticks)">
        <CodIcon name="pulse" />Simulate these inputs
      </button>
    </p>
  </div>
</template>

<style scoped>
.replay {
  display: flex;
  gap: 8px;
  margin: 6px 31px;
}
</style>
