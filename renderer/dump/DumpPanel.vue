<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { dumpWaves } from '../../core/waves/dump-waves';
import { useDesign } from '../design/design-store';
import { useProject } from '../project/project-store';
import CodIcon from '../shell/CodIcon.vue';
import { useSimulation } from '../simulation/simulation-store';
import WaveViewer from '../waves/WaveViewer.vue';
import { useDump } from './dump-store';

const dump = useDump();
const design = useDesign();
const project = useProject();
const simulation = useSimulation();
const cursor = ref(0);

const source = computed(() => ({
  key: `${project.info?.root}/${dump.shown?.file}`,
  waves: dump.shown ? dumpWaves(dump.shown) : [],
}));
/** The last values get some room after the last change. */
const times = computed(() => {
  const { start = 0, end = 0 } = dump.shown ?? {};
  return { start, end: end + ((end - start) / 40 || 1) };
});

watch(
  () => dump.shown,
  (shown) => (cursor.value = shown?.start ?? 0),
  { immediate: true },
);
</script>

<template>
  <div v-if="!dump.shown" class="pane"><p class="empty">Click a .vcd file in the project to look at it here.</p></div>
  <WaveViewer
    v-else
    class="dump"
    :source="source"
    :times="times"
    :cursor="cursor"
    :name-width="320"
    @point="cursor = Math.min($event, dump.shown.end)"
  >
    <button
      v-if="design.netlist"
      title="Run the design on the inputs at each clock edge"
      @click="simulation.loadFile(dump.shown.file)"
    >
      <CodIcon name="play" />Use as stimulus
    </button>
    <span class="clip muted time"
      >{{ dump.shown.file }} · time {{ cursor }}{{ dump.shown.timescale && ` × ${dump.shown.timescale}` }}</span
    >
  </WaveViewer>
</template>
