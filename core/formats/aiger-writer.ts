import { LEAF } from '../netlist/aig';
import { literalOf, translate, type Literal } from '../netlist/literal';
import { registersOf, type NamedNet, type Netlist } from '../netlist/netlist';
import { embed } from '../verify/embed';
import { ProblemBuilder, type SafetyProblem } from '../verify/problem';

/** A circuit numbered as AIGER numbers it, with the sections and symbols to write. */
interface AigerFile {
  circuit: Pick<SafetyProblem, 'size' | 'left' | 'right' | 'inputCount' | 'next'>;
  /** Nothing for a latch without an initial value. */
  initial: (number | undefined)[];
  sections: Record<'o' | 'b' | 'c' | 'f', Literal[]>;
  justice: Literal[][];
  symbols: string[];
  comment: string;
}

/** One character to a byte. */
function serialise({ circuit, initial, sections, justice, symbols, comment }: AigerFile, isBinary: boolean): string {
  const { size, left, right, inputCount, next } = circuit;
  const ands = 1 + inputCount + next.length;
  const counts = [
    size - 1,
    inputCount,
    next.length,
    sections.o.length,
    size - ands,
    sections.b.length,
    sections.c.length,
    justice.length,
    sections.f.length,
  ];
  while (counts.length > 5 && counts.at(-1) === 0) counts.pop();
  const lines: (string | number)[] = [`${isBinary ? 'aig' : 'aag'} ${counts.join(' ')}`];
  for (let k = 1; k <= inputCount && !isBinary; k++) lines.push(literalOf(k));
  next.forEach((literal, k) => {
    const own = literalOf(1 + inputCount + k);
    lines.push(`${isBinary ? '' : `${own} `}${literal}${initial[k] === 0 ? '' : ` ${initial[k] ?? own}`}`);
  });
  for (const literal of [
    ...sections.o,
    ...sections.b,
    ...sections.c,
    ...justice.map((list) => list.length),
    ...justice.flat(),
    ...sections.f,
  ])
    lines.push(literal);
  const delta = (value: number): string =>
    value < 128 ? String.fromCharCode(value) : String.fromCharCode((value & 127) | 128) + delta(value >>> 7);
  const gates: string[] = [];
  for (let node = ands; node < size; node++) {
    const [a, b] = [Math.max(left[node], right[node]), Math.min(left[node], right[node])];
    gates.push(isBinary ? delta(literalOf(node) - a) + delta(a - b) : `${literalOf(node)} ${a} ${b}\n`);
  }
  const tail = `${[...symbols.map((symbol) => symbol.replace(/[\n\r]/g, ' ')), 'c', comment].join('\n')}\n`;
  const utf8 = tail.replace(/[^\0-\x7f]+/gu, (text) =>
    encodeURIComponent(text.replace(/\p{Cs}/gu, '?')).replace(/%(..)/g, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    ),
  );
  return `${lines.join('\n')}\n${gates.join('')}${utf8}`;
}

/** AIGER 1.9, with every register, property and name. The netlist must be acyclic. The result has one character to a byte. */
export function writeAiger(netlist: Netlist, isBinary: boolean): string {
  const builder = new ProblemBuilder();
  const { map } = embed(
    builder,
    netlist,
    netlist.inputs.map(() => builder.input()),
  );
  const section = (wanted?: string): NamedNet[] => netlist.outputs.filter(({ property }) => property === wanted);
  const named = { o: section(), b: section('bad'), c: netlist.constraints, f: section('fairness') };
  const groups = new Map<string, Literal[]>();
  for (const { property, net } of netlist.outputs)
    if (typeof property === 'object') groups.set(property.justice, [...(groups.get(property.justice) ?? []), net]);
  const justice = Array.from(groups, ([name, nets]) => ({ name, nets }));
  const netsOf = (ports: NamedNet[]): Literal[] => ports.map(({ net }) => translate(map, net));
  const registers = registersOf(netlist).map((id) => netlist.gates[id]);
  const symbolsOf = (type: string, list: { name: string }[]): string[] =>
    list.map(({ name }, k) => `${type}${k} ${name}`);
  const { size, left, right } = builder.aig;
  // The inputs and then the registers were made before any gate, so the nodes already have AIGER's order.
  if (left.lastIndexOf(LEAF, size - 1) !== netlist.inputs.length + registers.length)
    throw new Error('the leaves of the AIG are out of order');
  return serialise(
    {
      circuit: {
        size,
        left,
        right,
        inputCount: netlist.inputs.length,
        next: Int32Array.from(builder.registers, ({ next }) => next),
      },
      initial: registers.map((register) => register.initial),
      sections: { o: netsOf(named.o), b: netsOf(named.b), c: netsOf(named.c), f: netsOf(named.f) },
      justice: justice.map(({ nets }) => nets.map((net) => translate(map, net))),
      symbols: Object.entries({
        i: netlist.inputs,
        l: registers,
        o: named.o,
        b: named.b,
        c: named.c,
        j: justice,
        f: named.f,
      }).flatMap(([type, list]) => symbolsOf(type, list)),
      comment: 'Written by Latchwork.',
    },
    isBinary,
  );
}

/** A problem with no constraint, whose bad literals become outputs. */
export function writeProblemAsAiger(problem: SafetyProblem, isBinary: boolean, comment: string): string {
  const sections = { o: Array.from(problem.bads), b: [], c: [], f: [] };
  return serialise(
    { circuit: problem, initial: Array.from(problem.initial), sections, justice: [], symbols: [], comment },
    isBinary,
  );
}
