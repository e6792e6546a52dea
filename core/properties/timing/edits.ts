/** Changes made in a diagram's picture, as changes of its text. */
import type { Range } from '../../source/text-edits';
import type { Picture } from './picture';

const replaced = (text: string, { start, end }: Range, by: string): string =>
  text.slice(0, start) + by + text.slice(end);

/** With its line, if it has one to itself. */
export function removed(text: string, { start, end }: Range): string {
  const [lineStart, lineEnd] = [text.lastIndexOf('\n', start) + 1, text.indexOf('\n', end)];
  const isAlone = lineEnd >= 0 && !(text.slice(lineStart, start) + text.slice(end, lineEnd)).trim();
  return replaced(text, isAlone ? { start: lineStart, end: lineEnd + 1 } : { start, end }, '');
}

/** A wave or an arc. */
export function withLine(text: string, { end }: Picture, line: string): string {
  const before = text.slice(0, end).replace(/[ \t]*$/, '');
  return `${before}${before.endsWith('\n') ? '' : '\n'}  ${line}\n${text.slice(end)}`;
}

export const withPhase = (text: string, { span: { end } }: Picture['waves'][number], phase: string): string =>
  replaced(text, { start: end, end }, `, ${phase}`);

/** An empty text removes the phase and the arcs of its event, and the later events are numbered anew. */
export function withPhaseText(
  text: string,
  { arcs, waves }: Picture,
  wave: number,
  index: number,
  phase: string,
): string {
  const { name, phases } = waves[wave];
  if (phase) return replaced(text, phases[index].span, phase);
  const event = new RegExp(String.raw`\b${name}\.(\d+)`, 'g');
  for (const { span } of arcs.toReversed()) {
    const own = text.slice(span.start, span.end);
    text = own.match(event)?.includes(`${name}.${index}`)
      ? removed(text, span)
      : replaced(
          text,
          span,
          own.replace(event, (_, at: string) => `${name}.${Number(at) - Number(Number(at) > index)}`),
        );
  }
  return index ? replaced(text, { start: phases[index - 1].span.end, end: phases[index].span.end }, '') : text;
}

export function withStrengthSwapped(text: string, { span, isWeak }: Picture['arcs'][number]): string {
  const own = text.slice(span.start, span.end);
  return replaced(text, span, isWeak ? own.replace(/^weak\s*/, '') : `weak ${own}`);
}
