import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { nodeOf } from '../../core/netlist/literal';
import { levelOf } from '../../core/simulate/frames';
import { Explainer, frameAfter, settlingOf, type Cause, type Settling } from '../../core/simulate/why';
import type { Wave } from '../../core/waves/wave';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import { useShell } from '../shell/shell-store';
import { useSimulation } from '../simulation/simulation-store';

/** The value that the user has asked about, and the reaction that is being replayed. */
export const useWhy = defineStore('why', () => {
  const design = useDesign();
  const selection = useSelection();
  const shell = useShell();
  const simulation = useSimulation();
  const question = shallowRef<Cause & { name: string }>();
  const explainer = computed(() => design.netlist && new Explainer(design.netlist, simulation.frames));
  const settling = shallowRef<Settling>();
  /** How many wires of the replayed reaction have their values. */
  const step = ref(0);

  function ask(
    gate = selection.current.gate ?? selection.current.gates.at(0),
    tick = simulation.cursor,
    name?: string,
  ): void {
    if (gate === undefined || !simulation.frames[tick])
      return shell.notify('Run the design, and select a signal or a gate.');
    question.value = { gate, tick, name: name ?? design.netlist?.gates[gate].name ?? '' };
    shell.show('why');
  }

  /** Of a signal's incarnations, the one that is present. */
  function askOf({ nets = [], name, width }: Wave, tick: number): void {
    const frame = simulation.frames.at(tick) ?? '';
    const net = nets.find((own) => levelOf(frame, own) !== '0') ?? nets.at(0);
    if (net !== undefined) ask(nodeOf(net), tick, net & 1 || width > 1 ? undefined : name);
  }

  function goTo({ gate, tick }: Cause): void {
    simulation.goTo(tick);
    selection.selectGate(gate, 'why');
  }

  function startReplay(): void {
    const frame = simulation.frames[simulation.cursor];
    if (!design.netlist || !frame) return shell.notify('Run the design first.');
    [settling.value, step.value] = [settlingOf(design.netlist, frame), 0];
    shell.show('netlist');
  }

  const stopReplay = (): void => void (settling.value = undefined);

  watch(
    [settling, step],
    () =>
      (simulation.partialFrame =
        settling.value && frameAfter(simulation.frames[simulation.cursor], settling.value, step.value)),
  );
  watch(
    [() => simulation.cursor, () => simulation.frames],
    () => ((simulation.partialFrame = undefined), stopReplay()),
    { flush: 'sync' },
  );
  watch(
    [() => design.netlist, () => simulation.frames.length > (question.value?.tick ?? -1)],
    ([netlist, isReached], [before]) => (netlist !== before || !isReached) && (question.value = undefined),
    { flush: 'sync' },
  );

  return { question, explainer, settling, step, ask, askOf, goTo, startReplay, stopReplay };
});
