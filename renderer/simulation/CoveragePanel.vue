<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { CoverageReport } from '../../core/jobs/explore';
import type { CoveredGoal } from '../../core/simulate/coverage';
import { baseName, stemOf } from '../../core/source/files';
import { count } from '../../core/source/wording';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import { useDocuments } from '../editor/documents-store';
import { useJobs } from '../jobs/jobs-store';
import { useAnswer } from '../jobs/use-answer';
import CodIcon from '../shell/CodIcon.vue';
import { useShell } from '../shell/shell-store';
import { useSize } from '../shell/use-size';
import { useSimulation } from './simulation-store';

const MOST_LISTED = 500;
const STATUSES = {
  open: { icon: 'circle-large', tone: 'warning', words: 'not covered' },
  unreachable: { icon: 'circle-slash', tone: 'error', words: 'unreachable' },
  generated: { icon: 'wand', tone: 'good', words: 'generated' },
  covered: { icon: 'pass', tone: 'good', words: 'covered' },
};

const design = useDesign();
const documents = useDocuments();
const jobs = useJobs();
const selection = useSelection();
const shell = useShell();
const simulation = useSimulation();
const size = useSize(useTemplateRef('panel'));

/** Once runs are generated, the list stays about the run that they add to, whichever is on show. */
const completed = shallowRef<CoverageReport & { own: string[][] }>();
const isGenerating = ref(false);
const parameters = computed(() =>
  design.compiled && !completed.value ? { design: design.compiled.reference, runs: [simulation.ticks] } : undefined,
);
const reply = useAnswer('Measure coverage', 'cover', parameters, () => size.width > 0);
const report = computed(
  () => completed.value ?? (reply.value && 'result' in reply.value ? reply.value.result : undefined),
);
const groups = computed(() =>
  Object.entries(STATUSES)
    .map(([status, look]) => ({ ...look, goals: report.value?.goals.filter((goal) => goal.status === status) ?? [] }))
    .filter(({ goals }) => goals.length),
);
const rows = computed(() =>
  groups.value.flatMap(({ goals, ...look }) => goals.map((goal) => ({ goal, ...look }))).slice(0, MOST_LISTED),
);

async function generate(): Promise<void> {
  const { value: asked } = parameters;
  if (!asked) return;
  isGenerating.value = true;
  const answer = await jobs.run('Generate runs', 'cover', { ...asked, generate: true });
  isGenerating.value = false;
  if (answer && 'failure' in answer) shell.report(answer.failure);
  else if (answer && asked.design === design.compiled?.reference)
    completed.value = { ...answer.result, own: asked.runs[0] };
}

async function save(): Promise<void> {
  const path = `${stemOf(design.file ?? '')}_cover.eso`;
  if (completed.value && (await documents.write(path, { text: completed.value.eso }, null)))
    shell.notify(`Wrote ${path}`);
}

async function show({ status, run = 0, tick, origins, span }: CoveredGoal): Promise<void> {
  if (origins.length) selection.selectOrigins(origins, 'coverage');
  else if (span) void documents.reveal(span);
  const ticks = status === 'generated' ? completed.value?.generated[run] : completed.value?.own;
  if (tick === undefined) return;
  if (ticks && ticks !== simulation.ticks) await simulation.load(ticks, {}, false);
  simulation.goTo(tick);
}

watch(
  () => design.compiled,
  () => (completed.value = undefined),
);
</script>

<template>
  <div ref="panel" class="column coverage">
    <div class="bar">
      <span class="grow tallies">
        <span v-for="{ goals, icon, tone, words } in groups" :key="words"
          ><CodIcon :name="icon" :class="tone" /> {{ goals.length }} {{ words }}</span
        >
      </span>
      <template v-if="completed">
        <button :disabled="!completed.generated.length" @click="save">
          <CodIcon name="save" />Save {{ count(completed.generated.length, 'run') }}
        </button>
        <button title="Measure the run that is on show" @click="completed = undefined">
          <CodIcon name="refresh" />This run
        </button>
      </template>
      <button
        v-else
        :disabled="isGenerating || groups[0]?.words !== STATUSES.open.words"
        title="Find inputs for what is not covered, or prove that there are none"
        @click="generate"
      >
        <CodIcon name="wand" />Generate runs
      </button>
    </div>
    <div class="pane">
      <p v-if="reply && 'failure' in reply" class="empty">{{ reply.failure.diagnostics[0].message }}</p>
      <p v-else-if="!design.file" class="empty">The states and emissions that a run reaches will be here.</p>
      <button v-for="({ goal, icon, tone, words }, k) in rows" :key="k" class="row" :title="words" @click="show(goal)">
        <CodIcon :name="icon" :class="tone" />
        <span class="kind muted">{{ goal.kind }}</span>
        <span class="mono grow clip"
          >{{ goal.text }} <span class="muted">{{ goal.instance }}</span></span
        >
        <span v-if="goal.tick !== undefined" class="muted"
          >{{ goal.status === 'generated' ? `run ${(goal.run ?? 0) + 1}, ` : '' }}tick {{ goal.tick + 1 }}</span
        >
        <span v-if="goal.span" class="place">{{ baseName(goal.span.file) }}:{{ goal.span.line }}</span>
      </button>
      <p v-if="report && report.goals.length > MOST_LISTED" class="empty">The command line lists the rest.</p>
    </div>
  </div>
</template>

<style scoped>
.tallies,
.tallies > span {
  display: flex;
  gap: 4px;
  align-items: center;
}
.tallies {
  gap: 14px;
  padding-left: 4px;
}
.kind {
  width: 66px;
}
.place {
  min-width: 120px;
  color: var(--accent);
  text-align: right;
}
</style>
