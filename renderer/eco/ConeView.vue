<script setup lang="ts">
import { computed } from 'vue';
import type { Marks } from '../../core/diagram/inks';
import { sketchNetlist } from '../../core/diagram/netlist-sketch';
import type { Shape, Wire } from '../../core/diagram/scene';
import { count } from '../../core/source/wording';
import SceneViewer from '../diagram/SceneViewer.vue';
import { useScene } from '../diagram/use-scene';
import { useEco } from './eco-store';
import { usePicked } from './picked-store';

const eco = useEco();
const picking = usePicked();
const cone = computed(() => (eco.last?.result.edits.length ? eco.last.result.cone : undefined));
const stage = useScene(
  computed(
    () => cone.value && sketchNetlist(cone.value.netlist, { scope: 0, cone: [...cone.value.netlist.gates.keys()] }),
  ),
  () => cone.value,
);

const netOf = (element?: Shape | Wire): string | undefined =>
  element?.gate === undefined
    ? undefined
    : (cone.value?.marks[element.gate]?.edit ?? cone.value?.netlist.gates[element.gate]?.name);

function marksOf(element: Shape | Wire): Marks {
  if ('points' in element) return {};
  const change = element.kind === 'output' ? undefined : cone.value?.marks[element.gate ?? 0]?.change;
  return {
    selected: picking.picked.nets.has(netOf(element) ?? ''),
    ...(change && { [change === 'added' ? 'patched' : change]: true }),
  };
}
</script>

<template>
  <SceneViewer
    name="cone"
    label="The gates of the patch"
    :message="
      cone ? undefined : 'The gates that a patch adds, rewires and removes are drawn here, with those that read them.'
    "
    :note="cone?.omitted ? `Without the last ${count(cone.omitted, 'edit')}` : undefined"
    :stage="stage"
    :marks-of="marksOf"
    @pick="picking.pickNet(netOf($event))"
  >
    <template #bar>
      <h3>Cone</h3>
      <span class="grow legend clip"
        ><span v-for="change in ['added', 'rewired', 'removed']" :key="change" :class="change">{{ change }}</span></span
      >
    </template>
  </SceneViewer>
</template>
