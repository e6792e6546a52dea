<script setup lang="ts">
import { DockviewVue, type DockviewApi, type DockviewReadyEvent, type VueComponent } from 'dockview-vue';
import { defineComponent, h, watch, type Component } from 'vue';
import ResultsPanel from '../proof/ResultsPanel.vue';
import { useDesign } from '../design/design-store';
import InspectorPanel from '../design/InspectorPanel.vue';
import ProblemsPanel from '../design/ProblemsPanel.vue';
import DiagramPanel from '../diagram/DiagramPanel.vue';
import DumpPanel from '../dump/DumpPanel.vue';
import EcoPanel from '../eco/EcoPanel.vue';
import SourcePanel from '../editor/SourcePanel.vue';
import JobsPanel from '../jobs/JobsPanel.vue';
import ProjectPanel from '../project/ProjectPanel.vue';
import CoveragePanel from '../simulation/CoveragePanel.vue';
import InputsPanel from '../simulation/InputsPanel.vue';
import { useSimulation } from '../simulation/simulation-store';
import WaveformsPanel from '../simulation/WaveformsPanel.vue';
import SsaPanel from '../ssa/SsaPanel.vue';
import StatesPanel from '../states/StatesPanel.vue';
import PanelTab from './PanelTab.vue';
import { useShell, type PanelId } from './shell-store';

/** The dock passes parameters that the panels have no use for. */
const docked = (panel: Component, props = {}) =>
  defineComponent({ inheritAttrs: false, render: () => h(panel, props) }) as VueComponent;

type Place = [reference: PanelId | undefined, direction: 'left' | 'right' | 'below' | 'within'];

/** In the order in which they are placed. */
const PANELS: Record<PanelId, [title: string, component: VueComponent, place?: Place]> = {
  source: ['Source', docked(SourcePanel)],
  flow: ['Control flow', docked(DiagramPanel, { kind: 'flow' }), ['source', 'right']],
  netlist: ['Netlist', docked(DiagramPanel, { kind: 'netlist' }), ['flow', 'within']],
  states: ['States', docked(StatesPanel), ['flow', 'within']],
  ssa: ['SSA', docked(SsaPanel), ['flow', 'within']],
  eco: ['ECO', docked(EcoPanel), ['flow', 'within']],
  waveforms: ['Waveforms', docked(WaveformsPanel), [undefined, 'below']],
  dump: ['VCD', docked(DumpPanel), ['waveforms', 'within']],
  coverage: ['Coverage', docked(CoveragePanel), ['waveforms', 'within']],
  problems: ['Problems', docked(ProblemsPanel), ['waveforms', 'within']],
  jobs: ['Jobs', docked(JobsPanel), ['waveforms', 'within']],
  project: ['Project', docked(ProjectPanel), [undefined, 'left']],
  inputs: ['Inputs', docked(InputsPanel), ['project', 'below']],
  inspector: ['Inspector', docked(InspectorPanel), [undefined, 'right']],
  results: ['Results', docked(ResultsPanel), ['inspector', 'within']],
};
const components = Object.fromEntries(Object.entries(PANELS).map(([id, [, component]]) => [id, component]));
const tabComponents = { tab: PanelTab as Component as VueComponent };
const theme = { name: 'latchwork', className: 'latchwork-dock' };

const design = useDesign();
const shell = useShell();
const simulation = useSimulation();
let dock: DockviewApi | undefined;

function arrange({ api }: DockviewReadyEvent): void {
  dock = api;
  for (const [id, [title, , [referencePanel, direction] = []]] of Object.entries(PANELS)) {
    const position = direction && (referencePanel ? { referencePanel, direction } : { direction });
    api.addPanel({ id, title, component: id, tabComponent: 'tab', position, inactive: direction === 'within' });
  }
  const groupOf = (id: PanelId) => api.getPanel(id)?.group;
  const source = groupOf('source');
  // The editor has its own tabs, one for each file.
  if (source) [source.header.hidden, source.locked] = [true, true];
  const { innerWidth: width, innerHeight: height } = window;
  groupOf('project')?.api.setSize({ width: Math.max(165, width * 0.12) });
  groupOf('inspector')?.api.setSize({ width: Math.max(250, width * 0.18) });
  groupOf('waveforms')?.api.setSize({ height: height * 0.27 });
  source?.api.setSize({ width: width * 0.29 });
  // The ECO view has four parts side by side, and takes the room of the panels that it has no use for.
  api.getPanel('eco')?.api.onDidVisibilityChange(({ isVisible }) => {
    const others = [groupOf('waveforms'), groupOf('inspector')].filter(
      (group) => group !== groupOf('eco') && group !== source,
    );
    const kept = source?.api.width;
    for (const group of others) group?.api.setVisible(!isVisible);
    source?.api.setSize({ width: kept });
  });
}

const isInEco = (): boolean => dock?.getPanel('eco')?.api.isVisible ?? false;

function bringToFront(id: PanelId): void {
  const panel = dock?.getPanel(id);
  panel?.group.api.setVisible(true);
  if (panel && panel.group.activePanel !== panel) panel.api.setActive();
}

watch(
  () => shell.wantedPanel,
  (wanted) => wanted && bringToFront(wanted.id),
);
watch(
  () => design.compiled && !design.compiled.controlFlow,
  (isNetlist) => isNetlist && !isInEco() && bringToFront('netlist'),
);
watch(
  () => design.compiled?.statechart !== undefined,
  (hasAutomata) => hasAutomata && !isInEco() && bringToFront('states'),
);
// A causality error needs its explanation, unless the user is looking at a run.
watch(
  () => design.checked?.cycle,
  (cycle) => cycle && !simulation.ticks.length && bringToFront('problems'),
);
</script>

<template>
  <div class="dock">
    <DockviewVue
      style="height: 100%"
      :components="components"
      :tab-components="tabComponents"
      :theme="theme"
      disable-floating-groups
      @ready="arrange"
    />
  </div>
</template>

<style scoped>
.dock {
  flex: 1;
  min-height: 0;
}
</style>
