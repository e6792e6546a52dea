<script setup lang="ts">
import { ref } from 'vue';
import ModalDialog from './ModalDialog.vue';
import type { Answer, Question } from './shell-store';

const { question } = defineProps<{ question: Question }>();
const emit = defineEmits<{ answer: [answer?: Answer] }>();
const input = ref(question.input ?? '');
</script>

<template>
  <ModalDialog
    :title="question.title"
    :choices="question.choices"
    @choose="emit('answer', { choice: $event, input: input.trim() })"
    @cancel="emit('answer')"
  >
    <p>{{ question.message }}</p>
    <label v-if="question.input !== undefined"
      ><input
        v-model="input"
        class="grow mono"
        type="text"
        :aria-label="question.title"
        spellcheck="false"
        @focus="($event.target as HTMLInputElement).select()"
    /></label>
  </ModalDialog>
</template>
