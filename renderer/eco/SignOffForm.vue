<script setup lang="ts">
import { computed, ref } from 'vue';
import { baseName, stemOf } from '../../core/source/files';
import { useDesign } from '../design/design-store';
import DiagnosticList from '../design/DiagnosticList.vue';
import { useEco } from './eco-store';
import NetlistChoice from './NetlistChoice.vue';

const design = useDesign();
const eco = useEco();
const goal = ref<'logic' | 'registers'>('logic');
const support = ref(4);
const startsAtZero = ref(false);
const path = ref(`build/${stemOf(design.file ?? '')}${design.isEsterel ? '.blif' : '-gates.v'}`);
const netlist = ref<string>();
const startsUnknown = computed(() =>
  design.netlist?.gates.some(({ kind, initial }) => kind === 'register' && initial === undefined),
);
const isBusy = computed(() => eco.activity !== undefined);
</script>

<template>
  <div class="pane forms">
    <p class="muted">
      A sign-off proves a netlist against {{ baseName(design.file ?? '') }}, and records the source as it is now. Later
      edits become patches of that netlist.
    </p>
    <form @submit.prevent="eco.optimize(path.trim(), { goal, support, startsAtZero })">
      <h3>Optimise the design</h3>
      <label><input v-model="goal" type="radio" value="logic" />Least logic</label>
      <label><input v-model="goal" type="radio" value="registers" />Fewest registers</label>
      <label
        >A removed register is a function of at most
        <input v-model.number="support" type="number" min="0" step="1" required /> others</label
      >
      <label v-if="startsUnknown"
        ><input v-model="startsAtZero" type="checkbox" />Registers without an initial value start at 0, so that they can
        be optimised</label
      >
      <label>To <input v-model="path" class="grow mono" type="text" aria-label="Optimised netlist" required /></label>
      <button class="primary" :disabled="isBusy">Optimise and sign off</button>
    </form>
    <form @submit.prevent="netlist && eco.signOff(netlist)">
      <h3>Or take a netlist that exists</h3>
      <NetlistChoice v-model="netlist" label="Netlist" />
      <button class="bordered" :disabled="isBusy || !netlist">Prove and sign off</button>
    </form>
    <p v-if="isBusy" class="muted">{{ eco.activity }}…</p>
    <DiagnosticList v-else-if="eco.failure" :diagnostics="eco.failure.diagnostics" />
  </div>
</template>
