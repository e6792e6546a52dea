<script setup lang="ts">
import { useSimulation } from '../simulation/simulation-store';
import { useDesign } from './design-store';
import DiagnosticList from './DiagnosticList.vue';
import CodIcon from '../shell/CodIcon.vue';

const design = useDesign();
const simulation = useSimulation();
</script>

<template>
  <div class="pane problems">
    <p v-if="!design.diagnostics.length" class="empty">No problems. The design is checked as you type.</p>
    <DiagnosticList :diagnostics="design.diagnostics" />
    <p v-if="design.checked?.ticks" class="replay">
      <button class="bordered" @click="simulation.load(design.checked.ticks)">
        <CodIcon name="pulse" />Simulate these inputs
      </button>
    </p>
  </div>
</template>

<style scoped>
.replay {
  margin: 6px 31px;
}
</style>
