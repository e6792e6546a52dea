/**
 * Concurrent SSA for signals (Schulz-Rosengarten and others, §3.2), with the φ and ψ functions already substituted: each
 * emission has a version of its signal, and a test reads the disjunction of the versions that it sees.
 *
 * Where a loop can run a statement both before and after a test in one tick, the paper asks for the loop to be
 * duplicated first. Here the version is declared inside the loop's body instead, so that each turn has its own, and a
 * φ copy carries it from the end of one turn to the start of the next. That keeps the size linear.
 */
import { unreadable } from '../../source/diagnostic';
import type { Span } from '../../source/source-file';
import type { Incarnation, StepPoint } from '../history';
import { kernelsIn, type Kernel, type Program, type Signal, type Site } from '../kernel';
import type { Reading } from '../visibility';
import { combined, INPUT, mapFormula, seenBy, type Formula } from './seen';

export interface Version {
  signal: Signal;
  /** The statements after which it is emitted. A trap stands for its body terminating. */
  after: Kernel[];
  /** A loop, or the body of a state, in each run of which it is new. Without one, it lives as long as its signal. */
  scope?: Kernel;
  /** Set on the copy that a turn of `scope` has of this version of the turn before. */
  carries?: Version;
}

/** A signal's name in a test, and what takes its place: any of the versions, unless it is `hidden`. */
export interface Replacement {
  signal: Signal;
  site: Site;
  span: Span;
  terms: Map<Version | typeof INPUT, Formula<Version>>;
}

function pathOf(incarnation?: Incarnation): Incarnation[] {
  const path: Incarnation[] = [];
  for (let own = incarnation; own; own = own.outer) path.unshift(own);
  return path;
}

/** The loops around both, up to the first in which they stand in different copies. */
function commonLoops(reading: Reading, step: StepPoint): { loops: Kernel[]; order: 'same' | 'earlier' | 'later' } {
  const [own, other] = [reading, step].map(({ incarnation }) => pathOf(incarnation));
  const loops: Kernel[] = [];
  for (let k = 0; k < own.length && own[k].loop === other[k]?.loop; k++) {
    loops.push(own[k].loop);
    if (own[k].isSurface !== other[k].isSurface) return { loops, order: own[k].isSurface ? 'earlier' : 'later' };
  }
  return { loops, order: 'same' };
}

/** `each` and `every` start their body again by a strong abort, so only one of their turns runs in a tick. */
const turnsInOneTick = ({ kind, site }: Kernel): boolean =>
  kind === 'automaton' || site.source?.kind === 'loop' || site.source?.kind === 'repeat';

function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

class Versioning {
  private readonly made = new Map<Kernel, Version[]>();

  /** The version by which a test knows of a step. `recurs`: the same statement can also run after the test. */
  of(reading: Reading, step: StepPoint, recurs: boolean): Version {
    const { signal } = reading.life;
    const { statement } = step;
    const { loops, order } = commonLoops(reading, step);
    const loop = recurs ? loops.findLast(turnsInOneTick) : undefined;
    if (!loop || (loop.kind === 'automaton' && order !== 'same')) return this.version(signal, statement);
    if (loop.kind === 'automaton') {
      const holdsBoth = (body: Kernel[]): boolean =>
        body.includes(statement) && body.some(({ site }) => site === reading.site);
      return this.version(
        signal,
        statement,
        loop.states.find(({ content }) => content && holdsBoth(kernelsIn(content)))?.content,
      );
    }
    const own = this.version(signal, statement, loop);
    return order === 'same' ? own : this.version(signal, statement, loop, own);
  }

  private version(signal: Signal, statement: Kernel, scope?: Kernel, carries?: Version): Version {
    const known = this.made.get(statement) ?? [];
    this.made.set(statement, known);
    return (
      known.find((other) => other.signal === signal && other.scope === scope && other.carries === carries) ??
      known[known.push({ signal, after: carries ? [] : [statement], scope, carries }) - 1]
    );
  }
}

/** Versions that are always read together become one (the paper's algorithm 3). */
function mergeVersions(replacements: Replacement[]): void {
  const readers = new Map<Version, number[]>();
  replacements.forEach(({ terms }, k) => {
    for (const version of terms.keys())
      if (version !== INPUT && !version.scope && !readers.get(version)?.push(k)) readers.set(version, [k]);
  });
  for (const [first, ...others] of groupBy(readers.keys(), (version) => String(readers.get(version))).values()) {
    for (const other of others) {
      first.after.push(...other.after);
      for (const k of readers.get(other) ?? []) replacements[k].terms.delete(other);
    }
  }
}

/** The tests that have to change for Berry's semantics to see what the sequential one does. */
export function replacementsFor(program: Program, readings: Reading[]): Replacement[] {
  const unemitted = new Set(
    kernelsIn(program.body).flatMap((statement) => (statement.kind === 'unemit' ? [statement.signal] : [])),
  );
  const seen = seenBy(readings, ({ signal }) => unemitted.has(signal));
  const versioning = new Versioning();
  const emitters = new Map<Signal, Set<Kernel>>();
  for (const statement of kernelsIn(program.body))
    if (statement.kind === 'emit')
      emitters.set(statement.signal, (emitters.get(statement.signal) ?? new Set<Kernel>()).add(statement));

  const replacements = [...groupBy(readings, ({ site, span }) => `${site.instance} ${span.start}`).values()].flatMap(
    (copies): Replacement[] => {
      const [
        {
          life: { signal },
          site,
          span,
        },
      ] = copies;
      const later = new Set<Kernel>();
      for (const reading of copies) {
        for (const step of reading.life.emissions) {
          const { loops, order } = commonLoops(reading, step);
          const isLater =
            order === 'later'
              ? turnsInOneTick(loops[loops.length - 1])
              : order === 'same' && !seen.get(reading)?.has(step);
          if (isLater) later.add(step.statement);
        }
      }
      const terms: Replacement['terms'] = new Map();
      for (const reading of copies) {
        const versionOf = (step: StepPoint): Version =>
          versioning.of(reading, step, later.has(step.statement) || step.statement.kind !== 'emit');
        for (const [source, hidden] of seen.get(reading) ?? []) {
          const version = source === INPUT ? INPUT : versionOf(source);
          terms.set(version, combined('or', [terms.get(version) ?? false, mapFormula(hidden, versionOf)]));
        }
      }
      const isPlain = [...terms].every(
        ([version, hidden]) => hidden === false && (version === INPUT || !version.scope),
      );
      const own = emitters.get(signal)?.size ?? 0;
      if (isPlain && own === terms.size - Number(terms.has(INPUT))) return [];
      if (terms.has(INPUT) && own > 0) {
        const message = `classic Esterel cannot tell the input '${signal.text}' from the program's own emissions of it, as this test does`;
        throw unreadable(message, span, [
          { message: 'emit a local signal or an output in its place', span: signal.site.head },
        ]);
      }
      return [{ signal, site, span, terms }];
    },
  );
  mergeVersions(replacements.filter(({ signal }) => !unemitted.has(signal)));
  return replacements;
}
