<script setup lang="ts">
import './eco.css';
import { ref, useTemplateRef, watch, watchEffect } from 'vue';
import { useDesign } from '../design/design-store';
import { useSize } from '../shell/use-size';
import BlameView from './BlameView.vue';
import { useEco } from './eco-store';
import PatchView from './PatchView.vue';
import SignOffForm from './SignOffForm.vue';
import TargetsView from './TargetsView.vue';

const VIEWS = {
  patch: ['Patch', 'From a change of the source to a patch of its netlist'],
  signOff: ['Sign off', 'Optimise the design, or take a netlist of it, as the baseline'],
  blame: ['Blame', 'From a netlist that someone edited to the lines of the source'],
  targets: ['Targets', 'Drive the open wires of a netlist so that it equals another'],
};

const design = useDesign();
const eco = useEco();
const size = useSize(useTemplateRef('panel'));
const view = ref<keyof typeof VIEWS>('signOff');

watch(
  () => eco.record,
  (record) => (view.value = record ? 'patch' : 'signOff'),
  { immediate: true },
);
watchEffect(() => (eco.isShown = size.width > 0 && view.value === 'patch'));
</script>

<template>
  <div ref="panel" class="column eco">
    <div class="bar views">
      <button
        v-for="([title, hint], name) in VIEWS"
        :key="name"
        :title="hint"
        :aria-pressed="view === name"
        :disabled="name === 'patch' && !eco.record"
        @click="view = name"
      >
        {{ title }}
      </button>
      <span v-if="eco.record" class="grow clip muted signed" :title="eco.record.netlist"
        >Signed off: {{ eco.record.netlist }}</span
      >
    </div>
    <p v-if="!design.file" class="empty">Open a design to sign it off and patch it.</p>
    <template v-else>
      <PatchView v-if="view === 'patch'" />
      <SignOffForm v-if="view === 'signOff'" :key="design.file" />
      <BlameView v-show="view === 'blame'" :key="`blame ${design.file}`" />
      <TargetsView v-if="view === 'targets'" />
    </template>
  </div>
</template>
