/** Library cells, from a Liberty file or from Yosys's own gate names, and how one is placed. */
import { FALSE, negate, TRUE, type Literal } from '../netlist/literal';
import { unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import type { Span } from '../source/source-file';
import { suggestion } from '../source/wording';
import type { Assembler } from './assembler';
import type { Logic } from './logic';

export interface CellPin {
  direction: 'input' | 'output' | 'power';
  /** In Liberty's notation. */
  function?: string;
}

export interface CellType {
  name: string;
  span?: Span;
  pins: Map<string, CellPin>;
  flipFlop?: {
    state: string;
    inverse: string;
    next: string;
    clock: string;
    overrides: { when: string; value: string; inverse?: string }[];
  };
  /** Set if the cell has no meaning tick by tick: what it is. */
  construct?: string;
}

export type CellLibrary = (type: string) => CellType | undefined;

/** Evaluates a Liberty function. From the strongest binding: `!` and `'`, then `^`, then `&`, `*` or a space, then `|` or `+`. */
function evaluate(
  text: string,
  logic: Logic,
  valueOf: (name: string) => Literal,
  fail: (message: string) => Error,
): Literal {
  const tokens = text.match(/[\w$[\].]+|[^\s\\]/g) ?? [];
  let at = 0;
  const take = (...wanted: string[]): boolean => wanted.includes(tokens[at]) && ++at > 0;
  const list = (part: () => Literal, continues: () => boolean): Literal[] => {
    const parts = [part()];
    while (continues()) parts.push(part());
    return parts;
  };
  const operand = (depth: number): Literal => {
    if (depth > LIMITS.nesting) throw fail('is nested too deeply');
    if (take('!')) return negate(operand(depth + 1));
    let value: Literal;
    if (take('(')) {
      value = sum(depth + 1);
      if (!take(')')) throw fail("lacks a ')'");
    } else if (/^[\w$]/.test(tokens[at] ?? '')) value = take('0') ? FALSE : take('1') ? TRUE : valueOf(tokens[at++]);
    else throw fail('lacks an operand');
    while (take("'")) value = negate(value);
    return value;
  };
  const parity = (depth: number): Literal =>
    logic.xor(
      list(
        () => operand(depth),
        () => take('^'),
      ),
    );
  const product = (depth: number): Literal =>
    logic.and(
      list(
        () => parity(depth),
        () => take('&', '*') || /^[\w$(!]/.test(tokens[at] ?? ''),
      ),
    );
  const sum = (depth: number): Literal =>
    logic.or(
      list(
        () => product(depth),
        () => take('|', '+'),
      ),
    );
  const value = sum(0);
  if (at < tokens.length) throw fail(`has a stray '${tokens[at]}'`);
  return value;
}

export interface Placement {
  /** With its instance path. */
  name: string;
  span: Span;
  origin: number;
  /** By pin. */
  nets: Map<string, Literal>;
  initial?: 0 | 1;
}

export function placeCell(
  assembler: Assembler,
  cell: CellType,
  { name, span, origin, nets, initial }: Placement,
): void {
  for (const pin of nets.keys()) {
    if (!cell.pins.has(pin))
      throw unreadable(`the cell '${cell.name}' has no pin '${pin}'${suggestion(pin, cell.pins.keys())}`, span);
  }
  const outputs = [...nets].filter(([pin]) => cell.pins.get(pin)?.direction === 'output');
  const hasNoFunction = outputs.some(([pin]) => cell.pins.get(pin)?.function === undefined);
  if (cell.construct || hasNoFunction) {
    const inputs = [...nets].filter(([pin]) => cell.pins.get(pin)?.direction === 'input').map(([, net]) => net);
    if (outputs.length)
      assembler.opaque(
        `${cell.construct ?? 'a cell with no function'}, '${cell.name}'`,
        outputs.map(([, net]) => net),
        inputs,
        origin,
      );
    return;
  }
  const values = new Map(nets);
  const logic = assembler.logic(name, origin);
  const compute = (text: string): Literal => {
    const fail = (problem: string): Error =>
      unreadable(`the function "${text}" of the cell '${cell.name}' ${problem}`, cell.span ?? span);
    const valueOf = (pin: string): Literal => {
      if (!values.has(pin) && cell.pins.get(pin)?.direction !== 'input')
        throw fail(`reads '${pin}', which is not an input`);
      const net = values.get(pin) ?? assembler.net(`${name}.${pin}`, span);
      values.set(pin, net);
      return net;
    };
    return evaluate(text, logic, valueOf, fail);
  };
  let direct: string | undefined;
  if (cell.flipFlop) {
    const { state, inverse, next, clock, overrides } = cell.flipFlop;
    // Where an output is the state itself, the register takes the name of that net.
    const [pin, net] = outputs.find(([output]) => cell.pins.get(output)?.function?.trim() === state) ?? [
      undefined,
      assembler.net(`${name}.${state}`, span),
    ];
    direct = pin;
    values.set(state, net).set(inverse, negate(net));
    const forced = overrides.map((override) => ({ when: compute(override.when), value: compute(override.value) }));
    overrides.forEach(
      (override, k) =>
        override.inverse && values.set(inverse, logic.mux(forced[k].when, compute(override.inverse), negate(net))),
    );
    assembler.flipFlop(net, { next: compute(next), clock: compute(clock), initial, overrides: forced }, origin);
  }
  for (const [pin, net] of outputs)
    if (pin !== direct) assembler.assign(net, compute(cell.pins.get(pin)?.function ?? ''), origin);
}
