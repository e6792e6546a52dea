<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { chartOfGraph, sketchStatechart } from '../../core/diagram/chart-sketch';
import type { Shape, Wire } from '../../core/diagram/scene';
import { levelOf } from '../../core/simulate/frames';
import { count } from '../../core/source/wording';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import SceneCanvas from '../diagram/SceneCanvas.vue';
import { useScene } from '../diagram/use-scene';
import ZoomButtons from '../diagram/ZoomButtons.vue';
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
const { scene, isBusy, failure, viewport, isVisible } = useScene(sketch);
const reply = useAnswer(
  'Find the reachable states',
  'states',
  computed(() => design.compiled && { design: design.compiled.reference }),
  () => isVisible.value && showsGraph.value,
);
const graph = computed(() => (reply.value && 'result' in reply.value ? reply.value.result : undefined));
const problem = computed(
  () =>
    failure.value ??
    (showsGraph.value && reply.value && 'failure' in reply.value
      ? reply.value.failure.diagnostics[0].message
      : undefined),
);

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
  if (isBusy.value) return {};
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
  if (origins?.length && !isBusy.value) selection.selectOrigins(origins, 'states');
  else selection.clear();
}

watch([showsGraph, () => design.file], () => (viewport.view.isFitted = true));
</script>

<template>
  <div class="column diagram diagram-states" :aria-busy="isBusy">
    <div class="bar">
      <span class="grow steps">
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
      </span>
      <ZoomButtons :viewport="viewport" :scene="scene" />
    </div>
    <div ref="frame" class="frame">
      <p v-if="problem" class="empty">There is no picture: {{ problem }}.</p>
      <p v-else-if="!scene" class="empty">
        {{ design.compiled ? 'Working…' : 'Open a design to see its states here.' }}
      </p>
      <SceneCanvas
        v-else
        :scene="scene"
        :viewport="viewport"
        :shape-classes="classesOf"
        :wire-classes="classesOf"
        @pick="pick"
      />
      <span v-if="scene && (scene.note || (showsGraph && graph))" class="note muted">
        {{
          [
            showsGraph && graph && count(graph.states.length, graph.isControlOnly ? 'control state' : 'state'),
            scene.note,
          ]
            .filter(Boolean)
            .join('; ')
        }}
      </span>
    </div>
  </div>
</template>
