<script setup lang="ts">
import { ref, shallowRef } from 'vue';
import type { JobResult, Reply } from '../../core/jobs';
import { baseName, stemOf } from '../../core/source/files';
import { count, listOf } from '../../core/source/wording';
import { useDesign } from '../design/design-store';
import DiagnosticList from '../design/DiagnosticList.vue';
import { useDocuments } from '../editor/documents-store';
import { useJobs } from '../jobs/jobs-store';
import { useShell } from '../shell/shell-store';
import { useEco } from './eco-store';
import NetlistChoice from './NetlistChoice.vue';

const design = useDesign();
const documents = useDocuments();
const eco = useEco();
const jobs = useJobs();
const shell = useShell();
const wanted = ref<string>();
const weights = ref('weights.txt');
const reply = shallowRef<Reply<JobResult<'patch'>>>();
const isBusy = ref(false);

async function start(): Promise<void> {
  const old = await design.upToDate();
  if (!old || !wanted.value) return;
  [isBusy.value, reply.value] = [true, undefined];
  reply.value = await jobs.run(`Patch ${baseName(old.file)}`, 'patch', {
    old,
    wanted: eco.beside(wanted.value),
    weights: weights.value.trim(),
  });
  isBusy.value = false;
  const path = `build/${stemOf(old.file)}-patched.v`;
  if (reply.value && 'result' in reply.value && (await documents.write(path, reply.value.result, null)))
    shell.notify(`Wrote ${path}`);
}
</script>

<template>
  <div class="pane forms targets">
    <p class="muted">
      Drives the open wires t_0, t_1 and so on of {{ baseName(design.file ?? '') }}, so that it equals another netlist.
      The patch reads nets of the least total weight that is found.
    </p>
    <form @submit.prevent="start">
      <NetlistChoice v-model="wanted" label="It must equal" />
      <label>Weights <input v-model="weights" class="grow mono" type="text" aria-label="Weights" required /></label>
      <button class="primary" :disabled="isBusy || !wanted">{{ isBusy ? 'Looking…' : 'Find a patch' }}</button>
    </form>
    <DiagnosticList v-if="reply && 'failure' in reply" :diagnostics="reply.failure.diagnostics" />
    <template v-else-if="reply">
      <p class="good">
        Cost {{ reply.result.cost }}, with {{ count(reply.result.gates, 'gate') }} added; proved by
        {{ reply.result.method }}.
      </p>
      <p v-for="{ name, reads } in reply.result.targets" :key="name" class="mono">
        {{ name }} reads {{ listOf(reads) || 'no net' }}
      </p>
    </template>
  </div>
</template>
