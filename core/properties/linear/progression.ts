/** A deterministic automaton for the runs that break a formula. A state is what the rest of the run still owes. */
import type { Literal } from '../../netlist/literal';
import { unreadable } from '../../source/diagnostic';
import { withTokens, type Ask, type Tokens } from '../automaton';
import type { Circuit } from '../circuit';
import { remembering } from '../syntax';
import { wholesFirst, type Normal } from './normal-form';

/** Alternatives, each a set of the formula's parts as the bits of a number. None holds another. */
type Owed = bigint[];

const [NOTHING, IMPOSSIBLE]: Owed[] = [[0n], []];

function either(...choices: Owed[]): Owed {
  const sets = [...new Set(choices.flat())];
  return sets
    .filter((set) => !sets.some((other) => other !== set && (other & set) === other))
    .sort((a, b) => (a < b ? -1 : 1));
}

const both = (a: Owed, b: () => Owed): Owed =>
  a.length ? either(b().flatMap((set) => a.map((other) => set | other))) : a;

export function violations(circuit: Circuit, root: Normal, starts: Literal): Tokens {
  const parts = wholesFirst(root);
  const bits = new Map(parts.map((part, k) => [part, 1n << BigInt(k)]));
  const owing = (part: Normal): Owed => [bits.get(part) ?? 0n];
  const sample = parts.find(({ op }) => op === 'let');
  if (sample)
    throw unreadable("a checker cannot follow a 'let' inside a choice between later ticks", sample.formula.span);

  function step(state: Owed, ask: Ask): Owed {
    const every = (nodes: Normal[]): Owed => nodes.reduce((owed, node) => both(owed, () => of(node)), NOTHING);
    const of = remembering((node: Normal): Owed => {
      const [a, b] = node.args;
      if (node.op === 'state') return ask(circuit.truth(node.formula)) ? NOTHING : IMPOSSIBLE;
      if (node.op === 'next') return owing(a);
      if (node.op === 'until')
        return either(
          of(b),
          both(of(a), () => owing(node)),
        );
      if (node.op === 'release') return both(of(b), () => either(of(a), owing(node)));
      return node.op === 'and' ? every(node.args) : either(...node.args.map(of));
    });
    return either(...state.map((set) => every(parts.filter((_, k) => (set >> BigInt(k)) & 1n))));
  }

  return withTokens(circuit, root.formula.span, starts, owing(root), String, (state, ask) => {
    const owed = step(state, ask);
    return { isHit: !owed.length, next: owed.length && owed[0] ? owed : undefined };
  });
}
