/** .eso traces: `! reset;` starts a run, `;` ends a tick, and a `% Output:` comment lists the tick's outputs. */
import { unreadable } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/source-file';

export interface EsoSignal {
  name: string;
  span: Span;
}

export interface EsoTick {
  inputs: EsoSignal[];
  /** Absent where the trace does not say what to expect. */
  outputs?: EsoSignal[];
  span: Span;
}

/** A name runs to the next separator, so that the ports of any netlist can be written. */
const TOKEN = /(%[ \t]*Outputs?[ \t]*:)|%[^\n]*|![^;\n]*;?|[;()\n]|[^\s,;%()]+/gi;

export function readEso(source: SourceFile): EsoTick[][] {
  if (!source.text.trim()) throw unreadable('the trace is empty', source.span(0, 0));
  const runs: EsoTick[][] = [[]];
  let inputs: EsoSignal[] = [];
  let outputs: EsoSignal[] | undefined;
  let list = inputs;
  const requireNoOpenTick = (span: Span): void => {
    if (inputs.length || outputs)
      throw unreadable("this tick has no closing ';'", (inputs[0] ?? outputs?.[0])?.span ?? span);
  };
  for (const match of source.text.matchAll(TOKEN)) {
    const [text, startsOutputs] = match;
    const span = (): Span => source.span(match.index, match.index + text.length);
    if (startsOutputs) list = outputs ??= [];
    else if (text === '\n') list = inputs;
    else if (text === ';') {
      runs[runs.length - 1].push({ inputs, outputs, span: (outputs?.[0] ?? inputs[0])?.span ?? span() });
      list = inputs = [];
      outputs = undefined;
    } else if (text[0] === '!') {
      if (!/^!\s*reset\s*;$/i.test(text)) throw unreadable("expected '! reset;'", span());
      requireNoOpenTick(span());
      runs.push([]);
    } else if (text === '(' || text === ')') throw unreadable('a pure signal takes no value', span());
    else if (text[0] !== '%') list.push({ name: text, span: span() });
  }
  requireNoOpenTick(source.span(source.text.length, source.text.length));
  return runs.filter((run) => run.length);
}

/** A port's name as a trace spells it. Only names that no Esterel signal could have are changed. */
export function esoName(name: string): string {
  return name.replace(/[\s,;%()]|^!/g, (character) => `_${character.charCodeAt(0).toString(16)}_`);
}

export function writeEso(runs: { inputs: string[]; outputs: string[] }[][]): string {
  const list = (names: string[]): string => names.map(esoName).join(' ');
  const tick = ({ inputs, outputs }: { inputs: string[]; outputs: string[] }): string =>
    `${list(inputs)}\n% Output: ${list(outputs)}\n;\n`;
  return runs.map((run) => `! reset;\n${run.map(tick).join('')}`).join('');
}
