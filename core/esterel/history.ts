/**
 * What has happened within a tick on the way to each control wire: the assignments, and under the sequential semantics
 * the emissions. It is a graph without cycles, since a loop with such steps is built twice, once to resume and once to
 * start. Nothing becomes a gate until a read asks for it, so a merge costs gates only for what is read after it.
 */
import { FALSE, type Literal } from '../netlist/literal';
import type { Kernel } from './kernel';

/** A control wire, and the point that it has reached. No point is the start of the tick. */
export interface Edge {
  wire: Literal;
  point?: Point;
}

/** The points that were made while a statement was built. */
export interface Stretch {
  first: number;
  end: number;
}

/** Which copy of each loop around is being built, innermost first. */
export interface Incarnation {
  loop: Kernel;
  isSurface: boolean;
  outer?: Incarnation;
}

export type Point = { serial: number } & (
  | Step
  | { kind: 'merge'; from: Edge[]; isExhaustive: boolean }
  | { kind: 'join'; entry?: Point; threads: (Stretch & { ends: Edge[]; point?: Point })[] }
  | { kind: 'exit'; entry?: Point; body: Stretch; from?: Point }
);

/** `subject` is a variable, an incarnation of a signal, or a trap whose body terminates. */
export interface Step {
  kind: 'step';
  from?: Point;
  wire: Literal;
  subject: object;
  /** For a signal, `TRUE` or `FALSE`. None for a variable that is declared without a value. */
  value?: Literal;
  statement: Kernel;
  incarnation?: Incarnation;
}

export type StepPoint = Point & Step;

export const isWithin = ({ serial }: { serial: number }, { first, end }: Stretch): boolean =>
  first <= serial && serial < end;

export class History {
  serial = 0;
  incarnation?: Incarnation;
  private readonly points = new Map<Literal, Point>();

  /** A program with neither variables nor the sequential semantics has no use for one. */
  constructor(readonly isKept: boolean) {}

  at(wire: Literal): Point | undefined {
    return this.points.get(wire);
  }

  edge(wire: Literal): Edge {
    return { wire, point: this.at(wire) };
  }

  /** Says that control comes to `wire` from `from` with nothing done. Returns `wire`. */
  follow(wire: Literal, from: Literal): Literal {
    const point = this.isKept ? this.at(from) : undefined;
    if (point && wire !== FALSE) this.points.set(wire, point);
    return wire;
  }

  /** `wire` is the OR of `from`. Returns `wire`. */
  merge(wire: Literal, from: Literal[], isExhaustive = true): Literal {
    const point = this.isKept && !from.includes(wire) ? this.merged(from, isExhaustive) : undefined;
    if (point) this.points.set(wire, point);
    return wire;
  }

  /** Where it is not exhaustive and none of the wires is 1, nothing has happened. */
  merged(wires: Literal[], isExhaustive: boolean): Point | undefined {
    const from = wires.filter((wire) => wire !== FALSE).map((wire) => this.edge(wire));
    if (from.every(({ point }) => !point)) return undefined;
    if (isExhaustive && from.every(({ point }) => point === from[0].point)) return from[0].point;
    return { kind: 'merge', serial: this.serial++, from, isExhaustive };
  }

  /** `wire` is a new gate. */
  add<Form extends object>(wire: Literal, form: Form): Form & { serial: number } {
    const point = Object.assign(form, { serial: this.serial++ });
    this.points.set(wire, point as Form & Point);
    return point;
  }

  step(wire: Literal, from: Literal, statement: Kernel, subject: object, value?: Literal): StepPoint {
    return this.add(wire, {
      kind: 'step' as const,
      from: this.at(from),
      wire,
      subject,
      value,
      statement,
      incarnation: this.incarnation,
    });
  }
}

/** A question about the past, with its answer at each point in terms of those at earlier points. */
export interface Recurrence<Answer> {
  atStart(): Answer;
  needs(point: Point): (Point | undefined)[];
  at(point: Point, earlier: (point?: Point) => Answer): Answer;
}

/** Answers at a point, each once and without recursion. Points before `since` count as the start of the tick. */
export function answering<Answer>(rule: Recurrence<Answer>, since = 0): (point?: Point) => Answer {
  const known = new Map<Point, Answer>();
  const isOpen = (point?: Point): point is Point => point !== undefined && point.serial >= since && !known.has(point);
  const earlier = (point?: Point): Answer =>
    point && known.has(point) ? (known.get(point) as Answer) : rule.atStart();
  return (wanted) => {
    for (const pending = [wanted]; pending.length;) {
      const point = pending[pending.length - 1];
      const open = isOpen(point) ? rule.needs(point).filter(isOpen) : [];
      for (const next of open) pending.push(next);
      if (open.length) continue;
      if (isOpen(point)) known.set(point, rule.at(point, earlier));
      pending.pop();
    }
    return earlier(wanted);
  };
}
