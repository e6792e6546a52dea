<script setup lang="ts">
import './diagram.css';
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { instanceTitle } from '../../core/diagram/detail';
import { sketchControlFlow } from '../../core/diagram/flow-sketch';
import { sketchNetlist } from '../../core/diagram/netlist-sketch';
import { pathOf } from '../../core/diagram/outlines';
import type { Shape, Wire } from '../../core/diagram/scene';
import { instanceOf } from '../../core/netlist/netlist';
import { useProof } from '../proof/proof-store';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import { useSize } from '../shell/use-size';
import { useSimulation } from '../simulation/simulation-store';
import DiagramShape from './DiagramShape.vue';
import { useLayout } from './use-layout';
import { useViewport } from './use-viewport';
import CodIcon from '../shell/CodIcon.vue';

const { kind } = defineProps<{ kind: 'flow' | 'netlist' }>();
const design = useDesign();
const selection = useSelection();
const simulation = useSimulation();
const proof = useProof();
const size = useSize(useTemplateRef('frame'));
const viewport = useViewport(size);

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
const { scene, isBusy, failure } = useLayout(
  sketch,
  computed(() => size.width > 0),
);

const crumbs = computed(() => {
  const instances = design.netlist?.instances ?? [];
  const chain = [];
  for (let id = scope.value; instances[id]; id = instances[id].parent) chain.unshift(instances[id]);
  return chain;
});

const isRegion = ({ id }: Shape): boolean => id.startsWith('r');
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
const frame = computed(() => (isBusy.value ? undefined : simulation.frame));

function shapeClasses(shape: Shape): Record<string, boolean> {
  const { activeWhen, gate } = shape;
  const isHigh =
    gate !== undefined && frame.value?.[gate] === (shape.kind === 'output' && shape.pins?.[0].isNegated ? '0' : '1');
  const change = gate !== undefined && shape.kind !== 'output' ? proof.changedGates.get(gate) : undefined;
  return {
    selected: selectedShapes.value.has(shape),
    active:
      isHigh ||
      (frame.value !== undefined && (activeWhen?.some((origin) => simulation.activeOrigins.has(origin)) ?? false)),
    cycle: cycleShapes.value.has(shape.id),
    [change ?? 'unchanged']: true,
  };
}

const wires = computed(
  () => scene.value?.wires.filter((wire) => wire.kind !== 'dependency' || showsDependencies.value) ?? [],
);

function wireClasses({ kind: wireKind, from, to, gate }: Wire): (string | Record<string, boolean>)[] {
  const isSelected =
    wireKind === 'dependency'
      ? [...selectedShapes.value].some(({ id }) => id === from || id === to)
      : gate !== undefined && gate === selection.current.gate;
  return [wireKind, { selected: isSelected, cycle: cycleShapes.value.has(from) && cycleShapes.value.has(to) }];
}

function pick(shape?: Shape): void {
  if (viewport.wasDrag() || isBusy.value) return;
  if (shape?.gate !== undefined && !(shape.kind === 'output' && shape.gate === 0))
    selection.selectGate(shape.gate, kind);
  else if (shape?.origins.length)
    selection.selectOrigins(shape.kind === 'block' ? shape.origins.slice(0, 1) : shape.origins, kind);
  else selection.clear();
}

function enter(instance?: number): void {
  if (instance === undefined || !design.netlist) return;
  scopePath.value = design.netlist.instances[instance].path;
  viewport.view.isFitted = true;
}

function fit(): void {
  if (scene.value && size.width)
    viewport.fit({ x: 0, y: 0, width: scene.value.width || 1, height: scene.value.height || 1 });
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
watch([scene, size], () => viewport.view.isFitted && fit());
watch([scene, isBusy, size, () => selection.current], revealSelection, { flush: 'post' });

const KEYS: Record<string, () => void> = {
  '+': () => viewport.zoom(1.3),
  '-': () => viewport.zoom(1 / 1.3),
  f: fit,
  ArrowLeft: () => viewport.pan(60, 0),
  ArrowRight: () => viewport.pan(-60, 0),
  ArrowUp: () => viewport.pan(0, 60),
  ArrowDown: () => viewport.pan(0, -60),
};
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
      <button title="Zoom out (-)" aria-label="Zoom out" @click="KEYS['-']"><CodIcon name="zoom-out" /></button>
      <button title="Zoom in (+)" aria-label="Zoom in" @click="KEYS['+']"><CodIcon name="zoom-in" /></button>
      <button title="Fit (F)" aria-label="Fit" @click="fit"><CodIcon name="screen-full" /></button>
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
      <svg
        v-else
        class="canvas"
        :class="{ stale: design.state === 'broken', far: viewport.view.scale < 0.5 }"
        :style="{ '--scale': viewport.view.scale }"
        tabindex="0"
        v-on="viewport.handlers"
        @click="pick()"
        @keydown="KEYS[$event.key]?.()"
      >
        <defs v-if="kind === 'flow'">
          <marker
            v-for="id in ['arrow', 'dependency-arrow']"
            :id="id"
            :key="id"
            markerUnits="userSpaceOnUse"
            markerWidth="7"
            markerHeight="7"
            refX="6.5"
            refY="3.5"
            orient="auto"
          >
            <path d="M0 0L7 3.5L0 7z" />
          </marker>
        </defs>
        <g class="scene" :transform="`translate(${viewport.view.x} ${viewport.view.y}) scale(${viewport.view.scale})`">
          <DiagramShape
            v-for="shape in scene.shapes.filter(isRegion)"
            :key="shape.id"
            :shape="shape"
            :class="shapeClasses(shape)"
            @click.stop="pick(shape)"
          />
          <g v-for="wire in wires" :key="wire.id">
            <path class="wire" :class="wireClasses(wire)" :data-level="frame?.[wire.gate ?? -1]" :d="pathOf(wire)" />
            <circle
              v-for="(point, k) in wire.junctions"
              :key="k"
              class="junction"
              :cx="point.x"
              :cy="point.y"
              r="2.4"
            />
            <text
              v-if="wire.text && wire.kind !== 'dependency' && wire.points.length"
              class="wire-text"
              :x="wire.points[0].x + 3"
              :y="wire.points[0].y + 8"
            >
              {{ wire.text }}
            </text>
          </g>
          <DiagramShape
            v-for="shape in scene.shapes.filter((other) => !isRegion(other))"
            :key="shape.id"
            :shape="shape"
            :frame="kind === 'netlist' ? frame : undefined"
            :class="shapeClasses(shape)"
            @click.stop="pick(shape)"
            @dblclick="enter(shape.instance)"
          />
        </g>
      </svg>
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
.frame {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: hidden;
}
.stale {
  opacity: 0.4;
}
.note {
  position: absolute;
  bottom: 6px;
  left: 6px;
  padding: 2px 8px;
  border: 1px solid var(--border);
  border-radius: 4px;
  background: var(--panel);
}
</style>
