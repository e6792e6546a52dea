import { negateIf, type Literal } from '../netlist/literal';
import type { Span } from '../source/source-file';
import { NotStructural } from './scanner';
import type { Context, Scope } from './scope';
import type { Item, Statement } from './syntax';

/** The value that each register bit is given; one that is not listed keeps its own. */
type Stores = Map<Literal, Literal>;

export interface BlockSite {
  scope: Scope;
  /** The gates and the origin for a statement of the block. */
  at(span: Span, statement: string, stem: string): Context & { origin: number };
  initialOf(net: Literal): 0 | 1 | undefined;
}

function run(
  statement: Statement | undefined,
  stores: Stores,
  site: BlockSite,
  origins: Map<Literal, number>,
  outer: (net: Literal) => Literal,
): Stores {
  const { scope } = site;
  if (statement?.kind === 'block') for (const part of statement.parts) run(part, stores, site, origins, outer);
  else if (statement?.kind === 'store') {
    const nets = scope.target(statement.target, statement.span);
    const name = scope.assembler.nameOf(nets[0]);
    const context = site.at(statement.span, `${name} <=`, name);
    scope
      .value(statement.value, nets.length, context)
      .forEach((bit, k) => stores.set(nets[k], bit) && origins.set(nets[k], context.origin));
  } else if (statement) {
    const current = (net: Literal): Literal => stores.get(net) ?? outer(net);
    const [then, otherwise] = [statement.then, statement.otherwise].map((branch) =>
      run(branch, new Map(), site, origins, current),
    );
    const context = site.at(statement.span, 'if', `${scope.prefix}if${statement.span.line}`);
    const condition = scope.isTrue(statement.condition, context);
    for (const net of new Set([...then.keys(), ...otherwise.keys()]))
      stores.set(net, context.logic.mux(condition, then.get(net) ?? current(net), otherwise.get(net) ?? current(net)));
  }
  return stores;
}

/** An `always` on edges: a chain of `if`s takes all but one as asynchronous controls, and the one left is the clock. */
export function buildClockedBlock({ edges, body, span }: Item & { kind: 'always' }, site: BlockSite): void {
  const { scope } = site;
  const context = site.at(span, 'always', `${scope.prefix}always${span.line}`);
  const waiting = edges.map(({ net, isRising }) => negateIf(scope.value(net, 1, context)[0], !isRising));
  const origins = new Map<Literal, number>();
  const storesOf = (statement?: Statement): Stores => run(statement, new Map(), site, origins, (net) => net);
  const controls: { when: Literal; stores: Stores }[] = [];
  let rest: Statement | undefined = body;
  while (waiting.length > 1) {
    const when: Literal = rest?.kind === 'if' ? scope.isTrue(rest.condition, context) : -1;
    if (rest?.kind !== 'if' || !waiting.includes(when)) throw new NotStructural(span);
    waiting.splice(waiting.indexOf(when), 1);
    controls.push({ when, stores: storesOf(rest.then) });
    rest = rest.otherwise;
  }
  const clocked = storesOf(rest);
  for (const [net, origin] of origins) {
    // A control that leaves a register alone, or loads it with more than a constant, is not a plain reset.
    const overrides = controls.map(({ when, stores }) => ({ when, value: stores.get(net) ?? net }));
    if (overrides.some(({ value }) => value > 1)) throw new NotStructural(span);
    scope.assembler.flipFlop(
      net,
      { next: clocked.get(net) ?? net, clock: waiting[0], initial: site.initialOf(net), overrides },
      origin,
    );
  }
}
