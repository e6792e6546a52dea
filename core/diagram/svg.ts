import { paintScene, type Look } from './paint';
import { LIGHT_PALETTE, MONOSPACE, type Colour, type Pen } from './palette';
import type { Scene } from './scene';

export const PICTURE_MARGIN = 12;

const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '?').replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
const rounded = (text: string | number): string =>
  String(text).replace(/-?\d+\.\d{3,}(e-\d+)?/g, (number) => String(Number(Number(number).toFixed(2))));

export const sceneAsSvg = (scene: Scene, title: string, look: Pick<Look, 'frame' | 'marksOf'> = {}): string =>
  asSvg(scene, title, (pen) => paintScene(pen, scene, look));

/** A picture that needs no style sheet, in the light theme. */
export function asSvg(size: { width: number; height: number }, title: string, paint: (pen: Pen) => void): string {
  const elements: string[] = [];
  let origin = { x: 0, y: 0 };
  const colour = (name?: Colour): string => (name ? LIGHT_PALETTE[name].slice(0, 7) : 'none');
  const attributes = (given: Record<string, string | number | false | undefined>): string =>
    Object.entries(given)
      .flatMap(([name, value]) => (value === undefined || value === false ? [] : ` ${name}="${rounded(value)}"`))
      .join('');
  const pen: Pen = {
    moveTo: (x, y) => void (origin = { x, y }),
    path(d, { fill, opacity = fill === 'selected' ? 0.17 : undefined, stroke, width, dash }) {
      const transform = (origin.x !== 0 || origin.y !== 0) && `translate(${origin.x} ${origin.y})`;
      const ink = {
        fill: colour(fill),
        'fill-opacity': opacity,
        stroke: colour(stroke),
        'stroke-width': width,
        'stroke-dasharray': dash?.join(' '),
      };
      elements.push(`<path${attributes({ d, transform, ...ink })}/>`);
    },
    text(text, x, y, { colour: fill, size, anchor, isBold }) {
      const lettering = {
        fill: colour(fill),
        'font-size': size,
        'text-anchor': anchor,
        'font-weight': isBold && 'bold',
      };
      elements.push(`<text${attributes({ x: origin.x + x, y: origin.y + y, ...lettering })}>${escaped(text)}</text>`);
    },
  };
  paint(pen);
  const [width, height] = [size.width, size.height].map((length) => Math.ceil(length) + 2 * PICTURE_MARGIN);
  const frame = {
    width,
    height,
    viewBox: `${-PICTURE_MARGIN} ${-PICTURE_MARGIN} ${width} ${height}`,
    'font-family': MONOSPACE,
    'font-size': 11,
    'text-anchor': 'middle',
  };
  const ground = `<rect${attributes({ x: -PICTURE_MARGIN, y: -PICTURE_MARGIN, width, height, fill: colour('surface') })}/>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg"${attributes(frame)}>`,
    `<title>${escaped(title)}</title>`,
    ground,
    ...elements,
    '</svg>\n',
  ].join('\n');
}
