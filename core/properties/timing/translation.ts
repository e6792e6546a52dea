/** Diagrams as LTL (Schlör, Theorem 3.3). Each activation starts a formula of its own, so those that overlap are exact. */
import type { SourceFile } from '../../source/source-file';
import { after, implies } from '../operators';
import { all, any, make, number, remembering, type Diagram, type Event, type Formula } from '../syntax';
import { activationOf, unwind, type Edge } from './unwinding';

/** What must follow an activation. For a witness, only a complete match will do. */
function bodyOf(diagram: Diagram, isWitness: boolean): Formula {
  const [{ span }, timelines] = [diagram, unwind(diagram)];
  const formulaOf = remembering((state: number): Formula => {
    const { stay, edges, due } = timelines[state];
    const ways = edges.flatMap(({ when, to }) =>
      typeof to === 'number'
        ? all(span, [when, after(1, formulaOf(to))])
        : to === 'complete' || (to === 'exit' && !isWitness)
          ? when
          : [],
    );
    return make(due || isWitness ? 'until' : 'unless', span, [stay, any(span, ways)]);
  });
  return timelines.length ? after(1, formulaOf(0)) : number(1, span);
}

export function diagramFormula(diagram: Diagram): Formula {
  const { span, isInitial, exit } = diagram;
  const [activation, body] = [activationOf(diagram), bodyOf(diagram, false)];
  if (!isInitial) return make('always', span, [implies(span, activation, body)]);
  return any(span, [...(exit ? [exit] : []), all(span, [activation, body])]);
}

export function witnessFormula(diagram: Diagram): Formula {
  const matched = all(diagram.span, [activationOf(diagram), bodyOf(diagram, true)]);
  return diagram.isInitial ? matched : make('eventually', diagram.span, [matched]);
}

export const eventName = ({ waves }: Diagram, [wave, index]: Event): string =>
  index ? `${waves[wave].name}.${index}` : 'start';

/** The automaton, and the LTL as definitions that a `.props` file can hold. */
export function unwindingText(diagram: Diagram, { text }: SourceFile): { automaton: string[]; ltl: string[] } {
  const { name, waves, isInitial, exit } = diagram;
  const written = new Set([
    exit,
    ...waves.flatMap(({ phases }) => phases.flatMap((own) => [own.condition, own.stable, own.exit])),
  ]);
  const spelt = (formula: Formula): string => {
    const { op, args, span } = formula;
    const own = text.slice(span.start, span.end).replace(/%.*/g, '').replace(/\s+/g, ' ');
    if (written.has(formula)) return /^(not )?[\w.?[\]]+$/.test(own) ? own : `(${own})`;
    if (op === 'not') return `not ${spelt(args[0])}`.replace(/^not not /, '');
    const parts = [
      ...new Set(
        args.flatMap((part) => (op === 'and' && part.op === op && !written.has(part) ? part.args : [part])).map(spelt),
      ),
    ];
    return op === 'or' ? `(${parts.join(' or ')})` : parts.join(' and ');
  };
  const timelines = unwind(diagram);
  const target = ({ to }: Edge): string => (typeof to === 'number' ? `s${to}` : to);
  const automaton = timelines.flatMap(({ awaited, stay, edges, due }, state) => [
    `s${state} awaits ${waves.flatMap(({ phases }, wave) => (awaited[wave] < phases.length ? eventName(diagram, [wave, awaited[wave]]) : [])).join(', ')}${due ? ', and must be left' : ''}`,
    `  stay on ${spelt(stay)}`,
    ...edges.map((edge) => `  ${target(edge)} on ${spelt(edge.when)}`),
  ]);
  const definitions = [...timelines.keys()]
    .sort((a, b) => timelines[b].awaited.reduce((sum, index, k) => sum + index - timelines[a].awaited[k], 0))
    .map((state) => {
      const { stay, edges, due } = timelines[state];
      const ways = edges.flatMap((edge) =>
        edge.to === 'reject'
          ? []
          : `${spelt(edge.when)}${typeof edge.to === 'number' ? ` and next ${name}_${target(edge)}` : ''}`,
      );
      return `define ${name}_s${state} = (${spelt(stay)}) ${due ? 'until' : 'unless'} (${ways.join(' or ') || 'false'})`;
    });
  const [activation, body] = [spelt(activationOf(diagram)), timelines.length ? `next ${name}_s0` : 'true'];
  const whole = isInitial
    ? `${exit ? `${spelt(exit)} or ` : ''}${activation} and ${body}`
    : `always (${activation} -> ${body})`;
  return { automaton, ltl: [...definitions, `define ${name}_ltl = ${whole}`] };
}
