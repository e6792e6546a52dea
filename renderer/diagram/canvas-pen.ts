import { MONOSPACE, type Palette, type Pen } from '../../core/diagram/palette';

const MOST_REMEMBERED = 20_000;
const remembered = new Map<string, Path2D>();

function pathFor(data: string): Path2D {
  if (remembered.size > MOST_REMEMBERED) remembered.clear();
  return remembered.get(data) ?? (remembered.set(data, new Path2D(data)).get(data) as Path2D);
}

/** Clears a canvas of that size, and gives a pen that draws a point p at `p * scale + (x, y)`. `repeats` is for paths that will come again. */
export function canvasPen(
  canvas: HTMLCanvasElement,
  size: { width: number; height: number },
  palette: Palette,
  { x = 0, y = 0, scale = 1, density = window.devicePixelRatio, repeats = true } = {},
): Pen {
  const [width, height] = [size.width, size.height].map((length) => Math.max(1, Math.round(length * density)));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d', { alpha: false }) as CanvasRenderingContext2D;
  context.resetTransform();
  context.fillStyle = palette.surface;
  context.fillRect(0, 0, width, height);
  let font = '';
  const pen: Pen = {
    moveTo: (left, top) =>
      context.setTransform(
        density * scale,
        0,
        0,
        density * scale,
        density * (x + left * scale),
        density * (y + top * scale),
      ),
    path(data, { fill, opacity = 1, stroke, width: thickness = 1, dash = [] }) {
      const path = repeats ? pathFor(data) : new Path2D(data);
      if (fill) {
        Object.assign(context, { fillStyle: palette[fill], globalAlpha: opacity }).fill(path);
        context.globalAlpha = 1;
      }
      if (!stroke) return;
      context.setLineDash(dash);
      Object.assign(context, { strokeStyle: palette[stroke], lineWidth: thickness }).stroke(path);
    },
    text(text, left, top, { colour, size: points = 11, anchor = 'middle', isBold }) {
      const wanted = `${isBold ? 'bold ' : ''}${points}px ${MONOSPACE}`;
      if (font !== wanted) context.font = font = wanted;
      Object.assign(context, {
        fillStyle: palette[colour],
        textAlign: anchor === 'middle' ? 'center' : anchor,
      }).fillText(text, left, top);
    },
  };
  pen.moveTo(0, 0);
  return pen;
}
