import type { ElkExtendedEdge, ElkNode } from 'elkjs/lib/elk-api';
import type { Instance } from '../netlist/netlist';
import { count } from '../source/wording';
import type { ControlFlow, FlowNode } from './control-flow';
import { instanceTitle, neighbourhood, OUTSIDE, representatives } from './detail';
import { ROOT_COORDINATES, shorten, textWidth, type Shape, type Sketch, type Wire } from './scene';

const LONGEST_TEXT = 34;

const SPACING = {
  'elk.spacing.nodeNode': '14',
  'elk.spacing.edgeNode': '10',
  'elk.spacing.edgeEdge': '8',
  'elk.layered.spacing.nodeNodeBetweenLayers': '17',
  'elk.layered.spacing.edgeNodeBetweenLayers': '9',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '7',
  'elk.layered.nodePlacement.bk.fixedAlignment': 'BALANCED',
  // Keeps nodes that have an `elk.position` in that order: threads stand as in the source.
  'elk.layered.crossingMinimization.semiInteractive': 'true',
};

const LAYOUT = {
  ...ROOT_COORDINATES,
  ...SPACING,
  'elk.algorithm': 'layered',
  'elk.direction': 'DOWN',
  'elk.edgeRouting': 'ORTHOGONAL',
  'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
  'elk.layered.thoroughness': '3',
};

function sizeOf(kind: FlowNode['kind'], text: string): { width: number; height: number } {
  if (kind === 'surface' || kind === 'depth') return { width: 62, height: 15 };
  if (kind === 'fork' || kind === 'join') return { width: 76, height: 17 };
  return { width: Math.max(44, textWidth(text) + (kind === 'test' ? 34 : 18)), height: 22 };
}

/** The control flow of one instance, top to bottom. If it is too large, the nodes around those with a `focus` origin. */
export function sketchControlFlow(
  flow: ControlFlow,
  instances: Instance[],
  scope: number,
  focus: number[] = [],
  toggled: number[] = [],
): Sketch {
  const { nodes, regions } = flow;
  const shownAs = representatives(
    instances,
    scope,
    nodes.map(({ region }) => regions[region].instance),
    toggled,
  );
  const ownerOf = (node: number): number => shownAs[regions[nodes[node].region].instance];
  const own = nodes.flatMap((_, id) => (ownerOf(id) === scope ? [id] : []));
  const adjacent = nodes.map((): number[] => []);
  for (const { from, to } of flow.edges) adjacent[from].push(to) && adjacent[to].push(from);
  const wanted = new Set(focus);
  const drawn = neighbourhood(
    own,
    own.filter((id) => nodes[id].origins.some((origin) => wanted.has(origin))),
    (id) => adjacent[id],
  );

  const edges: ElkExtendedEdge[] = [];
  const root: ElkNode = { id: 'root', layoutOptions: LAYOUT, children: [], edges };
  const shapes = new Map<string, Shape>();
  const containers = new Map<number, ElkNode>();
  const add = (shape: Omit<Shape, 'x' | 'y'>, parent: ElkNode, extra: Partial<ElkNode> = {}): ElkNode => {
    const node = { id: shape.id, width: shape.width, height: shape.height, ...extra };
    shapes.set(shape.id, { ...shape, x: 0, y: 0 });
    parent.children?.push(node);
    return node;
  };
  const containerOf = (index: number): ElkNode => {
    const { kind, text, parent, instance, origins } = regions[index];
    if (kind === 'instance' && instance === scope) return root;
    const known = containers.get(index);
    if (known) return known;
    const position: Record<string, string> = kind === 'thread' ? { 'elk.position': `(${index},0)` } : {};
    const layoutOptions = { ...SPACING, ...position, 'elk.padding': `[top=${text ? 24 : 9},left=9,bottom=9,right=9]` };
    const container = add(
      {
        id: `r${index}`,
        kind,
        text,
        origins,
        width: 0,
        height: 0,
        instance: kind === 'instance' ? instance : undefined,
      },
      containerOf(parent),
      {
        children: [],
        layoutOptions,
      },
    );
    containers.set(index, container);
    return container;
  };

  const shapeOfNode = nodes.map(({ kind, text, region, origins, activeWhen }, id): string | undefined => {
    const owner = ownerOf(id);
    if (owner === OUTSIDE || (owner === scope ? !drawn.has(id) : drawn.size < own.length)) return undefined;
    if (owner === scope) {
      const shown = shorten(text, kind === 'merge' ? 2 * LONGEST_TEXT : LONGEST_TEXT);
      return add({ id: `n${id}`, kind, text: shown, origins, activeWhen, ...sizeOf(kind, shown) }, containerOf(region))
        .id;
    }
    if (!shapes.has(`i${owner}`)) {
      const call = regions.find((other) => other.kind === 'instance' && other.instance === owner) ?? regions[0];
      const title = `run ${instanceTitle(instances[owner])}`;
      const block = {
        id: `i${owner}`,
        kind: 'block' as const,
        text: title,
        instance: owner,
        origins: [...call.origins],
        activeWhen: [],
      };
      add({ ...block, width: textWidth(title) + 40, height: 26 }, containerOf(call.parent));
    }
    shapes.get(`i${owner}`)?.origins.push(...origins);
    shapes.get(`i${owner}`)?.activeWhen?.push(...activeWhen);
    return `i${owner}`;
  });

  /** Control that comes from outside the instance, or leaves it. */
  const boundary = (kind: 'entry' | 'end'): string => {
    const text = kind === 'end' ? kind : instanceTitle(instances[scope]);
    return shapes.has(kind) ? kind : add({ id: kind, kind, text, origins: [], ...sizeOf(kind, text) }, root).id;
  };
  const wires = new Map<string, Wire>();
  for (const edge of flow.edges) {
    const crosses = edge.kind !== 'dependency' && (ownerOf(edge.from) === OUTSIDE) !== (ownerOf(edge.to) === OUTSIDE);
    const [inFrom, inTo] = [shapeOfNode[edge.from], shapeOfNode[edge.to]];
    const from = crosses && inTo ? boundary('entry') : inFrom;
    const to = crosses && inFrom ? boundary('end') : inTo;
    const kind = crosses ? 'flow' : edge.kind;
    const text = kind === 'dependency' || inFrom?.startsWith('n') ? edge.text : undefined;
    const id = `${from} ${to} ${kind} ${text}`;
    if (!from || !to || from === to || wires.has(id)) continue;
    wires.set(id, { id, kind, from, to, text, points: [], junctions: [] });
    if (kind !== 'dependency')
      edges.push(kind === 'loop' ? { id, sources: [to], targets: [from] } : { id, sources: [from], targets: [to] });
  }
  // Unseen edges hold a join below its threads, also below those that never reach it.
  const joins = new Map(
    own.filter((id) => nodes[id].kind === 'join' && drawn.has(id)).map((id) => [nodes[id].region, `n${id}`]),
  );
  for (const [index, { id }] of containers) {
    const join = joins.get(regions[index].parent);
    if (join) edges.push({ id: `${id} above`, sources: [id], targets: [join] });
  }
  const note =
    drawn.size < own.length ? `${count(drawn.size, 'node')} of ${own.length}, around the selection` : undefined;
  return { graph: root, shapes: [...shapes.values()], wires: [...wires.values()], note };
}
