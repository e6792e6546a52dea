/** Interval logic as automata, by Brzozowski's derivatives. A state is the formula that the interval from the next tick on must meet. */
import { FALSE, negate, TRUE, type Literal } from '../../netlist/literal';
import { withTokens, type Ask } from '../automaton';
import type { Circuit } from '../circuit';
import { partsOf, remembering, type Formula } from '../syntax';
import type { Integer } from '../words';

/** Whether the interval of an operand starts where that of its operator does. */
const sharesStart = (op: Formula['op'], operand: number): boolean =>
  ['not', 'and', 'or', 'implies', 'if'].includes(op) || (op === 'chop' && operand === 0);

const assigns = (formulas: Formula[]): boolean => [...partsOf(formulas)].some(({ op }) => op === 'assign');

/** Values in registers and values in states would multiply, since the automaton does not know how they are related. */
function assignsLater(formula: Formula): boolean {
  const [first, later] = [new Set([formula]), [] as Formula[]];
  for (const { op, args, meaning } of first) {
    if (meaning) first.add(meaning);
    else args.forEach((part, k) => (sharesStart(op, k) ? first.add(part) : later.push(part)));
  }
  return assigns(later);
}

/** Equal terms are one object, and `and` and `or` are sets, which is what keeps the states finite. */
interface Term {
  id: number;
  op: 'state' | 'not' | 'and' | 'or' | 'next' | 'chop' | 'star' | 'assign';
  args: Term[];
  condition?: Literal;
  /** The target and the source. */
  words?: Integer[];
}

class Terms {
  private readonly known = new Map<string, Term>();
  readonly yes = this.state(TRUE);
  readonly no = this.state(FALSE);
  private readonly empty = this.not(this.make('next', [this.yes]));

  private readonly of = remembering((formula: Formula): Term => this.convert(formula, false));
  /** For a formula whose interval starts with the activation. */
  readonly fromStart = remembering((formula: Formula): Term => this.convert(formula, true));

  /** With `starts`, there is one activation, in the tick in which that is 1. */
  constructor(
    private readonly circuit: Circuit,
    private readonly starts?: Literal,
  ) {}

  private convert(formula: Formula, isAtStart: boolean): Term {
    const same = isAtStart ? this.fromStart : this.of;
    const { circuit } = this;
    const { op, args } = formula;
    if (formula.isState) return this.state(circuit.truth(formula));
    if (formula.meaning) return same(formula.meaning);
    if (op === 'assign' && isAtStart && this.starts !== undefined) {
      // One value to remember fits in a register, where the automaton would need a state for each.
      const local = { name: '', span: formula.span, first: args[1] };
      return this.endsWith(circuit.words.equal(circuit.value(args[0]), circuit.sample(local, this.starts)));
    }
    if (op === 'assign') return this.make(op, [], undefined, args.map(circuit.value));
    if (op === 'delay') {
      // The past is in registers, so it costs the automaton no states.
      const ticks = [...Array(Number(formula.value))];
      const source = ticks.reduce((word: Integer) => circuit.earlier(word), circuit.value(args[1]));
      const differs = this.chop(this.yes, this.state(negate(circuit.words.equal(circuit.value(args[0]), source))));
      return this.not(ticks.reduce((later: Term) => this.make('next', [later]), differs));
    }
    const parts = args.map((part, k) => (sharesStart(op, k) ? same(part) : this.of(part)));
    const [a, b, c] = parts;
    switch (op) {
      case 'and':
      case 'or':
        return this.joined(op, parts);
      case 'not':
        return this.not(a);
      case 'implies':
        return this.joined('or', [this.not(a), b]);
      case 'if':
        return this.joined('or', [this.joined('and', [a, b]), this.joined('and', [this.not(a), c])]);
      case 'always':
        return this.not(this.chop(this.yes, this.not(a)));
      case 'eventually':
        return this.chop(this.yes, a);
      case 'chop':
        return this.chop(a, b);
      case 'empty':
        return this.empty;
      default:
        return this.make(op as 'next' | 'star', parts);
    }
  }

  not(term: Term): Term {
    return term.op === 'state'
      ? this.state(negate(term.condition ?? FALSE))
      : term.op === 'not'
        ? term.args[0]
        : this.make('not', [term]);
  }

  /** Whether the interval of this one tick meets the term. */
  ends({ op, args, condition = FALSE, words = [] }: Term, ask: Ask): boolean {
    if (op === 'state' || op === 'assign')
      return ask(op === 'state' ? condition : this.circuit.words.equal(words[0], words[1]));
    if (op === 'not') return !this.ends(args[0], ask);
    if (op === 'next' || op === 'star') return op === 'star';
    return args[op === 'or' ? 'some' : 'every']((part) => this.ends(part, ask));
  }

  step(term: Term, ask: Ask): Term {
    const { op, args, condition = FALSE, words = [] } = term;
    const [a, b] = args;
    if (op === 'state') return ask(condition) ? this.yes : this.no;
    if (op === 'next') return a;
    if (op === 'not') return this.not(this.step(a, ask));
    if (op === 'star') return this.chop(this.step(a, ask), term);
    if (op === 'chop')
      return this.joined('or', [this.chop(this.step(a, ask), b), this.ends(a, ask) ? this.step(b, ask) : this.no]);
    if (op === 'assign') {
      const sampled = { ...words[1], bits: words[1].bits.map((bit) => Number(ask(bit))) };
      return this.endsWith(this.circuit.words.equal(words[0], sampled));
    }
    const parts: Term[] = [];
    for (const part of args)
      if (parts[parts.push(this.step(part, ask)) - 1] === (op === 'and' ? this.no : this.yes)) break;
    return this.joined(op, parts);
  }

  private make(op: Term['op'], args: Term[], condition?: Literal, words?: Integer[]): Term {
    const key = `${op} ${args.map(({ id }) => id)} ${condition} ${words?.map(({ bits, low }) => `${low < 0n}:${bits}`).join(' ')}`;
    const term = this.known.get(key) ?? { id: this.known.size, op, args, condition, words };
    this.known.set(key, term);
    return term;
  }

  private endsWith(condition: Literal): Term {
    return this.chop(this.yes, this.joined('and', [this.empty, this.state(condition)]));
  }

  private state(condition: Literal): Term {
    return this.make('state', [], condition);
  }

  private chop(a: Term, b: Term): Term {
    if (a === this.no || b === this.no) return this.no;
    if (a === this.empty || b === this.empty || (a === this.yes && b === this.yes)) return a === this.empty ? b : a;
    if (a.op === 'or')
      return this.joined(
        'or',
        a.args.map((part) => this.chop(part, b)),
      );
    return this.make('chop', [a, b]);
  }

  private joined(op: 'and' | 'or', terms: Term[]): Term {
    const [neutral, dominant] = op === 'and' ? [this.yes, this.no] : [this.no, this.yes];
    const parts = new Set(terms.flatMap((term) => (term.op === op ? term.args : term === neutral ? [] : [term])));
    if (parts.has(dominant) || [...parts].some((part) => part.op === 'not' && parts.has(part.args[0]))) return dominant;
    // Operands of one tick come first, so that a guard that fails saves the questions behind it.
    const sorted = [...parts].sort((a, b) => Number(a.op === 'assign') - Number(b.op === 'assign') || a.id - b.id);
    return sorted.length > 1 ? this.make(op, sorted) : (sorted[0] ?? neutral);
  }
}

/**
 * 1 in a tick that ends an interval from the first tick on which the formula is `verdict`; at least in the first such tick.
 * With `mayGuess`, that is so for some choice of further inputs.
 */
export function matches(
  circuit: Circuit,
  formula: Formula,
  verdict: boolean,
  mayGuess = false,
  starts = circuit.first,
  isOnce = true,
): Literal {
  const { aig } = circuit;
  const { op, args, name } = formula;
  // Taking these apart keeps the automata small.
  if (op === (verdict ? 'or' : 'and'))
    return aig.orAll(args.map((part) => matches(circuit, part, verdict, mayGuess, starts, isOnce)));
  if (verdict ? op === 'eventually' : op === 'always' || (op === 'derived' && name === 'everywhere')) {
    if (!mayGuess || !assigns(args) || assignsLater(args[0]))
      return matches(circuit, args[0], verdict, false, circuit.since(starts), false);
    const hasStarted = circuit.register();
    const now = aig.andAll([circuit.since(starts), circuit.guess(), negate(hasStarted.value)]);
    hasStarted.next = aig.or(hasStarted.value, now);
    return matches(circuit, args[0], verdict, true, now);
  }
  const terms = new Terms(circuit, isOnce && !assignsLater(formula) ? starts : undefined);
  const wanted = verdict ? terms.fromStart(formula) : terms.not(terms.fromStart(formula));
  return withTokens(
    circuit,
    formula.span,
    starts,
    wanted,
    ({ id }) => id,
    (term, ask) => {
      const next = terms.step(term, ask);
      return { next: next === terms.no ? undefined : next, isHit: terms.ends(term, ask) };
    },
  ).hit;
}
