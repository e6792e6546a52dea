/** What a test sees under the sequential semantics, in terms of the statements that have run in its tick. */
import { FALSE, TRUE } from '../../netlist/literal';
import { answering, isWithin, type Point, type StepPoint } from '../history';
import { concurrentEmissions, edgesInto, type Life, type Reading } from '../visibility';

/** Over steps, each of which is true if it has run. */
export type Formula<Atom> = boolean | { atom: Atom } | { kind: 'and' | 'or'; operands: Formula<Atom>[] };

export function combined<Atom>(kind: 'and' | 'or', given: Formula<Atom>[]): Formula<Atom> {
  const flat = given.flatMap((operand) =>
    typeof operand === 'object' && 'kind' in operand && operand.kind === kind ? operand.operands : [operand],
  );
  if (flat.includes(kind === 'or')) return kind === 'or';
  const byKey = new Map(
    flat.map((operand) => [typeof operand === 'object' && 'atom' in operand ? operand.atom : operand, operand]),
  );
  const operands = [...byKey.values()].filter((operand) => typeof operand === 'object');
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? kind === 'and');
}

export function mapFormula<From, To>(formula: Formula<From>, map: (atom: From) => To): Formula<To> {
  if (typeof formula === 'boolean') return formula;
  return 'atom' in formula
    ? { atom: map(formula.atom) }
    : combined(
        formula.kind,
        formula.operands.map((operand) => mapFormula(operand, map)),
      );
}

export const INPUT = 'input';

/** The emissions that reach a point, and for each when a `weak unemit` has taken it back on the way. */
export type Seen = Map<StepPoint | typeof INPUT, Formula<StepPoint>>;

function union(parts: Seen[], kind: 'and' | 'or'): Seen {
  const all: Seen = new Map();
  for (const part of new Set(parts))
    for (const [source, hidden] of part) all.set(source, combined(kind, [all.get(source) ?? kind === 'and', hidden]));
  return all;
}

function before(life: Life, isUnemitted: boolean): (point?: Point) => Seen {
  const atStart: Seen = new Map(life.input === FALSE ? [] : [[INPUT, false]]);
  const rehidden = (seen: Seen, kind: 'and' | 'or', atom: StepPoint): Seen =>
    new Map([...seen].map(([source, hidden]) => [source, combined(kind, [hidden, { atom }])]));
  const ignoringUnemits = isUnemitted ? before(life, false) : undefined;
  return answering<Seen>(
    {
      atStart: () => atStart,
      needs: (point) =>
        point.kind === 'step'
          ? [point.from]
          : point.kind === 'exit'
            ? [isUnemitted ? point.entry : point.from]
            : edgesInto(point).map((edge) => edge.point),
      at(point, earlier) {
        if (point.kind === 'step') {
          const seen = earlier(point.from);
          // What was unemitted in a trap's body stays so only if the body terminates.
          if (point.statement.kind === 'trap') return rehidden(seen, 'and', point);
          if (point.subject !== life) return seen;
          return point.value === TRUE ? new Map(seen).set(point, false) : rehidden(seen, 'or', point);
        }
        if (point.kind === 'exit') {
          if (!isUnemitted) return earlier(point.from);
          const inside = [...(ignoringUnemits?.(point.from).keys() ?? [])].filter(
            (source) => source !== INPUT && isWithin(source, point.body),
          );
          return new Map([...earlier(point.entry), ...inside.map((step) => [step, false] as const)]);
        }
        const parts = edgesInto(point).map((edge) => earlier(edge.point));
        return point.kind === 'join'
          ? union(parts, 'and')
          : union(point.isExhaustive ? parts : [atStart, ...parts], 'or');
      },
    },
    life.since,
  );
}

/** For each reading, the sequential and the concurrent emissions that it sees. */
export function seenBy(readings: Reading[], isUnemitted: (life: Life) => boolean): Map<Reading, Seen> {
  const lives = new Map<Life, (point?: Point) => Seen>();
  return new Map(
    readings.map((reading) => {
      const { life, point, threads } = reading;
      const sequential = lives.get(life) ?? before(life, isUnemitted(life));
      lives.set(life, sequential);
      const concurrent = threads.flatMap(({ fork, thread }) => concurrentEmissions(life, fork, thread));
      return [reading, new Map([...sequential(point), ...concurrent.map((step) => [step, false] as const)])];
    }),
  );
}
