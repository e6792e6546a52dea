import { error, type Diagnostic } from '../source/diagnostic';
import { partsOf, PAUSE, TERMINATE, type Branch, type Kernel, type KernelOf, type KernelState } from './kernel';

type Codes = ReadonlySet<number>;

const union = (sets: Codes[]): Set<number> => new Set(sets.flatMap((set) => [...set]));

function without(codes: Codes, code: number): Set<number> {
  const rest = new Set(codes);
  rest.delete(code);
  return rest;
}

/** The completion codes that statements could give, going by their structure and by no signal. */
export class Completions {
  private readonly first = new Map<Kernel, Codes>();
  private readonly any = new Map<Kernel, Codes>();

  /** In the tick in which the statement starts. */
  atStart(statement?: Kernel): Codes {
    return this.codes(statement, this.first);
  }

  /** In any tick. */
  ever(statement?: Kernel): Codes {
    return this.codes(statement, this.any);
  }

  /** The parts of a statement that control could reach. */
  liveParts(statement: Kernel): Kernel[] {
    if (statement.kind === 'sequence') {
      const last = statement.parts.findIndex((part) => !this.ever(part).has(TERMINATE));
      return last < 0 ? statement.parts : statement.parts.slice(0, last + 1);
    }
    if (statement.kind === 'automaton') return this.reached(statement, this.any).map(({ body }) => body);
    if (statement.kind === 'trap' && !this.ever(statement.body).has(statement.trap.code)) return [statement.body];
    if (statement.kind === 'repeat' && statement.count === 0 && !statement.positive) return [];
    return partsOf(statement.kind === 'abort' ? { ...statement, cases: this.liveCases(statement) } : statement);
  }

  /** A body that never pauses is never resumed, so only an immediate case can abort it. */
  liveCases({ body, cases }: KernelOf<'abort'>): Branch[] {
    return this.ever(body).has(PAUSE) ? cases : cases.filter(({ guard }) => guard.immediate);
  }

  /** The states that control can get to, each before those that it can leave for in the tick in which it is entered. */
  entryOrder(automaton: KernelOf<'automaton'>): { order: KernelState[]; loop?: KernelState } {
    const states = this.reached(automaton, this.any);
    const byCode = new Map(states.map((state) => [state.trap.code, state]));
    const successors = (state: KernelState): KernelState[] =>
      [...this.atStart(state.body)].flatMap((code) => byCode.get(code) ?? []);
    const waitsFor = new Map<KernelState, number>();
    for (const next of states.flatMap(successors)) waitsFor.set(next, (waitsFor.get(next) ?? 0) + 1);
    const order = states.filter((state) => !waitsFor.has(state));
    for (const state of order) {
      for (const next of successors(state)) {
        waitsFor.set(next, (waitsFor.get(next) ?? 0) - 1);
        if (!waitsFor.get(next)) order.push(next);
      }
    }
    // What is left lies on a loop or behind one. Walking backwards from it ends on a loop.
    const left = states.filter((state) => waitsFor.get(state));
    const before = new Map(left.flatMap((state) => successors(state).map((next) => [next, state] as const)));
    const walk = new Set(left.slice(0, 1));
    for (const state of walk) walk.add(before.get(state) ?? state);
    return { order, loop: [...walk].at(-1) };
  }

  private reached({ states }: KernelOf<'automaton'>, known: Map<Kernel, Codes>): KernelState[] {
    const reached = new Set([states[0]]);
    for (const { body } of reached)
      for (const code of this.codes(body, known)) reached.add(states[states[0].trap.code - code] ?? states[0]);
    return states.filter((state) => reached.has(state));
  }

  private codes(statement: Kernel | undefined, known: Map<Kernel, Codes>): Codes {
    if (!statement) return new Set([TERMINATE]);
    const codes = known.get(statement) ?? this.compute(statement, known);
    known.set(statement, codes);
    return codes;
  }

  private compute(statement: Kernel, known: Map<Kernel, Codes>): Codes {
    const atStart = known === this.first;
    switch (statement.kind) {
      case 'nothing':
      case 'emit':
      case 'unemit':
      case 'assign':
      case 'call':
      case 'start':
      case 'finish':
        return new Set([TERMINATE]);
      case 'automaton': {
        const codes = union(this.reached(statement, known).map(({ body }) => this.codes(body, known)));
        for (const { trap } of statement.states) codes.delete(trap.code);
        return codes;
      }
      case 'pause':
        return new Set(atStart ? [PAUSE] : [PAUSE, TERMINATE]);
      case 'halt':
        return new Set([PAUSE]);
      case 'exit':
        return new Set([statement.trap.code]);
      case 'sequence': {
        const codes = new Set([TERMINATE]);
        for (const part of statement.parts) {
          if (!codes.delete(TERMINATE)) break;
          for (const code of this.codes(part, known)) codes.add(code);
        }
        return codes;
      }
      case 'parallel': {
        const threads = statement.parts.map((part) => this.codes(part, known));
        if (!atStart)
          return threads.every((codes) => codes.has(TERMINATE)) ? union(threads) : without(union(threads), TERMINATE);
        const floor = threads.reduce((highest, codes) => Math.max(highest, Math.min(...codes)), TERMINATE);
        return new Set([...union(threads)].filter((code) => code >= floor));
      }
      case 'loop':
        return without(this.codes(statement.body, known), TERMINATE);
      case 'repeat':
        // As in v5, only `positive` promises that the body runs, whatever the count.
        return union([this.codes(statement.body, known), new Set(statement.positive ? [] : [TERMINATE])]);
      case 'present':
        return union(
          [...statement.cases.map((branch) => branch.body), statement.otherwise].map((body) => this.codes(body, known)),
        );
      case 'abort': {
        const cases = this.liveCases(statement).filter(({ guard }) => guard.immediate || !atStart);
        return union([statement.body, ...cases.map((branch) => branch.body)].map((body) => this.codes(body, known)));
      }
      case 'trap': {
        const inner = this.codes(statement.body, known);
        if (!inner.has(statement.trap.code)) return inner;
        return union([without(inner, statement.trap.code), this.codes(statement.handler, known)]);
      }
      case 'suspend':
      case 'signal':
      case 'instance':
        return this.codes(statement.body, known);
    }
  }
}

/** A `repeat` that would be all that lets the statement terminate at once, if it were not `positive`. */
function plainRepeatIn(statement: Kernel, completions: Completions): Kernel | undefined {
  if (!completions.atStart(statement).has(TERMINATE)) return undefined;
  if (statement.kind === 'repeat' && !completions.atStart(statement.body).has(TERMINATE)) return statement;
  for (const part of partsOf(statement)) {
    const found = plainRepeatIn(part, completions);
    if (found) return found;
  }
  return undefined;
}

function automatonErrors(automaton: KernelOf<'automaton'>, completions: Completions): Diagnostic[] {
  const { loop } = completions.entryOrder(automaton);
  const slow = automaton.states
    .flatMap(({ transitions }) => transitions)
    .filter(({ action }) => completions.ever(action).has(PAUSE));
  return [
    ...(loop
      ? [
          error(
            `instantaneous loop: '${loop.text}' can be entered, left and entered again for ever in one tick`,
            loop.site.head,
          ),
        ]
      : []),
    ...slow.map(({ site }) =>
      error("a transition takes no time, so its action cannot pause; put that in a state's body", site.head),
    ),
  ];
}

/**
 * An error for each loop whose body could terminate in the tick in which it starts, and for what else has no meaning
 * in time. As in v5, dead code is spared.
 */
export function findInstantaneousLoops(root: Kernel, completions: Completions): Diagnostic[] {
  const found = new Map<object, Diagnostic>();
  const pending = [root];
  for (let statement = pending.pop(); statement; statement = pending.pop()) {
    for (const part of [...completions.liveParts(statement)].reverse()) pending.push(part);
    if (statement.kind === 'automaton')
      for (const diagnostic of automatonErrors(statement, completions)) found.set(diagnostic.span ?? {}, diagnostic);
    if (statement.kind === 'suspend' && statement.guard.count > 1)
      found.set(statement.site.head, error("'suspend' takes no count", statement.guard.span));
    if (statement.kind !== 'loop' && statement.kind !== 'repeat') continue;
    if (!completions.atStart(statement.body).has(TERMINATE)) continue;
    const repeat = plainRepeatIn(statement.body, completions);
    const notes = repeat && [
      { message: "a 'repeat' counts as possibly skipped; write 'positive repeat'", span: repeat.site.head },
    ];
    const message =
      'instantaneous loop: its body can terminate in the tick in which it starts; every path needs a pause';
    found.set(statement.site.head, error(message, statement.site.head, notes));
  }
  return [...found.values()];
}
