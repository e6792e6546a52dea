<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { sketchControlFlow } from '../../core/diagram/flow-sketch';
import type { Shape, Wire } from '../../core/diagram/scene';
import { colouredRanges } from '../../core/esterel/tokens';
import { originsAtOffset } from '../../core/netlist/origins';
import { stemOf } from '../../core/source/files';
import { count } from '../../core/source/wording';
import { useDesign } from '../design/design-store';
import DiagnosticList from '../design/DiagnosticList.vue';
import { useSelection } from '../design/selection-store';
import SceneViewer from '../diagram/SceneViewer.vue';
import { useScene } from '../diagram/use-scene';
import { useDocuments } from '../editor/documents-store';
import { useAnswer } from '../jobs/use-answer';
import CodIcon from '../shell/CodIcon.vue';
import { useShell } from '../shell/shell-store';

const STEPS = [
  ['Graph', 'The control flow, with an arrow from each emission to its concurrent tests'],
  ['φ and ψ', 'A version for each emission, φ where branches meet, ψ where threads join'],
  ['Optimised', 'With φ and ψ substituted, and versions that are always read together merged'],
  ['Esterel', "The result as a program for Berry's semantics"],
];

const design = useDesign();
const documents = useDocuments();
const selection = useSelection();
const shell = useShell();
const step = ref(0);
const scope = ref(0);

const sketch = computed(() => {
  const shown = result.value?.steps[step.value];
  return shown && sketchControlFlow(shown.flow, shown.instances, Math.min(scope.value, shown.instances.length - 1));
});
const stage = useScene(sketch, () => `${design.file} ${step.value} ${scope.value}`);
const reply = useAnswer(
  'Translate to classic Esterel',
  'ssa',
  computed(() => (design.settled && design.isEsterel ? { design: design.settled } : undefined)),
  () => stage.isVisible.value,
);
const result = computed(() => (reply.value && 'result' in reply.value ? reply.value.result : undefined));

const message = computed(() => {
  if (!design.file) return 'Open a program to see how it becomes classic Esterel.';
  return !design.isEsterel
    ? 'Only an Esterel program has this translation.'
    : result.value
      ? undefined
      : 'Translating…';
});

/** The text in pieces, with what the rewrite added marked. */
const pieces = computed(() => {
  const { text = '', versions = [] } = result.value ?? {};
  const added = new Set(versions.flatMap(({ names }) => names));
  let at = 0;
  const coloured = colouredRanges(text).flatMap(({ start, end, kind }) => {
    const [gap, word] = [text.slice(at, start), text.slice(start, (at = end))];
    return [
      { text: gap, kind: '' },
      { text: word, kind: added.has(word) ? 'added' : kind },
    ];
  });
  return [...coloured, { text: text.slice(at), kind: '' }];
});

const placeOf = (shape: Shape | Wire) => result.value?.places[shape.origins?.[0] ?? -1];
function classesOf(shape: Shape | Wire): Record<string, boolean> {
  const place = shape.kind === 'thread' ? undefined : placeOf(shape);
  const isSame = (origin: number): boolean =>
    design.netlist?.origins[origin].span.start === place?.start &&
    design.netlist?.origins[origin].span.file === place?.file;
  return { selected: place !== undefined && selection.current.origins.some(isSame) };
}

function pick(shape?: Shape | Wire): void {
  const place = shape && placeOf(shape);
  if (!place) return selection.clear();
  if (design.netlist && design.isCurrent)
    selection.selectOrigins(originsAtOffset(design.netlist, place.file, place.start), 'source');
  void documents.reveal(place);
}

async function save(): Promise<void> {
  const path = `build/${stemOf(design.file ?? '')}_classic.strl`;
  if (result.value && (await documents.write(path, { text: result.value.text }, null))) shell.notify(`Wrote ${path}`);
}

watch(
  () => design.file,
  () => (scope.value = 0),
);
</script>

<template>
  <div class="column ssa">
    <SceneViewer
      name="ssa"
      label="The translation"
      :stage="stage"
      :message="message"
      :marks-of="classesOf"
      @pick="pick"
      @open="scope = $event.instance ?? scope"
      @toggle="scope = $event.instance ?? scope"
    >
      <template #bar
        ><span class="grow steps">
          <button
            v-for="([name, title], k) in STEPS"
            :key="k"
            :class="{ chosen: k === step }"
            :title="title"
            @click="step = k"
          >
            {{ name }}
          </button>
        </span>
        <button
          v-if="scope && step < 3"
          title="Back to the main module"
          aria-label="Back to the main module"
          @click="scope = 0"
        >
          <CodIcon name="arrow-up" />
        </button>
        <button v-if="step === 3" :disabled="!result" title="Write it to build/" @click="save">
          <CodIcon name="save" />Save
        </button>
      </template>
      <template v-if="(reply && 'failure' in reply) || (result && step === 3)" #instead>
        <div v-if="reply && 'failure' in reply" class="pane">
          <DiagnosticList :diagnostics="reply.failure.diagnostics" />
        </div>
        <pre
          v-else
          class="mono rewritten"
          tabindex="0"
        ><span v-for="({ text, kind }, k) in pieces" :key="k" :class="kind">{{ text }}</span></pre>
      </template>
    </SceneViewer>
    <p v-if="result" class="summary muted">
      <template v-if="step < 3">{{ STEPS[step][1] }}.</template>
      <template v-else>
        {{ count(result.changedTests, 'test') }} changed.
        <span :class="result.isProved ? 'good' : 'warning'">{{
          result.isProved ? 'Proved equivalent.' : `Note: ${result.diagnostics.at(-1)?.message}.`
        }}</span>
      </template>
    </p>
  </div>
</template>

<style scoped>
.diagram {
  flex: 1;
  min-height: 0;
}
.rewritten {
  box-sizing: border-box;
  height: 100%;
  margin: 0;
  padding: 8px 12px;
  overflow: auto;
  line-height: 1.5;
}
.summary {
  margin: 0;
  padding: 4px 10px;
  border-top: 1px solid var(--border);
}
.keyword {
  color: var(--keyword);
}
.declaration,
.operator {
  color: var(--accent);
}
.literal {
  color: var(--literal);
}
.comment {
  color: var(--comment);
}
.added {
  border-radius: 2px;
  background: var(--warning-fill);
  font-weight: bold;
}
</style>
