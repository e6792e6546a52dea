/** A patch in words, for the terminal, the window and the report alike. */
import type { Eco } from '../jobs/eco';
import { count, listOf } from '../source/wording';
import type { NetEdit } from './apply-edits';
import { nameText } from './equations';

export function editText({ kind, name, before, after }: NetEdit): string {
  const side = kind === 'gate' ? nameText(name) : `${kind === 'register' ? 'next' : kind}(${nameText(name)})`;
  return `${side} = ${after ?? before}`;
}

export function patchSummary({ edits, size }: Pick<Eco, 'edits' | 'size'>): string {
  if (!edits.length) return 'no edits';
  const parts = (['rewired', 'added', 'removed'] as const).flatMap((change) =>
    (['gate', 'register', 'output'] as const).flatMap((kind) => {
      const amount = edits.filter((edit) => edit.change === change && edit.kind === kind).length;
      return amount ? [`${count(amount, kind)} ${change}`] : [];
    }),
  );
  return `${parts.join(', ')}; ${count(size.literals, 'literal')}, ${((100 * size.literals) / Math.max(size.total, 1)).toFixed(1)}% of the netlist's`;
}

export function verdictText({
  verdict,
  method,
  difference,
  files,
}: Pick<Eco, 'verdict' | 'method' | 'difference' | 'files'>): string {
  if (verdict === 'equivalent') return `proved equivalent to ${files.after}, by ${method}`;
  return difference
    ? `different from ${files.after}: ${listOf(difference.outputs)} in tick ${difference.ticks.length}`
    : 'undecided: the proof ran out of time';
}
