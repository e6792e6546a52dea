/** Edits of a text whose ranges nest, as statements do. */

export interface Range {
  start: number;
  end: number;
}

/** Of edits with one range, the first is outermost. */
export interface Edit extends Range {
  before?: string;
  after?: string;
  /** In place of the range: a text, or a part of it with the edits in that part. */
  becomes?: string | Range;
}

export interface Insertion {
  at: number;
  text: string;
}

/** A line break in new text continues at the indentation of the line on which the edit starts. */
export function applyEdits(text: string, range: Range, edits: Edit[]): string {
  const sorted = [...edits].sort((a, b) => a.start - b.start || b.end - a.end);
  let next = 0;
  const render = ({ start, end }: Range): string => {
    let [result, at] = ['', start];
    while (next < sorted.length && sorted[next].start < start) next++;
    while (next < sorted.length && sorted[next].start < end) {
      const edit = sorted[next++];
      const { before = '', after = '', becomes = edit } = edit;
      const [indentation] = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', edit.start) + 1, edit.start)) ?? [''];
      const indented = (added: string): string => added.replaceAll('\n', `\n${indentation}`);
      const inner = typeof becomes === 'string' ? becomes : render(becomes);
      while (next < sorted.length && sorted[next].start < edit.end) next++;
      const isBlock = before.endsWith('\n  ');
      result +=
        text.slice(at, edit.start) +
        indented(before) +
        (isBlock ? inner.replace(/\n(?!\n)/g, '\n  ') : inner) +
        indented(after);
      at = edit.end;
    }
    return result + text.slice(at, end);
  };
  return render(range);
}

/** With new text at some offsets as well. No edit may reach across one. */
export function withInsertions(text: string, edits: Edit[], insertions: Insertion[]): string {
  const sorted = [...insertions, { at: text.length, text: '' }].sort((a, b) => a.at - b.at);
  return sorted
    .map(({ at, text: added }, k) => applyEdits(text, { start: k && sorted[k - 1].at, end: at }, edits) + added)
    .join('');
}
