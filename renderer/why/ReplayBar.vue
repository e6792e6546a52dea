<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, useTemplateRef, watch } from 'vue';
import { equationOf } from '../../core/netlist/origins';
import { count, listOf } from '../../core/source/wording';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import CodIcon from '../shell/CodIcon.vue';
import { useSimulation } from '../simulation/simulation-store';
import { useWhy } from './why-store';

/** A long reaction is played in larger steps, so that it takes no more than this many. */
const MOST_FRAMES = 60;
const FRAME_MILLISECONDS = 350;

const design = useDesign();
const selection = useSelection();
const simulation = useSimulation();
const why = useWhy();
const slider = useTemplateRef('slider');
const timer = ref<number>();
const order = computed(() => why.settling?.order ?? []);

const stuck = computed(() => {
  const { gates = [], outputs = [], locals = [] } = design.netlist ?? {};
  const isOpen = (net: number): boolean => why.settling?.places[net >> 1] === Infinity;
  const signals = [...outputs.filter(({ net }) => isOpen(net)), ...locals.filter(({ nets }) => nets.some(isOpen))].map(
    ({ name }) => name,
  );
  const amount = why.step < order.value.length ? 0 : gates.filter((_, id) => isOpen(id << 1)).length;
  return amount
    ? `Stuck: nothing forces the last ${count(amount, 'wire')}${signals.length ? `, among them ${listOf(signals, 'and', 5)}` : ''}.`
    : undefined;
});
const text = computed(() => {
  const [gate, { netlist }] = [order.value[why.step - 1], design];
  return gate && netlist
    ? `${netlist.gates[gate].name} is ${simulation.frame?.[gate]}: ${equationOf(netlist, gate)}`
    : 'Only the inputs and the registers are known.';
});

function pause(): void {
  clearInterval(timer.value);
  timer.value = undefined;
}

function play(): void {
  const { length } = order.value;
  if (why.step >= length) why.step = 0;
  timer.value = window.setInterval(
    () => (why.step = Math.min(length, why.step + Math.ceil(length / MOST_FRAMES))) >= length && pause(),
    FRAME_MILLISECONDS,
  );
}

watch(
  () => why.step,
  (step) => order.value[step - 1] && order.value.length <= 4 * MOST_FRAMES && selection.markGate(order.value[step - 1]),
);
onMounted(() => slider.value?.focus());
onBeforeUnmount(pause);
</script>

<template>
  <div class="bar replay" role="toolbar" aria-label="Replay of the reaction" @keydown.esc="why.stopReplay">
    <strong>Tick {{ simulation.cursor + 1 }}, wire by wire</strong>
    <button :aria-label="timer ? 'Pause' : 'Play'" :title="timer ? 'Pause' : 'Play'" @click="timer ? pause() : play()">
      <CodIcon :name="timer ? 'debug-pause' : 'play'" />
    </button>
    <input
      ref="slider"
      v-model.number="why.step"
      type="range"
      min="0"
      :max="order.length"
      aria-label="Wires that have settled"
    />
    <span class="muted steps">{{ why.step }} of {{ order.length }}</span>
    <span class="grow clip" :class="stuck ? 'error' : 'mono'" role="status">{{ stuck ?? text }}</span>
    <button aria-label="End the replay" title="End the replay (Esc)" @click="why.stopReplay">
      <CodIcon name="close" />
    </button>
  </div>
</template>

<style scoped>
.replay {
  gap: 8px;
  padding-left: 12px;
  background: var(--selected);
}
input {
  width: 220px;
  accent-color: var(--accent);
  outline-offset: 2px;
}
.steps {
  min-width: 64px;
}
</style>
