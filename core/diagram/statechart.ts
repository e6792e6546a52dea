/** States and transitions before layout: of a program's automata, or of all that a design can reach. */

export interface ChartState {
  text: string;
  /** Shown under the name: Moore outputs, and a body that is not an automaton. */
  details: string[];
  /** An index into `Statechart.regions`. */
  region: number;
  isFinal?: boolean;
  /** Indices into the netlist's origins. The state is active after a tick in which a gate of `activeWhen` is 1. */
  origins: number[];
  activeWhen: number[];
}

/** One automaton. Its first state is the initial one. */
export interface ChartRegion {
  text: string;
  /** The state around it; -1 at the top. */
  parent: number;
}

export interface ChartTransition {
  kind: 'strong' | 'weak' | 'done' | 'step';
  from: number;
  to: number;
  text: string;
  origins: number[];
  activeWhen: number[];
}

export interface Statechart {
  states: ChartState[];
  regions: ChartRegion[];
  transitions: ChartTransition[];
}
