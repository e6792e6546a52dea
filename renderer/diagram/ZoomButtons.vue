<script setup lang="ts">
import type { Scene } from '../../core/diagram/scene';
import CodIcon from '../shell/CodIcon.vue';
import type { useViewport } from './use-viewport';

defineProps<{ viewport: ReturnType<typeof useViewport>; scene?: Scene }>();
</script>

<template>
  <button title="Zoom out (-)" aria-label="Zoom out" @click="viewport.zoom(1 / 1.3)">
    <CodIcon name="zoom-out" />
  </button>
  <button title="Zoom in (+)" aria-label="Zoom in" @click="viewport.zoom(1.3)"><CodIcon name="zoom-in" /></button>
  <button title="Fit (F)" aria-label="Fit" @click="viewport.fitScene(scene)"><CodIcon name="screen-full" /></button>
</template>
