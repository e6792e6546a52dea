/** .eso traces: `! reset;` starts a run, `;` ends a tick, and a `% Output:` comment lists the tick's outputs. */
import { unreadable } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/source-file';

export interface EsoSignal {
  name: string;
  /** The text between its parentheses. */
  value?: string;
  span(): Span;
}

export interface EsoTick {
  startsRun: boolean;
  inputs: EsoSignal[];
  /** Absent where the trace does not say what to expect. */
  outputs?: EsoSignal[];
  span(): Span;
}

/** A name runs to the next separator, so that the ports of any netlist can be written. */
const TOKEN =
  /(%[ \t]*Outputs?[ \t]*:)|%[^\n]*|![^;\n]*;?|[;()\n]|([^\s,;%()]+)(?:[ \t]*\([ \t]*("(?:[^"\n]|"")*"|[^\s;()"]*)[ \t]*\))?/gi;

/** One tick at a time, so that a long trace takes no more memory than its text. */
export function* readEso(source: SourceFile): Generator<EsoTick> {
  if (!source.text.trim()) throw unreadable('the trace is empty', source.span(0, 0));
  let startsRun = true;
  let inputs: EsoSignal[] = [];
  let outputs: EsoSignal[] | undefined;
  let list = inputs;
  const requireNoOpenTick = (span: Span): void => {
    if (inputs.length || outputs)
      throw unreadable("this tick has no closing ';'", (inputs[0] ?? outputs?.[0])?.span() ?? span);
  };
  for (const match of source.text.matchAll(TOKEN)) {
    const [text, startsOutputs, name, value] = match;
    const span = (): Span => source.span(match.index, match.index + text.length);
    if (startsOutputs) list = outputs ??= [];
    else if (name !== undefined) list.push({ name, value, span });
    else if (text === '\n') list = inputs;
    else if (text === ';') {
      yield { startsRun, inputs, outputs, span: (outputs?.[0] ?? inputs[0])?.span ?? span };
      list = inputs = [];
      [startsRun, outputs] = [false, undefined];
    } else if (text[0] === '!') {
      if (!/^!\s*reset\s*;$/i.test(text)) throw unreadable("expected '! reset;'", span());
      requireNoOpenTick(span());
      startsRun = true;
    } else if (text[0] !== '%') throw unreadable('a value is written as in S(3), S(true) or S("text")', span());
  }
  requireNoOpenTick(source.span(source.text.length, source.text.length));
}

/** A port's name as a trace spells it. Only names that no Esterel signal could have are changed. */
export function esoName(name: string): string {
  return name.replace(/[\s,;%()]|^!/g, (character) => `_${character.charCodeAt(0).toString(16)}_`);
}

/** A design with values is a program, whose names need no care. */
export function writeEsoTick(
  { inputs, outputs }: { inputs: string[]; outputs?: string[] },
  startsRun: boolean,
  hasValues: boolean,
): string {
  const list = (entries: string[]): string => (hasValues ? entries : entries.map(esoName)).join(' ');
  return `${startsRun ? '! reset;\n' : ''}${list(inputs)}\n${outputs ? `% Output: ${list(outputs)}\n` : ''};\n`;
}
