import type { Aig } from '../netlist/aig';
import { FALSE, type Literal } from '../netlist/literal';
import { unreadable } from '../source/diagnostic';
import type { Span } from '../source/source-file';
import type { ProblemBuilder } from '../verify/problem';
import { remembering, type Formula, type Local } from './syntax';
import { valueOf, type Parameters } from './values';
import { bitsOf, fullRange, rangeOf, RANGES, widthOf, Words, type Integer, type Range } from './words';

const MOST_SAMPLE_BITS = 256;

/** Where monitors are built: the conditions and numbers of formulas, as gates beside a design's. */
export class Circuit {
  readonly aig: Aig;
  readonly words: Words;
  /** 1 in the first tick. */
  readonly first: Literal;
  /** When to give up building an automaton. */
  deadline = Infinity;
  private readonly samples = new Map<Local, Integer>();

  constructor(
    readonly builder: ProblemBuilder,
    private readonly signal: (name: string, span: Span) => Integer,
    private readonly parameters: Parameters = new Map(),
  ) {
    this.aig = builder.aig;
    this.words = new Words(builder.aig);
    this.first = builder.register(1).value;
  }

  readonly value = remembering((formula: Formula): Integer =>
    valueOf(formula, this.words, this.value, (part) => this.leaf(part)),
  );
  readonly truth = remembering((formula: Formula): Literal => this.words.truth(this.value(formula)));

  /** In the last tick, and 0 in the first. */
  readonly earlier = remembering((now: Integer): Integer => {
    // An obligation starts the registers anywhere, so the range is all that they can hold.
    const range = fullRange(widthOf(rangeOf(0n, now.low, now.high)), now.low < 0n);
    return { ...range, bits: bitsOf(now, widthOf(range)).map(this.delayed) };
  });

  private readonly delayed = remembering((next: Literal): Literal => Object.assign(this.register(), { next }).value);

  register(): ReturnType<ProblemBuilder['register']> {
    return this.builder.register(0);
  }

  guess(): Literal {
    return this.builder.input();
  }

  /** 1 from the first tick on in which the literal is. */
  since(literal: Literal): Literal {
    const register = this.register();
    return (register.next = this.aig.or(register.value, literal));
  }

  /** The local takes its first value where `starts` is 1. */
  sample(local: Local, starts: Literal): Integer {
    const first = this.value(local.first);
    const range = this.rangeOfSample(local, first);
    const registers = Array.from({ length: widthOf(range) }, () => this.register());
    const now = {
      ...range,
      bits: this.words.logic.muxWord(
        starts,
        bitsOf(first, registers.length),
        registers.map(({ value }) => value),
      ),
    };
    this.samples.set(local, now);
    bitsOf(local.next ? this.value(local.next) : now, registers.length).forEach(
      (next, k) => (registers[k].next = next),
    );
    return now;
  }

  private rangeOfSample(local: Local, first: Range): Range {
    for (let range = first; widthOf(range) <= MOST_SAMPLE_BITS;) {
      const own = fullRange(widthOf(range), range.low < 0n);
      const of = remembering((part: Formula): Range =>
        valueOf(part, RANGES, of, (leaf) => (leaf.locals?.[0] === local ? own : this.value(leaf))),
      );
      const next = local.next ? of(local.next) : own;
      if (next.low >= own.low && next.high <= own.high) return own;
      range = rangeOf(own.low, own.high, next.low, next.high);
    }
    throw unreadable(`'${local.name}' can grow for ever; bound it with 'min' or 'mod'`, local.span);
  }

  private leaf({ op, name = '', args, locals = [], span }: Formula): Integer {
    if (op === 'name') return this.signal(name, span);
    if (op === 'prev') return this.earlier(this.value(args[0]));
    if (op === 'parameter') return this.words.number(this.parameters.get(name) ?? 0n);
    return this.samples.get(locals[0]) ?? { low: 0n, high: 0n, bits: [FALSE] };
  }
}
