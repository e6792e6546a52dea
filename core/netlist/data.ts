/** The words that a netlist may carry beside its bits: their types, their operators and what those compute. */

/** A `host` type, such as `host Time`, is defined in C. */
export type DataType = 'boolean' | 'integer' | 'float' | 'double' | 'string' | `host ${string}`;

/** A Boolean is 0 or 1. */
export type Value = number | string;

export const BASIC_TYPES = ['boolean', 'integer', 'float', 'double', 'string'] as const;
export const INTEGER_BITS = 32;
export const COMPARISONS = ['=', '<>', '<', '<=', '>', '>='] as const;

export type Arithmetic = '+' | '-' | '*' | '/' | 'mod' | 'negate' | 'and' | 'or' | 'not' | (typeof COMPARISONS)[number];

/**
 * As an operand, the literal `FALSE` is the zero of any type. An operator has a value once all its operands have, but:
 * - `select(c, a, b)` needs only `c` and the operand that it picks;
 * - `wait(x, …)` is `x`, held back until the others have values; a control wire at 0 is not held back;
 * - `after` is a `wait` that also keeps host code in order, and so is never removed.
 *
 * A host operator takes the wire that enables it first. `Gate.value` names its constant, function or procedure; for a
 * `task`, its return signal. `result(enable, procedure)` is the reference argument whose index is in `Gate.value`, and
 * `returned(enable)` is that of a task, named as `SIGNAL_INDEX`.
 */
export type Operator = Arithmetic | 'literal' | 'select' | 'wait' | 'after' | HostOperator;
export type HostOperator = 'constant' | 'function' | 'procedure' | 'task' | 'result' | 'returned';

const HOST_OPERATORS: (Operator | undefined)[] = ['constant', 'function', 'procedure', 'task', 'result', 'returned'];

export const isHostOperator = (operator?: Operator): operator is HostOperator => HOST_OPERATORS.includes(operator);
export const isComparison = (operator?: string): boolean => COMPARISONS.some((known) => known === operator);
export const isHostType = (type?: DataType): boolean => type?.startsWith('host ') ?? false;
export const isReal = (type?: DataType): boolean => type === 'float' || type === 'double';
export const isNumeric = (type?: DataType): boolean => type === 'integer' || isReal(type);
export const typeName = (type: DataType): string => type.replace(/^host /, '');
export const zeroOf = (type?: DataType): Value => (type === 'string' ? '' : 0);

/** Whether the type has a form in gates. A control wire has no type. */
export const isSynthesisable = (type?: DataType): boolean => !type || type === 'boolean' || type === 'integer';

/** Whether a net is more than one wire. */
export const isWide = (type?: DataType): boolean => type !== undefined && type !== 'boolean';

function exactly(operator: Arithmetic, a: number, b: number, isInteger: boolean): number {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return isInteger ? Math.imul(a, b) : a * b;
    case '/':
      return isInteger && b === 0 ? 0 : a / b;
    case 'mod':
      return b === 0 ? 0 : a % b;
    case 'negate':
      return -a;
    case 'and':
      return a & b;
    case 'or':
      return a | b;
    case 'not':
      return a ^ 1;
    case '=':
      return Number(a === b);
    case '<>':
      return Number(a !== b);
    case '<':
      return Number(a < b);
    case '<=':
      return Number(a <= b);
    case '>':
      return Number(a > b);
    case '>=':
      return Number(a >= b);
  }
}

/** `type` is the result's. Integers wrap at 32 bits, divide towards zero, and give 0 for a division by zero. */
export function applyOperator(operator: Arithmetic, type: DataType | undefined, a: Value, b: Value = 0): Value {
  if (typeof a === 'string' || typeof b === 'string') return Number(((a || '') === (b || '')) === (operator === '='));
  const result = exactly(operator, a, b, type === 'integer');
  return type === 'double' ? result : type === 'float' ? Math.fround(result) : result | 0;
}

/** Like C's `%g`, with as many digits from six on as it takes to read back the same number. */
function realText(value: number, isFloat: boolean): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const readBack = (digits: number): number => Number(value.toPrecision(digits));
  let digits = 6;
  while (digits < 17 && (isFloat ? Math.fround(readBack(digits)) : readBack(digits)) !== value) digits++;
  const [mantissa, exponent] = readBack(digits).toExponential().split('e');
  if (Number(exponent) >= -4 && Number(exponent) < digits) return String(readBack(digits));
  return `${mantissa}e${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
}

/** A value as a trace spells it. What only host code knows is `?`. */
export function formatValue(type: DataType, value: Value): string {
  if (type === 'boolean') return value ? 'true' : 'false';
  if (type === 'string') return `"${String(value || '').replaceAll('"', '""')}"`;
  if (isHostType(type)) return '?';
  return type === 'integer' ? String(value) : realText(Number(value), type === 'float');
}

const SPECIAL_REALS = new Map([
  ['nan', NaN],
  ['-nan', NaN],
  ['inf', Infinity],
  ['-inf', -Infinity],
]);

/** The value that a trace's text stands for; nothing if it is not of the type. */
export function parseValue(type: DataType, text: string): Value | undefined {
  if (type === 'boolean') return /^(true|1)$/.test(text) ? 1 : /^(false|0)$/.test(text) ? 0 : undefined;
  if (type === 'string') return /^"(""|[^"])*"$/.test(text) ? text.slice(1, -1).replaceAll('""', '"') : undefined;
  if (isHostType(type)) return text === '?' ? 0 : undefined;
  if (type === 'integer')
    return /^[-+]?\d+$/.test(text) && (Number(text) | 0) === Number(text) ? Number(text) | 0 : undefined;
  if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?f?$/i.test(text)) return SPECIAL_REALS.get(text);
  return type === 'float' ? Math.fround(parseFloat(text)) : parseFloat(text);
}
