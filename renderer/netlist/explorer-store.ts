import { defineStore } from 'pinia';
import { computed, watch } from 'vue';
import { MOST_DRAWN } from '../../core/diagram/detail';
import { ancestryOf } from '../../core/diagram/groups';
import { contentsOf, type NetlistView } from '../../core/diagram/netlist-view';
import { matchesIn } from '../../core/diagram/search';
import { deepestPath, grownCone, neighboursOf, pathBetween, type Direction } from '../../core/netlist/cones';
import { nodeOf } from '../../core/netlist/literal';
import { isLogic } from '../../core/netlist/netlist';
import { count } from '../../core/source/wording';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import { useHistory, withToggled } from '../diagram/use-history';
import { useProject } from '../project/project-store';
import { useShell } from '../shell/shell-store';

/** Groups and gates are kept by name, which outlives an edit. */
interface Place {
  scope: string;
  toggled: string[];
  cone?: { title: string; names: string[]; isCut?: boolean };
}

const MOST_FOUND = 60;

/** Which part of the netlist is on show, and the ways to get to another. */
export const useExplorer = defineStore('explorer', () => {
  const design = useDesign();
  const project = useProject();
  const selection = useSelection();
  const shell = useShell();
  const history = useHistory<Place>({ scope: '', toggled: [] });
  const place = history.current;
  const groups = computed(() => design.compiled?.grouping.groups ?? []);

  const view = computed((): NetlistView => {
    const { scope, toggled, cone } = place.value;
    const numberOf = (wanted: string): number => groups.value.findIndex(({ key }) => key === wanted);
    const [names, gates] = [new Set(cone?.names), [] as number[]];
    if (cone) design.netlist?.gates.forEach(({ name }, id) => names.has(name) && gates.push(id));
    return {
      scope: Math.max(0, numberOf(scope)),
      toggled: toggled.map(numberOf),
      cone: gates.length ? gates : undefined,
    };
  });
  const crumbs = computed(() => {
    const chain = design.compiled ? ancestryOf(design.compiled.grouping, view.value.scope) : [];
    const own = chain.map((id) => ({ title: groups.value[id].title, enter: () => enter(id) }));
    return view.value.cone ? [...own, { title: place.value.cone?.title ?? '', enter: () => undefined }] : own;
  });
  const chosen = computed(() =>
    selection.current.gate === undefined ? selection.current.gates : [selection.current.gate],
  );

  const enter = (group: number): void => history.visit({ scope: groups.value[group].key, toggled: [] });
  const toggle = (group: number): void =>
    history.visit({ ...place.value, toggled: withToggled(place.value.toggled, groups.value[group].key) });
  const nameOf = (gate: number): string => design.netlist?.gates[gate].name ?? '';

  function showGates(title: string, gates: number[]): void {
    history.visit({
      ...place.value,
      cone: { title, names: gates.slice(0, MOST_DRAWN).map(nameOf), isCut: gates.length > MOST_DRAWN },
    });
    shell.show('netlist');
  }

  /** Starts a cone at the gates. In a cone, it grows from them, and if they have all their neighbours, from those. */
  function grow(direction: Direction, reach: 'step' | 'registers', seeds = chosen.value): void {
    const { netlist } = design;
    if (!netlist || !seeds.length) return shell.notify('Select a gate first.');
    const drawn = new Set(view.value.cone);
    const reached = new Set(seeds);
    const isComplete = (id: number): boolean =>
      neighboursOf(netlist, id, direction).every((next) => !next || drawn.has(next));
    for (const id of seeds.every((seed) => drawn.has(seed) && isComplete(seed)) ? reached : [])
      for (const next of neighboursOf(netlist, id, direction))
        if (drawn.has(next) && (isLogic(netlist.gates[id]) || seeds.includes(id))) reached.add(next);
    const starts = [...reached].filter((id) => seeds.includes(id) || isLogic(netlist.gates[id]));
    const gates = [...new Set([...drawn, ...grownCone(netlist, starts, direction, reach, MOST_DRAWN + 1)])];
    if (gates.length === drawn.size) return shell.notify(`The fan-${direction} is all there, up to the registers.`);
    showGates(drawn.size && place.value.cone ? place.value.cone.title : `cone of ${nameOf(seeds[0])}`, gates);
  }

  function add(gate: number): void {
    if (view.value.cone?.includes(gate) === false) showGates(place.value.cone?.title ?? '', [...view.value.cone, gate]);
  }

  function showDeepest(): void {
    const path = design.netlist ? deepestPath(design.netlist) : [];
    const depth = path.filter((id) => design.netlist && isLogic(design.netlist.gates[id])).length;
    if (depth) showGates(`deepest path, ${count(depth, 'gate')}`, path);
    else shell.notify('The design has no logic.');
  }

  /** Asks for a net by name or pattern, wherever it is. */
  function pickNet(title: string, choose: (gate: number) => void): void {
    const { netlist } = design;
    if (!netlist) return;
    const signals = [
      ...netlist.outputs.map(({ name, net }) => ({ name, gate: nodeOf(net), kind: 'output' })),
      ...netlist.locals.map(({ name, nets }) => ({ name, gate: nodeOf(nets[0] ?? 0), kind: 'signal' })),
    ];
    shell.pick(title, (query) => {
      const gates = matchesIn(netlist.gates, ({ name }) => name, query, MOST_FOUND).map((gate) => ({
        ...netlist.gates[gate],
        gate,
      }));
      const found = [
        ...matchesIn(signals, ({ name }) => name, query, MOST_FOUND / 3).map((k) => signals[k]),
        ...gates,
      ].filter(({ gate }) => gate > 0);
      return [...new Map(found.map((entry) => [`${entry.name} ${entry.gate}`, entry])).values()].map(
        ({ name, kind, gate }) => ({ title: name, detail: kind, run: () => choose(gate) }),
      );
    });
  }

  const find = (): void =>
    pickNet(
      'Find a net: a part of its name, a pattern with * and ?, or /a regular expression/',
      (gate) => (selection.selectGate(gate, 'search'), shell.show('netlist')),
    );

  function showPath(from = chosen.value.at(0)): void {
    if (from === undefined) return pickNet('The net that the path starts at', showPath);
    pickNet(`The other end of the path from ${nameOf(from)}`, (to) => {
      const path = design.netlist && (pathBetween(design.netlist, from, to) ?? pathBetween(design.netlist, to, from));
      if (path) showGates(`${nameOf(path[0])} to ${nameOf(path[path.length - 1])}`, path);
      else shell.notify(`No path leads from ${nameOf(from)} to ${nameOf(to)}, or back.`);
    });
  }

  /** Goes to where one of the gates is drawn, unless that is here. Returns whether it moved. */
  function goTo(gates: number[]): boolean {
    const { netlist, grouping } = design.compiled ?? {};
    if (!netlist || !grouping || gates.some((gate) => view.value.cone?.includes(gate))) return false;
    const { endOf } = contentsOf(netlist, grouping, view.value);
    const own = gates.filter((gate) => grouping.groupOf[gate] >= 0);
    if (!own.length || own.some((gate) => endOf(gate) === gate)) return false;
    enter(grouping.groupOf[own[0]]);
    return true;
  }

  watch([() => design.file, () => design.main, () => project.info], history.reset);

  return {
    view,
    place,
    crumbs,
    chosen,
    canGo: history.canGo,
    go: history.go,
    enter,
    toggle,
    grow,
    add,
    showGates,
    showDeepest,
    showPath,
    pickNet,
    find,
    goTo,
  };
});
