<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { instanceTitle } from '../../core/diagram/detail';
import { sketchControlFlow } from '../../core/diagram/flow-sketch';
import { sketchNetlist } from '../../core/diagram/netlist-sketch';
import { isRegion, type Shape, type Wire } from '../../core/diagram/scene';
import { instanceOf } from '../../core/netlist/netlist';
import { useProof } from '../proof/proof-store';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import { useSimulation } from '../simulation/simulation-store';
import SceneCanvas from './SceneCanvas.vue';
import { useScene } from './use-scene';
import ZoomButtons from './ZoomButtons.vue';
import CodIcon from '../shell/CodIcon.vue';

const { kind } = defineProps<{ kind: 'flow' | 'netlist' }>();
const design = useDesign();
const selection = useSelection();
const simulation = useSimulation();
const proof = useProof();

/** The instance on show is kept by its path, which outlives an edit. */
const scopePath = ref('');
const scope = computed(() =>
  Math.max(0, design.netlist?.instances.findIndex(({ path }) => path === scopePath.value) ?? 0),
);
const focus = shallowRef<number[]>([]);
const showsDependencies = ref(true);
let isRevealWanted = false;

const sketch = computed(() => {
  if (!design.compiled) return undefined;
  const { netlist, controlFlow } = design.compiled;
  return kind === 'flow'
    ? controlFlow && sketchControlFlow(controlFlow, netlist.instances, scope.value, focus.value)
    : sketchNetlist(netlist, scope.value, focus.value);
});
const { scene, isBusy, failure, size, viewport } = useScene(sketch);

const crumbs = computed(() => {
  const instances = design.netlist?.instances ?? [];
  const chain = [];
  for (let id = scope.value; instances[id]; id = instances[id].parent) chain.unshift(instances[id]);
  return chain;
});

const selectedShapes = computed(() => {
  const { gate, gates, origins } = selection.current;
  const [wantedGates, wantedOrigins] = [new Set(gates), new Set(origins)];
  const hasOrigin = (shape: Shape): boolean => shape.origins.some((origin) => wantedOrigins.has(origin));
  const matches = (shape: Shape): boolean =>
    shape.gate === undefined || (shape.kind === 'output' && gate === undefined)
      ? hasOrigin(shape)
      : wantedGates.has(shape.gate);
  return new Set(isBusy.value ? [] : scene.value?.shapes.filter(matches));
});
const cycleShapes = computed(() => {
  const isOnCycle = (origin: number): boolean => simulation.cycle.has(origin);
  return new Set(
    scene.value?.shapes.filter((shape) => !isRegion(shape) && shape.origins.some(isOnCycle)).map(({ id }) => id),
  );
});
/** While a new layout is on its way, the picture's gate numbers are not the design's. */
const values = computed(() => (isBusy.value ? undefined : simulation.frame));

function shapeClasses(shape: Shape): Record<string, boolean> {
  const { activeWhen, gate } = shape;
  const isHigh =
    gate !== undefined && values.value?.[gate] === (shape.kind === 'output' && shape.pins?.[0].isNegated ? '0' : '1');
  const change = gate !== undefined && shape.kind !== 'output' ? proof.changedGates.get(gate) : undefined;
  return {
    selected: selectedShapes.value.has(shape),
    active:
      isHigh ||
      (values.value !== undefined && (activeWhen?.some((origin) => simulation.activeOrigins.has(origin)) ?? false)),
    cycle: cycleShapes.value.has(shape.id),
    [change ?? 'unchanged']: true,
  };
}

const wires = computed(
  () => scene.value?.wires.filter((wire) => wire.kind !== 'dependency' || showsDependencies.value) ?? [],
);

function wireClasses({ kind: wireKind, from, to, gate }: Wire): Record<string, boolean> {
  const isSelected =
    wireKind === 'dependency'
      ? [...selectedShapes.value].some(({ id }) => id === from || id === to)
      : gate !== undefined && gate === selection.current.gate;
  return { selected: isSelected, cycle: cycleShapes.value.has(from) && cycleShapes.value.has(to) };
}

function pick(shape?: Shape | Wire): void {
  if (isBusy.value) return;
  if (shape?.gate !== undefined && !(shape.kind === 'output' && shape.gate === 0))
    selection.selectGate(shape.gate, kind);
  else if (shape?.origins?.length)
    selection.selectOrigins(shape.kind === 'block' ? shape.origins.slice(0, 1) : shape.origins, kind);
  else selection.clear();
}

function enter(instance?: number): void {
  if (instance === undefined || !design.netlist) return;
  scopePath.value = design.netlist.instances[instance].path;
  viewport.view.isFitted = true;
}

/** Shows what another view selected: here if it is drawn here, and else in the instance that it belongs to. */
function revealSelection(): void {
  const { netlist } = design;
  const { gates, origins } = selection.current;
  if (!isRevealWanted || !netlist || isBusy.value || !scene.value || !size.width) return;
  const wanted = kind === 'flow' ? origins : gates;
  const found = [...selectedShapes.value].filter((shape) => !isRegion(shape));
  const isHome = (shape: Shape): boolean =>
    shape.kind !== 'block' && (kind === 'flow' || !['input', 'output'].includes(shape.kind));
  const own = wanted.find((id) => kind === 'flow' || netlist.gates[id].kind !== 'input');
  const home =
    own === undefined ? scope.value : kind === 'flow' ? netlist.origins[own].instance : instanceOf(netlist, own);
  if (
    !found.some(isHome) &&
    own !== undefined &&
    (home !== scope.value || (scene.value.note && focus.value !== wanted))
  ) {
    focus.value = wanted;
    return enter(home);
  }
  isRevealWanted = false;
  if (found.length)
    viewport.reveal([...found.filter(isHome), ...found].slice(0, Math.max(1, found.filter(isHome).length)));
}

watch(
  () => selection.current,
  ({ by }) => (isRevealWanted = by !== kind),
);
watch(
  () => design.netlist,
  (netlist) => {
    focus.value = [];
    if (!netlist) [scopePath.value, viewport.view.isFitted] = ['', true];
  },
);
watch([scene, isBusy, size, () => selection.current], revealSelection, { flush: 'post' });
</script>

<template>
  <div class="column diagram" :class="`diagram-${kind}`" :aria-busy="isBusy">
    <div class="bar">
      <span class="grow crumbs">
        <template v-for="(instance, k) in crumbs" :key="instance.path">
          <CodIcon v-if="k" name="chevron-right" class="muted" />
          <button class="mono clip" @click="enter(design.netlist?.instances.indexOf(instance))">
            {{ instanceTitle(instance) }}
          </button>
        </template>
      </span>
      <label
        v-if="kind === 'flow'"
        class="muted"
        title="Dashed arrows from each emission to the concurrent tests of its signal"
      >
        <input v-model="showsDependencies" type="checkbox" />Signals
      </label>
      <ZoomButtons :viewport="viewport" :scene="scene" />
    </div>
    <div ref="frame" class="frame">
      <p v-if="failure" class="empty error">
        The layout failed: {{ failure }}. Select a statement to see a smaller part.
      </p>
      <p v-else-if="design.compiled && kind === 'flow' && !design.compiled.controlFlow" class="empty">
        Only an Esterel program has control flow. This design is under Netlist.
      </p>
      <p v-else-if="!scene" class="empty">
        {{
          design.state === 'broken'
            ? 'The diagram appears once the errors under Problems are mended.'
            : design.file
              ? 'Laying out…'
              : 'Open a design to see it here.'
        }}
      </p>
      <SceneCanvas
        v-else
        :class="{ stale: design.state === 'broken' }"
        :scene="{ ...scene, wires }"
        :viewport="viewport"
        :frame="kind === 'netlist' ? values : undefined"
        :shape-classes="shapeClasses"
        :wire-classes="wireClasses"
        @pick="pick"
        @open="enter($event.instance)"
      />
      <span v-if="scene && (isBusy || scene.note || design.state === 'broken')" class="note muted">
        {{ isBusy ? 'Laying out…' : design.state === 'broken' ? 'The last version without errors' : scene.note }}
      </span>
    </div>
  </div>
</template>

<style scoped>
.crumbs,
label {
  display: flex;
  align-items: center;
}
label {
  margin-right: 6px;
}
.stale {
  opacity: 0.4;
}
</style>
