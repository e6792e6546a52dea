/** The derived statements, in terms of the kernel. */
import type { Branch, Guard, Kernel, Signal, Site, Task, Term, Trap } from './kernel';

export function sequence(site: Site, ...parts: Kernel[]): Kernel {
  return { kind: 'sequence', site, parts };
}

export function awaitCases(site: Site, cases: Branch[]): Kernel {
  return { kind: 'abort', site, body: { kind: 'halt', site }, cases };
}

export function sustain(site: Site, signal: Signal, value?: Term): Kernel {
  return { kind: 'loop', site, body: sequence(site, { kind: 'emit', site, signal, value }, { kind: 'pause', site }) };
}

export function upto(site: Site, body: Kernel, guard: Guard): Kernel {
  return { kind: 'abort', site, body: sequence(site, body, { kind: 'halt', site }), cases: [{ guard }] };
}

export function loopEach(site: Site, body: Kernel, guard: Guard): Kernel {
  return { kind: 'loop', site, body: upto(site, body, guard) };
}

export function every(site: Site, body: Kernel, guard: Guard): Kernel {
  // The two halves get a site each, so that each shows as active by itself.
  return sequence(site, awaitCases(site, [{ guard }]), loopEach({ ...site }, body, { ...guard, immediate: false }));
}

/** The tasks start, and the first to return ends them all. */
export function exec(site: Site, cases: (Branch & { task: Task })[]): Kernel {
  const tasks = cases.map(({ task }) => task);
  const returns = cases.map(({ guard, body, task }) => ({
    guard,
    body: sequence(site, { kind: 'finish', site, task }, ...(body ? [body] : [])),
  }));
  return sequence(site, ...tasks.map((task): Kernel => ({ kind: 'start', site, task })), {
    kind: 'abort',
    site,
    body: { kind: 'halt', site, tasks },
    cases: returns,
  });
}

/** An immediate suspension holds the body back until the first tick in which the test fails. */
export function suspend(site: Site, body: Kernel, guard: Guard): Kernel {
  const suspended: Kernel = { kind: 'suspend', site, body, guard: { ...guard, immediate: false } };
  if (!guard.immediate) return suspended;
  const released: Guard = { ...guard, test: { kind: 'not', operand: guard.test }, text: `not (${guard.text})` };
  return sequence(site, awaitCases({ ...site }, [{ guard: released }]), suspended);
}

/**
 * The body runs beside a watcher, and whichever ends first exits a trap. `traps` has one for each case, then one for
 * the body, outermost first: as in v5, a body that terminates just as it is aborted does not escape the handler.
 */
export function weakAbort(site: Site, body: Kernel, cases: Branch[], traps: Trap[]): Kernel {
  const done = traps[cases.length];
  const exit = (trap: Trap): Kernel => ({ kind: 'exit', site, trap });
  const watcher = awaitCases(
    site,
    cases.map(({ guard, body: handler }, k) => ({ guard, body: exit(handler ? traps[k] : done) })),
  );
  const race: Kernel = { kind: 'parallel', site, parts: [sequence(site, body, exit(done)), watcher] };
  return cases.reduceRight<Kernel>(
    (inner, { body: handler }, k) => (handler ? { kind: 'trap', site, trap: traps[k], body: inner, handler } : inner),
    { kind: 'trap', site, trap: done, body: race },
  );
}
