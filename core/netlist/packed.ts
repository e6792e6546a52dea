/** A netlist in one string and one array. Half a million objects would take seconds to copy between processes, and stop the window. */
import type { Span } from '../source/source-file';
import type { Gate, Netlist, Origin } from './netlist';

export interface PackedNetlist extends Omit<Netlist, 'gates' | 'origins'> {
  /** The kinds, roles, files and starts of statements that `numbers` refer to. */
  words: string[];
  /** The names and statements, one after another. */
  text: string;
  numbers: Uint8Array;
  /** What only gates of data have. */
  data: [gate: number, Pick<Gate, 'type' | 'operator' | 'value'>][];
}

/** Items between two chances for the window to do something else. */
const SLICE = 4096;
const START: Span = { file: '', start: 0, end: 0, line: 0, column: 0, endLine: 0 };

/** Seven bits to a byte. */
class Writer {
  bytes = new Uint8Array(1 << 16);
  end = 0;

  put(value: number): void {
    if (this.end + 5 > this.bytes.length) {
      const old = this.bytes;
      (this.bytes = new Uint8Array(2 * this.end)).set(old);
    }
    let rest = ((value << 1) ^ (value >> 31)) >>> 0;
    for (; rest > 127; rest >>>= 7) this.bytes[this.end++] = rest | 128;
    this.bytes[this.end++] = rest;
  }

  putList(list: number[], near: number): void {
    this.put(list.length);
    for (let k = 0; k < list.length; k++) this.put(list[k] - near);
  }
}

/** Numbers are stored as their distance from a neighbour. A statement that ends in its gate's name does not repeat it. */
export function packNetlist({ gates, origins, ...rest }: Netlist): PackedNetlist {
  const words = new Map<string, number>();
  const texts: string[] = [];
  const data: PackedNetlist['data'] = [];
  const out = new Writer();
  const putWord = (word: string): void => out.put(words.get(word) ?? words.set(word, words.size).size - 1);
  const putText = (text: string): void => (texts.push(text), out.put(text.length));
  const makers = new Int32Array(origins.length);
  out.put(gates.length);
  for (let id = 0; id < gates.length; id++) {
    const { kind, name, fanin, origins: own, isInverted, initial, type, operator, value } = gates[id];
    putWord(kind);
    putText(name);
    out.putList(fanin, 2 * id);
    out.putList(own, id);
    out.put(4 * Number(isInverted ?? false) + (initial ?? 2));
    if (own.length) makers[own[0]] = id;
    if (type ?? operator) data.push([id, { type, operator, value }]);
  }
  let last = START;
  const putSpan = (span: Span): void => {
    putWord(span.file);
    out.put(span.start - last.start);
    out.put(span.end - span.start);
    out.put(span.line - last.line);
    out.put(span.column);
    out.put(span.endLine - span.line);
    last = span;
  };
  out.put(origins.length);
  for (let id = 0; id < origins.length; id++) {
    const { span, extent, instance, role, statement } = origins[id];
    const { name } = gates[makers[id]];
    const isNamed = statement.endsWith(name);
    out.put(2 * Number(isNamed) + Number(extent !== span));
    putSpan(span);
    if (extent !== span) putSpan(extent);
    out.put(instance);
    putWord(role);
    if (!isNamed) putText(statement);
    else {
      putWord(statement.slice(0, statement.length - name.length));
      out.put(makers[id] - id);
    }
  }
  return { ...rest, words: [...words.keys()], text: texts.join(''), numbers: out.bytes.slice(0, out.end), data };
}

export function* unpackNetlist({ words, text, numbers, data, ...rest }: PackedNetlist): Generator<void, Netlist> {
  let [at, character, last] = [0, 0, START];
  const take = (): number => {
    let value = 0;
    for (let shift = 0, byte = 128; byte > 127; shift += 7) value |= ((byte = numbers[at++]) & 127) << shift;
    return (value >>> 1) ^ -(value & 1);
  };
  const takeText = (): string => text.slice(character, (character += take()));
  const takeList = (near: number): number[] => {
    const list = new Array<number>(take());
    for (let k = 0; k < list.length; k++) list[k] = near + take();
    return list;
  };
  const takeSpan = (): Span => {
    const file = words[take()];
    const start = last.start + take();
    const end = start + take();
    const line = last.line + take();
    return (last = { file, start, end, line, column: take(), endLine: line + take() });
  };
  const gates = new Array<Gate>(take());
  for (let id = 0; id < gates.length; id++) {
    const kind = words[take()] as Gate['kind'];
    const name = takeText();
    const fanin = takeList(2 * id);
    const own = takeList(id);
    const flags = take();
    const initial = flags & 2 ? undefined : flags & 1 ? 1 : 0;
    gates[id] = { kind, name, fanin, origins: own, isInverted: flags > 3 || undefined, initial };
    if (id % SLICE === 0) yield;
  }
  const origins = new Array<Origin>(take());
  for (let id = 0; id < origins.length; id++) {
    const flags = take();
    const span = takeSpan();
    origins[id] = {
      span,
      extent: flags & 1 ? takeSpan() : span,
      instance: take(),
      role: words[take()] as Origin['role'],
      statement: flags & 2 ? words[take()] + gates[id + take()].name : takeText(),
    };
    if (id % SLICE === 0) yield;
  }
  for (const [id, fields] of data) Object.assign(gates[id], fields);
  return { ...rest, gates, origins };
}
