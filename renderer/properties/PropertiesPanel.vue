<script setup lang="ts">
import { computed } from 'vue';
import { monitoredText, OBLIGATION_TEXTS, resultText, valuesText } from '../../core/workbench/property-wording';
import { useDesign } from '../design/design-store';
import DiagnosticList from '../design/DiagnosticList.vue';
import { useDocuments } from '../editor/documents-store';
import CodIcon from '../shell/CodIcon.vue';
import { useSimulation } from '../simulation/simulation-store';
import { useProperties } from './properties-store';
import TimingDiagram from './TimingDiagram.vue';

const ICONS = {
  proved: 'pass good',
  covered: 'pass good',
  holds: 'check good',
  failed: 'error error',
  unreachable: 'error error',
  undecided: 'question warning',
  vacuous: 'warning warning',
  'not-covered': 'circle-large-outline muted',
};

const design = useDesign();
const documents = useDocuments();
const properties = useProperties();
const simulation = useSimulation();

const hasJustice = computed(() => design.netlist?.outputs.some(({ property }) => typeof property === 'object'));
const rows = computed(() => {
  const { report, monitored } = properties.outcome ?? {};
  return (properties.contents?.properties ?? report?.properties ?? []).map(({ name, role, span }) => {
    const [result, watched] = [
      report?.properties.find((own) => own.name === name),
      monitored?.find((own) => own.name === name),
    ];
    const verdict = result?.vacuous ? ('vacuous' as const) : (result ?? watched)?.verdict;
    const text = result ? resultText(result) : watched && `on this run: ${monitoredText(watched)}`;
    const broken =
      result?.verdict === 'failed'
        ? result.example?.span
        : watched?.verdict === 'failed'
          ? watched.finding?.span
          : undefined;
    return { name, role, span, result, verdict, text, broken };
  });
});
const broken = computed(() => (properties.isStale ? [] : rows.value.flatMap((row) => row.broken?.start ?? [])));
/** A diagram in which something is broken comes first. */
const diagrams = computed(() => {
  const all = (properties.contents?.diagrams ?? []).map((own) => ({
    ...own,
    broken: broken.value.find((at) => at >= own.picture.span.start && at < own.picture.end),
  }));
  return all.toSorted((a, b) => Number(b.broken !== undefined) - Number(a.broken !== undefined));
});
const notes = computed(() => [
  ...properties.diagnostics,
  ...(properties.outcome?.failure ?? properties.outcome?.report?.diagnostics ?? []),
]);
</script>

<template>
  <div class="column properties">
    <div class="bar">
      <select v-if="properties.files.length" v-model="properties.file" aria-label="The properties">
        <option v-if="hasJustice" :value="undefined">Justice properties</option>
        <option v-for="path in properties.files" :key="path">{{ path }}</option>
      </select>
      <button :disabled="!(properties.file || hasJustice) || properties.isProving" @click="properties.prove()">
        <CodIcon :name="properties.isProving ? 'loading codicon-modifier-spin' : 'verified'" />Prove all
      </button>
      <button
        :disabled="!properties.file || !simulation.ticks.length"
        title="Check them on the run in the waveforms"
        @click="properties.monitor()"
      >
        <CodIcon name="pulse" />Check the run
      </button>
      <button
        :disabled="!properties.contents?.properties.length"
        title="Write a Verilog checker to build/"
        @click="properties.exportChecker"
      >
        <CodIcon name="export" />Checker
      </button>
    </div>
    <div class="pane">
      <p v-if="!properties.file && !rows.length" class="empty">
        <template v-if="hasJustice">Prove all looks for a fair run that meets each justice property.</template>
        <template v-else>
          Make a file that ends in .props, with lines such as
          <code class="mono">assert answered: always (Req -> eventually[1..4] Ack)</code>.
        </template>
      </p>
      <DiagnosticList :diagnostics="notes.slice(0, 8)" />
      <p v-if="properties.isStale" class="note warning">The texts have changed since these results.</p>
      <div
        v-for="row in rows"
        :key="row.name"
        class="property"
        :class="{ stale: properties.isStale }"
        :data-verdict="row.verdict"
      >
        <CodIcon
          :name="
            row.verdict ? ICONS[row.verdict] : row.role === 'assume' ? 'shield muted' : 'circle-large-outline muted'
          "
        />
        <div>
          <span class="muted">{{ row.role }}</span>
          <button class="link mono" @click="row.span.end && documents.reveal(row.span)">{{ row.name }}</button>
          <span>{{ row.text }}</span>
          <button v-if="row.result?.example" class="link" @click="properties.show(row.result)">Show the run</button>
          <div v-for="{ name, verdict, widths, ticks } in row.result?.obligations" :key="name" class="obligation">
            <CodIcon :name="ICONS[verdict]" /> {{ OBLIGATION_TEXTS[name] }}: {{ verdict
            }}{{ widths ? ` for ${widths}` : '' }}
            <div v-for="(values, k) in ticks" :key="k" class="mono muted">
              {{ k ? 'and then' : 'with' }} {{ valuesText(values) }}
            </div>
          </div>
        </div>
      </div>
      <div v-for="{ name, span } in properties.contents?.programs" :key="name" class="property">
        <CodIcon name="symbol-method muted" />
        <div>
          <span class="muted">program</span>
          <button class="link mono" @click="documents.reveal(span)">{{ name }}</button>
          <button class="link" :aria-label="`Run ${name}`" @click="properties.runProgram(name)">Run</button>
        </div>
      </div>
      <p v-if="properties.outcome?.report?.assumptions.length" class="note muted">
        Assuming: {{ properties.outcome.report.assumptions.slice(0, 20).join('; ') }}.
      </p>
      <TimingDiagram v-for="diagram in diagrams" :key="diagram.picture.name" v-bind="diagram" />
    </div>
  </div>
</template>

<style scoped>
.property {
  display: flex;
  gap: 6px;
  align-items: start;
  margin: 5px 10px;
  overflow-wrap: anywhere;
}
.property.stale {
  opacity: 0.6;
}
.property > div > :is(span, button) {
  margin-right: 6px;
}
.obligation {
  margin-top: 2px;
}
.obligation .codicon {
  vertical-align: text-bottom;
}
.obligation div {
  margin-left: 20px;
}
.note {
  margin: 6px 10px;
}
</style>
