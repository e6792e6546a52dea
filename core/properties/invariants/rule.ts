/** The invariant rule for WHEN, of Schneider, Kumar and Kropf. Its obligations are about any state, reachable or not. */
import { Aig } from '../../netlist/aig';
import { negate, nodeOf, translate, type Literal } from '../../netlist/literal';
import { CircuitSolver } from '../../solve/circuit-solver';
import { unreadable } from '../../source/diagnostic';
import { finished } from '../../synth/oracle';
import { embed } from '../../verify/embed';
import { tickIn } from '../../verify/power-up/machine';
import { ProblemBuilder } from '../../verify/problem';
import { inputLiterals } from '../../verify/product';
import { circuitOver } from '../as-netlist';
import type { Model } from '../search';
import { make, not, partsOf, type Formula, type Local, type Property } from '../syntax';

/** A condition in one of two ticks. */
export type Fact = [tick: 0 | 1, Formula];

/** It holds unless the facts can all be true. The locals take their first values in the tick `sampledIn`, if there is one. */
export interface Obligation {
  name: 'start' | 'step' | 'end';
  facts: Fact[];
  sampledIn?: 0 | 1;
}

export interface Rule {
  locals: Local[];
  obligations: Obligation[];
}

export interface ObligationResult {
  name: Obligation['name'];
  verdict: 'proved' | 'failed' | 'undecided';
  /** Values that break it, in one tick or two. */
  ticks?: Record<string, string>[];
}

const hasInvariant = ({ op, name, args }: Formula): boolean => op === 'derived' && name === 'when' && args.length > 2;

export function ruleOf({ formula, role }: Property): Rule | undefined {
  const [own, other] = [...partsOf([formula])].filter(hasInvariant);
  if (!own) return undefined;
  const [trigger, demand] = formula.op === 'always' && formula.args[0].op === 'implies' ? formula.args[0].args : [];
  const tick = demand?.op === 'next' ? 1 : 0;
  const locals: Local[] = [];
  let body: Formula | undefined = tick ? demand.args[0] : demand;
  for (; body?.op === 'let'; [body] = body.args) locals.push(...(body.locals ?? []));
  const [result, end, invariant] = own.args;
  if (body !== own || other || role !== 'assert' || ![trigger, result, end].every(({ isState }) => isState))
    throw unreadable(
      "an invariant needs an assertion of the form 'always (P -> next let … in X when B invariant J)', where 'next' and 'let' may be left out",
      own.span,
    );
  return {
    locals,
    obligations: [
      {
        name: 'start',
        facts: [
          [0, trigger],
          [tick, not(invariant)],
        ],
        sampledIn: tick,
      },
      {
        name: 'step',
        facts: [
          [0, invariant],
          [0, not(end)],
          [1, not(invariant)],
        ],
      },
      {
        name: 'end',
        facts: [
          [0, invariant],
          [0, end],
          [0, not(result)],
        ],
      },
    ],
  };
}

/** On the gates of one width. */
export function checkObligation(
  model: Model,
  { locals }: Rule,
  { name, facts, sampledIn }: Obligation,
  deadline: number,
): ObligationResult {
  const builder = new ProblemBuilder();
  const literals = inputLiterals(
    builder,
    model.netlist.inputs.map((port) => port.name),
    model.held,
  );
  const { map, constraint } = embed(
    builder,
    model.netlist,
    model.netlist.inputs.map((port) => literals.get(port.name) ?? 0),
  );
  const [circuit, starts] = [circuitOver(builder, model, map, model.parameters), builder.input()];
  for (const local of locals) circuit.sample(local, starts);
  const truths = facts.map(([, formula]) => circuit.truth(formula));
  const { span } = facts[0][1];
  const shown = [
    ...Array.from(model.signals.keys(), (own) => [own, circuit.value(make('name', span, [], { name: own }))] as const),
    ...locals.map((local) => [local.name, circuit.value(make('local', span, [], { locals: [local] }))] as const),
  ];
  const { problem, nodes } = builder.finish([...truths, ...shown.flatMap(([, { bits }]) => bits)], constraint);

  const aig = new Aig();
  const leaves = (length: number): Literal[] => Array.from({ length }, () => aig.leaf());
  const first = tickIn(aig, problem, leaves(problem.next.length), leaves(problem.inputCount));
  const frames = [first, tickIn(aig, problem, first.next, leaves(problem.inputCount))].slice(
    0,
    1 + Math.max(...facts.map(([tick]) => tick)),
  );
  const at = (tick: number, literal: Literal): Literal => translate(frames[tick].map, translate(nodes, literal));
  const goal = aig.andAll([
    ...facts.map(([tick], k) => at(tick, truths[k])),
    ...frames.flatMap((_, tick) => [at(tick, constraint), at(tick, tick === sampledIn ? starts : negate(starts))]),
  ]);
  const solver = new CircuitSolver(aig);
  const answer = finished(solver.search({ assumptions: [solver.encode(goal)] }), deadline);
  if (answer !== 'sat') return { name, verdict: answer === 'unsat' ? 'proved' : 'undecided' };

  const levels = new Uint8Array(aig.size);
  for (let node = 1; node < aig.size; node++)
    levels[node] =
      aig.left[node] < 0
        ? Number(solver.leafValue(node))
        : translate(levels, aig.left[node]) & translate(levels, aig.right[node]);
  if (!(levels[nodeOf(goal)] ^ (goal & 1))) throw new Error('values that should break an obligation do not');
  const ticks = frames.map((_, tick) =>
    Object.fromEntries(
      shown.slice(0, tick < (sampledIn ?? 0) ? model.signals.size : undefined).map(([own, { bits, low }]) => {
        const value = bits.reduceRight((sum, bit) => 2n * sum + BigInt(translate(levels, at(tick, bit))), 0n);
        return [own, String(low < 0n ? BigInt.asIntN(bits.length, value) : value)];
      }),
    ),
  );
  return { name, verdict: 'failed', ticks };
}
