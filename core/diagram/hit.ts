/** What lies at a point of a scene, or in a direction. */
import { isRegion, LINE_HEIGHT, textWidth, type Box, type Point, type Scene, type Shape, type Wire } from './scene';

function distanceTo({ x, y }: Point, from: Point, to: Point): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = Math.max(0, Math.min(1, ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x - from.x - along * dx, y - from.y - along * dy);
}

/** The wire whose label is at the point, or else the nearest within reach. */
export function wireAt({ wires }: Scene, point: Point, reach: number): Wire | undefined {
  let nearest: Wire | undefined;
  for (const wire of wires) {
    const { label, lines = [], points, kind } = wire;
    const [x, y] = label ? [point.x - label.x, point.y - label.y] : [-1, -1];
    if (x >= 0 && y >= 0 && y <= LINE_HEIGHT * lines.length && x <= Math.max(...lines.map(textWidth))) return wire;
    for (let k = 1; k < points.length && kind !== 'dependency'; k++) {
      const distance = distanceTo(point, points[k - 1], points[k]);
      if (distance <= reach) [nearest, reach] = [wire, distance];
    }
  }
  return nearest;
}

const centreOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });

/** For the arrow keys. A shape that is wired to this one counts as nearer. Without a start, the first shape. */
export function nearestTowards({ shapes, wires }: Scene, from: Shape | undefined, direction: Point): Shape | undefined {
  const start = from ? centreOf(from) : { x: 0, y: 0 };
  const wired = new Set(
    wires.flatMap((wire) => (wire.from === from?.id ? wire.to : wire.to === from?.id ? wire.from : [])),
  );
  const costOf = (shape: Shape): number => {
    const [dx, dy] = [centreOf(shape).x - start.x, centreOf(shape).y - start.y];
    const [ahead, aside] = [dx * direction.x + dy * direction.y, Math.abs(dx * direction.y + dy * direction.x)];
    return !from ? dx + dy : ahead < 1 ? Infinity : (ahead + 2 * aside) / (wired.has(shape.id) ? 2 : 1);
  };
  const [cost, nearest] = shapes
    .filter((shape) => !isRegion(shape) || shape.kind === 'state')
    .reduce<[number, Shape?]>((best, shape) => (costOf(shape) < best[0] ? [costOf(shape), shape] : best), [Infinity]);
  return cost < Infinity ? nearest : undefined;
}
