import { sequence } from './derived';
import { guardOf, signalOf, termOf, type Environment } from './environment';
import type { Branch, Kernel, KernelState, Site, Trap } from './kernel';
import { withValue } from './summary';
import { delayText, type State, type Statement, type Transition } from './syntax';

type Lower = (statement: Statement, environment: Environment) => Kernel;

function labelOf({ trigger, condition, text }: Transition): string {
  const parts = [
    trigger && delayText(trigger),
    condition && `if ${condition.text}`,
    text && `/ ${text.replace(/\bemit /g, '')}`,
  ];
  return parts.filter(Boolean).join(' ');
}

/** One pause, which carries the state's name. In each tick it emits the outputs, and then tries the weak transitions. */
function watcher(site: Site, outputs: Kernel[], weak: Branch[]): Kernel {
  const [pause, tries] = [
    { kind: 'pause', site } as const,
    (cases: Branch[]): Kernel[] => (cases.length ? [{ kind: 'present', site, cases }] : []),
  ];
  if (!weak.length)
    return outputs.length ? { kind: 'loop', site, body: sequence(site, ...outputs, pause) } : { kind: 'halt', site };
  const later: Kernel = { kind: 'loop', site, body: sequence(site, pause, ...outputs, ...tries(weak)) };
  return sequence(site, ...outputs, ...tries(weak.filter(({ guard }) => guard.immediate)), later);
}

function lowerState(state: State, trap: Trap, traps: Map<string, Trap>, outer: Environment, lower: Lower): KernelState {
  const { instance } = outer;
  const within = `${outer.within}${state.name.text}_`;
  const site = instance.site(
    instance.prefix + within.slice(0, -1),
    `state ${state.name.text}`,
    state.name.span,
    state.extent,
  );
  // A state with a body leaves it by a trap for each weak transition, the first outermost, and one for `then`.
  const exits = state.transitions.map((_, k): Trap => ({ text: state.name.text, code: outer.code - k }));
  const environment = { ...outer, within, code: outer.code - exits.length };
  const outputs = state.outputs.map(({ signal, value, span }): Kernel => ({
    kind: 'emit',
    site: instance.site(`${site.name}_${signal.text}`, `emit ${withValue(signal, value)}`, span),
    signal: signalOf(signal, environment.signals),
    value: value && termOf(value, environment),
  }));
  const content = state.body && lower(state.body, environment);
  const transitions = state.transitions.map((transition, k) => {
    const { kind, trigger, condition, target, span } = transition;
    const own = instance.site(`${site.name}_to_${target.text}`, `goto ${target.text}`, target.span, span);
    const action = transition.action && lower(transition.action, environment);
    const to = traps.get(target.text) ?? trap;
    const body = sequence(own, ...(action ? [action] : []), { kind: 'exit', site: own, trap: to });
    const guard = trigger && guardOf(trigger, environment);
    const tested =
      guard && condition
        ? { ...guard, condition: termOf(condition, environment), text: `${guard.text} if ${condition.text}` }
        : guard;
    return {
      kind,
      site: own,
      text: labelOf(transition),
      target: [...traps.values()][0].code - to.code,
      action,
      body,
      guard: tested,
      exit: exits[k],
    };
  });
  const branches = (kind: Transition['kind'], bodyOf: (transition: (typeof transitions)[number]) => Kernel): Branch[] =>
    transitions.flatMap((transition) =>
      transition.kind === kind && transition.guard ? [{ guard: transition.guard, body: bodyOf(transition) }] : [],
    );
  const exit = ({ exit: leaving }: { exit: Trap }): Kernel => ({ kind: 'exit', site, trap: leaving });
  const done = transitions.find(({ kind }) => kind === 'done');

  let body: Kernel;
  if (state.isFinal) body = { kind: 'nothing', site };
  else if (!content)
    body = watcher(
      site,
      outputs,
      branches('weak', (transition) => transition.body),
    );
  else if (!outputs.length && !branches('weak', exit).length)
    body = sequence(site, content, done?.body ?? { kind: 'halt', site });
  else {
    const parts = [
      done ? sequence(site, content, exit(done)) : content,
      watcher(site, outputs, branches('weak', exit)),
    ];
    body = transitions
      .filter(({ kind }) => kind !== 'strong')
      .reduceRight<Kernel>(
        (inner, { exit: own, body: handler }) => ({ kind: 'trap', site, trap: own, body: inner, handler }),
        { kind: 'parallel', site, parts },
      );
  }
  const cases = branches('strong', (transition) => transition.body);
  return {
    site,
    text: state.name.text,
    trap,
    body: cases.length ? { kind: 'abort', site, body, cases } : body,
    isFinal: state.isFinal,
    outputs: state.outputs.map(({ signal, value }) => withValue(signal, value)),
    content,
    transitions,
  };
}

/** A safe state machine (André's SyncCharts): strong transitions abort a state, weak ones let it finish its tick. */
export function lowerAutomaton(states: State[], site: Site, environment: Environment, lower: Lower): Kernel {
  const traps = states.map(({ name }, k): Trap => ({ text: name.text, code: environment.code - k }));
  const byName = new Map(traps.map((trap) => [trap.text, trap]));
  const inner = { ...environment, code: environment.code - states.length };
  return {
    kind: 'automaton',
    site,
    states: states.map((state, k) => lowerState(state, traps[k], byName, inner, lower)),
  };
}
