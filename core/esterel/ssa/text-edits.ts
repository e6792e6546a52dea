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
