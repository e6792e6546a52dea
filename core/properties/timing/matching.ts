/** Follows each activation of a diagram along a run, to say which one fails, and on what. */
import type { Span } from '../../source/source-file';
import type { Run } from '../run';
import type { Arc, Diagram, Event } from '../syntax';
import { eventName } from './translation';
import { activationOf, conditionsOf, unwind, type Timeline } from './unwinding';

export interface Breach {
  activation: number;
  /** Absent if something that is due never comes. */
  tick?: number;
  text: string;
  /** Of the arc, or of the phase. */
  span: Span;
  /** The events that were matched, each with its tick. */
  matched: [name: string, tick: number][];
}

function textOf(diagram: Diagram, cause: Arc | Event, isLate: boolean): Pick<Breach, 'text' | 'span'> {
  if (Array.isArray(cause)) {
    const [name, { span }] = [eventName(diagram, cause), diagram.waves[cause[0]].phases[cause[1]]];
    return { text: isLate ? `${name} never comes` : `the wave leaves its phase without ${name}`, span };
  }
  const [from, to] = [cause.from, cause.to].map((event) => eventName(diagram, event));
  const texts = {
    precedes: `${to} comes before ${from}`,
    conflicts: `${from} and ${to} come together`,
    leadsto: `${from} is never followed by ${to}`,
  };
  return { text: texts[cause.kind], span: cause.span };
}

function follow(diagram: Diagram, timelines: Timeline[], run: Run, activation: number): Breach | undefined {
  const [matched, seen]: [Breach['matched'], Set<string>] = [[], new Set()];
  let states = [0];
  for (let tick = run.after(activation), time = activation + 1; tick < run.length; tick = run.after(tick), time++) {
    const furthest = timelines[Math.max(...states)];
    if (seen.has(`${tick} ${states}`))
      return states.every((state) => timelines[state].due) && furthest.due
        ? { activation, matched, ...textOf(diagram, furthest.due, true) }
        : undefined;
    if (run.loop !== undefined) seen.add(`${tick} ${states}`);
    const taken = states.flatMap((state) => timelines[state].edges.filter(({ when }) => run.holds(when, tick)));
    if (taken.some(({ to }) => to === 'complete' || to === 'exit')) return undefined;
    const staying = states.filter((state) => run.holds(timelines[state].stay, tick));
    states = [...new Set([...staying, ...taken.flatMap(({ to }) => (typeof to === 'number' ? to : []))])].sort();
    const own = furthest.edges.find((edge) => taken.includes(edge));
    for (const wave of own?.moved ?? []) matched.push([eventName(diagram, [wave, furthest.awaited[wave]]), time]);
    if (states.length) continue;
    const lost = furthest.awaited
      .map((index, wave): Event => [wave, index])
      .find((event) => {
        const { stable, enabled } = diagram.waves[event[0]].phases[event[1]] ? conditionsOf(diagram, event) : {};
        return stable && enabled && !run.holds(stable, tick) && !run.holds(enabled, tick);
      });
    return { activation, tick: time, matched, ...textOf(diagram, own?.arc ?? lost ?? [0, 0], false) };
  }
  return undefined;
}

/** That of the first activation that fails. */
export function breachOf(diagram: Diagram, run: Run): Breach | undefined {
  const [timelines, activation, { isInitial, exit }] = [unwind(diagram), activationOf(diagram), diagram];
  if (exit && run.holds(exit, 0)) return undefined;
  if (isInitial && !run.holds(activation, 0))
    return { activation: 0, tick: 0, text: 'the first tick does not fit', span: diagram.span, matched: [] };
  for (let tick = 0; timelines.length && tick < (isInitial ? 1 : run.length); tick++) {
    const breach = run.holds(activation, tick) ? follow(diagram, timelines, run, tick) : undefined;
    if (breach) return breach;
  }
  return undefined;
}
