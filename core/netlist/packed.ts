/** A netlist in one string and one array. Half a million objects would take seconds to copy between processes, and stop the window. */
import type { Span } from '../source/source-file';
import type { Gate, Netlist, Origin } from './netlist';

export interface PackedNetlist extends Omit<Netlist, 'gates' | 'origins'> {
  /** The kinds, roles and files that `numbers` refer to. */
  words: string[];
  /** The names and statements, one after another. */
  text: string;
  numbers: Int32Array;
  /** What only gates of data have. */
  data: [gate: number, Pick<Gate, 'type' | 'operator' | 'value'>][];
}

/** Items between two chances for the window to do something else. */
const SLICE = 4096;

export function packNetlist({ gates, origins, ...rest }: Netlist): PackedNetlist {
  const words = new Map<string, number>();
  const texts: string[] = [];
  const numbers = new Int32Array(
    2 + 16 * origins.length + gates.reduce((sum, gate) => sum + 5 + gate.fanin.length + gate.origins.length, 0),
  );
  let end = 0;
  const put = (value: number): void => void (numbers[end++] = value);
  const putWord = (word: string): void => put(words.get(word) ?? words.set(word, words.size).size - 1);
  const putText = (text: string): void => (texts.push(text), put(text.length));
  const putList = (list: number[]): void => {
    numbers[end++] = list.length;
    for (let k = 0; k < list.length; k++) numbers[end++] = list[k];
  };
  const putSpan = (span: Span): void => {
    putWord(span.file);
    numbers[end++] = span.start;
    numbers[end++] = span.end;
    numbers[end++] = span.line;
    numbers[end++] = span.column;
    numbers[end++] = span.endLine;
  };
  put(origins.length);
  for (const { span, extent, instance, role, statement } of origins) {
    putSpan(span);
    put(Number(extent !== span));
    if (extent !== span) putSpan(extent);
    put(instance);
    putWord(role);
    putText(statement);
  }
  put(gates.length);
  for (const gate of gates) {
    putWord(gate.kind);
    putText(gate.name);
    putList(gate.fanin);
    putList(gate.origins);
    put(4 * Number(gate.isInverted ?? false) + (gate.initial ?? 2));
  }
  const data: PackedNetlist['data'] = [];
  gates.forEach(({ type, operator, value }, id) => (type ?? operator) && data.push([id, { type, operator, value }]));
  return { ...rest, words: [...words.keys()], text: texts.join(''), numbers: numbers.slice(0, end), data };
}

export function* unpackNetlist({ words, text, numbers, data, ...rest }: PackedNetlist): Generator<void, Netlist> {
  let [at, character] = [0, 0];
  const take = (): number => numbers[at++];
  const takeText = (): string => text.slice(character, (character += take()));
  const takeList = (): number[] => {
    const list = new Array<number>(take());
    for (let k = 0; k < list.length; k++) list[k] = take();
    return list;
  };
  const takeSpan = (): Span => ({
    file: words[take()],
    start: take(),
    end: take(),
    line: take(),
    column: take(),
    endLine: take(),
  });
  const [origins, gates] = [[] as Origin[], [] as Gate[]];
  for (let left = take(); left > 0; left--) {
    const span = takeSpan();
    origins.push({
      span,
      extent: take() ? takeSpan() : span,
      instance: take(),
      role: words[take()] as Origin['role'],
      statement: takeText(),
    });
    if (left % SLICE === 0) yield;
  }
  for (let left = take(); left > 0; left--) {
    const [kind, name, fanin, own, flags] = [words[take()] as Gate['kind'], takeText(), takeList(), takeList(), take()];
    gates.push({
      kind,
      name,
      fanin,
      origins: own,
      isInverted: flags > 3 || undefined,
      initial: flags & 2 ? undefined : flags & 1 ? 1 : 0,
    });
    if (left % SLICE === 0) yield;
  }
  for (const [id, fields] of data) Object.assign(gates[id], fields);
  return { ...rest, gates, origins };
}
