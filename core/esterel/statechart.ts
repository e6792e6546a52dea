import type { Statechart } from '../diagram/statechart';
import { partsOf, type Kernel, type KernelOf, type OriginTable, type Program } from './kernel';

/** The outermost automata in a statement, and the other statements that run beside them. */
function contentsOf(statement: Kernel): { automata: KernelOf<'automaton'>[]; others: string[] } {
  if (statement.kind === 'automaton') return { automata: [statement], others: [] };
  const inner = partsOf(statement).map(contentsOf);
  const automata = inner.flatMap((part) => part.automata);
  if (!automata.length && statement.kind !== 'sequence' && statement.kind !== 'parallel')
    return { automata, others: [statement.site.statement] };
  return { automata, others: inner.flatMap((part) => part.others) };
}

const MOST_DETAILS = 4;

/** The automata of a program, with those in a state's body inside that state; nothing if it has none. */
export function buildStatechart(program: Program, table: OriginTable): Statechart | undefined {
  const chart: Statechart = { states: [], regions: [], transitions: [] };
  const add = ({ site, states }: KernelOf<'automaton'>, parent: number): void => {
    const outer = chart.states[parent]?.origins[0];
    const isOwn = site.instance === (table.origins[outer]?.instance ?? 0);
    const title = [isOwn ? '' : program.instances[site.instance].path, site.source?.tag?.text];
    const region = chart.regions.push({ text: title.filter(Boolean).join('.'), parent }) - 1;
    const first = chart.states.length;
    const contents = states.map(({ site: own, text, isFinal, outputs, content }) => {
      const { automata = [], others = [] } = content ? contentsOf(content) : {};
      const body = others.length > MOST_DETAILS ? [...others.slice(0, MOST_DETAILS - 1), '…'] : others;
      chart.states.push({
        text,
        details: [...(outputs.length ? [`/ ${outputs.join(', ')}`] : []), ...body],
        region,
        isFinal,
        origins: table.find(own, ['state', 'go', 'pause', 'next', 'select']),
        activeWhen: table.find(own, [isFinal ? 'go' : 'state']),
      });
      return automata;
    });
    states.forEach(({ transitions }, k) => {
      transitions.forEach(({ kind, site: own, text, target }, priority) => {
        const origins = table.find(own, ['go']);
        const label = transitions.length > 1 && kind !== 'done' ? `${priority + 1}: ${text}` : text;
        chart.transitions.push({
          kind,
          from: first + k,
          to: first + target,
          text: label,
          origins,
          activeWhen: origins,
        });
      });
      for (const inner of contents[k]) add(inner, first + k);
    });
  };
  for (const automaton of contentsOf(program.body).automata) add(automaton, -1);
  return chart.states.length ? chart : undefined;
}
