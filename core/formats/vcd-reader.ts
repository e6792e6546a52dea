/** Value change dumps, as simulators really write them: with real times, and real, string and nine-state values. */
import { unreadable } from '../source/diagnostic';
import type { SourceFile } from '../source/source-file';
import { quoted } from './lines';

/** The changes of one identifier code, in time order. Bits are in lower case and as long as the file has them. */
export interface Changes {
  times: number[];
  values: string[];
}

export interface DumpSignal {
  scope: string;
  name: string;
  width: number;
  kind: 'bits' | 'real' | 'string';
  /** The indices of its leftmost and rightmost bit, where the file gives them. */
  range?: [number, number];
  /** An index into `Dump.changes`; signals that are one net share it. */
  changes: number;
}

export interface Dump {
  /** Such as `1ns`; empty if the file has none. */
  timescale: string;
  start: number;
  end: number;
  signals: DumpSignal[];
  changes: Changes[];
}

export function readVcd(source: SourceFile): Dump {
  const dump: Dump = { timescale: '', start: 0, end: 0, signals: [], changes: [] };
  const codes = new Map<string, number>();
  const scopes: string[] = [];
  const words = /\S+/g;
  let [at, time, hasTime] = [0, 0, false];
  const next = (): string | undefined => {
    const match = words.exec(source.text);
    at = match?.index ?? at;
    if (!match) words.lastIndex = source.text.length;
    return match?.[0];
  };
  const fail = (message: string, where = at): Error => unreadable(message, source.span(where, where + 1));
  const untilEnd = (command: string): string[] => {
    const [found, start]: [string[], number] = [[], at];
    for (let word = next(); word !== '$end'; word = next()) {
      if (word === undefined) throw fail(`this ${quoted(command)} has no $end`, start);
      found.push(word);
    }
    return found;
  };
  const record = (code: string | undefined, value: string): void => {
    const changes = dump.changes[codes.get(code ?? '') ?? -1] as Changes | undefined;
    if (!changes)
      throw fail(
        code === undefined ? 'this value has no identifier' : `no $var declares the identifier ${quoted(code)}`,
      );
    if (changes.times.at(-1) === time) changes.values[changes.values.length - 1] = value;
    else if (changes.values.at(-1) !== value) changes.times.push(time) && changes.values.push(value);
  };
  const declare = (start: number, [type, size, code, ...reference]: string[]): void => {
    if (Number(size) >= 1e7) throw fail('this signal is wider than the limit of 10 million bits', start);
    if (!/^\d{1,7}$/.test(size ?? '') || !reference.length)
      throw fail('expected $var TYPE WIDTH IDENTIFIER NAME $end', start);
    if (!codes.has(code)) codes.set(code, dump.changes.push({ times: [], values: [] }) - 1);
    const [, name = reference.join(''), left, right] = /^(.+?)\s*\[(-?\d+):(-?\d+)\]$/.exec(reference.join(' ')) ?? [];
    const kind = type.includes('real') ? 'real' : type === 'string' ? 'string' : 'bits';
    const range: DumpSignal['range'] = left === undefined ? undefined : [Number(left), Number(right)];
    dump.signals.push({
      scope: scopes.join('.'),
      name,
      width: Number(size),
      kind,
      range,
      changes: codes.get(code) ?? 0,
    });
  };

  for (let word = next(); word !== undefined; word = next()) {
    const first = word[0].toLowerCase();
    if (first === '#') {
      const stamp = Number(word.slice(1));
      if (!(word.length > 1 && stamp >= time && stamp < Infinity))
        throw fail(`expected a time of at least ${time}, found ${quoted(word)}`);
      dump.end = time = stamp;
      if (!hasTime && dump.changes.every(({ times }) => !times.length)) dump.start = time;
      hasTime = true;
    } else if (first === '$') {
      if (/^\$(end|dump(vars|all|on|off))$/.test(word)) continue;
      const [start, found] = [at, untilEnd(word)];
      if (word === '$var') declare(start, found);
      else if (word === '$scope') scopes.push(found.slice(1).join(' '));
      else if (word === '$upscope') scopes.pop();
      else if (word === '$timescale') dump.timescale = found.join('');
    } else if ('01xzuwlh-'.includes(first)) record(word.length > 1 ? word.slice(1) : next(), first);
    else if (first === 'b' && /^b[01xzuwlh-]*$/i.test(word)) record(next(), word.slice(1).toLowerCase());
    else if (first === 'r' || first === 's')
      record(
        next(),
        word.slice(1).replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8))),
      );
    else throw fail(`expected a command, a time or a value, found ${quoted(word)}`);
  }
  if (!dump.signals.length) throw fail('the file declares no signal', 0);
  return dump;
}
