import type { SafetyProblem } from '../problem';

/** A problem with the same inputs and the same bad runs as another, and the way back. */
export interface Reduction {
  problem: SafetyProblem;
  /** For each of its registers, the literal of the old problem that it equals. */
  registers: Int32Array;
  /** If nodes were merged: the literal that each old node equals, by induction over `depth` ticks. */
  merged?: { representatives: Int32Array; depth: number };
}
