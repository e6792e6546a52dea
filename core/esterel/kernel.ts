import type { Instance, Origin, Role } from '../netlist/netlist';
import type { Span } from '../source/source-file';
import type { Direction, Relation } from './syntax';

/** A source statement or declaration in one module instance. The kernel statements made from it share it. */
export interface Site {
  /** The stem of its gates' names, such as `Arbiter.await2`. It counts statements of one kind in one module. */
  name: string;
  statement: string;
  head: Span;
  extent: Span;
  instance: number;
}

export interface Signal {
  site: Site;
  /** As declared, without the instance path. */
  text: string;
  /** `trap` signals tell a trap's handlers which of its names were exited. */
  kind: Direction | 'local' | 'trap';
}

export type Test =
  | { kind: 'tick' }
  | { kind: 'pre tick' }
  | { kind: 'now' | 'pre'; signal: Signal }
  | { kind: 'not'; operand: Test }
  | { kind: 'and' | 'or'; operands: Test[] };

export interface Guard {
  test: Test;
  immediate: boolean;
  count: number;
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

export const TERMINATE = 0;
export const PAUSE = 1;
export const OUTERMOST_TRAP = 2 ** 30;

/** Berry's kernel, with `halt`, `abort` and `repeat` kept whole because they have smaller circuits of their own. */
export type KernelForm =
  | { kind: 'nothing' | 'pause' | 'halt' }
  | { kind: 'emit'; signal: Signal }
  | { kind: 'exit'; trap: Trap }
  | { kind: 'sequence' | 'parallel'; parts: Kernel[] }
  | { kind: 'loop'; body: Kernel }
  | { kind: 'repeat'; body: Kernel; count: number; positive: boolean }
  | { kind: 'present'; cases: Branch[]; otherwise?: Kernel }
  | { kind: 'abort'; body: Kernel; cases: Branch[] }
  | { kind: 'suspend'; body: Kernel; guard: Guard }
  | { kind: 'trap'; trap: Trap; body: Kernel; handler?: Kernel }
  | { kind: 'signal'; signals: Signal[]; body: Kernel }
  | { kind: 'instance'; instance: number; body: Kernel };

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
}

export function partsOf(statement: Kernel): Kernel[] {
  if ('parts' in statement) return statement.parts;
  return [
    'body' in statement ? statement.body : undefined,
    ...('cases' in statement ? statement.cases.map((branch) => branch.body) : []),
    'otherwise' in statement ? statement.otherwise : undefined,
    'handler' in statement ? statement.handler : undefined,
  ].filter((part) => part !== undefined);
}

/** Numbers each (site, role, span) once, so that gates and control-flow nodes name the same origins. */
export class OriginTable {
  readonly origins: Origin[] = [];
  private readonly bySite = new Map<Site, Map<string, number>>();

  /** Adds the origin if it is new. */
  of(site: Site, role: Role, span: Span = site.head): number {
    const known = this.bySite.get(site) ?? new Map<string, number>();
    this.bySite.set(site, known);
    const key = role + span.start;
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
