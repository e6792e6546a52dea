/** SVG path data for shapes and wires, which a canvas can draw as well. Shapes are drawn from their own corner. */
import { CAPTION_HEIGHT, SYMBOL_WIDTH } from './netlist-shapes';
import type { Pin, Shape, Wire } from './scene';

export const BUBBLE_RADIUS = 3;
/** How far the back of an OR curves in. */
const OR_DENT = 7;

function rounded(width: number, height: number, radius: number): string {
  const corner = (x: number, y: number): string => `a${radius} ${radius} 0 0 1 ${x * radius} ${y * radius}`;
  const [w, h] = [width - 2 * radius, height - 2 * radius];
  return `M${radius} 0h${w}${corner(1, 1)}v${h}${corner(-1, 1)}h${-w}${corner(-1, -1)}v${-h}${corner(1, -1)}z`;
}

export function isGateShape({ kind }: Shape): boolean {
  return (
    kind === 'and' ||
    kind === 'or' ||
    kind === 'xor' ||
    kind === 'buffer' ||
    kind === 'register' ||
    kind === 'opaque' ||
    kind === 'operator'
  );
}

function gateOutline({ kind, symbol, height, inset: x = 0 }: Shape): string {
  const h = height - CAPTION_HEIGHT;
  const w = SYMBOL_WIDTH;
  const back = (at: number): string => `Q${at + 2 * OR_DENT} ${h / 2} ${at} 0`;
  const shield = (at: number): string =>
    `M${at} 0Q${x + 0.7 * w} 0 ${x + w} ${h / 2}Q${x + 0.7 * w} ${h} ${at} ${h}${back(at)}z`;
  if (kind === 'and') return `M${x} 0h${w / 2}a${w / 2} ${h / 2} 0 0 1 0 ${h}H${x}z`;
  if (kind === 'or') return shield(x);
  if (kind === 'xor') return `${shield(x + 5)}M${x} ${h}${back(x)}Q${x + 2 * OR_DENT} ${h / 2} ${x} ${h}`;
  if (kind === 'operator' && symbol === undefined) return `M${x} 0L${x + w} ${h / 4}V${(3 * h) / 4}L${x} ${h}z`;
  if (kind === 'buffer') return `M${x} 2L${x + w} ${h / 2}L${x} ${h - 2}z`;
  return `M${x} 0h${w}v${h}H${x}z${kind === 'register' ? `M${x} ${h - 11}l7 4l-7 4z` : ''}`;
}

export function outlineOf(shape: Shape): string {
  const { kind, width: w, height: h, inset = 0 } = shape;
  if (isGateShape(shape)) return gateOutline(shape);
  switch (kind) {
    case 'input':
    case 'output':
      return `M${inset} 0H${w - 9}L${w} ${h / 2}L${w - 9} ${h}H${inset}z`;
    case 'test':
      return `M0 ${h / 2}L11 0H${w - 11}L${w} ${h / 2}L${w - 11} ${h}H11z`;
    case 'surface':
    case 'fork':
      return `M7 0H${w - 7}L${w} ${h}H0z`;
    case 'depth':
    case 'join':
      return `M0 0H${w}L${w - 7} ${h}H7z`;
    case 'entry':
    case 'end':
    case 'label':
      return rounded(w, h, h / 2);
    case 'state':
      return rounded(w, h, 10);
    default:
      return rounded(w, h, 4);
  }
}

/** Where a pin meets its symbol. */
export function pinX(shape: Shape, { side, y }: Pin): number {
  const { kind, inset = 0, width, height } = shape;
  if (side === 'out') return isGateShape(shape) ? inset + SYMBOL_WIDTH : width;
  const along = y / (height - CAPTION_HEIGHT);
  return kind === 'or' || kind === 'xor' ? inset + 4 * OR_DENT * along * (1 - along) : inset;
}

export function pathOf({ kind, points }: Wire): string {
  const [start, ...rest] = points.map(({ x, y }) => `${x} ${y}`);
  return start ? `M${start}${kind === 'dependency' ? 'Q' : 'L'}${rest.join(' ')}` : '';
}
