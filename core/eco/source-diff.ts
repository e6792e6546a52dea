import { structuredPatch } from 'diff';
import type { SourceFile } from '../source/source-file';
import { partnerOf } from './align-sources';

/** A line with its number in the old text, in the new one, or in both. */
export interface DiffLine {
  text: string;
  before?: number;
  after?: number;
}

export interface FileDiff {
  before?: string;
  after?: string;
  hunks: DiffLine[][];
}

/** The changed lines of each file, with three around them. */
export function sourceDiff(before: SourceFile[], after: SourceFile[]): FileDiff[] {
  const pairs: [SourceFile?, SourceFile?][] = before.map((old, index) => [old, partnerOf(old, index, after)]);
  for (const fresh of after) if (!pairs.some(([, partner]) => partner === fresh)) pairs.push([undefined, fresh]);
  return pairs.flatMap(([old, fresh]) => {
    const hunks = structuredPatch('', '', old?.text ?? '', fresh?.text ?? '', '', '', { context: 3 }).hunks.map(
      ({ oldStart, newStart, lines }) =>
        lines
          .filter((line) => line[0] !== '\\')
          .map((line): DiffLine => ({
            text: line.slice(1),
            before: line[0] === '+' ? undefined : oldStart++,
            after: line[0] === '-' ? undefined : newStart++,
          })),
    );
    return hunks.length ? [{ before: old?.path, after: fresh?.path, hunks }] : [];
  });
}
