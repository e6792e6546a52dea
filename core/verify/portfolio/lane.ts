import type { Task } from '../engines/engine';
import { perform, type Work, type WorkResult } from './work';

export interface Turns {
  /** Weighs the work's time against the rest of its lane. */
  share: number;
  /** Milliseconds that it gets first. */
  headStart?: number;
}

/** An order without work stops it. */
export type LaneOrder = { id: number } & ({ work: Work; turns: Turns } | { work?: undefined });

export type LaneEvent = { id: number } & ({ safeTicks: number } | { result: WorkResult } | { fault: string });

/** A thread, or a part of one's time, that does proof work. */
export interface Lane {
  send(order: LaneOrder): void;
  close(): void;
}

/** What the portfolio needs from its host. */
export interface Threads {
  /** How many lanes are worth opening besides the caller's own thread. */
  spare: number;
  open(onEvent: (event: LaneEvent) => void): Lane;
  /** Lets the thread take its messages. */
  breathe(): Promise<void>;
  /** Waits for a promise, but no longer than this. */
  idle(until: Promise<void>, milliseconds: number): Promise<void>;
}

export const ONE_THREAD: Threads = {
  spare: 0,
  open() {
    throw new Error('there is no spare thread');
  },
  breathe: () => Promise.resolve(),
  idle: () => Promise.resolve(),
};

const SLICE_MILLISECONDS = 4;
/** Reading the clock costs as much as a small step. */
const MOST_STEPS_UNTIMED = 8;

/** A lane on the current thread, which gives its tasks turns by their shares. */
export class LocalLane implements Lane {
  private readonly running = new Map<
    number,
    { task: Task<WorkResult>; share: number; spent: number; safeTicks: number }
  >();

  constructor(private readonly onEvent: (event: LaneEvent) => void) {}

  get isIdle(): boolean {
    return this.running.size === 0;
  }

  send(order: LaneOrder): void {
    if (!order.work) return void this.running.delete(order.id);
    // A newcomer starts level with the others, and does not make up for the time before it came.
    const { share, headStart = 0 } = order.turns;
    const spent = this.isIdle ? 0 : Math.max(0, Math.min(...Array.from(this.running.values(), (other) => other.spent)));
    const entry = {
      task: perform(order.work, { safeFor: (ticks): void => void (entry.safeTicks = ticks) }),
      share,
      spent: spent - headStart / share,
      safeTicks: 0,
    };
    this.running.set(order.id, entry);
  }

  close(): void {
    this.running.clear();
  }

  /** Gives one turn to the task that is furthest behind. */
  turn(): void {
    if (this.isIdle) return;
    const [id, entry] = [...this.running].reduce((least, other) => (other[1].spent < least[1].spent ? other : least));
    const [started, known] = [Date.now(), entry.safeTicks];
    let event: LaneEvent | undefined;
    try {
      for (
        let steps = 1;
        !event &&
        ((steps > MOST_STEPS_UNTIMED && steps % MOST_STEPS_UNTIMED) || Date.now() - started < SLICE_MILLISECONDS);
        steps++
      ) {
        const step = entry.task.next();
        if (step.done) event = { id, result: step.value };
      }
    } catch (thrown) {
      event = { id, fault: thrown instanceof Error ? thrown.message : String(thrown) };
    }
    entry.spent += (Date.now() - started) / entry.share;
    if (event) this.running.delete(id);
    if (entry.safeTicks > known) this.onEvent({ id, safeTicks: entry.safeTicks });
    if (event) this.onEvent(event);
  }
}
