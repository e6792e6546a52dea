<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { NETLIST_FORMATS, TRACE_FORMATS, type NetlistFormat, type TraceFormat } from '../../core/jobs/formats';
import { extensionOf, stemOf } from '../../core/source/files';
import { count } from '../../core/source/wording';
import { useDesign } from '../design/design-store';
import { useDocuments } from '../editor/documents-store';
import { useJobs } from '../jobs/jobs-store';
import ModalDialog from '../shell/ModalDialog.vue';
import { useShell } from '../shell/shell-store';
import { useSimulation } from '../simulation/simulation-store';

const emit = defineEmits<{ close: [] }>();
const design = useDesign();
const documents = useDocuments();
const jobs = useJobs();
const shell = useShell();
const simulation = useSimulation();

const format = ref<NetlistFormat | TraceFormat>('verilog');
const extension = computed(() => ({ ...NETLIST_FORMATS, ...TRACE_FORMATS })[format.value].extensions[0]);
const path = ref(`build/${stemOf(design.file ?? '')}${extension.value}`);
watch(extension, (now) => (path.value = path.value.slice(0, path.value.length - extensionOf(path.value).length) + now));

const isTraceFormat = (name: string): name is TraceFormat => name in TRACE_FORMATS;

async function start(): Promise<void> {
  const [chosen, target, { ticks, baseline }] = [format.value, path.value.trim(), simulation];
  emit('close');
  const reference = await design.upToDate();
  if (!reference) return;
  const title = `Export ${target}`;
  const reply = isTraceFormat(chosen)
    ? await jobs.run(
        title,
        'exportTrace',
        {
          designs: baseline && chosen === 'vcd' ? [baseline.reference, reference] : [reference],
          ticks,
          format: chosen,
        },
        title,
      )
    : await jobs.run(title, 'exportDesign', { design: reference, format: chosen }, title);
  if (!reply) return;
  if ('failure' in reply) shell.report(reply.failure);
  else if (await documents.write(target, reply.result.text, null)) shell.notify(`Wrote ${target}`);
}
</script>

<template>
  <ModalDialog title="Export" :choices="['Export']" @choose="start" @cancel="emit('close')">
    <h3>The design</h3>
    <div class="formats">
      <label v-for="({ title }, name) in NETLIST_FORMATS" :key="name"
        ><input v-model="format" type="radio" :value="name" />{{ title }}</label
      >
    </div>
    <h3>The run: {{ simulation.ticks.length ? count(simulation.ticks.length, 'tick') : 'simulate first' }}</h3>
    <div class="formats">
      <label v-for="({ title }, name) in TRACE_FORMATS" :key="name">
        <input v-model="format" type="radio" :value="name" :disabled="!simulation.ticks.length" />{{ title }}
      </label>
    </div>
    <h3>To this file in the project</h3>
    <label><input v-model="path" class="grow mono" type="text" aria-label="File" required /></label>
  </ModalDialog>
</template>

<style scoped>
h3 {
  margin: 12px 0 0;
}
.formats {
  display: flex;
  flex-wrap: wrap;
  column-gap: 18px;
}
</style>
