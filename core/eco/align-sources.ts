import { diffArrays } from 'diff';
import { baseName } from '../source/files';
import type { SourceFile, Span } from '../source/source-file';

/** How the text of one version became that of the next, word by word. */
export interface Alignment {
  /** From `file:offset` of an old word that survives to the same of the new one. */
  moved: Map<string, string>;
  /** The words that are only in the old version, and only in the new. */
  removed: Span[];
  added: Span[];
}

/** Texts that differ by more than this many lines or words are taken as rewritten. */
const MOST_EDITS = 3000;

export const placeKey = (file: string, offset: number): string => `${file}:${offset}`;

interface Piece {
  text: string;
  start: number;
}

const piecesOf = (text: string, pattern: RegExp, offset = 0): Piece[] =>
  Array.from(text.matchAll(pattern), (match) => ({ text: match[0], start: offset + match.index }));

const wordsOf = (lines: Piece[]): Piece[] => lines.flatMap((line) => piecesOf(line.text, /\w+|\S/g, line.start));

/** Calls `same` for each pair of common pieces, and `differ` for each stretch between them. */
function compare(
  old: Piece[],
  fresh: Piece[],
  same: (a: Piece, b: Piece) => void,
  differ: (a: Piece[], b: Piece[]) => void,
): void {
  const parts =
    diffArrays(
      old.map((piece) => piece.text),
      fresh.map((piece) => piece.text),
      { maxEditLength: MOST_EDITS },
    ) ?? [];
  let [i, j, fromOld, fromFresh] = [0, 0, 0, 0];
  for (const { added, removed, count } of parts) {
    if (added) j += count;
    else if (removed) i += count;
    else {
      differ(old.slice(fromOld, i), fresh.slice(fromFresh, j));
      for (let k = 0; k < count; k++) same(old[i++], fresh[j++]);
      [fromOld, fromFresh] = [i, j];
    }
  }
  differ(old.slice(fromOld), fresh.slice(fromFresh));
}

/** The top files pair with each other, and the rest by name. */
export function partnerOf(old: SourceFile, index: number, [top, ...others]: SourceFile[]): SourceFile | undefined {
  return index === 0
    ? top
    : (others.find(({ path }) => path === old.path) ??
        others.find(({ path }) => baseName(path) === baseName(old.path)));
}

/** Pairs the files, then their lines, then the words of the changed lines. */
export function alignSources(before: SourceFile[], after: SourceFile[]): Alignment {
  const alignment: Alignment = { moved: new Map(), removed: [], added: [] };
  before.forEach((old, index) => {
    const fresh = partnerOf(old, index, after);
    if (!fresh) return;
    const sameWord = (a: Piece, b: Piece): void =>
      void alignment.moved.set(placeKey(old.path, a.start), placeKey(fresh.path, b.start));
    const otherWords = (a: Piece[], b: Piece[]): void => {
      for (const word of a) alignment.removed.push(old.span(word.start, word.start + word.text.length));
      for (const word of b) alignment.added.push(fresh.span(word.start, word.start + word.text.length));
    };
    const sameLine = (a: Piece, b: Piece): void => {
      for (const word of wordsOf([a])) sameWord(word, { ...word, start: word.start - a.start + b.start });
    };
    const [oldLines, freshLines] = [old, fresh].map(({ text }) => piecesOf(text, /\S(?:.*\S)?/g));
    compare(oldLines, freshLines, sameLine, (a, b) => compare(wordsOf(a), wordsOf(b), sameWord, otherWords));
  });
  return alignment;
}
