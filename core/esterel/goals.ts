import type { Goal } from '../netlist/design';
import type { Role } from '../netlist/netlist';
import { kernelsIn, type OriginTable, type Program, type Site } from './kernel';

/** What tests should reach in a program: each pause and state, each emission and each transition. */
export function goalsOf({ body, instances }: Program, table: OriginTable): Goal[] {
  const goals = new Map<string, Goal>();
  const add = (kind: Goal['kind'], site: Site, roles: Role[], text = site.statement): void => {
    const key = `${kind} ${site.instance} ${site.head.start}`;
    const origins = [...(goals.get(key)?.origins ?? []), ...table.find(site, roles)];
    goals.set(key, { kind, text, span: site.head, instance: instances[site.instance].path, origins });
  };
  for (const statement of kernelsIn(body)) {
    const { kind, site } = statement;
    if (kind === 'emit' && statement.signal.kind !== 'trap') add('emission', site, ['emit']);
    if ((kind === 'pause' || kind === 'halt') && site.source) add('state', site, ['next']);
    for (const state of kind === 'automaton' ? statement.states : []) {
      add('state', state.site, ['go']);
      for (const transition of state.transitions)
        add(
          'transition',
          transition.site,
          ['go'],
          `${state.text} to ${transition.site.statement.slice('goto '.length)}`,
        );
    }
  }
  return [...goals.values()];
}
