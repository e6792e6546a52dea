/** A symbolic timing diagram as an automaton, after Schlör. A state says which event each wave awaits. */
import { unreadable } from '../../source/diagnostic';
import { all, any, not, type Arc, type Diagram, type Event, type Formula } from '../syntax';

const MOST_EDGES = 20_000;

export interface Edge {
  when: Formula;
  /** The waves whose events it matches. */
  moved: number[];
  /** A state; or acceptance for good, by a complete match or by an exit; or rejection. */
  to: number | 'complete' | 'exit' | 'reject';
  /** The constraint that it breaks. */
  arc?: Arc;
}

export interface Timeline {
  awaited: number[];
  stay: Formula;
  edges: Edge[];
  /** Why it must not be stayed in for ever. */
  due?: Arc | Event;
}

export const activationOf = ({ waves, span }: Diagram): Formula =>
  all(
    span,
    waves.map(({ phases }) => phases[0].condition),
  );

/** Of a wave that awaits an event. In a linear diagram a phase may go on although its event could be matched; among several waves the event wins. */
export function conditionsOf({ waves, span }: Diagram, [wave, index]: Event) {
  const { phases } = waves[wave];
  const { condition: enabled, stable = phases[index - 1].condition, exit } = phases[index];
  return {
    enabled,
    stable: waves.length > 1 ? all(span, [stable, not(enabled)]) : stable,
    exit: exit && all(span, [exit, not(stable), not(enabled)]),
  };
}

function brokenBy({ arcs }: Diagram, awaited: number[], moved: number[]): Arc | undefined {
  const isNow = ([wave, index]: Event): boolean => moved.includes(wave) && awaited[wave] === index;
  const broken = arcs.filter(({ kind, from, to }) =>
    kind === 'conflicts'
      ? isNow(from) && isNow(to)
      : kind === 'precedes' && isNow(to) && !isNow(from) && from[1] >= awaited[from[0]],
  );
  return broken.find(({ isWeak }) => isWeak) ?? broken[0];
}

/** The first state is the one after the activation. A diagram without events has none. */
export function unwind(diagram: Diagram): Timeline[] {
  const { waves, arcs, span } = diagram;
  const openIn = (awaited: number[]): number[] =>
    [...waves.keys()].filter((wave) => awaited[wave] < waves[wave].phases.length);
  const [positions, numbers] = [[] as number[][], new Map<string, number>()];
  const stateOf = (awaited: number[]): Edge['to'] => {
    if (!openIn(awaited).length) return 'complete';
    if (!numbers.has(String(awaited))) numbers.set(String(awaited), positions.push(awaited) - 1);
    return numbers.get(String(awaited)) ?? 0;
  };
  stateOf(waves.map(() => 1));
  const timelines: Timeline[] = [];
  let size = 0;
  for (const awaited of positions) {
    const open = openIn(awaited);
    if ((size += 2 ** open.length) > MOST_EDGES)
      throw unreadable(`this diagram unwinds to more than the limit of ${MOST_EDGES} transitions`, span);
    const own = open.map((wave) => conditionsOf(diagram, [wave, awaited[wave]]));
    const exits = own.flatMap(({ exit }) => exit ?? []);
    const edges: Edge[] = exits.length ? [{ when: any(span, exits), moved: [], to: 'exit' }] : [];
    for (let subset = 1; subset < 2 ** open.length; subset++) {
      const moved = open.filter((_, k) => (subset >> k) & 1);
      const arc = brokenBy(diagram, awaited, moved);
      const to = arc
        ? arc.isWeak
          ? 'exit'
          : 'reject'
        : stateOf(awaited.map((index, wave) => index + Number(moved.includes(wave))));
      edges.push({
        when: all(
          span,
          own.map(({ enabled, stable }, k) => ((subset >> k) & 1 ? enabled : stable)),
        ),
        moved,
        to,
        arc,
      });
    }
    const isPast = ([wave, index]: Event): boolean => index < awaited[wave];
    const due =
      arcs.find(({ kind, from, to }) => kind === 'leadsto' && isPast(from) && !isPast(to)) ??
      open.map((wave): Event => [wave, awaited[wave]]).find(([wave, index]) => waves[wave].phases[index].isDue);
    timelines.push({
      awaited,
      stay: all(
        span,
        own.map(({ stable }) => stable),
      ),
      edges,
      due,
    });
  }
  return timelines;
}
