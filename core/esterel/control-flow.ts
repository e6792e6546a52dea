/** The control-flow graph of Schulz-Rosengarten and others (§3.1), with a region for each preemption and instance. */
import type { ControlFlow, FlowEdge, FlowNodeKind, FlowRegion } from '../diagram/control-flow';
import type { Role } from '../netlist/netlist';
import type { Span } from '../source/source-file';
import type { Completions } from './completion';
import type { Branch, Guard, Kernel, KernelOf, OriginTable, Program, Signal, Site, Test, Trap } from './kernel';

/** An edge that waits for the node that it leads to. */
type Loose = Omit<FlowEdge, 'to'>;

/** Beyond this many for one signal, dependency edges would show nothing, and their number grows as a square. */
const MOST_DEPENDENCIES = 2000;

function signalsRead(test: Test): Signal[] {
  if (test.kind === 'not') return signalsRead(test.operand);
  if ('operands' in test) return test.operands.flatMap(signalsRead);
  return test.kind === 'now' ? [test.signal] : [];
}

function append<Key, Value>(map: Map<Key, Value[]>, key: Key, ...values: Value[]): void {
  if (!map.get(key)?.push(...values)) map.set(key, values);
}

export interface SignalUse {
  node: number;
  signal: Signal;
  how: 'declare' | 'emit' | 'unemit' | 'test';
}

class FlowBuilder {
  readonly graph: ControlFlow = { nodes: [], regions: [], edges: [] };
  private region = -1;
  private readonly exits = new Map<Trap, Loose[]>();
  readonly uses: SignalUse[] = [];

  constructor(
    private readonly completions: Completions,
    private readonly table: OriginTable,
  ) {}

  program({ site, name, body }: Program): void {
    this.within({ kind: 'instance', text: name, instance: 0 }, site, () => {
      const entry = this.node('entry', name, site, [], ['boot']);
      const ends = this.statement(body, leaving(entry));
      if (ends.length) this.node('end', 'end', site, ends, []);
    });
    this.addDependencies();
  }

  private within<Result>(
    region: Pick<FlowRegion, 'kind' | 'text'> & { instance?: number },
    site: Site,
    build: () => Result,
  ): Result {
    const parent = this.region;
    const origins = region.kind === 'thread' ? [] : this.table.find(site, ['go', 'select', 'suspend']);
    this.region = this.graph.regions.push({ instance: site.instance, ...region, parent, origins }) - 1;
    const result = build();
    this.region = parent;
    return result;
  }

  private connect(loose: Loose[], to: number, kind?: FlowEdge['kind']): void {
    for (const edge of loose) this.graph.edges.push({ ...edge, to, kind: kind ?? edge.kind });
  }

  private node(
    kind: FlowNodeKind,
    text: string,
    site: Site,
    incoming: Loose[],
    active: Role[],
    others: Role[] = [],
    span?: Span,
  ): number {
    const activeWhen = this.table.find(site, active, span);
    const origins = [...activeWhen, ...this.table.find(site, others, span)];
    const id = this.graph.nodes.push({ kind, text, region: this.region, origins, activeWhen }) - 1;
    this.connect(incoming, id);
    return id;
  }

  private test(site: Site, guard: Guard, incoming: Loose[], prefix = ''): { then: Loose[]; otherwise: Loose[] } {
    const from = this.node(
      'test',
      prefix + guard.text,
      site,
      incoming,
      ['then', 'else'],
      ['test', 'count'],
      guard.span,
    );
    for (const signal of new Set(signalsRead(guard.test))) this.uses.push({ node: from, signal, how: 'test' });
    return { then: [{ from, kind: 'flow', text: 'yes' }], otherwise: leaving(from) };
  }

  private pause(site: Site, incoming: Loose[]): { surface: number; depth: number } {
    const surface = this.node('surface', '', site, incoming, ['next'], ['go']);
    return { surface, depth: this.node('depth', '', site, [{ from: surface, kind: 'tick' }], ['resume'], ['pause']) };
  }

  /** Adds a statement after the loose edges, and returns those on which it terminates. */
  private statement(statement: Kernel | undefined, incoming: Loose[]): Loose[] {
    if (!statement || !incoming.length) return incoming;
    const { site } = statement;
    switch (statement.kind) {
      case 'nothing':
        return leaving(this.node('action', 'nothing', site, incoming, ['go']));
      case 'emit': {
        if (statement.signal.kind === 'trap') return incoming;
        const node = this.node(
          'action',
          site.statement.replace(/^sustain/, 'emit'),
          site,
          incoming,
          ['emit'],
          ['go', 'data'],
        );
        this.uses.push({ node, signal: statement.signal, how: 'emit' });
        return leaving(node);
      }
      case 'unemit':
      case 'assign':
      case 'call':
      case 'start': {
        const node = this.node('action', site.statement, site, incoming, ['go'], ['data', 'check']);
        if (statement.kind === 'unemit') this.uses.push({ node, signal: statement.signal, how: 'unemit' });
        return leaving(node);
      }
      case 'finish':
        return incoming;
      case 'automaton':
        return this.automaton(statement, incoming);
      case 'exit': {
        // The exits of a weak abort and of a transition are just the edges to what follows.
        const isWritten = site.source?.kind === 'exit';
        const from = isWritten
          ? leaving(this.node('jump', site.statement, site, incoming, ['go'], ['emit']))
          : incoming;
        append(this.exits, statement.trap, ...from.map((edge): Loose => ({ ...edge, kind: 'exit' })));
        return [];
      }
      case 'pause':
        return leaving(this.pause(site, incoming).depth);
      case 'halt': {
        const { surface, depth } = this.pause(site, incoming);
        this.connect(leaving(depth), surface, 'loop');
        return [];
      }
      case 'sequence':
        return statement.parts.reduce((loose, part) => this.statement(part, loose), incoming);
      case 'parallel':
        return this.parallel(statement, incoming);
      case 'loop':
      case 'repeat':
        return this.loop(statement, incoming);
      case 'present': {
        const tests = this.chain(site, statement.cases, incoming);
        const ends = statement.cases.flatMap(({ body }, k) => this.statement(body, tests.taken[k]));
        return [...ends, ...this.statement(statement.otherwise, tests.rest)];
      }
      case 'abort':
        return statement.body.kind === 'halt' && statement.body.site === site
          ? this.await(statement, incoming)
          : this.abort(statement, incoming);
      case 'suspend':
        return this.within({ kind: 'preemption', text: 'suspend' }, site, () => {
          this.test(site, statement.guard, [], 'hold when ');
          return this.statement(statement.body, incoming);
        });
      case 'trap': {
        const ends = this.statement(statement.body, incoming);
        const exits = this.exits.get(statement.trap) ?? [];
        if (!exits.length) return ends;
        const text =
          site.source?.kind === 'trap'
            ? `end ${site.statement}`
            : site.source
              ? `weak abort: ${statement.trap.text}`
              : `leave ${statement.trap.text}`;
        return [
          ...ends,
          ...this.statement(
            statement.handler,
            leaving(this.node('label', text, site, exits, ['exit'], ['kill', 'go'])),
          ),
        ];
      }
      case 'signal': {
        const locals = statement.signals.filter((signal) => signal.kind === 'local');
        if (!locals.length) return this.statement(statement.body, incoming);
        const node = this.node('label', `signal ${locals.map((local) => local.text).join(', ')}`, site, incoming, [
          'go',
        ]);
        for (const signal of locals) {
          this.graph.nodes[node].origins.push(...this.table.find(signal.site, ['signal', 'pre']));
          this.uses.push({ node, signal, how: 'declare' });
        }
        return this.statement(statement.body, leaving(node));
      }
      case 'instance':
        return this.within({ kind: 'instance', text: site.statement, instance: statement.instance }, site, () =>
          this.statement(statement.body, incoming),
        );
    }
  }

  private automaton(statement: KernelOf<'automaton'>, incoming: Loose[]): Loose[] {
    const { order } = this.completions.entryOrder(statement);
    const states = statement.states.filter((state) => order.includes(state));
    const heads = states.map(({ site }, k) =>
      this.node('label', site.statement, site, k ? [] : incoming, ['state'], ['go']),
    );
    const ends = states.flatMap(({ body, trap }, k) => {
      this.connect(this.exits.get(trap) ?? [], heads[k], 'flow');
      this.exits.delete(trap);
      return this.statement(body, leaving(heads[k]));
    });
    states.forEach(({ trap }, k) => this.connect(this.exits.get(trap) ?? [], heads[k], 'loop'));
    return ends;
  }

  /** Tests in priority order: the edges on which each holds, and those on which none does. */
  private chain(site: Site, cases: Branch[], incoming: Loose[], prefix = ''): { taken: Loose[][]; rest: Loose[] } {
    let rest = incoming;
    const taken = cases.map(({ guard }) => {
      const { then, otherwise } = this.test(site, guard, rest, prefix);
      rest = otherwise;
      return then;
    });
    return { taken, rest };
  }

  private parallel({ site, parts }: KernelOf<'sequence' | 'parallel'>, incoming: Loose[]): Loose[] {
    return this.within({ kind: 'parallel', text: '' }, site, () => {
      const fork = this.node('fork', 'fork', site, incoming, ['go']);
      const ends = parts.map((part) =>
        this.within({ kind: 'thread', text: '' }, site, () => this.statement(part, leaving(fork))),
      );
      // A join that some thread never reaches is still drawn: it closes the fork.
      const isReached = ends.every((loose) => loose.length);
      const join = this.node('join', isReached ? 'join' : 'no join', site, ends.flat(), ['done'], ['join']);
      return isReached ? leaving(join) : [];
    });
  }

  private loop(statement: KernelOf<'loop' | 'repeat'>, incoming: Loose[]): Loose[] {
    const { site, body } = statement;
    if (!this.completions.liveParts(statement).length) return incoming;
    const isSustain = site.source?.kind === 'sustain' || !site.source;
    const head = isSustain ? this.graph.nodes.length : this.node('label', site.statement, site, incoming, ['go']);
    const ends = this.statement(body, isSustain ? incoming : leaving(head));
    if (statement.kind === 'loop' || !ends.length) {
      this.connect(ends, head, 'loop');
      return [];
    }
    const from = this.node(
      'test',
      statement.countBy ? 'all done' : `${statement.count} done`,
      site,
      ends,
      ['done'],
      ['count'],
    );
    this.connect(leaving(from), head, 'loop');
    return [{ from, kind: 'flow', text: 'yes' }];
  }

  private await({ site, cases }: KernelOf<'abort'>, incoming: Loose[]): Loose[] {
    let taken: Loose[][];
    if (cases.every(({ guard }) => guard.immediate)) {
      const first = this.graph.nodes.length;
      const tests = this.chain(site, cases, incoming);
      this.connect(leaving(this.pause(site, tests.rest).depth), first, 'loop');
      taken = tests.taken;
    } else {
      const immediate = cases.filter(({ guard }) => guard.immediate);
      const atStart = this.chain(site, immediate, incoming);
      const { surface, depth } = this.pause(site, atStart.rest);
      const later = this.chain(site, cases, leaving(depth));
      this.connect(later.rest, surface, 'loop');
      taken = cases.map((branch, k) => [...later.taken[k], ...(atStart.taken[immediate.indexOf(branch)] ?? [])]);
    }
    return cases.flatMap(({ body }, k) => this.statement(body, taken[k]));
  }

  /** The watchers stand inside the region with no edge into them: they are tested whenever the body is resumed. */
  private abort(statement: KernelOf<'abort'>, incoming: Loose[]): Loose[] {
    const { site, body } = statement;
    const cases = this.completions.liveCases(statement);
    const { ends, taken } = this.within({ kind: 'preemption', text: 'abort' }, site, () => ({
      ends: this.statement(body, incoming),
      taken: cases.map(({ guard }) => this.test(site, guard, [], guard.immediate ? 'when immediate ' : 'when ').then),
    }));
    const preempting = (loose: Loose[]): Loose[] => loose.map((edge) => ({ ...edge, kind: 'exit' }));
    return [...ends, ...cases.flatMap((branch, k) => this.statement(branch.body, preempting(taken[k])))];
  }

  private addDependencies(): void {
    const [emitting, testing] = [new Map<Signal, number[]>(), new Map<Signal, number[]>()];
    for (const { node, signal, how } of this.uses)
      if (how === 'emit' || how === 'test') append(how === 'emit' ? emitting : testing, signal, node);
    for (const [signal, emitters] of emitting) {
      const readers = testing.get(signal) ?? [];
      if (emitters.length * readers.length > MOST_DEPENDENCIES) continue;
      for (const from of emitters) {
        for (const to of readers) {
          if (areConcurrent(this.graph, from, to))
            this.graph.edges.push({ from, to, kind: 'dependency', text: signal.text });
        }
      }
    }
  }
}

/** Two nodes are concurrent if the innermost region around both is a parallel, and neither is its fork or its join. */
export function areConcurrent({ nodes, regions }: ControlFlow, a: number, b: number): boolean {
  let [first, second] = [nodes[a].region, nodes[b].region];
  while (first !== second) {
    if (first > second) first = regions[first].parent;
    else second = regions[second].parent;
  }
  return regions[first].kind === 'parallel' && nodes[a].region !== first && nodes[b].region !== first;
}

function leaving(from: number): Loose[] {
  return [{ from, kind: 'flow' }];
}

/** The graph, and what its nodes do with signals. */
export function flowWithUses(
  program: Program,
  completions: Completions,
  table: OriginTable,
): { graph: ControlFlow; uses: SignalUse[] } {
  const builder = new FlowBuilder(completions, table);
  builder.program(program);
  return builder;
}

export function buildControlFlow(program: Program, completions: Completions, table: OriginTable): ControlFlow {
  return flowWithUses(program, completions, table).graph;
}
