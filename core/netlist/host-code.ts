/** What a program leaves to C: only the C export can make use of it. */
import type { DataType } from './data';
import type { Literal } from './literal';

export interface HostRoutine {
  kind: 'function' | 'procedure' | 'task';
  name: string;
  references: DataType[];
  parameters: DataType[];
  result?: DataType;
}

/** An `exec` case. Its `task` gate starts it, and its `result` gates read what it returns. */
export interface TaskRun {
  task: string;
  returnSignal: string;
  /** At the end of a tick: it has been started, it goes on from the tick before, it is held by a `suspend`. */
  starts: Literal;
  goesOn: Literal;
  isSuspended: Literal;
  returns: Literal;
}

export interface HostCode {
  types: string[];
  constants: { name: string; type: DataType }[];
  routines: HostRoutine[];
  runs: TaskRun[];
}
