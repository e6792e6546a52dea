import type { ElkNode } from 'elkjs/lib/elk-api';
import type { StateGraph } from '../simulate/state-graph';
import { count } from '../source/wording';
import { LINE_HEIGHT, ROOT_COORDINATES, shorten, textWidth, type Shape, type Sketch, type Wire } from './scene';
import { edgeText, stateText } from './state-labels';
import type { Statechart } from './statechart';

const LONGEST_TEXT = 36;
const MOST_LABEL_LINES = 3;
/** Past this many, ELK takes too long and nobody could read the result. */
const MOST_TRANSITIONS = 600;

const LAYOUT = {
  'elk.algorithm': 'layered',
  'elk.direction': 'DOWN',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.layered.cycleBreaking.strategy': 'MODEL_ORDER',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
  'elk.layered.edgeLabels.sideSelection': 'ALWAYS_DOWN',
  'elk.spacing.nodeNode': '22',
  'elk.spacing.edgeEdge': '12',
  'elk.spacing.edgeLabel': '4',
  'elk.spacing.nodeSelfLoop': '14',
  'elk.layered.spacing.nodeNodeBetweenLayers': '14',
  'elk.layered.thoroughness': '3',
};

/** Concurrent machines stand side by side, as in the source. */
const BESIDE = {
  'elk.algorithm': 'layered',
  'elk.direction': 'DOWN',
  'elk.separateConnectedComponents': 'false',
  'elk.layered.considerModelOrder.strategy': 'PREFER_NODES',
  'elk.spacing.nodeNode': '8',
};

const widest = (lines: string[]): number => lines.reduce((most, line) => Math.max(most, textWidth(line)), 0);

export function sketchStatechart({ states, regions, transitions }: Statechart): Sketch {
  const root: ElkNode = { id: 'root', layoutOptions: { ...ROOT_COORDINATES, ...BESIDE }, children: [] };
  const shapes: Shape[] = [];
  const stateNodes: ElkNode[] = [];
  const members = regions.map((): number[] => []);
  states.forEach(({ region }, id) => members[region].push(id));
  const isMacro = new Set(regions.map(({ parent }) => parent));
  const regionNodes = regions.map(({ text, parent }, index): ElkNode => {
    const isFramed = parent >= 0 || regions.filter((other) => other.parent < 0).length > 1;
    const node = {
      id: `r${index}`,
      children: [] as ElkNode[],
      edges: [],
      layoutOptions: { ...LAYOUT, 'elk.padding': `[top=${text ? 24 : 10},left=10,bottom=10,right=10]` },
    };
    (stateNodes[parent] ?? root).children?.push(node);
    shapes.push({
      id: node.id,
      kind: isFramed ? 'machine' : 'parallel',
      text,
      origins: [],
      x: 0,
      y: 0,
      width: 0,
      height: 0,
    });
    members[index].forEach((id, k) => {
      const { text: name, details, isFinal, origins, activeWhen } = states[id];
      const [title, ...lines] = [name, ...details].map((line) => shorten(line, LONGEST_TEXT));
      const size = { width: Math.max(56, widest([title, ...lines]) + 24), height: 26 + LINE_HEIGHT * lines.length };
      const own = `${isMacro.has(id) ? 'r-' : ''}s${id}`;
      const padding = `[top=${size.height},left=8,bottom=8,right=8]`;
      const inside = {
        ...BESIDE,
        'elk.padding': padding,
        'elk.nodeSize.constraints': 'MINIMUM_SIZE',
        'elk.nodeSize.minimum': `(${size.height},${size.width})`,
      };
      stateNodes[id] = { id: own, ...size, ...(isMacro.has(id) && { children: [], layoutOptions: inside }) };
      node.children.push(stateNodes[id]);
      shapes.push({
        id: own,
        kind: 'state',
        text: title,
        lines,
        isInitial: k === 0,
        isFinal,
        origins,
        activeWhen,
        x: 0,
        y: 0,
        ...size,
      });
    });
    return node;
  });
  const wires = transitions.slice(0, MOST_TRANSITIONS).map(({ kind, from, to, text, origins, activeWhen }, k): Wire => {
    const all = text ? text.split('\n') : [];
    const lines = (all.length > MOST_LABEL_LINES ? [...all.slice(0, MOST_LABEL_LINES - 1), '…'] : all).map((line) =>
      shorten(line, LONGEST_TEXT),
    );
    const wire = {
      id: `t${k}`,
      kind,
      from: stateNodes[from].id,
      to: stateNodes[to].id,
      text,
      lines,
      origins,
      activeWhen,
      points: [],
      junctions: [],
    };
    const labels = lines.length ? [{ text: lines[0], width: widest(lines), height: LINE_HEIGHT * lines.length }] : [];
    regionNodes[states[from].region].edges?.push({ id: wire.id, sources: [wire.from], targets: [wire.to], labels });
    return wire;
  });
  const note =
    wires.length < transitions.length ? `${count(wires.length, 'transition')} of ${transitions.length}` : undefined;
  return { graph: root, shapes, wires, note };
}

/** One arrow for each pair of states. Staying in a state with no output is left out. */
export function chartOfGraph({ states, edges }: StateGraph): Statechart {
  const texts = new Map<string, string[]>();
  for (const edge of edges) {
    const key = `${edge.from} ${edge.to}`;
    const text = edgeText(edge, true);
    if ((edge.from !== edge.to || edge.outputs.length) && !texts.get(key)?.push(text)) texts.set(key, [text]);
  }
  return {
    regions: [{ text: '', parent: -1 }],
    states: states.map((state) => {
      const [text, ...details] = state.high.length > 1 && state.high.length <= 5 ? state.high : [stateText(state)];
      return { text, details, region: 0, origins: [], activeWhen: [] };
    }),
    transitions: [...texts].map(([key, lines]) => {
      const [from, to] = key.split(' ').map(Number);
      return { kind: 'step', from, to, text: lines.join('\n'), origins: [], activeWhen: [] };
    }),
  };
}
