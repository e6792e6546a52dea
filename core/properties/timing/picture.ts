/** A diagram as waveforms with arcs. Where an event stands says nothing but that it is after those that it must follow. */
import type { Colour, Pen } from '../../diagram/palette';
import type { Span } from '../../source/source-file';
import { textAt } from '../explain';
import type { Arc, Diagram, Event, Formula, PropertyFile } from '../syntax';
import { eventName } from './translation';

const [ROW, HIGH, LOW, LETTER, SLOPE] = [72, 18, 40, 6.7, 5];

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Picture {
  name: string;
  span: Span;
  /** The offset of the diagram's `end`. */
  end: number;
  caption: string;
  width: number;
  height: number;
  start: number;
  waves: {
    name: string;
    span: Span;
    /** `level` is for a condition that is a bit or its negation. */
    phases: (Box & { event: string; text: string; side: string; level?: number; isDue: boolean; span: Span })[];
  }[];
  arcs: (Pick<Arc, 'kind' | 'isWeak' | 'span'> & {
    text: string;
    from: [number, number];
    to: [number, number];
    handle: Box;
  })[];
}

const levelOf = ({ op, args }: Formula): number | undefined =>
  op === 'name' ? 1 : op === 'not' && args[0].op === 'name' ? 0 : undefined;

export function pictureOf(file: PropertyFile, diagram: Diagram): Picture {
  const { waves, arcs, name, span, end, isInitial, exit } = diagram;
  const labels = waves.map(({ phases }) =>
    phases.map((phase) => ({
      text: textAt(file, phase.condition.span),
      side: [
        phase.stable && `while ${textAt(file, phase.stable.span)}`,
        phase.exit && `exit ${textAt(file, phase.exit.span)}`,
      ]
        .filter(Boolean)
        .join(', '),
    })),
  );
  const start = 16 + LETTER * Math.max(...waves.map((wave) => wave.name.length));
  // An event's `while` and `exit` are about the wait before it, and are written there.
  const room = (wave: number, k: number): number =>
    26 + LETTER * Math.max(5, labels[wave][k].text.length, 0.9 * (labels[wave][k + 1]?.side.length ?? 0));
  const xs = waves.map(({ phases }) => phases.map(() => start));
  for (let pass = xs.flat().length; pass > 0; pass--) {
    xs.forEach((own, wave) => own.forEach((x, k) => k && (own[k] = Math.max(x, own[k - 1] + room(wave, k - 1)))));
    for (const { kind, from, to } of arcs)
      if (kind !== 'conflicts' && pass > 1) xs[to[0]][to[1]] = Math.max(xs[to[0]][to[1]], xs[from[0]][from[1]] + 76);
  }
  const caption = `${name}: ${isInitial ? 'initially' : 'whenever the first phases hold'}${exit ? `, unless ${textAt(file, exit.span)}` : ''}`;
  const width = Math.ceil(
    Math.max(LETTER * caption.length, ...xs.map((own, wave) => own[own.length - 1] + room(wave, own.length - 1))),
  );
  const pointOf = ([wave, k]: Event): [number, number] => [xs[wave][k], 20 + wave * ROW + (HIGH + LOW) / 2];
  return {
    name,
    span,
    end,
    caption,
    width: width + 2,
    height: 6 + waves.length * ROW,
    start,
    waves: waves.map((own, wave) => ({
      name: own.name,
      span: own.span,
      phases: own.phases.map((phase, k) => ({
        ...labels[wave][k],
        event: eventName(diagram, [wave, k]),
        level: own.phases.every(({ condition }) => levelOf(condition) !== undefined)
          ? levelOf(phase.condition)
          : undefined,
        isDue: phase.isDue,
        span: phase.span,
        x: xs[wave][k],
        y: 20 + wave * ROW + HIGH,
        width: (xs[wave][k + 1] ?? width) - xs[wave][k],
        height: LOW - HIGH,
      })),
    })),
    arcs: arcs.map((arc, k) => {
      const [from, to] = [pointOf(arc.from[1] ? arc.from : [arc.to[0], 0]), pointOf(arc.to)];
      // Arcs between the same events fan out.
      const ends = ({ from: a, to: b }: Arc): string => String([String(a), String(b)].sort());
      const twins = arcs.slice(0, k).filter((other) => ends(other) === ends(arc)).length;
      const [x, y] = [(from[0] + to[0]) / 2 + 20 * twins, (from[1] + to[1]) / 2 - (from[1] === to[1] ? 24 : 0)];
      return {
        kind: arc.kind,
        isWeak: arc.isWeak,
        span: arc.span,
        text: textAt(file, arc.span),
        from,
        to,
        handle: { x: x - 8, y: y - 8, width: 16, height: 16 },
      };
    }),
  };
}

const MARKS = { precedes: '≤', conflicts: '≠', leadsto: '!' };

/** What starts at the offset `broken` is marked. */
export function paintPicture(pen: Pen, { caption, waves, arcs, start, height }: Picture, broken?: number): void {
  const arrow = (x: number, y: number, angle: number, fill: Colour): void => {
    const corner = (turn: number): string => `${x - 9 * Math.cos(angle + turn)} ${y - 9 * Math.sin(angle + turn)}`;
    pen.path(`M${x} ${y}L${corner(0.4)}L${corner(-0.4)}z`, { fill });
  };
  pen.text(caption, 0, 13, { colour: 'text', anchor: 'start', isBold: true });
  pen.path(`M${start} 26V${height - 6}`, { stroke: 'accent', width: 2 });
  for (const { name, phases } of waves) {
    // Arcs reach the last of several waves from above.
    const isLast = waves.length > 1 && name === waves[waves.length - 1].name;
    pen.text(name, start - 8, phases[0].y + 15, { colour: 'text', anchor: 'end' });
    phases.forEach(({ x, y, width, height: tall, text, side, level, event, span }, k) => {
      const [next, middle, right] = [phases.at(k + 1), y + tall / 2, x + width];
      const stroke = next?.span.start === broken && next ? 'error' : 'high';
      const rail = (own: number): string =>
        `M${x} ${k ? middle : own}L${x + SLOPE} ${own}H${right - SLOPE}${next ? `L${right} ${middle}` : ''}`;
      pen.path((level === undefined ? [y, y + tall] : [level ? y : y + tall]).map(rail).join(''), {
        stroke,
        width: stroke === 'error' ? 2.5 : 1.5,
      });
      pen.text(text, x + 12, middle + 4, { colour: 'text', anchor: 'start' });
      if (next?.side) pen.text(next.side, x + 12, y + tall + 12, { colour: 'muted', anchor: 'start', size: 10 });
      if (k)
        pen.text(event, x - 4, isLast && !side ? y + tall + 11 : y - 4, {
          colour: span.start === broken ? 'error' : 'muted',
          size: 9,
          anchor: 'end',
        });
      if (next?.isDue) arrow(right - 2, middle, 0, stroke === 'error' ? stroke : 'warning');
    });
  }
  for (const { kind, isWeak, span, from, to, handle } of arcs) {
    const colour = span.start === broken ? 'error' : kind === 'leadsto' ? 'warning' : 'accent';
    const [x, y] = [handle.x + 8, handle.y + 8];
    const control = [2 * x - (from[0] + to[0]) / 2, 2 * y - (from[1] + to[1]) / 2];
    pen.path(`M${from.join(' ')}Q${control.join(' ')} ${to.join(' ')}`, {
      stroke: colour,
      width: colour === 'error' ? 2.5 : 1.3,
      dash: isWeak ? [4, 3] : undefined,
    });
    if (kind !== 'conflicts') arrow(...to, Math.atan2(to[1] - control[1], to[0] - control[0]), colour);
    pen.path(`M${x - 7} ${y}a7 7 0 1 0 14 0a7 7 0 1 0 -14 0`, { fill: 'surface', stroke: colour });
    pen.text(MARKS[kind], x, y + 4, { colour, isBold: true });
  }
}
