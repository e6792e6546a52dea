<script setup lang="ts">
import { ref } from 'vue';
import { LIMITS } from '../../core/source/limits';
import { useDesign } from '../design/design-store';
import { useProject } from '../project/project-store';
import ModalDialog from '../shell/ModalDialog.vue';
import { useComparison, type Against } from './comparison-store';

const emit = defineEmits<{ close: [] }>();
const comparison = useComparison();
const design = useDesign();
const project = useProject();

const others = project.designs.filter((path) => path !== design.file);
const baseline = others.find((path) => path === project.info?.baseline);
const previous = comparison.last?.against;
const kind = ref<Against['kind']>(previous?.kind ?? (baseline ? 'file' : 'opened'));
const file = ref(previous?.kind === 'file' ? previous.file : (baseline ?? others[0]));
const seconds = ref<number>(comparison.last?.seconds ?? LIMITS.proofSeconds);

function start(): void {
  emit('close');
  void comparison.compare(
    kind.value === 'file' ? { kind: 'file', file: file.value } : { kind: kind.value },
    seconds.value,
  );
}
</script>

<template>
  <ModalDialog :title="`Compare ${design.file} with`" :choices="['Compare']" @choose="start" @cancel="emit('close')">
    <label><input v-model="kind" type="radio" value="opened" />The version first opened in this window</label>
    <label><input v-model="kind" type="radio" value="saved" />The saved version, without the unsaved edits</label>
    <label v-if="others.length">
      <input v-model="kind" type="radio" value="file" />Another design:
      <select v-model="file" class="grow" aria-label="The other design" @change="kind = 'file'">
        <option v-for="path in others" :key="path">{{ path }}</option>
      </select>
    </label>
    <label class="muted"
      >Give up after <input v-model.number="seconds" type="number" min="1" max="999999" required /> seconds</label
    >
  </ModalDialog>
</template>
