/** What ELK is asked for a netlist's shapes. */
import type { ElkExtendedEdge, ElkNode } from 'elkjs/lib/elk-api';
import { flowOrder } from './flow-order';
import { isRegion, ROOT_COORDINATES, textWidth, type Pin, type Shape, type Sketch, type Wire } from './scene';

export interface Link extends Pick<Wire, 'gate' | 'isWide' | 'isBundle'> {
  source: { shape: Shape; pin: Pin };
  reader: { shape: Shape; pin: Pin };
  /** In nets. */
  width: number;
}

const spacing = (room: number) => ({
  'elk.spacing.nodeNode': String(14 * room),
  'elk.spacing.edgeNode': String(8 * room),
  'elk.spacing.edgeEdge': String(7 * room),
  'elk.layered.spacing.nodeNodeBetweenLayers': String(14 * room),
  'elk.layered.spacing.edgeNodeBetweenLayers': String(9 * room),
  'elk.layered.spacing.edgeEdgeBetweenLayers': String(7 * room),
});

const LAYOUT = {
  ...ROOT_COORDINATES,
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.edgeRouting': 'ORTHOGONAL',
};

const RANKS: Partial<Record<Shape['kind'], number>> = { register: 0, block: 1, output: 3 };

export function layoutGraph(shapes: Shape[], links: Link[]): Pick<Sketch, 'graph' | 'wires'> {
  const portOf = ({ shape, pin }: Link['source']): string => `${shape.id}.${shape.pins?.indexOf(pin)}`;
  const wires = links.map(({ source, reader, width, gate, isWide, isBundle }, k): Wire => ({
    id: `w${k}`,
    kind: 'net',
    from: source.shape.id,
    to: reader.shape.id,
    source: portOf(source),
    gate,
    isWide,
    width: width > 1 || isBundle ? width : undefined,
    isBundle,
    points: [],
    junctions: [],
  }));
  const edges = links.map(({ source, reader }, k): ElkExtendedEdge => ({
    id: `w${k}`,
    sources: [portOf(source)],
    targets: [portOf(reader)],
  }));
  const options = spacing(
    links.some(({ width }) => width > 1) && shapes.every(({ gate }) => gate === undefined) ? 2 : 1,
  );
  const hasRegions = shapes.some(isRegion);
  const layoutOptions = {
    ...LAYOUT,
    ...options,
    'elk.layered.thoroughness': shapes.length > 120 ? '2' : '4',
    // ELK turns back the edges that go against the order of the nodes. Those should be the wires into registers.
    ...(hasRegions
      ? { 'elk.hierarchyHandling': 'INCLUDE_CHILDREN' }
      : shapes.some(({ kind }) => kind === 'register') && { 'elk.layered.cycleBreaking.strategy': 'MODEL_ORDER' }),
  };
  const graph: ElkNode = { id: 'root', layoutOptions, children: [], edges };
  const nodes = new Map(
    shapes.map((shape): [string, ElkNode] => {
      const { id, width, height, pins = [], text } = shape;
      if (isRegion(shape)) {
        const least = {
          'elk.nodeSize.constraints': 'MINIMUM_SIZE',
          'elk.nodeSize.minimum': `(${textWidth(text) + 40},40)`,
        };
        return [
          id,
          {
            id,
            children: [],
            layoutOptions: { ...options, ...least, 'elk.padding': '[top=26,left=10,bottom=10,right=10]' },
          },
        ];
      }
      const ports = pins.map(({ side, y }, k) => ({
        id: `${id}.${k}`,
        x: side === 'in' ? 0 : width,
        y,
        layoutOptions: { 'elk.port.side': side === 'in' ? 'WEST' : 'EAST' },
      }));
      return [id, { id, width, height, ports, layoutOptions: { 'elk.portConstraints': 'FIXED_POS' } }];
    }),
  );
  const byId = new Map(shapes.map((shape) => [shape.id, shape]));
  for (const id of flowOrder([...byId.keys()], wires, (other) => RANKS[byId.get(other)?.kind ?? 'and'] ?? 2))
    (nodes.get(byId.get(id)?.parent ?? '') ?? graph).children?.push(nodes.get(id) as ElkNode);
  return { graph, wires };
}
