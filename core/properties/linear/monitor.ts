/**
 * LTL as a circuit that passes obligations down the formula and on to the next tick, after Claessen, Eén and Sterin. One
 * register serves all activations of an operator. Where the present tick cannot say which side of a choice will hold, a
 * proof guesses with a free input; a checker cannot guess, and runs an automaton of that part.
 */
import { FALSE, negate, TRUE, type Literal } from '../../netlist/literal';
import { unreadable } from '../../source/diagnostic';
import type { Circuit } from '../circuit';
import { remembering } from '../syntax';
import { wholesFirst, type Normal } from './normal-form';
import { violations } from './progression';

export interface Monitor {
  /** An obligation is broken in this tick. */
  failed: Literal;
  /** Some are left for the next. */
  pending: Literal;
  /** Each must be 1 again and again. */
  fair: Literal[];
  /** Whether it can hold on a run that never meets all its obligations. */
  canLast: boolean;
  /** Of a checker: a `let` starts while it is still following the last one. */
  missed: Literal;
}

class MonitorBuilder implements Monitor {
  failed = FALSE;
  pending = FALSE;
  missed = FALSE;
  readonly fair: Literal[] = [];
  canLast = false;
  private readonly asked = new Map<Normal, Literal>();
  /** Those that more than one tick of a run may ask for. */
  private readonly repeated = new Set<Normal>();
  /** By node: the registers that hold its obligations. */
  private readonly held = remembering<Normal, Literal[]>(() => []);
  private readonly busy: [Normal, ReturnType<Circuit['register']>][] = [];

  constructor(
    private readonly circuit: Circuit,
    private readonly mayGuess: boolean,
  ) {}

  build(root: Normal): Monitor {
    const { aig, first } = this.circuit;
    this.ask(root, first, false);
    for (const node of wholesFirst(root)) if (this.asked.has(node)) this.place(node, this.asked.get(node) ?? FALSE);
    for (const [node, register] of this.busy)
      register.next = aig.orAll(wholesFirst(node).flatMap((part) => this.held(part)));
    return this;
  }

  /** What is known now: for a node that this tick alone decides, its value; and otherwise a condition that it needs. */
  private readonly needs = remembering(({ op, args, formula }: Normal): Literal => {
    const { aig } = this.circuit;
    if (op === 'state') return this.circuit.truth(formula);
    if (op === 'release') return this.needs(args[1]);
    if (op === 'next' || op === 'let') return TRUE;
    return aig[op === 'and' ? 'andAll' : 'orAll'](args.map(this.needs));
  });

  private ask(node: Normal, when: Literal, isRepeated: boolean): void {
    if (isRepeated || this.asked.has(node)) this.repeated.add(node);
    this.asked.set(node, this.circuit.aig.or(this.asked.get(node) ?? FALSE, when));
  }

  private carry(node: Normal, register: ReturnType<Circuit['register']>, onward: Literal): void {
    this.held(node).push((register.next = onward));
    this.pending = this.circuit.aig.or(this.pending, onward);
  }

  private place(node: Normal, asked: Literal): void {
    const { circuit, mayGuess } = this;
    const { aig } = circuit;
    const { op, args, isStrong } = node;
    const isRepeated = this.repeated.has(node);
    const [now, later] = [args.filter((part) => part.op === 'state'), args.filter((part) => part.op !== 'state')];
    const decider = args[Number(op === 'until')];
    const needsGuess =
      op === 'or'
        ? later.length > 1
        : (op === 'until' || op === 'release') &&
          decider.op !== 'state' &&
          (op === 'release' || this.needs(decider) !== FALSE);
    if (needsGuess && !mayGuess) {
      const found = violations(circuit, node, asked);
      this.failed = aig.or(this.failed, found.hit);
      this.held(node).push(found.pending);
    } else if (op === 'state') this.failed = aig.or(this.failed, aig.and(asked, negate(this.needs(node))));
    else if (op === 'and') for (const part of args) this.ask(part, asked, isRepeated);
    else if (op === 'let') this.sample(node, asked, isRepeated);
    else if (op === 'or') {
      let left = aig.and(asked, negate(aig.orAll(now.map(this.needs))));
      later.forEach((part, k) => {
        const chosen = k === later.length - 1 ? left : aig.andAll([left, this.needs(part), circuit.guess()]);
        this.ask(part, chosen, isRepeated);
        left = aig.and(left, negate(chosen));
      });
    } else if (op === 'next') {
      const register = circuit.register();
      this.carry(node, register, asked);
      this.ask(args[0], register.value, isRepeated);
    } else {
      const register = circuit.register();
      const active = aig.or(asked, register.value);
      const ends = aig.andAll([active, this.needs(decider), needsGuess ? circuit.guess() : TRUE]);
      const waits = aig.and(active, negate(ends));
      this.carry(node, register, waits);
      this.ask(decider, ends, isRepeated);
      this.ask(args[Number(op !== 'until')], op === 'until' ? waits : active, true);
      if (isStrong) this.fair.push(negate(waits));
      else this.canLast = true;
    }
  }

  private sample(node: Normal, asked: Literal, isRepeated: boolean): void {
    const { circuit } = this;
    if (isRepeated && this.mayGuess)
      throw unreadable(
        "a proof would have to keep any number of these samples: 'let' works in an assertion, under 'always', 'next', 'and' and the right of '->'",
        node.formula.span,
      );
    const busy = circuit.register();
    const starts = isRepeated ? circuit.aig.and(asked, negate(busy.value)) : asked;
    if (isRepeated) this.busy.push([node, busy]);
    if (isRepeated) this.missed = circuit.aig.or(this.missed, circuit.aig.and(asked, busy.value));
    for (const local of node.locals ?? []) circuit.sample(local, starts);
    this.ask(node.args[0], starts, isRepeated);
  }
}

/** The formula holds on a run just if some choice of the guesses never fails and is fair. */
export const guessingMonitor = (circuit: Circuit, formula: Normal): Monitor =>
  new MonitorBuilder(circuit, true).build(formula);

/** It fails first in the tick by which the run has broken the formula. */
export const checkingMonitor = (circuit: Circuit, formula: Normal): Pick<Monitor, 'failed' | 'missed'> =>
  new MonitorBuilder(circuit, false).build(formula);
