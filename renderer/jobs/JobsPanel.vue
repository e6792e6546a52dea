<script setup lang="ts">
import { useJobs } from './jobs-store';
import CodIcon from '../shell/CodIcon.vue';

const jobs = useJobs();
const ICONS = {
  running: 'loading codicon-modifier-spin',
  done: 'check good',
  failed: 'error error',
  cancelled: 'circle-slash muted',
};
</script>

<template>
  <div class="pane">
    <p v-if="!jobs.entries.length" class="empty">Checks, simulations and proofs are listed here as they run.</p>
    <div v-for="job in jobs.entries" :key="job.id" class="job" :data-state="job.state">
      <CodIcon :name="ICONS[job.state]" :title="job.state" />
      <span>{{ job.title }}</span>
      <span class="muted grow clip">{{ job.state === 'cancelled' ? 'cancelled' : job.progress }}</span>
      <button v-if="job.state === 'running'" class="link" @click="jobs.cancel(job.id)">Cancel</button>
      <span class="muted">{{ jobs.secondsOf(job) }}</span>
    </div>
  </div>
</template>

<style scoped>
.job {
  display: flex;
  gap: 8px;
  align-items: center;
  padding: 3px 10px;
}
</style>
