<script setup lang="ts">
import { computed, watch } from 'vue';
import { MOST_DRAWN } from '../../core/diagram/detail';
import { ancestryOf } from '../../core/diagram/groups';
import type { Marks } from '../../core/diagram/inks';
import { sketchNetlist } from '../../core/diagram/netlist-sketch';
import type { Shape, Wire } from '../../core/diagram/scene';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import { useDiagramState } from '../diagram/diagram-state';
import DiagramCrumbs from '../diagram/DiagramCrumbs.vue';
import SceneViewer from '../diagram/SceneViewer.vue';
import { useScene } from '../diagram/use-scene';
import { useProof } from '../proof/proof-store';
import CodIcon from '../shell/CodIcon.vue';
import { useSimulation } from '../simulation/simulation-store';
import { useExplorer } from './explorer-store';

const design = useDesign();
const explorer = useExplorer();
const proof = useProof();
const selection = useSelection();
const simulation = useSimulation();
const state = useDiagramState();
let isRevealWanted = false;

const stage = useScene(
  computed(() => design.compiled && sketchNetlist(design.compiled.netlist, explorer.view, design.compiled.grouping)),
  () => `${design.file} ${explorer.place.scope} ${explorer.place.cone?.title}`,
);
const { scene, isBusy } = stage;

/** The selected gates, and the groups that they are in. */
const selected = computed(() => {
  const { grouping } = design.compiled ?? {};
  const homes = new Set(selection.current.gates.map((gate) => grouping?.groupOf[gate] ?? -1));
  return {
    gates: new Set(selection.current.gates),
    groups: new Set([...homes].flatMap((group) => (grouping ? ancestryOf(grouping, group) : []))),
  };
});

function isSelected({ kind, gate, bits, instance, origins }: Shape): boolean {
  if (instance !== undefined) return kind === 'block' && selected.value.groups.has(instance);
  if (kind === 'output' && selection.current.gate === undefined)
    return origins.some((origin) => selection.current.origins.includes(origin));
  return (bits ?? [gate ?? -1]).some((own) => selected.value.gates.has(own));
}

const isOnCycle = (gate?: number): boolean =>
  simulation.cycle.size > 0 &&
  (design.netlist?.gates[gate ?? 0]?.origins.some((origin) => simulation.cycle.has(origin)) ?? false);

function marksOf(element: Shape | Wire): Marks {
  const { gate } = element;
  if ('points' in element)
    return {
      selected: gate !== undefined && gate === selection.current.gate,
      cycle: isOnCycle(gate) && isOnCycle(scene.value?.shapes.find(({ id }) => id === element.to)?.gate),
    };
  const { kind, pins, bits } = element;
  const change =
    kind === 'output' ? undefined : (bits ?? [gate ?? -1]).map((own) => proof.changedGates.get(own)).find(Boolean);
  const active =
    gate !== undefined && !bits && simulation.frame?.[gate] === (kind === 'output' && pins?.[0].isNegated ? '0' : '1');
  return { selected: isSelected(element), active, cycle: isOnCycle(gate), ...(change && { [change]: true }) };
}

function pick(element?: Shape | Wire): void {
  if (element?.gate) selection.selectGate(element.gate, 'netlist');
  else if (element?.origins?.length) selection.selectOrigins(element.origins, 'netlist');
  else selection.clear();
}

/** A block is entered. At the edge of the picture, a net is followed. */
function open({ instance, gate, kind }: Shape): void {
  if (instance !== undefined) explorer.enter(instance);
  else if (!gate) return;
  else if (kind === 'input' && explorer.view.cone) explorer.add(gate);
  else if (kind !== 'input' || !explorer.goTo([gate]))
    explorer.grow(kind === 'input' || kind === 'output' ? 'out' : 'in', 'step', [gate]);
}

function revealSelection(): void {
  if (
    !isRevealWanted ||
    isBusy.value ||
    !scene.value ||
    !stage.isVisible.value ||
    explorer.goTo(selection.current.gates)
  )
    return;
  isRevealWanted = false;
  const found = scene.value.shapes.filter(isSelected);
  const own = found.filter(({ kind }) => !['input', 'output', 'block'].includes(kind));
  if (found.length) stage.viewport.reveal(own.length ? own : found.slice(0, 1));
}

function onKey({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
  const direction = ({ i: 'in', o: 'out' } as const)[key.toLowerCase() as 'i' | 'o'];
  if (direction && !ctrlKey && !metaKey && !altKey)
    explorer.grow(direction, key === key.toLowerCase() ? 'step' : 'registers');
}

watch(
  () => selection.current,
  ({ by }) => (isRevealWanted = by !== 'netlist'),
);
watch([scene, isBusy, stage.size, () => selection.current], revealSelection, { flush: 'post' });
</script>

<template>
  <SceneViewer
    v-bind="state"
    name="netlist"
    label="Netlist"
    :note="state.note ?? (explorer.place.cone?.isCut ? `The first ${MOST_DRAWN} gates` : undefined)"
    :stage="stage"
    :frame="simulation.frame"
    :marks-of="marksOf"
    :find="explorer.find"
    :menu="[
      { title: 'Deepest path', run: explorer.showDeepest },
      { title: 'Path between two nets…', run: () => explorer.showPath() },
    ]"
    @pick="pick"
    @open="open"
    @toggle="explorer.toggle($event.instance ?? 0)"
    @keydown="onKey"
    @keydown.alt.left.prevent="explorer.go(-1)"
    @keydown.alt.right.prevent="explorer.go(1)"
  >
    <template #bar><DiagramCrumbs :crumbs="explorer.crumbs" :history="explorer" /></template>
    <div v-if="explorer.chosen.length" class="floating" role="toolbar" aria-label="Cones">
      <button
        title="Fan-in up to the registers (Shift+I)"
        aria-label="Fan-in up to the registers"
        @click="explorer.grow('in', 'registers')"
      >
        <CodIcon name="debug-reverse-continue" />
      </button>
      <button title="One more level of fan-in (I)" @click="explorer.grow('in', 'step')">Fan-in</button>
      <button title="One more level of fan-out (O)" @click="explorer.grow('out', 'step')">Fan-out</button>
      <button
        title="Fan-out up to the registers (Shift+O)"
        aria-label="Fan-out up to the registers"
        @click="explorer.grow('out', 'registers')"
      >
        <CodIcon name="debug-continue" />
      </button>
      <button title="The path from here to another net" @click="explorer.showPath()">Path to…</button>
    </div>
  </SceneViewer>
</template>
