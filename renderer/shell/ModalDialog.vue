<script setup lang="ts">
import { onBeforeUnmount, onMounted, useTemplateRef } from 'vue';

/** The last choice is the default. */
const { choices } = defineProps<{ title: string; choices: string[] }>();
const emit = defineEmits<{ choose: [choice: string]; cancel: [] }>();
const dialog = useTemplateRef<HTMLDialogElement>('dialog');
onMounted(() => dialog.value?.showModal());
// Closing gives the focus back to where it was.
onBeforeUnmount(() => dialog.value?.close());
</script>

<template>
  <dialog ref="dialog" :aria-label="title" @cancel.prevent="emit('cancel')">
    <form @submit.prevent="emit('choose', choices[choices.length - 1])">
      <h2>{{ title }}</h2>
      <slot />
      <footer>
        <button type="button" class="bordered" @click="emit('cancel')">Cancel</button>
        <button
          v-for="choice in choices.slice(0, -1)"
          :key="choice"
          type="button"
          class="bordered"
          @click="emit('choose', choice)"
        >
          {{ choice }}
        </button>
        <button type="submit" class="primary">{{ choices[choices.length - 1] }}</button>
      </footer>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  width: 460px;
  padding: 18px 20px;
  border: 1px solid var(--border);
  border-radius: 8px;
  color: var(--text);
  background: var(--panel);
  box-shadow: 0 10px 40px #0005;
  overflow-wrap: anywhere;
}
h2 {
  margin: 0 0 10px;
  font-size: 15px;
}
form :deep(label) {
  display: flex;
  gap: 6px;
  align-items: center;
  margin: 7px 0;
}
form :deep(.field) {
  flex: 0 0 8em;
}
form :deep(input[type='number']) {
  width: 6em;
}
footer {
  display: flex;
  gap: 8px;
  justify-content: flex-end;
  margin-top: 18px;
}
</style>
