import { isComparison, type DataType, type Value } from '../../netlist/data';
import { nodeOf, type Literal } from '../../netlist/literal';
import type { Gate } from '../../netlist/netlist';
import { Op, type Code, type ValueType } from './wasm';

/** A string is its number in a table, and what only the host knows is 0. */
export const machineType = (type?: DataType): ValueType =>
  type === 'float' ? 'f32' : type === 'double' ? 'f64' : 'i32';

/** For `i32`, `f32` and `f64`. */
const OPCODES: Record<string, number[]> = {
  '+': [0x6a, 0x92, 0xa0],
  '-': [0x6b, 0x93, 0xa1],
  '*': [0x6c, 0x94, 0xa2],
  '/': [0x6d, 0x95, 0xa3],
  '=': [0x46, 0x5b, 0x61],
  '<>': [0x47, 0x5c, 0x62],
  '<': [0x48, 0x5d, 0x63],
  '>': [0x4a, 0x5e, 0x64],
  '<=': [0x4c, 0x5f, 0x65],
  '>=': [0x4e, 0x60, 0x66],
  and: [0x71],
  or: [0x72],
  not: [0x73],
  negate: [0x6c, 0x94, 0xa2],
};

export interface WordContext {
  code: Code;
  gates: Gate[];
  push(operand: Literal, type: ValueType): void;
  numberOf(type: DataType | undefined, value: Value): number;
}

/** WebAssembly traps on a division by 0, and on the least integer by -1. */
function integerDivision({ code, push }: WordContext, [a, b]: Literal[], isQuotient: boolean): void {
  const divisorIs = (value: number): Code => (push(b, 'i32'), code.constant('i32', value).bytes(Op.equal));
  if (isQuotient) {
    push(a, 'i32');
    push(b, 'i32');
    code.byte(OPCODES['*'][0]);
  }
  push(a, 'i32');
  code.constant('i32', 1);
  push(b, 'i32');
  divisorIs(0);
  divisorIs(-1)
    .bytes(Op.or)
    .bytes(Op.select)
    .bytes(isQuotient ? Op.divide : Op.remainder);
  if (!isQuotient) return;
  // For those two divisors, the product is the quotient.
  divisorIs(0);
  divisorIs(-1).bytes(Op.or).bytes(Op.select);
}

/** Leaves the value of a data gate on the stack. A Boolean is 0 or -1, like a wire. */
export function pushWord(context: WordContext, { operator = 'wait', type, value = 0, fanin }: Gate): void {
  const { code, gates, push } = context;
  const own = machineType(type);
  const [a, b, c] = fanin;
  if (operator === 'wait' || operator === 'after') return push(a, own);
  if (operator === 'select') {
    push(b, own);
    push(c, own);
    push(a, 'i32');
    return void code.bytes(Op.select);
  }
  if (type === 'integer' && (operator === '/' || operator === 'mod'))
    return integerDivision(context, fanin, operator === '/');
  if (!(operator in OPCODES))
    return void code.constant(own, operator === 'literal' ? context.numberOf(type, value) : 0);
  const operands = machineType(gates[nodeOf(a)].type ?? gates[nodeOf(b ?? a)].type ?? type);
  if (isComparison(operator)) code.constant('i32', 0);
  push(a, operands);
  if (b === undefined) code.constant(operands, -1);
  else push(b, operands);
  code.byte(OPCODES[operator][['i32', 'f32', 'f64'].indexOf(operands)]);
  if (isComparison(operator)) code.bytes(Op.subtract);
}
