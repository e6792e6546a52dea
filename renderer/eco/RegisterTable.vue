<script setup lang="ts">
import { computed, ref } from 'vue';
import type { RegisterRow } from '../../core/eco/tables';
import { useEco } from './eco-store';
import { usePicked } from './picked-store';

const MOST_ROWS = 300;
const FATES: Record<RegisterRow['fate'], string> = {
  kept: 'The netlist has this register',
  merged: 'It always equals another register',
  constant: 'It never changes',
  rebuilt: 'It was removed, and is this function of the others',
  spare: 'To read it, an edit has to bring back a register that the netlist does without',
  unknown: "No function of the netlist's registers was found for it",
};

const eco = useEco();
const picking = usePicked();
const filter = ref('');
const all = computed(() => eco.last?.result.registers ?? []);
const rows = computed(() => all.value.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase())));
</script>

<template>
  <input
    v-if="all.length > 20"
    v-model="filter"
    type="text"
    class="filter"
    placeholder="Filter"
    aria-label="Filter the registers"
  />
  <div class="pane registers">
    <button
      v-for="row in rows.slice(0, MOST_ROWS)"
      :key="row.name"
      class="row"
      :class="{ selected: row.registers.some((name) => picking.picked.nets.has(name)) }"
      :title="`${FATES[row.fate]}${row.value && row.value !== row.name ? `: ${row.value}` : ''}`"
      @click="picking.pickRegister(row)"
    >
      <span class="fate muted">{{ row.fate }}</span>
      <span class="mono grow value"
        ><b>{{ row.name }}</b
        ><template v-if="row.value && row.value !== row.name"> = {{ row.value }}</template></span
      >
    </button>
    <p v-if="rows.length > MOST_ROWS" class="empty">And {{ rows.length - MOST_ROWS }} more. Filter to see them.</p>
  </div>
</template>
