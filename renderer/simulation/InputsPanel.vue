<script setup lang="ts">
import { useDesign } from '../design/design-store';
import { useSimulation } from './simulation-store';

const design = useDesign();
const simulation = useSimulation();
</script>

<template>
  <div class="pane inputs">
    <p v-if="!design.netlist?.inputs.length" class="empty">
      {{ design.netlist ? 'This design has no inputs. Step runs a tick.' : 'The inputs of the design will be here.' }}
    </p>
    <template v-else>
      <h3>Present in tick {{ simulation.cursor + 2 }}</h3>
      <label v-for="{ name } in design.netlist.inputs" :key="name" :title="name">
        <input
          type="checkbox"
          :checked="simulation.nextInputs.includes(name)"
          @change="simulation.toggle(name, simulation.cursor + 1)"
        />
        <span class="mono clip">{{ name }}</span>
      </label>
    </template>
  </div>
</template>

<style scoped>
label {
  display: flex;
  gap: 4px;
  align-items: center;
  padding: 1px 8px;
  cursor: pointer;
}
label:hover {
  background: var(--hover);
}
</style>
