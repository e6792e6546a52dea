<script setup lang="ts">
import CodIcon from '../shell/CodIcon.vue';
import type { History } from './use-history';

defineProps<{ crumbs: { title: string; enter(): void }[]; history: Pick<History<unknown>, 'canGo' | 'go'> }>();
</script>

<template>
  <button :disabled="!history.canGo(-1)" title="Back (Alt+Left)" aria-label="Go back" @click="history.go(-1)">
    <CodIcon name="arrow-left" />
  </button>
  <button :disabled="!history.canGo(1)" title="Forward (Alt+Right)" aria-label="Go forward" @click="history.go(1)">
    <CodIcon name="arrow-right" />
  </button>
  <nav class="grow crumbs" aria-label="Place in the design">
    <template v-for="({ title, enter }, k) in crumbs" :key="k">
      <CodIcon v-if="k" name="chevron-right" class="muted" />
      <button class="mono clip" :title="title" @click="enter">{{ title }}</button>
    </template>
  </nav>
</template>
