import { FALSE, negate } from '../netlist/literal';
import type { Stretch } from './history';
import { TERMINATE, type KernelOf } from './kernel';
import { codeWord, type Codes, type Rules } from './rules';
import type { Fork } from './visibility';
import type { Control } from './wiring';

/** The synchroniser gives the highest code of the threads, once each has given one or has ended earlier. */
export function parallelRule(rules: Rules, statement: KernelOf<'sequence' | 'parallel'>, control: Control): Codes {
  const { wiring } = rules;
  const { gates, history } = wiring;
  const { site, parts } = statement;
  const label = (word: string) => wiring.label(site, 'join', undefined, word);
  const fork: Fork = { threads: [], wanted: [] };
  const buildThreads = (): Codes[] =>
    parts.map((part) => {
      const stretch: Stretch = { first: history.serial, end: 0 };
      fork.threads.push(stretch);
      const codes = rules.build(part, control);
      stretch.end = history.serial;
      return codes;
    });
  const threads = rules.visibility?.inFork(fork, buildThreads) ?? buildThreads();
  const atMost = parts.map((part, k) =>
    control.isSurface || !rules.completions.ever(part).has(TERMINATE)
      ? FALSE
      : gates.and(label(`ended${k + 1}`), [rules.selection(statement), negate(rules.selection(part))]),
  );
  const result: Codes = new Map();
  for (const code of [...new Set(threads.flatMap((codes) => [...codes.keys()]))].sort((a, b) => a - b)) {
    const word = codeWord(code);
    const wires = threads.map((codes) => codes.get(code) ?? FALSE);
    wires.forEach((wire, k) => (atMost[k] = gates.or(label(`${word}${k + 1}`), [atMost[k], wire])));
    let wire = gates.and(label(word), [gates.or(label(`any_${word}`), wires), ...atMost]);
    if (code === TERMINATE) wire = gates.mark(wiring.label(site, 'done', undefined, 'joined'), wire);
    else if (history.isKept) wire = gates.mark(label(word), wire);
    if (history.isKept && wire !== FALSE) {
      const startsOnly = rules.startsOnly(statement, control);
      const joined = threads.map((codes, k) => {
        const ends = [...codes].flatMap(([own, end]) => (own <= code && end !== FALSE ? [end] : []));
        return {
          ...fork.threads[k],
          ends: ends.map((end) => history.edge(end)),
          point: history.merged(ends, startsOnly),
        };
      });
      history.add(wire, { kind: 'join', entry: history.merged([control.go], startsOnly), threads: joined });
    }
    result.set(code, wire);
  }
  return result;
}
