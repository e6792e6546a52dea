/** Breakpoints as gates beside the design's own, so that every engine can watch them. */
import { constantWord, Logic } from '../import/logic';
import { isComparison, isNumeric, parseValue, typeName, type Arithmetic } from '../netlist/data';
import { FALSE, literalOf, negate, type Literal } from '../netlist/literal';
import type { Check, Gate, Netlist } from '../netlist/netlist';
import { gatesOfOrigins, originsOnLine } from '../netlist/origins';
import { netsNamed, probesByName } from '../netlist/probes';
import { unreadable, type Failure } from '../source/diagnostic';
import { baseName } from '../source/files';
import { LIMITS } from '../source/limits';
import { suggestion } from '../source/wording';
import { isLess } from '../yosys/arithmetic';

export type Breakpoint = { line: number; file?: string } | { condition: string };

const TOKEN = /"(?:[^"]|"")*"|<>|[<>]=?|[()=]|[^\s()<>="]+|\S/g;

/** `and`, `or`, `not` and parentheses over signals, states and nets, and comparisons of a value with a literal. */
class ConditionReader {
  private readonly tokens: string[];
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly netlist: Netlist,
    private readonly logic: Logic,
    private readonly add: (gate: Partial<Gate>) => Literal,
  ) {
    this.tokens = text.match(TOKEN) ?? [];
  }

  read(): Literal {
    const net = this.chain('or', 0);
    if (this.at < this.tokens.length) throw this.fault(`expected 'and' or 'or', found '${this.tokens[this.at]}'`);
    return net;
  }

  private fault(message: string): Failure {
    return unreadable(`in the condition '${this.text.slice(0, 120)}': ${message}`);
  }

  private take(token: string): boolean {
    return this.tokens[this.at] === token && ++this.at > 0;
  }

  private chain(kind: 'and' | 'or', depth: number): Literal {
    const operands: Literal[] = [];
    do operands.push(kind === 'or' ? this.chain('and', depth) : this.operand(depth + 1));
    while (this.take(kind));
    return this.logic[kind](operands);
  }

  private operand(depth: number): Literal {
    if (depth > LIMITS.nesting) throw this.fault(`it is nested deeper than ${LIMITS.nesting} levels`);
    if (this.take('not')) return negate(this.operand(depth + 1));
    if (this.take('(')) {
      const inner = this.chain('or', depth);
      if (!this.take(')')) throw this.fault("expected ')'");
      return inner;
    }
    const name = this.tokens.at(this.at++);
    if (name === undefined) throw this.fault('expected a name at its end');
    if (!isComparison(this.tokens[this.at])) return this.wire(name);
    const [operator, literal = ''] = this.tokens.slice(this.at, (this.at += 2));
    return this.comparison(name, operator as Arithmetic, literal);
  }

  private wire(name: string): Literal {
    const { bits = [], type } = netsNamed(this.netlist, name) ?? {};
    if (bits.length > 1 || (type && type !== 'boolean'))
      throw this.fault(`'${name}' is a value; compare it, as in ${name} = 0`);
    if (bits.length) return this.logic.or(bits[0]);
    throw this.fault(
      `there is no signal, state or net '${name}'${suggestion(
        name,
        probesByName(this.netlist).map((other) => other.name),
      )}`,
    );
  }

  private comparison(name: string, operator: Arithmetic, text: string): Literal {
    const named = probesByName(this.netlist);
    const { type, nets = [] } =
      named.find((other) => other.name === name && other.type) ??
      named.find((other) => other.name === `?${name}`) ??
      {};
    if (type) {
      const value = parseValue(type, text);
      if (value === undefined) throw this.fault(`'${name}' is of type ${typeName(type)}, and '${text}' is not`);
      if (!isNumeric(type) && operator !== '=' && operator !== '<>') throw this.fault(`'${operator}' compares numbers`);
      const literal = this.add({ operator: 'literal', type, value });
      return this.add({ operator, type: 'boolean', fanin: [nets[0], literal] });
    }
    const bus = netsNamed(this.netlist, name)?.bits.map((nets) => this.logic.or(nets)) ?? [];
    if (!bus.length) throw this.fault(`there is no value or bus '${name}'`);
    if (!/^(\d+|0x[\da-f]+)$/i.test(text) || !Number.isSafeInteger(Number(text)) || Number(text) >= 2 ** bus.length)
      throw this.fault(`'${text}' is not a number of ${bus.length} bits`);
    const other = constantWord(Number(text), bus.length);
    if (operator === '=' || operator === '<>') return this.logic.equal(bus, other) ^ Number(operator === '<>');
    const [low, high] = operator === '<' || operator === '>=' ? [bus, other] : [other, bus];
    return isLess(this.logic, low, high, false) ^ Number(operator.length === 2);
  }
}

function statementsOn(netlist: Netlist, design: string, line: number, wanted = design): number[] {
  const files = [...new Set(netlist.origins.map(({ span }) => span.file))];
  const file =
    files.find((path) => path === wanted) ?? files.find((path) => baseName(path) === baseName(wanted)) ?? wanted;
  const starts = originsOnLine(netlist, file, line).filter((origin) => netlist.origins[origin].role === 'go');
  if (starts.length) return starts;
  throw unreadable(`no statement that can run starts on line ${line} of ${file}, so it cannot have a breakpoint`);
}

/** The netlist with a check for each breakpoint. A line of `design`, or of another file, breaks when a statement there starts. */
export function withBreakpoints(netlist: Netlist, design: string, breakpoints: Breakpoint[]): Netlist {
  if (!breakpoints.length) return netlist;
  const gates = [...netlist.gates];
  const add = (gate: Partial<Gate>): Literal =>
    literalOf(gates.push({ kind: 'operator', name: `(break ${gates.length})`, fanin: [], origins: [], ...gate }) - 1);
  const logic = new Logic((kind, fanin) => add({ kind, fanin }));
  const checks = breakpoints.map((breakpoint): Check => {
    if ('condition' in breakpoint)
      return {
        kind: 'break',
        message: `${breakpoint.condition} holds`,
        net: new ConditionReader(breakpoint.condition, netlist, logic, add).read(),
      };
    const origins = statementsOn(netlist, design, breakpoint.line, breakpoint.file);
    const net = logic.or([FALSE, ...gatesOfOrigins(netlist, origins).map(literalOf)]);
    return { kind: 'break', message: `'${netlist.origins[origins[0]].statement}' starts`, net, origin: origins[0] };
  });
  return { ...netlist, gates, checks: [...(netlist.checks ?? []), ...checks] };
}
