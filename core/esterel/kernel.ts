import type { Arithmetic, DataType, Value } from '../netlist/data';
import type { HostCode, HostRoutine } from '../netlist/host-code';
import type { Instance, Origin, Role } from '../netlist/netlist';
import type { Span } from '../source/source-file';
import type { Direction, Relation, Statement, Transition } from './syntax';

/** A source statement or declaration in one module instance. The kernel statements made from it share it. */
export interface Site {
  /** The stem of its gates' names, such as `Arbiter.await2`. It counts statements of one kind in one module. */
  name: string;
  statement: string;
  head: Span;
  extent: Span;
  instance: number;
  /** The statement as it is written, if this is one. */
  source?: Statement;
}

export interface Signal {
  site: Site;
  /** As declared, without the instance path. */
  text: string;
  /** `trap` signals tell a trap's handlers which of its names were exited. */
  kind: Direction | 'local' | 'trap';
  type?: DataType;
  initial?: Term;
  combine?: Callable;
}

export interface Variable {
  site: Site;
  type: DataType;
  /** Whether it is declared without a value, so that a read has to be checked. */
  startsUnset: boolean;
}

/** A module may be given an operator for one of its functions. */
export type Callable = Arithmetic | HostRoutine;

/** A data expression with its names resolved. `previous` is `pre(?S)`, and a `constant` is the host's. */
export type Term = { type: DataType; span: Span } & (
  | { kind: 'literal'; value: Value }
  | { kind: 'variable'; variable: Variable }
  | { kind: 'value' | 'previous'; signal: Signal }
  | { kind: 'constant'; name: string }
  | { kind: 'apply'; callable: Callable; operands: Term[] }
);

export interface HostCall {
  routine: HostRoutine;
  references: Variable[];
  operands: Term[];
}

export interface Task extends HostCall {
  signal: Signal;
}

export type Test =
  | { kind: 'tick' }
  | { kind: 'pre tick' }
  | { kind: 'now' | 'pre'; signal: Signal; span: Span }
  | { kind: 'not'; operand: Test }
  | { kind: 'and' | 'or'; operands: Test[] };

export interface Guard {
  test: Test;
  immediate: boolean;
  count: number;
  /** A count that is only known when the delay starts. `count` is then above 1. */
  countBy?: Term;
  /** Evaluated when the test holds, and must hold too. */
  condition?: Term;
  text: string;
  span: Span;
}

export interface Branch {
  guard: Guard;
  body?: Kernel;
}

export interface Trap {
  text: string;
  /** Its completion code. The further out a trap, the higher its code. */
  code: number;
}

/** Its body ends by exiting the trap of the next state. Only a final state's body terminates. */
export interface KernelState {
  site: Site;
  text: string;
  trap: Trap;
  body: Kernel;
  isFinal: boolean;
  /** These describe the state as it is written; its behaviour is all in `body`. */
  outputs: string[];
  content?: Kernel;
  transitions: { kind: Transition['kind']; site: Site; text: string; target: number; action?: Kernel }[];
}

export const TERMINATE = 0;
export const PAUSE = 1;
export const OUTERMOST_TRAP = 2 ** 30;

/** Berry's kernel, with `halt`, `abort` and `repeat` kept whole because they have smaller circuits of their own. */
export type KernelForm =
  | { kind: 'nothing' | 'pause' | 'halt'; tasks?: Task[] }
  | { kind: 'emit' | 'unemit'; signal: Signal; value?: Term }
  | { kind: 'assign'; variable: Variable; value?: Term }
  | { kind: 'call'; call: HostCall }
  | { kind: 'start' | 'finish'; task: Task }
  | { kind: 'automaton'; states: KernelState[] }
  | { kind: 'exit'; trap: Trap }
  | { kind: 'sequence' | 'parallel'; parts: Kernel[] }
  | { kind: 'loop'; body: Kernel }
  | { kind: 'repeat'; body: Kernel; count: number; countBy?: Term; positive: boolean }
  | { kind: 'present'; cases: Branch[]; otherwise?: Kernel }
  | { kind: 'abort'; body: Kernel; cases: Branch[] }
  | { kind: 'suspend'; body: Kernel; guard: Guard }
  | { kind: 'trap'; trap: Trap; body: Kernel; handler?: Kernel }
  | { kind: 'signal'; signals: Signal[]; body: Kernel }
  | { kind: 'instance'; instance: number; body: Kernel; module: Site; formals: Map<Signal, Formal> };

/** What a module calls a signal that it is given. */
export interface Formal {
  text: string;
  direction: Direction;
}

export type Kernel = KernelForm & { site: Site };
export type KernelOf<Kind extends Kernel['kind']> = Kernel & { kind: Kind };

/** A main module with every `run` inlined and every name resolved. */
export interface Program {
  name: string;
  site: Site;
  ports: Signal[];
  relations: { kind: Relation['kind']; signals: Signal[]; site: Site }[];
  body: Kernel;
  instances: Instance[];
  host: Omit<HostCode, 'runs'>;
  hasVariables: boolean;
}

/** `sequential` is sequential constructiveness. */
export type Semantics = 'berry' | 'sequential';

export function partsOf(statement: Kernel): Kernel[] {
  if ('parts' in statement) return statement.parts;
  if ('states' in statement) return statement.states.map(({ body }) => body);
  return [
    'body' in statement ? statement.body : undefined,
    ...('cases' in statement ? statement.cases.map((branch) => branch.body) : []),
    'otherwise' in statement ? statement.otherwise : undefined,
    'handler' in statement ? statement.handler : undefined,
  ].filter((part) => part !== undefined);
}

/** A statement and all inside it, in source order. */
export function kernelsIn(root: Kernel): Kernel[] {
  const found: Kernel[] = [];
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    found.push(next);
    for (const part of [...partsOf(next)].reverse()) pending.push(part);
  }
  return found;
}

/** Numbers each (site, role, span) once, so that gates and control-flow nodes name the same origins. */
export class OriginTable {
  readonly origins: Origin[] = [];
  private readonly bySite = new Map<Site, Map<string, number>>();

  /** Adds the origin if it is new. */
  of(site: Site, role: Role, span: Span = site.head): number {
    const known = this.bySite.get(site) ?? new Map<string, number>();
    this.bySite.set(site, known);
    const key = `${role}${span.start}${role === 'data' ? `-${span.end}` : ''}`;
    const { extent, instance, statement } = site;
    const origin = known.get(key) ?? this.origins.push({ span, extent, instance, role, statement }) - 1;
    known.set(key, origin);
    return origin;
  }

  /** The origins that the circuit gave a site, with one of the roles, and on the span if one is given. */
  find(site: Site, roles: Role[], span?: Span): number[] {
    return [...(this.bySite.get(site)?.values() ?? [])].filter(
      (id) => roles.includes(this.origins[id].role) && (!span || this.origins[id].span.start === span.start),
    );
  }
}
