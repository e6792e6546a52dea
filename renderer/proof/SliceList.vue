<script setup lang="ts">
import { computed } from 'vue';
import type { ComparisonVerdict, Compared } from '../../core/jobs/compare-modes';
import { gatesOfSlice } from '../../core/netlist/cones';
import { stemOf } from '../../core/source/files';
import { count } from '../../core/source/wording';
import { CONSTRAINT_TEXTS, sliceText } from '../../core/workbench/verdict-wording';
import { useDesign } from '../design/design-store';
import { useDocuments } from '../editor/documents-store';
import { useExplorer } from '../netlist/explorer-store';
import CodIcon from '../shell/CodIcon.vue';
import { useShell } from '../shell/shell-store';
import { useProof } from './proof-store';

const MOST_SLICES = 300;
const MOST_TICKS = 12;
const ICONS = {
  equivalent: 'pass good',
  proved: 'pass good',
  'needs-constraint': 'warning warning',
  unstable: 'warning warning',
  different: 'error error',
  failed: 'error error',
  undecided: 'question warning',
};

const { composition, verdict } = defineProps<{
  composition: NonNullable<Compared['composition']>;
  verdict: ComparisonVerdict;
}>();
const design = useDesign();
const documents = useDocuments();
const explorer = useExplorer();
const proof = useProof();
const shell = useShell();

const failing = computed(() => composition.slices.filter((slice) => slice.verdict !== 'equivalent'));
const slices = computed(() => [...new Set([...failing.value, ...composition.slices])].slice(0, MOST_SLICES));

function show(name: string, drives: string[]): void {
  const ends = composition.slices.flatMap((slice) => slice.cuts);
  if (design.netlist) explorer.showGates(`slice ${name}`, gatesOfSlice(design.netlist, drives, ends));
}

async function save(): Promise<void> {
  const path = `build/${stemOf(design.file ?? '')}.cuts`;
  if (await documents.write(path, { text: composition.text }, null)) shell.notify(`Wrote ${path}`);
}
</script>

<template>
  <h3 v-if="composition.constraints.length">Constraints</h3>
  <div v-for="(constraint, k) in composition.constraints" :key="k" class="entry constraint">
    <CodIcon :name="ICONS[constraint.verdict]" />
    <div>
      <button class="link mono" @click="documents.reveal(constraint.span)">{{ constraint.text }}</button>
      <span class="muted">{{ CONSTRAINT_TEXTS[constraint.verdict] }}</span>
      <button v-if="constraint.run" class="link" @click="proof.showRun(constraint.run.ticks, constraint.run)">
        Show its trace
      </button>
    </div>
  </div>
  <h3>
    {{ count(composition.slices.length, 'slice') }}, {{ composition.slices.length - failing.length }} equivalent alone
  </h3>
  <div v-for="slice in slices" :key="slice.name" class="entry slice" :data-verdict="slice.verdict">
    <CodIcon :name="ICONS[slice.verdict]" />
    <div>
      <button class="link mono" title="Show the slice in the netlist" @click="show(slice.name, slice.drives)">
        {{ slice.name }}
      </button>
      <span class="muted">{{ sliceText(slice, verdict) }}</span>
      <button v-if="slice.run" class="link" @click="proof.showRun(slice.run.ticks, slice.run)">Show its trace</button>
      <details v-else-if="slice.alone">
        <summary>Its trace: the inputs and cuts that are 1</summary>
        <ol class="mono" :start="Math.max(0, slice.alone.ticks.length - MOST_TICKS) + 1">
          <li v-for="(names, tick) in slice.alone.ticks.slice(-MOST_TICKS)" :key="tick">
            {{ names.join(' ') || '-' }}
          </li>
        </ol>
      </details>
    </div>
  </div>
  <div class="entry">
    <button class="link" @click="save">Write the cuts to build/</button>
  </div>
</template>

<style scoped>
.entry {
  display: flex;
  gap: 6px;
  align-items: start;
  margin: 4px 10px;
  overflow-wrap: anywhere;
}
.entry > div > :is(button, span) {
  margin-right: 6px;
}
summary {
  cursor: pointer;
}
ol {
  margin: 2px 0;
  padding-left: 28px;
}
</style>
