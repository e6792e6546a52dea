<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import {
  formatOf,
  EXPORT_FORMATS,
  TRACE_FORMATS,
  type FormatInfo,
  type ExportFormat,
  type TraceFormat,
} from '../../core/jobs/formats';
import type { Diagnostic } from '../../core/source/diagnostic';
import { extensionOf, stemOf } from '../../core/source/files';
import { count } from '../../core/source/wording';
import { useDesign } from '../design/design-store';
import { useDocuments } from '../editor/documents-store';
import { useJobs } from '../jobs/jobs-store';
import ModalDialog from '../shell/ModalDialog.vue';
import { useShell } from '../shell/shell-store';
import { useSimulation } from '../simulation/simulation-store';

type Format = ExportFormat | TraceFormat;
const FORMATS: Record<Format, FormatInfo> = { ...EXPORT_FORMATS, ...TRACE_FORMATS };

const emit = defineEmits<{ close: [] }>();
const design = useDesign();
const documents = useDocuments();
const jobs = useJobs();
const shell = useShell();
const simulation = useSimulation();

const format = ref<Format>('verilog');
const path = ref(`build/${stemOf(design.file ?? '')}.v`);
const isModular = ref(false);
const isHdl = (name: Format): boolean => name === 'verilog' || name === 'vhdl';
const fits = (): boolean => FORMATS[format.value].extensions.includes(extensionOf(path.value));
const isTraceFormat = (name: string): name is TraceFormat => name in TRACE_FORMATS;
const target = computed(() => (fits() ? path.value.trim() : path.value.trim() + FORMATS[format.value].extensions[0]));

// The format and the name follow each other.
watch(format, (now) => {
  const suffix = now.endsWith('Testbench') ? '_testbench' : '';
  if (!fits() || path.value.includes('_testbench') !== Boolean(suffix))
    path.value = path.value.replace(/(_testbench)?(\.[^./]*)?$/, suffix + FORMATS[now].extensions[0]);
});
watch(path, (typed) => {
  if (!fits())
    format.value =
      formatOf(EXPORT_FORMATS, typed) ??
      (simulation.ticks.length ? formatOf(TRACE_FORMATS, typed) : undefined) ??
      format.value;
});

async function start(): Promise<void> {
  const [chosen, file, { ticks, context }] = [format.value, target.value, simulation];
  emit('close');
  const reference = await design.upToDate();
  if (!reference) return;
  const title = `Export ${file}`;
  const own = { ...reference, ...context.start };
  const designs =
    context.baseline && chosen !== 'eso' && chosen !== 'witness' ? [context.baseline.reference, own] : [own];
  const reply = isTraceFormat(chosen)
    ? await jobs.run(
        title,
        'exportTrace',
        { designs, ticks, format: chosen, expectsZero: context.expectsZero, rebootTicks: context.rebootTicks },
        title,
      )
    : await jobs.run(
        title,
        'exportDesign',
        { design: reference, format: chosen, isModular: isModular.value && isHdl(chosen) },
        title,
      );
  if (!reply) return;
  if ('failure' in reply) return shell.report(reply.failure);
  if (!(await documents.write(file, reply.result, null))) return;
  for (const { message, span } of (reply.result as { diagnostics?: Diagnostic[] }).diagnostics ?? [])
    if (!span) shell.notify(message, true);
  shell.notify(`Wrote ${file}`);
}
</script>

<template>
  <ModalDialog title="Export" :choices="['Export']" @choose="start" @cancel="emit('close')">
    <h3>The design</h3>
    <div class="formats">
      <label v-for="({ title }, name) in EXPORT_FORMATS" :key="name"
        ><input v-model="format" type="radio" :value="name" />{{ title }}</label
      >
    </div>
    <label><input v-model="isModular" type="checkbox" :disabled="!isHdl(format)" />One HDL unit for each module</label>
    <h3>The run: {{ simulation.ticks.length ? count(simulation.ticks.length, 'tick') : 'simulate first' }}</h3>
    <div class="formats">
      <label v-for="({ title }, name) in TRACE_FORMATS" :key="name"
        ><input v-model="format" type="radio" :value="name" :disabled="!simulation.ticks.length" />{{ title }}</label
      >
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
  display: grid;
  grid-template-columns: repeat(3, auto);
}
.formats label {
  margin: 3px 0;
}
</style>
