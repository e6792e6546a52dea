<script setup lang="ts">
import { computed } from 'vue';
import { sketchNetlist } from '../../core/diagram/netlist-sketch';
import { patchCone } from '../../core/diagram/patch-cone';
import type { Shape, Wire } from '../../core/diagram/scene';
import { count } from '../../core/source/wording';
import SceneCanvas from '../diagram/SceneCanvas.vue';
import { useScene } from '../diagram/use-scene';
import ZoomButtons from '../diagram/ZoomButtons.vue';
import { useEco } from './eco-store';
import { usePicked } from './picked-store';

const eco = useEco();
const picking = usePicked();
const cone = computed(() => {
  const { netlists, edits } = eco.last?.result ?? {};
  return netlists && edits?.length ? patchCone(netlists.before, netlists.after, edits) : undefined;
});
const { scene, isBusy, failure, viewport } = useScene(
  computed(() => cone.value && sketchNetlist(cone.value.netlist, 0)),
);

const netOf = (shape?: Shape | Wire): string | undefined =>
  isBusy.value || shape?.gate === undefined
    ? undefined
    : (cone.value?.marks.get(shape.gate)?.edit ?? cone.value?.netlist.gates[shape.gate]?.name);

function shapeClasses(shape: Shape): Record<string, boolean> {
  const change = isBusy.value || shape.kind === 'output' ? undefined : cone.value?.marks.get(shape.gate ?? 0)?.change;
  return { selected: picking.picked.nets.has(netOf(shape) ?? ''), [change ?? 'unchanged']: true };
}
</script>

<template>
  <section class="diagram diagram-cone" :aria-busy="isBusy">
    <div class="heading">
      <h3>Cone</h3>
      <span class="grow legend clip"
        ><span v-for="change in ['added', 'rewired', 'removed']" :key="change" :class="change">{{ change }}</span></span
      >
      <ZoomButtons :viewport="viewport" :scene="scene" />
    </div>
    <div ref="frame" class="frame">
      <p v-if="!cone" class="empty">
        The gates that a patch adds, rewires and removes are drawn here, with what they feed.
      </p>
      <p v-else-if="failure" class="empty error">The layout failed: {{ failure }}.</p>
      <SceneCanvas
        v-else-if="scene"
        :scene="scene"
        :viewport="viewport"
        :shape-classes="shapeClasses"
        @pick="picking.pickNet(netOf($event))"
      />
      <span v-if="cone?.omitted" class="note muted">Without the last {{ count(cone.omitted, 'edit') }}</span>
    </div>
  </section>
</template>
