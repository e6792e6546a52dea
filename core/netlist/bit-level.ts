import { Logic, resize, type Word } from '../import/logic';
import { add, divide, isLess, multiply, subtract } from '../yosys/arithmetic';
import { GateBuilder } from './builder';
import { INTEGER_BITS, type DataType } from './data';
import { hardwareOf } from './hardware';
import { FALSE, negate, nodeOf, type Literal } from './literal';
import { hasData, isLogic, type Gate, type NamedNet, type Netlist } from './netlist';
import { scheduleOf } from './schedule';
import { sweep } from './sweep';

const widthOf = (type?: DataType): number => (type === 'integer' ? INTEGER_BITS : 1);

/** The names of a net's wires, least significant first. */
export function bitNames(name: string, type?: DataType): string[] {
  return type === 'integer' ? Array.from({ length: INTEGER_BITS }, (_, k) => `${name}[${k}]`) : [name];
}

function operatorBits(logic: Logic, { operator, type, value }: Gate, operands: Word[]): Word {
  const width = Math.max(widthOf(type), ...operands.map((word) => word.length));
  const [a, b, c] = operands.map((word) => resize(word, width));
  switch (operator) {
    case 'literal':
      return Array.from({ length: width }, (_, k) => (Number(value) >> k) & 1);
    case 'select':
      return logic.muxWord(a[0], b, c);
    case '+':
      return add(logic, a, b).sum;
    case '-':
      return subtract(logic, a, b);
    case 'negate':
      return subtract(logic, resize([], width), a);
    case '*':
      // A constant as the multiplier saves the rows of its zeros.
      return a.every((bit) => bit < 2) ? multiply(logic, b, a) : multiply(logic, a, b);
    case '/':
    case 'mod': {
      const { quotient, remainder } = divide(logic, a, b, true);
      const isDefined = logic.or(b);
      return (operator === '/' ? quotient : remainder).map((bit) => logic.and([isDefined, bit]));
    }
    case 'and':
    case 'or':
      return [logic[operator]([a[0], b[0]])];
    case 'not':
      return [negate(a[0])];
    case '=':
      return [logic.equal(a, b)];
    case '<>':
      return [negate(logic.equal(a, b))];
    case '<':
      return [isLess(logic, a, b, true)];
    case '>':
      return [isLess(logic, b, a, true)];
    case '<=':
      return [negate(isLess(logic, b, a, true))];
    case '>=':
      return [negate(isLess(logic, a, b, true))];
    default:
      throw new Error(`'${operator}' has no gates`);
  }
}

/** `netlist` is acyclic, and all its data is Boolean or integer. */
function splitWords(netlist: Netlist): Netlist {
  const builder = new GateBuilder();
  const words: Word[] = [[FALSE]];
  const wordOf = (literal: Literal): Word =>
    literal & 1 ? words[nodeOf(literal)].map(negate) : words[nodeOf(literal)];
  const bitsOf = (literal: Literal, type?: DataType): Word => resize(wordOf(literal), widthOf(type));
  const copy = (gate: Gate, name: string, fanin: Literal[] = []): Literal => {
    const literal = builder.add(gate.kind === 'operator' ? 'buffer' : gate.kind, { name }, fanin);
    const { origins, initial, isInverted } = gate;
    Object.assign(builder.gates[nodeOf(literal)], { origins, initial, isInverted });
    return literal;
  };
  netlist.gates.forEach((gate, id) => {
    if (id > 0 && !isLogic(gate)) words[id] = bitNames(gate.name, gate.type).map((name) => copy(gate, name));
  });
  for (const step of scheduleOf(netlist.gates)) {
    if (typeof step !== 'number') throw new Error('a cycle was left in the words');
    const gate = netlist.gates[step];
    if (gate.kind !== 'operator') {
      const operands = gate.fanin.map((operand) => bitsOf(operand, gate.type));
      words[step] = bitNames(gate.name, gate.type).map((name, k) =>
        copy(
          gate,
          name,
          operands.map((word) => word[k]),
        ),
      );
      continue;
    }
    let made = 0;
    const logic = new Logic((kind, fanin) =>
      builder.add(kind, { name: `${gate.name}_g${++made}`, origin: gate.origins[0] }, fanin),
    );
    words[step] = operatorBits(logic, gate, gate.fanin.map(wordOf));
  }
  netlist.gates.forEach(({ kind, fanin, type }, id) => {
    if (kind === 'register') bitsOf(fanin[0], type).forEach((next, k) => builder.connect(words[id][k], next));
  });
  const split = <Port extends NamedNet>(port: Port): Port[] => {
    const bits = bitsOf(port.net, port.type);
    return bitNames(port.name, port.type).map((name, k) => ({
      ...port,
      name,
      net: bits[k],
      type: undefined,
      signal: undefined,
    }));
  };
  return sweep({
    ...netlist,
    gates: builder.gates,
    inputs: netlist.inputs.flatMap(split),
    outputs: netlist.outputs.flatMap(split),
    constraints: netlist.constraints.flatMap(split),
    locals: netlist.locals.map((local) => ({ ...local, nets: local.nets.map((net) => wordOf(net)[0]) })),
    checks: netlist.checks?.map((check) => ({ ...check, net: wordOf(check.net)[0] })),
  }).netlist;
}

/**
 * A constructive design in single wires, with a port `S_value` as `S_value[0]` and so on. One without data is returned
 * as it is. `action` is what cannot be done if some of its data has no gates.
 */
export function bitLevel(netlist: Netlist, action: string): Netlist {
  return hasData(netlist) ? splitWords(hardwareOf(netlist, action)) : netlist;
}
