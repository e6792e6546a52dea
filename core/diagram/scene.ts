/** What a diagram shows: first as a sketch with sizes, then, after ELK, as a scene with places. */
import type { ElkExtendedEdge, ElkNode } from 'elkjs/lib/elk-api';
import type { DataType } from '../netlist/data';
import type { GateKind } from '../netlist/netlist';
import type { FlowEdge, FlowNodeKind, FlowRegion } from './control-flow';
import type { ChartTransition } from './statechart';

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

export interface Pin {
  side: 'in' | 'out';
  /** From the top of the shape. */
  y: number;
  /** The net on the pin, or -1 for a bundle. A bus has its `bits` too, the lowest first. */
  gate: number;
  bits?: number[];
  /** Which wire of a bus it takes, as in `[3]`. */
  index?: string;
  isNegated?: boolean;
  /** Inside a block, the net's name. Beside a gate, a label that stands in for a wire. */
  text?: string;
  isWired: boolean;
  isWide?: boolean;
}

export type ShapeKind = GateKind | 'output' | 'block' | FlowNodeKind | FlowRegion['kind'] | 'state' | 'machine';

export interface Shape extends Box {
  id: string;
  kind: ShapeKind;
  text: string;
  /** The signals that the net carries. */
  signal?: string;
  origins: number[];
  /** In a netlist: the gate whose value it shows. */
  gate?: number;
  /** In a control-flow graph: see `FlowNode`. */
  activeWhen?: number[];
  /** For a bus: its gates, the lowest first, and the names of its ports. */
  bits?: number[];
  names?: string[];
  /** For a block or its region: the instance, or in a netlist the group. */
  instance?: number;
  isCluster?: boolean;
  /** The region that it lies in. */
  parent?: string;
  pins?: Pin[];
  /** Where a gate's symbol starts, right of its labels. */
  inset?: number;
  /** For data: its type, and what stands in an operator's box. */
  type?: DataType;
  symbol?: string;
  /** For a state or a block: what stands under its name. */
  lines?: string[];
  isInitial?: boolean;
  isFinal?: boolean;
}

export interface Wire {
  id: string;
  kind: 'net' | FlowEdge['kind'] | ChartTransition['kind'];
  /** Shape ids. */
  from: string;
  to: string;
  /** The pin that drives it, which all the wires of a net share. */
  source?: string;
  gate?: number;
  isWide?: boolean;
  /** For a bus, and for a bundle of all that goes from one block to another: its nets. */
  width?: number;
  isBundle?: boolean;
  text?: string;
  /** For a transition: its text as it is shown, the corner where that starts, and the same as for a shape. */
  lines?: string[];
  label?: Point;
  origins?: number[];
  activeWhen?: number[];
  points: Point[];
  junctions: Point[];
}

export interface Scene {
  width: number;
  height: number;
  /** Containers come before their contents. */
  shapes: Shape[];
  wires: Wire[];
  /** What was left out, if anything. */
  note?: string;
}

export interface Sketch extends Pick<Scene, 'shapes' | 'wires' | 'note'> {
  graph: ElkNode;
}

/** The diagrams use an 11-pixel monospaced font, so text needs no measuring. */
export const textWidth = (text: string): number => Math.ceil(text.length * 6.7);

export const LINE_HEIGHT = 13;

/** Whether the shape contains others. */
export const isRegion = ({ id }: Shape): boolean => id.startsWith('r');

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** Asks ELK for places that count from the corner of the whole diagram. */
export const ROOT_COORDINATES = { 'elk.json.shapeCoords': 'ROOT', 'elk.json.edgeCoords': 'ROOT' };

/** A bowed line between two shapes, as start, control point and end, for an edge that takes no part in the layout. */
function bow(from: Box, to: Box): Point[] {
  const direction = Math.sign(to.x + to.width / 2 - from.x - from.width / 2) || 1;
  const start = { x: from.x + (from.width * (1 + direction)) / 2, y: from.y + from.height / 2 };
  const end = { x: to.x + (to.width * (1 - direction)) / 2, y: to.y + to.height / 2 };
  return [
    start,
    { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2 - Math.min(40, Math.abs(end.x - start.x) / 5) },
    end,
  ];
}

/** Joins a sketch with ELK's answer for its graph. */
export function placeSketch(sketch: Sketch, laidOut: ElkNode): Scene {
  const nodes = [laidOut];
  for (const node of nodes) nodes.push(...(node.children ?? []));
  const boxes = new Map(nodes.map(({ id, x = 0, y = 0, width = 0, height = 0 }) => [id, { x, y, width, height }]));
  const routes = new Map<string, ElkExtendedEdge>(
    nodes.flatMap((node) => node.edges ?? []).map((edge) => [edge.id, edge]),
  );
  const wires = sketch.wires.map((wire): Wire => {
    const [from, to, route] = [boxes.get(wire.from), boxes.get(wire.to), routes.get(wire.id)];
    if (!route) return { ...wire, points: from && to ? bow(from, to) : [] };
    const points = (route.sections ?? []).flatMap((section) => [
      section.startPoint,
      ...(section.bendPoints ?? []),
      section.endPoint,
    ]);
    // Loop edges are given to ELK backwards, so that it sees no cycle.
    const [label] = route.labels?.map(({ x = 0, y = 0 }) => ({ x, y })) ?? [];
    return {
      ...wire,
      label,
      points: wire.kind === 'loop' ? points.reverse() : points,
      junctions: wire.lines ? [] : (route.junctionPoints ?? []),
    };
  });
  const shapes = sketch.shapes.map((shape) => ({ ...shape, ...boxes.get(shape.id) }));
  return { width: laidOut.width ?? 0, height: laidOut.height ?? 0, shapes, wires, note: sketch.note };
}
