/** Draws a scene with a pen. What is out of view is passed over, and what is too small to read is left out. */
import { isWide } from '../netlist/data';
import { wordOf } from '../simulate/frames';
import { shapeInk, wireInk, type Marks } from './inks';
import { SYMBOL_WIDTH } from './netlist-shapes';
import { BUBBLE_RADIUS, isGateShape, outlineOf, pathOf, pinX } from './outlines';
import type { Colour, Lettering, Pen } from './palette';
import {
  isRegion,
  LINE_HEIGHT,
  shorten,
  textWidth,
  type Box,
  type Pin,
  type Point,
  type Scene,
  type Shape,
  type Wire,
} from './scene';

export interface Look {
  /** The values to show on nets. */
  frame?: string;
  marksOf?(element: Shape | Wire): Marks;
  /** A net that is to stand out in its labels too. */
  hovered?: number;
  scale?: number;
  visible?: Box;
}

/** The scales below which pins, and then names, are left out. */
const [PIN_SCALE, TEXT_SCALE] = [0.3, 0.42];
const NONE: Marks = {};

const circle = (x: number, y: number, radius: number): string =>
  `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;

/** With its tip at `tip`, coming from `tail`. */
function arrow(tail: Point, tip: Point, length = 7): string {
  const distance = Math.hypot(tip.x - tail.x, tip.y - tail.y) || 1;
  const [dx, dy] = [(length * (tip.x - tail.x)) / distance, (length * (tip.y - tail.y)) / distance];
  return `M${tip.x} ${tip.y}l${-dx - dy / 2} ${-dy + dx / 2}l${dy} ${-dx}z`;
}

/** What a gate or a bus holds in a tick. */
export function valueOf({ kind, type, gate, bits }: Shape, frame?: string): string | undefined {
  if (!frame || gate === undefined || kind === 'output') return undefined;
  const levels = bits
    ?.map((bit) => frame[bit])
    .reverse()
    .join('');
  if (levels) return levels.includes('x') ? '⊥' : shorten(`0x${BigInt(`0b${levels}`).toString(16)}`, 12);
  const text = type ? shorten(wordOf(frame, gate << 1, type), 12) : frame[gate];
  return text === 'x' ? '⊥' : text;
}

class Painter {
  private readonly scale: number;

  constructor(
    private readonly pen: Pen,
    private readonly look: Look,
  ) {
    this.scale = look.scale ?? 1;
  }

  wire(wire: Wire): void {
    const { pen, scale } = this;
    const { kind, points, junctions, label, lines = [], text, width } = wire;
    if (points.length < 2 || (!label && !this.mayShow(points))) return;
    const marks = this.look.marksOf?.(wire) ?? NONE;
    const ink = wireInk(wire, this.look.frame?.[wire.gate ?? -1], marks);
    const [start, second, tail, end] = [points[0], points[1], points[points.length - 2], points[points.length - 1]];
    pen.moveTo(0, 0);
    pen.path(pathOf(wire), this.seen(ink));
    if (scale < PIN_SCALE) return;
    if (junctions.length)
      pen.path(junctions.map(({ x, y }) => circle(x, y, wire.isWide ? 3.4 : 2.4)).join(''), { fill: ink.stroke });
    if (kind !== 'net' || wire.isBundle) pen.path(arrow(tail, end, kind === 'net' ? 10 : 7), { fill: ink.stroke });
    // As in SyncCharts, a dot starts a strong transition, and a triangle one that waits for the state to end.
    const distance = Math.hypot(second.x - start.x, second.y - start.y) || 1;
    const along = (length: number): Point => ({
      x: start.x + (length * (second.x - start.x)) / distance,
      y: start.y + (length * (second.y - start.y)) / distance,
    });
    if (kind === 'strong') pen.path(circle(along(3.5).x, along(3.5).y, 3.5), { fill: 'error' });
    if (kind === 'done') pen.path(arrow(start, along(7)), { fill: 'high' });
    if (scale < TEXT_SCALE) return;
    const colour = marks.selected || marks.hovered ? 'accent' : marks.active ? 'high' : 'text';
    if (width !== undefined)
      pen.text(String(width), start.x + 2, start.y - 4, {
        colour: colour === 'text' ? 'muted' : colour,
        size: 9,
        anchor: 'start',
      });
    if (label)
      lines.forEach((line, k) =>
        pen.text(line, label.x, label.y + LINE_HEIGHT * k + 10, { colour, anchor: 'start', isBold: marks.active }),
      );
    else if (text && kind !== 'dependency')
      pen.text(text, start.x + 3, start.y + 8, { colour: 'muted', size: 9, anchor: 'start' });
  }

  shape(shape: Shape): void {
    const { pen, scale } = this;
    const { kind, x, y, width, height, pins = [], inset = 0 } = shape;
    if (!this.mayShow([shape, { x: x + width, y: y + height }])) return;
    pen.moveTo(x, y);
    for (const pin of scale < PIN_SCALE || kind === 'block' ? [] : pins) {
      const start = pin.side === 'out' ? width : pin.isWired ? 0 : inset - 9;
      const ink = wireInk({ kind: 'net', isWide: pin.isWide }, pin.bits ? undefined : this.look.frame?.[pin.gate], {
        hovered: this.isHovered(pin),
      });
      if (start !== pinX(shape, pin)) pen.path(`M${start} ${pin.y}H${pinX(shape, pin)}`, this.seen(ink));
    }
    pen.path(outlineOf(shape), this.seen(shapeInk(shape, this.look.marksOf?.(shape) ?? NONE)));
    if (shape.isFinal) pen.path(`M5 3h${width - 10}l2 2v${height - 10}l-2 2H5l-2-2V5z`, { stroke: 'muted', width: 1 });
    if (scale < TEXT_SCALE) return this.farTitle(shape);
    if (shape.instance !== undefined)
      pen.path(`M${width - 18} 13h8${kind === 'block' ? 'm-4-4v8' : ''}`, { stroke: 'accent', width: 1.5 });
    for (const pin of pins) this.pin(shape, pin);
    this.caption(shape);
  }

  private mayShow(points: Point[]): boolean {
    const { visible: box } = this.look;
    const beyond = (isOut: (point: Point) => boolean): boolean => points.every(isOut);
    return (
      !box ||
      !(
        beyond(({ x }) => x < box.x - 40) ||
        beyond(({ x }) => x > box.x + box.width + 40) ||
        beyond(({ y }) => y < box.y - 20) ||
        beyond(({ y }) => y > box.y + box.height + 20)
      )
    );
  }

  /** From far away, lines keep a width that can be seen. */
  private seen<Own extends { width?: number }>(ink: Own): Own {
    return this.scale >= 0.6 ? ink : { ...ink, width: ((ink.width ?? 1) * 0.6) / this.scale };
  }

  private isHovered({ gate, bits }: Pin): boolean {
    return gate > 0 && !bits && gate === this.look.hovered;
  }

  /** And blocks a name that can be read. */
  private farTitle({ kind, text, width, height }: Shape): void {
    const size = Math.min(11 / this.scale, (11 * (width - 8)) / textWidth(text), 0.7 * height);
    const isNamed = kind === 'block' || kind === 'instance' || kind === 'state' || kind === 'machine';
    if (isNamed && size * this.scale >= 4)
      this.pen.text(text, width / 2, kind === 'block' ? height / 2 + size / 3 : size, {
        colour: kind === 'block' ? 'text' : 'muted',
        size,
        isBold: true,
      });
  }

  private pin(shape: Shape, pin: Pin): void {
    const { pen } = this;
    const { side, y, text, index, gate, bits } = pin;
    const isBlock = shape.kind === 'block';
    if (pin.isNegated)
      pen.path(circle(pinX(shape, pin) + (side === 'in' ? -BUBBLE_RADIUS : BUBBLE_RADIUS), y, BUBBLE_RADIUS), {
        fill: 'surface',
        stroke: 'muted',
        width: 1.2,
      });
    if (index) pen.text(index, (shape.inset ?? 0) - 6, y - 2.5, { colour: 'muted', size: 8.5, anchor: 'end' });
    if (!text) return;
    const isHigh = !bits && this.look.frame?.[gate] === '1';
    const colour: Colour = this.isHovered(pin) ? 'accent' : isHigh ? 'high' : 'muted';
    const x = !isBlock ? (shape.inset ?? 0) - 11 : side === 'in' ? 5 : shape.width - 5;
    pen.text(text, x, y + 3.5, {
      colour,
      size: 10.5,
      anchor: isBlock && side === 'in' ? 'start' : 'end',
      isBold: colour !== 'muted',
    });
  }

  private caption(shape: Shape): void {
    const { pen } = this;
    const { kind, width, height, inset = 0, text, signal, symbol, type, lines = [] } = shape;
    const bold: Lettering = { colour: 'text', isBold: true };
    lines.forEach((line, k) =>
      pen.text(line, width / 2, 17 + LINE_HEIGHT * (k + 1), { colour: 'muted', size: kind === 'block' ? 10 : 11 }),
    );
    if (isGateShape(shape)) {
      const [x, middle] = [inset + SYMBOL_WIDTH / 2, (height - 15) / 2 + 4];
      const value = valueOf(shape, this.look.frame);
      pen.text(signal ?? text, x, height - 3, signal ? bold : { colour: 'muted' });
      if (symbol) pen.text(symbol, x, middle, { colour: 'text', size: symbol.length > 1 ? 10 : 15 });
      // A wire's value stands in its gate. An operator has its symbol there, and a word needs more room, so theirs stand above.
      const isAbove = kind === 'operator' || isWide(type) || shape.bits;
      if (value)
        pen.text(
          value,
          x + (kind === 'buffer' ? -7 : 0),
          isAbove ? -3 : middle,
          type || shape.bits ? { ...bold, colour: 'accent' } : { colour: 'text' },
        );
    } else if (kind === 'instance' || kind === 'preemption' || kind === 'machine')
      pen.text(text, 8, 16, { ...bold, colour: 'muted', anchor: 'start' });
    else if (kind === 'state' || kind === 'block') pen.text(text, width / 2 - (kind === 'block' ? 7 : 0), 17, bold);
    else if (kind === 'surface' || kind === 'depth')
      pen.text(text || kind, width / 2, height / 2 + 3.3, { colour: 'muted', size: 9 });
    else if (text)
      pen.text(text, width / 2 + (kind === 'input' || kind === 'output' ? inset / 2 - 3 : 0), height / 2 + 3.8, {
        colour: kind === 'label' ? 'muted' : 'text',
      });
  }
}

export function paintScene(pen: Pen, { shapes, wires }: Scene, look: Look = {}): void {
  const painter = new Painter(pen, look);
  for (const shape of shapes) if (isRegion(shape)) painter.shape(shape);
  for (const wire of wires) painter.wire(wire);
  for (const shape of shapes) if (!isRegion(shape)) painter.shape(shape);
}
