/** A `.cuts` file: where two designs are cut into slices, and what holds at the cuts. */
import { FormulaParser, PLAIN_NAME, requireKnownVersion } from '../../formats/formula-parser';
import type { Design } from '../../netlist/design';
import { isNegated, literalOf, negateIf, nodeOf, type Literal } from '../../netlist/literal';
import { unreadable } from '../../source/diagnostic';
import type { SourceFile, Span } from '../../source/source-file';
import { count, suggestion } from '../../source/wording';
import { gate, inverse, type Expression } from '../../synth/expression';

/** A gate of the first design, and the net of the second that is to equal it. */
export interface Cut {
  before: number;
  after: Literal;
}

/** Node 2g of `value` is gate g of the first design, and node 2g + 1 is that gate in the next tick. */
export interface Constraint {
  text: string;
  span: Span;
  value: Expression;
}

export interface Decomposition {
  cuts: Cut[];
  constraints: Constraint[];
  /** Whether further cuts are to be proposed. */
  proposes: boolean;
}

const VERSION = 1;
const KEYWORDS = ['and', 'or', 'xor', 'not', 'next', 'onehot', 'atmostone'];
const WIDEST_ONE_HOT = 1000;

export const busOf = (name: string): string => name.replace(/\[-?\d+\]$/, '');

/** By name: a gate, or the bits of a bus from the lowest index up. */
function netsByName({ netlist: { gates } }: Design): Map<string, number[]> {
  const nets = new Map<string, number[]>();
  gates.forEach(
    ({ name }, id) => busOf(name) === name || nets.get(busOf(name))?.push(id) || nets.set(busOf(name), [id]),
  );
  const indexOf = (id: number): number => parseInt(gates[id].name.slice(busOf(gates[id].name).length + 1));
  for (const bits of nets.values()) bits.sort((a, b) => indexOf(a) - indexOf(b));
  gates.forEach(({ name, kind }, id) => kind === 'constant' || nets.set(name, [id]));
  return nets;
}

class CutsParser extends FormulaParser {
  private readonly found: Decomposition = { cuts: [], constraints: [], proposes: false };
  private readonly nets: Map<string, number[]>[];
  private readonly taken = new Set<number>();
  private isNext = false;

  constructor(
    source: SourceFile,
    private readonly designs: Design[],
  ) {
    super(source, KEYWORDS);
    this.nets = designs.map(netsByName);
  }

  read(): Decomposition {
    this.lines(() => {
      if (this.take('cut')) this.cut();
      else if (this.take('constraint')) this.constraint();
      else if (this.take('propose')) this.found.proposes = true;
      else throw this.expected("'cut', 'constraint' or 'propose'");
    });
    return this.found;
  }

  protected atom(depth: number): Expression {
    if (!this.isNext && this.take('next')) {
      this.expect('(');
      this.isNext = true;
      const value = this.operation(0, depth + 1);
      this.isNext = false;
      this.expect(')');
      return value;
    }
    const [span, isExact] = [this.place(), this.take('onehot')];
    if (!isExact && !this.take('atmostone')) {
      const bits = this.leaves();
      if (bits.length > 1) throw unreadable(`this is a bus of ${bits.length} bits; name one of them`, span);
      return bits[0];
    }
    this.expect('(');
    const bits = this.leaves();
    while (this.take(',')) bits.push(...this.leaves());
    this.expect(')');
    if (bits.length > WIDEST_ONE_HOT) throw unreadable(`this has more than the limit of ${WIDEST_ONE_HOT} bits`, span);
    const clashes = bits.map((bit, k) => gate('and', [bit, gate('or', bits.slice(0, k))]));
    return gate('and', [inverse(gate('or', clashes)), ...(isExact ? [gate('or', bits)] : [])]);
  }

  private leaves(): Literal[] {
    return this.gatesOf(0, this.place(), this.name()).map((id) => literalOf(2 * id + Number(this.isNext)));
  }

  private gatesOf(side: number, span: Span, name: string): number[] {
    const gates = this.nets[side].get(name);
    if (gates) return gates;
    throw unreadable(
      `${this.designs[side].path} has no net '${name.slice(0, 80)}'${suggestion(name, this.nets[side].keys())}`,
      span,
    );
  }

  private cut(): void {
    const [place, name] = [this.place(), this.name()];
    const isPaired = this.take('=');
    const isInverted = isPaired && this.take('not');
    const own = this.gatesOf(0, place, name);
    const theirs = isPaired ? this.gatesOf(1, this.place(), this.name()) : this.gatesOf(1, place, name);
    const span = this.spanFrom(place.start);
    if (own.length !== theirs.length)
      throw unreadable(`this pairs ${count(own.length, 'bit')} with ${theirs.length}`, span);
    own.forEach((before, k) => {
      const pair = [this.designs[0].netlist.gates[before], this.designs[1].netlist.gates[theirs[k]]];
      const input = pair.find(({ kind }) => kind === 'input');
      if (input) throw unreadable(`'${input.name}' is an input, where every slice ends anyway`, span);
      if (this.taken.has(theirs[k]))
        throw unreadable(`'${pair[1].name}' of ${this.designs[1].path} is cut twice`, span);
      this.taken.add(theirs[k]);
      this.found.cuts.push({ before, after: negateIf(literalOf(theirs[k]), isInverted) });
    });
  }

  private constraint(): void {
    const { start } = this;
    const left = this.operation(0, 0);
    const value = this.take('=') ? inverse(gate('xor', [left, this.operation(0, 0)])) : left;
    const span = this.spanFrom(start);
    this.found.constraints.push({ text: this.source.text.slice(span.start, span.end), span, value });
  }
}

export function readCuts(source: SourceFile, designs: Design[]): Decomposition {
  requireKnownVersion(source, 'cuts', VERSION);
  return new CutsParser(source, designs).read();
}

export function writeCuts({ cuts, constraints }: Omit<Decomposition, 'proposes'>, designs: Design[]): string {
  const nameOf = (side: number, id: number): string => {
    const { name } = designs[side].netlist.gates[id];
    return PLAIN_NAME.test(name) && !KEYWORDS.includes(name) ? name : JSON.stringify(name);
  };
  return [
    `% Latchwork cuts ${VERSION}`,
    ...cuts.map(({ before, after }) => {
      const [own, theirs] = [nameOf(0, before), `${isNegated(after) ? 'not ' : ''}${nameOf(1, nodeOf(after))}`];
      return own === theirs ? `cut ${own}` : `cut ${own} = ${theirs}`;
    }),
    ...constraints.map(({ text }) => `constraint ${text}`),
    '',
  ].join('\n');
}
