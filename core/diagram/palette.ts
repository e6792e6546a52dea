/** The colours of a picture, by the names of the window's theme. An exported one takes the light theme's. */
export const LIGHT_PALETTE = {
  surface: '#ffffff',
  panel: '#f5f6f8',
  chrome: '#eceef2',
  border: '#d5d9e0',
  text: '#1d2330',
  muted: '#5d6778',
  accent: '#1f5fbf',
  selected: '#1f5fbf2b',
  high: '#12803c',
  'high-fill': '#d3f3dd',
  low: '#8791a1',
  unknown: '#b5179e',
  error: '#c62828',
  'error-fill': '#fde3e3',
  warning: '#996500',
  'warning-fill': '#fdf0cf',
  keyword: '#7a35b8',
  literal: '#a14a00',
};

export type Colour = keyof typeof LIGHT_PALETTE;
export type Palette = Record<Colour, string>;

export const MONOSPACE = "ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace";

export interface Ink {
  fill?: Colour;
  /** Of the fill. */
  opacity?: number;
  stroke?: Colour;
  width?: number;
  dash?: number[];
}

export interface Lettering {
  colour: Colour;
  size?: number;
  anchor?: 'start' | 'middle' | 'end';
  isBold?: boolean;
}

/** Something to draw on: a canvas, or the text of an SVG file. */
export interface Pen {
  /** Where the coordinates that follow count from. */
  moveTo(x: number, y: number): void;
  path(data: string, ink: Ink): void;
  text(text: string, x: number, y: number, lettering: Lettering): void;
}
