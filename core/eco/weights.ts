import { linesOf, quoted, spanOfLine } from '../formats/lines';
import { unreadable } from '../source/diagnostic';
import type { SourceFile } from '../source/source-file';
import { suggestion } from '../source/wording';

/** A net and its weight on each line. Returns them by the numbers in `nets`. */
export function readWeights(
  source: SourceFile,
  nets: Map<string, number>,
  isDeclared: (name: string) => boolean,
): Map<number, number> {
  const weights = new Map<number, number>();
  const seen = new Set<string>();
  for (const line of linesOf(source)) {
    const [spelt, weight = '', ...rest] = line.words;
    const name = spelt.replace(/^\\/, '');
    const refuse = (message: string) => unreadable(message, spanOfLine(source, line));
    if (!/^\d{1,12}$/.test(weight) || rest.length)
      throw refuse(`expected a net and a whole number, found ${quoted(line.words.join(' '))}`);
    if (!isDeclared(name)) throw refuse(`the netlist has no net ${quoted(name)}${suggestion(name, nets.keys())}`);
    if (seen.size === seen.add(name).size) throw refuse(`${quoted(name)} has two weights`);
    const id = nets.get(name);
    if (id !== undefined) weights.set(id, Number(weight));
  }
  if (!seen.size) throw unreadable('the file gives no weights', source.span(0, 0));
  return weights;
}
