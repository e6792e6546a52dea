<script setup lang="ts">
import { computed, onMounted, ref, useTemplateRef, watch } from 'vue';
import type { Picker } from './shell-store';

const { picker } = defineProps<{ picker: Picker }>();
const emit = defineEmits<{ close: [] }>();
const dialog = useTemplateRef('dialog');
const query = ref('');
const place = ref(0);
const choices = computed(() => picker.choicesFor(query.value.trim()));

function choose(k?: number): void {
  const choice = k === undefined ? undefined : choices.value.at(k);
  // Closing gives the focus back first, so that the choice can take it.
  dialog.value?.close();
  emit('close');
  choice?.run();
}

function move(step: number): void {
  place.value = (place.value + step + choices.value.length) % (choices.value.length || 1);
  dialog.value?.querySelector(`#choice-${place.value}`)?.scrollIntoView({ block: 'nearest' });
}

watch(query, () => (place.value = 0));
onMounted(() => dialog.value?.showModal());
</script>

<template>
  <dialog ref="dialog" class="picker" :aria-label="picker.title" @cancel.prevent="choose()" @click.self="choose()">
    <input
      v-model="query"
      type="text"
      role="combobox"
      aria-expanded="true"
      aria-controls="choices"
      :aria-activedescendant="`choice-${place}`"
      :aria-label="picker.title"
      :placeholder="picker.title"
      spellcheck="false"
      @keydown.down.prevent="move(1)"
      @keydown.up.prevent="move(-1)"
      @keydown.enter.prevent="choices.length && choose(place)"
    />
    <div id="choices" role="listbox" aria-label="Choices">
      <div
        v-for="({ title, detail }, k) in choices"
        :id="`choice-${k}`"
        :key="k"
        role="option"
        :aria-selected="k === place"
        @click="choose(k)"
      >
        <span class="grow clip">{{ title }}</span>
        <span class="muted clip">{{ detail }}</span>
      </div>
    </div>
    <p v-if="!choices.length" class="muted">Nothing matches.</p>
  </dialog>
</template>

<style scoped>
dialog {
  width: min(620px, 90vw);
  margin-top: 44px;
  padding: 6px;
  border: 1px solid var(--border);
  border-radius: 8px;
  color: var(--text);
  background: var(--panel);
  box-shadow: 0 8px 32px #0005;
}
dialog::backdrop {
  background: none;
}
input {
  width: 100%;
  margin-bottom: 4px;
  padding: 5px 9px;
}
#choices {
  max-height: 55vh;
  overflow: auto;
}
[role='option'] {
  display: flex;
  gap: 16px;
  padding: 3px 10px;
  border-radius: 4px;
  cursor: pointer;
}
[role='option']:hover {
  background: var(--hover);
}
[role='option'][aria-selected='true'] {
  background: var(--selected);
}
p {
  margin: 4px 10px;
}
</style>
