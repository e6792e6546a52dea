/** The concurrent control-flow graph of a program, before layout. */

export type FlowNodeKind =
  'entry' | 'end' | 'action' | 'test' | 'surface' | 'depth' | 'fork' | 'join' | 'jump' | 'label' | 'merge';

export interface FlowNode {
  kind: FlowNodeKind;
  text: string;
  /** An index into `ControlFlow.regions`. */
  region: number;
  /** Indices into the netlist's origins. */
  origins: number[];
  /** The node is active in a tick in which a gate with one of these origins is 1. */
  activeWhen: number[];
}

export interface FlowRegion {
  kind: 'instance' | 'parallel' | 'thread' | 'preemption';
  text: string;
  /** -1 for region 0, the program. A region comes after its parent. */
  parent: number;
  /** The module instance that the region is, or lies in. */
  instance: number;
  origins: number[];
}

export interface FlowEdge {
  from: number;
  to: number;
  /** `tick` crosses a pause, `loop` goes back, and `dependency` leads from an emission to a concurrent test. */
  kind: 'flow' | 'tick' | 'loop' | 'exit' | 'dependency';
  text?: string;
}

export interface ControlFlow {
  nodes: FlowNode[];
  regions: FlowRegion[];
  edges: FlowEdge[];
}
