/** The shapes of a netlist's picture, and their sizes. */
import { isHostOperator } from '../netlist/data';
import { isNegated, nodeOf } from '../netlist/literal';
import type { Gate } from '../netlist/netlist';
import { count } from '../source/wording';
import type { Group } from './groups';
import { LINE_HEIGHT, shorten, textWidth, type Pin, type Shape } from './scene';

export const SYMBOL_WIDTH = 36;
export const CAPTION_HEIGHT = 15;
export const LONGEST_NAME = 26;
const PIN_PITCH = 13;
const BLOCK_HEADER = 26;
const PORT_HEIGHT = 20;

const SYMBOLS: Record<string, string> = {
  '-': '−',
  negate: '−',
  '*': '×',
  '/': '÷',
  '<>': '≠',
  '<=': '≤',
  '>=': '≥',
  after: 'wait',
};

const UNPLACED = { x: 0, y: 0, width: 0 };

/** A choice has a shape of its own, and no symbol. */
function symbolOf({ operator }: Gate): string | undefined {
  return !operator || operator === 'select'
    ? undefined
    : isHostOperator(operator)
      ? 'host'
      : (SYMBOLS[operator] ?? operator);
}

/** `d[3]` as `d` and 3. */
export function busBitOf(name: string): [stem: string, index: number] | undefined {
  const [, stem, index] = (name.endsWith(']') && /^(.+)\[(\d+)\]$/.exec(name)) || [];
  return stem === undefined ? undefined : [stem, Number(index)];
}

/** `d[7:0]`, for the names of some of its bits. */
export function busName(names: string[]): string {
  const bits = names.map(busBitOf).filter((bit) => bit !== undefined);
  const indices = bits.map(([, index]) => index);
  if (bits.length < 2) return names[0];
  const [low, high] = [Math.min(...indices), Math.max(...indices)];
  return `${bits[0][0]}[${high}${high - low < new Set(indices).size ? ':' : '…'}${low}]`;
}

export function gateShape(id: number, gate: Gate, text: string): Shape {
  const { kind, fanin, origins, isInverted, type } = gate;
  const height = Math.max(kind === 'register' ? 38 : 28, PIN_PITCH * fanin.length + 4);
  const pins = fanin.map((operand, k): Pin => ({
    side: 'in',
    y: kind === 'register' && k === 1 ? height - 7 : height / 2 + (k - (fanin.length - 1) / 2) * PIN_PITCH,
    gate: nodeOf(operand),
    isNegated: isNegated(operand),
    isWired: true,
  }));
  pins.push({ side: 'out', y: height / 2, gate: id, isNegated: isInverted, isWired: true });
  return {
    ...UNPLACED,
    id: `g${id}`,
    kind,
    text: shorten(text, LONGEST_NAME),
    type,
    symbol: symbolOf(gate),
    origins,
    gate: id,
    pins,
    height: height + CAPTION_HEIGHT,
  };
}

/** A port of the design, or where a net leaves the picture. One that stands for many nets has no gate. */
export function portShape(
  id: string,
  kind: 'input' | 'output',
  text: string,
  gate?: number,
  origins: number[] = [],
): Shape {
  const pins: Pin[] = [{ side: kind === 'input' ? 'out' : 'in', y: PORT_HEIGHT / 2, gate: gate ?? -1, isWired: true }];
  return { ...UNPLACED, id, kind, text: shorten(text, LONGEST_NAME), origins, gate, pins, height: PORT_HEIGHT };
}

export function groupShape(id: number, { title, module, gates, registers }: Group, isOpen: boolean): Shape {
  const text = shorten(title, LONGEST_NAME);
  const shape = { ...UNPLACED, text, origins: [], instance: id, height: 0, isCluster: module === undefined };
  if (isOpen) return { ...shape, id: `r${id}`, kind: 'instance' };
  const lines = [
    module && module !== title && shorten(module, LONGEST_NAME),
    count(gates, 'gate'),
    registers > 0 && count(registers, 'register'),
  ];
  return { ...shape, id: `i${id}`, kind: 'block', pins: [], lines: lines.flatMap((line) => line || []) };
}

/** Once its pins are known. */
export function giveSize(shape: Shape): void {
  const { kind, pins = [], lines = [] } = shape;
  const sides = (['in', 'out'] as const).map((side) => pins.filter((pin) => pin.side === side));
  const [left, right] = sides.map((own) =>
    own.reduce((most, pin) => Math.max(most, textWidth(pin.text ?? pin.index ?? '')), 0),
  );
  const caption = Math.max(...[shape.signal ?? shape.text, ...lines].map(textWidth));
  if (kind === 'block') {
    const header = BLOCK_HEADER + LINE_HEIGHT * lines.length;
    const rows = Math.max(...sides.map(({ length }) => length));
    const isBare = pins.every(({ text }) => text === undefined);
    shape.width = Math.max(caption + 44, left + right + 30);
    shape.height = isBare ? Math.max(header + 4, PIN_PITCH * rows + 12) : header + 6 + PIN_PITCH * rows;
    for (const own of sides)
      own.forEach(
        (pin, k) => (pin.y = isBare ? (shape.height * (k + 1)) / (own.length + 1) : header + 8 + PIN_PITCH * k),
      );
  } else if (kind === 'input') shape.width = caption + 22;
  else if (kind === 'output') shape.width = (shape.inset = left + 10) + caption + 22;
  else {
    const margin = Math.max(8, (caption - SYMBOL_WIDTH) / 2);
    shape.inset = Math.max(margin, left && left + 14);
    shape.width = shape.inset + SYMBOL_WIDTH + margin;
  }
}
