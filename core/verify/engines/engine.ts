import type { Literal } from '../../netlist/literal';
import type { SafetyProblem, Trace } from '../problem';

/** Clauses over a problem's nodes that, with "no bad literal is 1", are inductive over `depth` ticks. */
export interface Invariant {
  clauses: Literal[][];
  depth: number;
  /** The problem with the further gates that the clauses speak of, if they need any. */
  extended?: SafetyProblem;
}

export type Outcome =
  | { kind: 'safe'; invariant: Invariant }
  /** The last tick of the trace is bad. */
  | { kind: 'unsafe'; trace: Trace }
  | { kind: 'gave up' };

/** What an engine tells the portfolio while it runs. */
export interface Observer {
  /** No run of this many ticks is bad. */
  safeFor(ticks: number): void;
}

/**
 * A computation that yields often, so that it can share a thread, and be dropped when time is up or another wins.
 * It touches nothing outside itself.
 */
export type Task<Result> = Generator<void, Result>;

/** A way to decide a problem with one bad literal. The portfolio checks every outcome before it believes it. */
export type Engine = (problem: SafetyProblem, observer: Observer) => Task<Outcome>;
