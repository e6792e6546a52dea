<script setup lang="ts">
import { computed } from 'vue';
import { neighboursOf } from '../../core/netlist/cones';
import { nodeOf } from '../../core/netlist/literal';
import { equationOf } from '../../core/netlist/origins';
import { wordOf } from '../../core/simulate/frames';
import { baseName } from '../../core/source/files';
import { useDocuments } from '../editor/documents-store';
import { useExplorer } from '../netlist/explorer-store';
import { useSimulation } from '../simulation/simulation-store';
import LevelBadge from '../simulation/LevelBadge.vue';
import { useWhy } from '../why/why-store';
import { useDesign } from './design-store';
import { useSelection } from './selection-store';

const design = useDesign();
const documents = useDocuments();
const selection = useSelection();
const simulation = useSimulation();
const explorer = useExplorer();
const why = useWhy();
const MOST_LISTED = 100;

function valueOf(gate: number): { level?: string; isWord: boolean } {
  const [{ frame }, type] = [simulation, design.netlist?.gates[gate].type];
  return { level: frame && type ? wordOf(frame, gate << 1, type) : frame?.[gate], isWord: type !== undefined };
}

const view = computed(() => {
  const { netlist } = design;
  const { gate, gates, origins } = selection.current;
  if (!netlist || (gate === undefined && !origins.length)) return undefined;
  const described = (ids: number[]) =>
    ids.map((id) => ({ ...netlist.origins[id], where: netlist.instances[netlist.origins[id].instance].path }));
  if (gate === undefined) {
    const places = new Map(
      described(origins).map((origin) => [`${origin.statement} ${origin.where}`, { ...origin, role: undefined }]),
    );
    return {
      title: netlist.origins[origins[0]].statement,
      origins: [...places.values()],
      lists: { 'Gates and registers': gates },
    };
  }
  const readers = [...new Set(neighboursOf(netlist, gate, 'out'))];
  const { name, fanin, origins: own } = netlist.gates[gate];
  return {
    title: name,
    gate,
    equation: equationOf(netlist, gate),
    origins: described(own),
    lists: { 'Fan-in': fanin.map(nodeOf), Loads: readers },
  };
});
</script>

<template>
  <div class="pane inspector">
    <p v-if="!view" class="empty">Click a statement, a node or a gate to see what it is and where it comes from.</p>
    <template v-else>
      <h2 class="mono">{{ view.title }} <LevelBadge v-if="view.gate !== undefined" v-bind="valueOf(view.gate)" /></h2>
      <p v-if="view.equation" class="mono">{{ view.equation }}</p>
      <p v-if="view.gate !== undefined" class="actions">
        <button class="link" @click="explorer.grow('in', 'registers')">Cone</button>
        <button v-if="simulation.frame" class="link" title="F7" @click="why.ask()">Why this value?</button>
      </p>
      <h3 v-if="view.origins.length">Source</h3>
      <button
        v-for="(origin, k) in view.origins.slice(0, MOST_LISTED)"
        :key="k"
        class="row"
        :title="origin.where"
        @click="documents.reveal(origin.span)"
      >
        <span v-if="origin.role && origin.role !== 'cell'" class="muted">{{ origin.role }}</span>
        <span class="mono grow clip">{{ origin.role ? origin.statement : origin.where || origin.statement }}</span>
        <span class="place"
          >{{ design.compiled?.files.length === 1 ? 'line ' : `${baseName(origin.span.file)}:`
          }}{{ origin.span.line }}</span
        >
      </button>
      <template v-for="(gates, heading) in view.lists" :key="heading">
        <h3 v-if="gates?.length">{{ heading }} ({{ gates.length }})</h3>
        <button
          v-for="gate in gates?.slice(0, MOST_LISTED)"
          :key="gate"
          class="row"
          @click="selection.selectGate(gate, 'inspector')"
        >
          <span class="mono grow clip">{{ design.netlist?.gates[gate].name }}</span>
          <span class="muted">{{ design.netlist?.gates[gate].operator ?? design.netlist?.gates[gate].kind }}</span>
          <LevelBadge v-bind="valueOf(gate)" />
        </button>
      </template>
    </template>
  </div>
</template>

<style scoped>
h2,
p.mono {
  margin: 10px 10px 0;
  overflow-wrap: anywhere;
}
h2.mono {
  font-size: 13px;
}
.actions {
  display: flex;
  gap: 14px;
  margin: 6px 10px 0;
}
.place {
  color: var(--accent);
  white-space: nowrap;
}
</style>
