<script setup lang="ts">
import { computed, ref } from 'vue';
import { chartOfGraph, sketchStatechart } from '../../core/diagram/chart-sketch';
import type { Shape, Wire } from '../../core/diagram/scene';
import { levelOf } from '../../core/simulate/frames';
import { count } from '../../core/source/wording';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import SceneViewer from '../diagram/SceneViewer.vue';
import { useScene } from '../diagram/use-scene';
import { useAnswer } from '../jobs/use-answer';
import { useSimulation } from '../simulation/simulation-store';

const design = useDesign();
const selection = useSelection();
const simulation = useSimulation();
const wantsGraph = ref(false);
const showsGraph = computed(() => wantsGraph.value || !design.compiled?.statechart);

const sketch = computed(() => {
  const chart = showsGraph.value ? graph.value && chartOfGraph(graph.value) : design.compiled?.statechart;
  return chart && sketchStatechart(chart);
});
const stage = useScene(sketch, () => `${design.file} ${showsGraph.value}`);
const reply = useAnswer(
  'Find the reachable states',
  'states',
  computed(() => design.compiled && { design: design.compiled.reference }),
  () => stage.isVisible.value && showsGraph.value,
);
const graph = computed(() => (reply.value && 'result' in reply.value ? reply.value.result : undefined));
const message = computed(() => {
  if (showsGraph.value && reply.value && 'failure' in reply.value)
    return `There is no picture: ${reply.value.failure.diagnostics[0].message}.`;
  return !design.compiled
    ? 'Open a design to see its states here.'
    : showsGraph.value && !graph.value
      ? 'Finding the reachable states…'
      : undefined;
});

/** In the graph: the shapes of the states that the current tick goes from and to. */
const step = computed(() => {
  const { frame } = simulation;
  const { registers = [], states = [] } = graph.value ?? {};
  if (!frame || !design.netlist) return { to: 's0' };
  const { gates } = design.netlist;
  const [from, to] = [(id: number) => id << 1, (id: number) => gates[id].fanin[0]].map((netOf) => {
    const bits = registers.map((id) => levelOf(frame, netOf(id))).join('');
    return `s${states.findIndex((state) => state.bits === bits)}`;
  });
  return { from, to };
});

function classesOf(element: Shape | Wire): Record<string, boolean> {
  if (showsGraph.value)
    return {
      active:
        'points' in element
          ? element.from === step.value.from && element.to === step.value.to
          : element.id === step.value.to,
    };
  return {
    active: element.activeWhen?.some((origin) => simulation.activeOrigins.has(origin)) ?? false,
    selected: element.origins?.some((origin) => selection.current.origins.includes(origin)) ?? false,
  };
}

function pick(element?: Shape | Wire): void {
  const bits = showsGraph.value ? graph.value?.states[Number(/^s(\d+)/.exec(element?.id ?? '')?.[1])]?.bits : undefined;
  const high = graph.value?.registers.filter((_, k) => bits?.[k] === '1') ?? [];
  const origins = bits ? high.flatMap((id) => design.netlist?.gates[id].origins.slice(0, 1) ?? []) : element?.origins;
  if (origins?.length) selection.selectOrigins(origins, 'states');
  else selection.clear();
}
</script>

<template>
  <SceneViewer
    name="states"
    label="States"
    :stage="stage"
    :message="message"
    :note="
      showsGraph && graph ? count(graph.states.length, graph.isControlOnly ? 'control state' : 'state') : undefined
    "
    :marks-of="classesOf"
    @pick="pick"
  >
    <template #bar
      ><span class="grow steps">
        <button
          :class="{ chosen: !showsGraph }"
          :disabled="!design.compiled?.statechart"
          title="The program's automata"
          @click="wantsGraph = false"
        >
          Statechart
        </button>
        <button
          :class="{ chosen: showsGraph }"
          title="Every state that the design can reach"
          @click="wantsGraph = true"
        >
          Reachable
        </button>
      </span></template
    >
  </SceneViewer>
</template>
