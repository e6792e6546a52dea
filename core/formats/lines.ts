import type { SourceFile, Span } from '../source/source-file';

export interface Line {
  words: string[];
  /** Offsets of the first word and of the end of the last. */
  start: number;
  end: number;
}

/** The lines of a BLIF-like file that have words. `#` starts a comment, and a `\` at the end joins the next line on. */
export function* linesOf({ text }: SourceFile): Generator<Line> {
  let joined: Line | undefined;
  for (let at = 0, stop: number; at < text.length; at = stop + 1) {
    stop = text.indexOf('\n', at);
    if (stop < 0) stop = text.length;
    let content = text.slice(at, stop);
    const comment = content.indexOf('#');
    content = (comment < 0 ? content : content.slice(0, comment)).trimEnd();
    const continues = content.endsWith('\\');
    const trimmed = (continues ? content.slice(0, -1) : content).trim();
    if (trimmed) {
      const words = trimmed.split(/\s+/);
      if (joined) for (const word of words) joined.words.push(word);
      else joined = { words, start: at + content.indexOf(trimmed), end: 0 };
      joined.end = at + content.length;
    }
    if (continues || !joined) continue;
    yield joined;
    joined = undefined;
  }
  if (joined) yield joined;
}

export const spanOfLine = (source: SourceFile, { start, end }: Line): Span => source.span(start, end);

/** A piece of a file, short and printable enough for a message. */
export const quoted = (text: string): string => `'${text.slice(0, 40).replace(/\p{Cc}/gu, '?')}'`;
