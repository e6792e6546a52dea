/** AIGER 1.9, ASCII and binary, with bad states, constraints, justice and fairness. */
import { isNegated, negateIf, nodeOf, type Literal } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import type { Gate, Netlist, Origin, Output } from '../netlist/netlist';
import { unreadable, type Failure } from '../source/diagnostic';
import { stemOf } from '../source/files';
import { LIMITS } from '../source/limits';
import type { Span } from '../source/source-file';
import { count } from '../source/wording';
import { quoted } from './lines';

const NO_ORIGINS: number[] = [];

class Scanner {
  at = 0;
  span: Span;

  constructor(
    readonly bytes: Uint8Array | string,
    file: string,
  ) {
    this.span = { file, start: 0, end: 0, line: 0, column: 1, endLine: 0 };
  }

  fail(message: string): Failure {
    return unreadable(message, this.span);
  }

  line(): string {
    const { bytes, at: start } = this;
    const found = typeof bytes === 'string' ? bytes.indexOf('\n', start) : bytes.indexOf(10, start);
    const end = found < 0 ? bytes.length : found;
    this.at = end + 1;
    this.span = { ...this.span, start, end, line: this.span.line + 1, endLine: this.span.line + 1 };
    if (typeof bytes === 'string') return bytes.slice(start, end);
    const text = Array.from(bytes.subarray(start, Math.min(end, start + 4096)), (byte) =>
      String.fromCharCode(byte),
    ).join('');
    try {
      return /[\x80-\xff]/.test(text)
        ? decodeURIComponent(text.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`))
        : text;
    } catch {
      return text;
    }
  }

  numbers(least: number, most: number, what: string): number[] {
    const text = this.line().trim();
    const numbers = /^\d+(\s+\d+)*$/.test(text) ? text.split(/\s+/).map(Number) : [];
    if (numbers.length < least || numbers.length > most)
      throw this.fail(
        `expected ${what}, found ${this.at > this.bytes.length && !text ? 'the end of the file' : quoted(text)}`,
      );
    return numbers;
  }

  /** Seven bits to a byte, least significant first. */
  delta(): number {
    let value = 0;
    for (let weight = 1; this.at < this.bytes.length; weight *= 128) {
      const byte = this.bytes[this.at++] as number;
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw this.fail('the file ends in the middle of its AND gates');
  }
}

/** An ASCII file may come as text. */
export function readAiger(bytes: Uint8Array | string, file: string): Netlist {
  const scanner = new Scanner(bytes, file);
  const header = /^(aig|aag)((?:\s+\d+){5,9})\s*$/.exec(scanner.line());
  if (!header) throw scanner.fail("expected a header such as 'aag M I L O A'");
  const isBinary = header[1] === 'aig';
  if (isBinary && typeof bytes === 'string') throw scanner.fail('this is binary AIGER, so its name must end in .aig');
  const [M, I, L, O, A, B = 0, C = 0, J = 0, F = 0] = header[2].trim().split(/\s+/).map(Number);
  if (M > LIMITS.gates) throw scanner.fail(`the circuit passes the limit of ${count(LIMITS.gates, 'gate')}`);
  if (isBinary ? M !== I + L + A : M < I + L + A)
    throw scanner.fail('the header does not add up: M must cover the inputs, latches and AND gates');
  if (L + O + A + B + C + J + F > bytes.length) throw scanner.fail('the file is shorter than its header says');

  const gates: Gate[] = [{ kind: 'constant', name: '0', fanin: [], origins: NO_ORIGINS }];
  const origins: Origin[] = [];
  /** In an ASCII file variables come in any order, and may be used first. */
  const gateOf = new Int32Array(isBinary ? 0 : M + 1);
  const firstUse = new Map<number, Span>();
  const used = (literal: number): number => {
    if (literal > 2 * M + 1) throw scanner.fail(`the literal ${literal} is beyond the header's ${M} variables`);
    if (!isBinary && literal > 1 && !gateOf[nodeOf(literal)] && !firstUse.has(nodeOf(literal)))
      firstUse.set(nodeOf(literal), scanner.span);
    return literal;
  };
  const define = (literal: number, kind: Gate['kind'], name: string, fanin: Literal[]): Gate => {
    const gate: Gate = { kind, name, fanin, origins: NO_ORIGINS };
    if (!isBinary) {
      if (used(literal) < 2 || isNegated(literal) || gateOf[nodeOf(literal)])
        throw scanner.fail(`the literal ${literal} cannot be defined here: it is constant, negated or defined already`);
      gateOf[nodeOf(literal)] = gates.length;
      gate.origins = [
        origins.push({
          span: scanner.span,
          extent: scanner.span,
          instance: 0,
          role: 'cell',
          statement: `${kind} ${literal}`,
        }) - 1,
      ];
    }
    gates.push(gate);
    return gate;
  };
  const literals = (length: number, what: string): number[] =>
    Array.from({ length }, () => used(scanner.numbers(1, 1, what)[0]));

  for (let k = 0; k < I; k++)
    define(isBinary ? 2 * gates.length : scanner.numbers(1, 1, 'an input')[0], 'input', `i${k}`, []);
  for (let k = 0; k < L; k++) {
    const [own, next, reset = 0] = isBinary
      ? [2 * gates.length, ...scanner.numbers(1, 2, 'a latch')]
      : scanner.numbers(2, 3, 'a latch');
    if (reset > 1 && reset !== own) throw scanner.fail("a latch's reset must be 0, 1 or its own literal");
    define(own, 'register', `l${k}`, [used(next)]).initial = reset > 1 ? undefined : (reset as 0 | 1);
  }
  const [outputs, bads, constraints] = [
    literals(O, 'an output'),
    literals(B, 'a bad state'),
    literals(C, 'a constraint'),
  ];
  const justice = Array.from({ length: J }, () => scanner.numbers(1, 1, 'the size of a justice property')[0]).map(
    (size) => literals(Math.min(size, bytes.length), 'a justice literal'),
  );
  const fairness = literals(F, 'a fairness constraint');
  for (let k = 0; k < A; k++) {
    if (!isBinary) {
      const [own, a, b] = scanner.numbers(3, 3, 'an AND gate');
      define(own, 'and', `n${own >> 1}`, [used(a), used(b)]);
      continue;
    }
    const own = 2 * gates.length;
    const a = own - scanner.delta();
    const b = a - scanner.delta();
    if (a >= own || !(b >= 0))
      throw scanner.fail(`AND gate ${k + 1}, before byte ${scanner.at}, reads a literal that cannot exist`);
    // `| 0` stores the literals as small integers, in half the memory.
    define(own, 'and', `n${own >> 1}`, [a | 0, b | 0]);
  }
  for (const [variable, span] of firstUse)
    if (!gateOf[variable]) throw unreadable(`nothing defines the literal ${2 * variable}`, span);
  const netOf = (literal: number): Literal =>
    isBinary ? literal : negateIf(2 * gateOf[nodeOf(literal)], isNegated(literal));
  if (!isBinary) for (const gate of gates) gate.fanin = gate.fanin.map(netOf);

  const symbols = new Map<string, string>();
  const sizes: Record<string, number> = { i: I, l: L, o: O, b: B, c: C, j: J, f: F };
  while (scanner.at < bytes.length) {
    const text = scanner.line().trimEnd();
    if (text === 'c' || (isBinary && /^c(?!\d)/.test(text))) break;
    const [, type, index, name] = /^([ilobcjf])(\d+) (.+)$/s.exec(text) ?? [];
    if (text && !(Number(index) < sizes[type]))
      throw scanner.fail(`expected a symbol such as 'i0 name', found ${quoted(text)}`);
    if (text) symbols.set(type + Number(index), name);
  }
  const names = new NamePool(['0']);
  for (let id = 1; id <= I + L; id++) gates[id].name = names.claim(symbols.get(gates[id].name) ?? gates[id].name);
  for (const name of symbols.values()) {
    const variable = Number(/^n(\d+)$/.exec(name)?.[1] ?? 0);
    const clash = variable <= M ? gates[nodeOf(netOf(2 * variable))] : gates[0];
    if (clash.kind === 'and') clash.name = names.claim(clash.name);
  }
  const portNames = new NamePool();
  const nameOf = (key: string): string => portNames.claim(symbols.get(key) ?? key);
  const named = (type: string, list: number[], property?: Output['property']): Output[] =>
    list.map((literal, k) => ({ name: nameOf(type + k), net: netOf(literal), property }));
  const justiceOutputs = justice.flatMap((list, k): Output[] => {
    const name = nameOf(`j${k}`);
    // An empty property asks for any endless run.
    return (list.length ? list : [1]).map((literal, at) => ({
      name: `${name}[${at}]`,
      net: netOf(literal),
      property: { justice: name },
    }));
  });
  return {
    name: stemOf(file),
    gates,
    inputs: gates.slice(1, 1 + I).map(({ name, origins: [origin] }, k) => ({ name, net: 2 * (k + 1), origin })),
    outputs: [
      ...named('o', outputs),
      ...named('b', bads, 'bad'),
      ...justiceOutputs,
      ...named('f', fairness, 'fairness'),
    ],
    constraints: named('c', constraints),
    locals: [],
    origins,
    instances: [{ path: '', module: stemOf(file), parent: -1 }],
    isImported: true,
  };
}
