/** KISS2 state tables. States are numbered in binary, in order of appearance, with the reset state as 0. Spare numbers are the reset state too. */
import { assemble, type Assembled, type Assembler } from '../import/assembler';
import { constantWord, type Logic } from '../import/logic';
import { FALSE, negate, negateIf, TRUE, type Literal } from '../netlist/literal';
import { unreadable, warning } from '../source/diagnostic';
import { stemOf } from '../source/files';
import type { SourceFile, Span } from '../source/source-file';
import { isLess } from '../yosys/arithmetic';
import { linesOf, quoted, spanOfLine } from './lines';

interface Row {
  inputs: string;
  from: string;
  to: string;
  outputs: string;
  span: Span;
}

interface Table {
  rows: Row[];
  settings: Map<string, { words: string[]; span: Span }>;
}

const UNSPECIFIED = 'where the state table says nothing, an output is 0 and the next state is the reset state';
const MOST_PORTS = 100_000;
const isAny = (state: string): boolean => state === '*' || state === '-' || state === 'ANY';
const meet = (a: string, b: string): boolean => [...a].every((bit, k) => bit === '-' || b[k] === '-' || bit === b[k]);

function parse(source: SourceFile): Table {
  const rows: Row[] = [];
  const settings = new Map<string, { words: string[]; span: Span }>();
  for (const line of linesOf(source)) {
    const [span, [first, ...words]] = [spanOfLine(source, line), line.words];
    if (first[0] === '.') {
      if (!/^\.(i|o|p|s|r|ilb|ob|e|end|start_kiss|end_kiss|model|type)$/.test(first))
        throw unreadable(`the command ${quoted(first)} is not supported`, span);
      if (/^\.[io]$/.test(first) && (rows.length || !/^\d+$/.test(words.join(' ')) || Number(words[0]) > MOST_PORTS))
        throw unreadable(`${first} needs a number up to the limit of ${MOST_PORTS}, before the first row`, span);
      settings.set(first, { words, span });
      continue;
    }
    const [inputCount, outputCount] = ['.i', '.o'].map((key) => Number(settings.get(key)?.words[0]));
    const fields = [...(inputCount === 0 ? [''] : []), ...line.words, ...(outputCount === 0 ? [''] : [])];
    const [inputs, from, to, outputs] = fields;
    if (
      fields.length !== 4 ||
      inputs.length !== inputCount ||
      outputs.length !== outputCount ||
      /[^01-]/.test(inputs + outputs)
    ) {
      throw unreadable(
        'expected as many inputs as .i says, a state, its next state, and as many outputs as .o says',
        span,
      );
    }
    rows.push({ inputs, from, to, outputs, span });
  }
  if (!rows.length) throw unreadable('the file holds no state table', source.span(0, 0));
  return { rows, settings };
}

function place({ rows, settings }: Table, assembler: Assembler): void {
  const named = rows
    .flatMap(({ from }) => from)
    .concat(rows.map(({ to }) => to))
    .filter((state) => !isAny(state));
  const reset = settings.get('.r');
  if (reset && !named.includes(reset.words[0])) throw unreadable('the reset state is not in the table', reset.span);
  const states = [...new Set([...(reset?.words.slice(0, 1) ?? []), ...named])];
  const header = (key: string): Span => settings.get(key)?.span ?? rows[0].span;
  const namesOf = (key: string, labels: string, length: number): string[] =>
    Array.from({ length }, (_, k) => settings.get(labels)?.words[k] ?? `${key[1]}${k}`);
  const inputs = namesOf('.i', '.ilb', rows[0].inputs.length).map((name) => {
    const net = assembler.net(name, header('.i'));
    assembler.input(name, net, header('.i'));
    return net;
  });
  const stateOrigin = assembler.origin(header('.s'), 0, 'the state');
  const register = Array.from({ length: 32 - Math.clz32(Math.max(1, states.length - 1)) }, (_, k) =>
    assembler.net(`state[${k}]`, header('.s')),
  );
  const codes = new Map(states.map((state, k) => [state, constantWord(k, register.length)]));
  const isIn = new Map<string, Literal>();
  for (const [state, code] of codes) {
    const net = assembler.net(`in_${state}`, header('.s'));
    const logic = assembler.logic(`in_${state}`, stateOrigin);
    const isSpare =
      state === states[0] && states.length < 2 ** register.length
        ? negate(isLess(logic, register, constantWord(states.length, register.length), false))
        : FALSE;
    assembler.assign(net, logic.or([logic.equal(register, code), isSpare]), stateOrigin);
    isIn.set(state, net);
  }

  const earlier = new Map<string, { row: Row; net: Literal }[]>();
  const taken = rows.map((row) => {
    const name = `row${row.span.line}`;
    const origin = assembler.origin(row.span, 0, `${row.from} to ${row.to}`);
    const conflicts = ({ row: other }: { row: Row }): boolean =>
      meet(row.inputs, other.inputs) &&
      (!meet(row.outputs, other.outputs) || (row.to !== other.to && !isAny(row.to) && !isAny(other.to)));
    const rivals = (
      isAny(row.from) ? [...earlier.values()].flat() : [...(earlier.get(row.from) ?? []), ...(earlier.get('*') ?? [])]
    ).filter(conflicts);
    if (rivals.length)
      assembler.warnings.push(
        warning(`this row contradicts line ${rivals[0].row.span.line}, which wins where both apply`, row.span),
      );
    const literals = inputs.flatMap((input, k) =>
      row.inputs[k] === '-' ? [] : [negateIf(input, row.inputs[k] === '0')],
    );
    const net = assembler.net(name, row.span);
    assembler.assign(
      net,
      assembler
        .logic(name, origin)
        .and([isIn.get(row.from) ?? TRUE, ...literals, ...rivals.map((rival) => negate(rival.net))]),
      origin,
    );
    const key = isAny(row.from) ? '*' : row.from;
    if (!earlier.get(key)?.push({ row, net })) earlier.set(key, [{ row, net }]);
    return net;
  });
  const x = assembler.unknown(UNSPECIFIED);
  /** 1 where a row says so, and a don't care where none says anything. */
  const column = (logic: Logic, entryOf: (row: Row) => string): Literal => {
    const rowsWith = (wanted: RegExp): Literal[] => taken.filter((_, k) => wanted.test(entryOf(rows[k])));
    return logic.or([...rowsWith(/1/), logic.and([x, ...rowsWith(/[01]/).map(negate)])]);
  };
  register.forEach((net, bit) => {
    const next = column(assembler.logic(`state[${bit}]`, stateOrigin), ({ to }) => String(codes.get(to)?.[bit] ?? '-'));
    assembler.flipFlop(net, { next, initial: 0 }, stateOrigin);
  });
  namesOf('.o', '.ob', rows[0].outputs.length).forEach((name, bit) => {
    const [net, origin] = [assembler.net(name, header('.o')), assembler.origin(header('.o'), 0, `output ${name}`)];
    assembler.assign(
      net,
      column(assembler.logic(name, origin), ({ outputs }) => outputs[bit]),
      origin,
    );
    assembler.output(name, net, header('.o'));
  });
}

export function readKiss2(source: SourceFile): Assembled {
  const table = parse(source);
  return assemble(stemOf(source.path), (assembler) => place(table, assembler));
}
