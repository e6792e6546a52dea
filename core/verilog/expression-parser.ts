import { isVerilogKeyword } from '../formats/verilog-names';
import { LIMITS } from '../source/limits';
import { Scanner } from './scanner';
import type { Expression, Range } from './syntax';

/** From the weakest binding to the strongest. Arithmetic is left to Yosys. */
const BINARY = [['||'], ['&&'], ['|'], ['^', '~^', '^~'], ['&'], ['==', '!=']];
const UNARY = ['~', '!', '&', '|', '^', '~&', '~|', '~^', '^~'];
export const WIDEST = 1 << 20;
const DIGIT_BITS: Record<string, number> = { b: 1, o: 3, h: 4 };

/** The bitwise, unsigned part of Verilog's expressions. */
export class ExpressionParser extends Scanner {
  private depth = 0;

  protected isName(): boolean {
    return /^[A-Za-z_\\]/.test(this.token) && !isVerilogKeyword(this.token);
  }

  protected name(): string {
    if (!this.isName()) throw this.giveUp();
    return this.next().replace(/^\\/, '');
  }

  protected nested<Result>(parse: () => Result): Result {
    if (++this.depth > LIMITS.nesting) throw this.giveUp();
    const result = parse();
    this.depth--;
    return result;
  }

  protected list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    return items;
  }

  protected range(): Range | undefined {
    if (!this.take('[')) return undefined;
    const index = (): number => {
      const sign = this.take('-') ? -1 : 1;
      if (!/^\d{1,9}$/.test(this.token)) throw this.giveUp();
      return sign * Number(this.next());
    };
    const left = index();
    const right = this.take(':') ? index() : left;
    if (Math.abs(left - right) >= WIDEST) throw this.giveUp();
    this.expect(']');
    return [left, right];
  }

  protected expression(): Expression {
    return this.nested(() => {
      const condition = this.binary(0);
      if (!this.take('?')) return condition;
      const then = this.expression();
      this.expect(':');
      return { kind: 'choice', condition, then, otherwise: this.expression() };
    });
  }

  protected operand(): Expression {
    const { start, token } = this;
    if (this.isName()) return { kind: 'net', name: this.name(), range: this.range(), start, end: this.previousEnd };
    if (UNARY.includes(token))
      return this.nested(() => ({ kind: 'unary', operator: this.next(), operand: this.operand() }));
    if (this.take('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    if (!this.take('{')) return this.constant();
    const repeat = /^\d{1,6}$/.test(this.token) ? Number(this.next()) : undefined;
    if (repeat !== undefined) this.expect('{');
    const parts = this.list(() => this.expression());
    if (repeat !== undefined) this.expect('}');
    this.expect('}');
    return { kind: 'concatenation', parts, times: repeat ?? 1 };
  }

  private binary(level: number): Expression {
    if (level === BINARY.length) return this.operand();
    let result = this.binary(level + 1);
    for (let changes = 0; BINARY[level].includes(this.token); changes++) {
      if (changes > LIMITS.nesting) throw this.giveUp();
      const operator = this.next();
      const operands = [result, this.binary(level + 1)];
      while (/^(\|\|?|&&?|\^)$/.test(operator) && this.take(operator)) operands.push(this.binary(level + 1));
      result = { kind: 'binary', operator, operands };
    }
    return result;
  }

  private constant(): Expression {
    const [, size, base = 'd', digits] =
      /^(?:(\d*)'([bodh]))?([\da-fxz?]+)$/.exec(this.token.toLowerCase().replace(/[\s_]/g, '')) ?? [];
    const width = size ? Number(size) : 32;
    if (!digits || !(width > 0 && width <= WIDEST) || (base === 'd' && !/^(\d+|[xz])$/.test(digits)))
      throw this.giveUp();
    const digitBits = (digit: string): string => {
      const value = parseInt(digit, 16);
      if (value >= 2 ** DIGIT_BITS[base]) throw this.giveUp();
      return Number.isNaN(value)
        ? digit.replace('?', 'z').repeat(DIGIT_BITS[base])
        : value.toString(2).padStart(DIGIT_BITS[base], '0');
    };
    const written =
      base !== 'd' ? Array.from(digits, digitBits).join('') : /\d/.test(digits) ? BigInt(digits).toString(2) : digits;
    // A number without a size is signed, and fills any width with a leading x or z. Those cases are left to Yosys.
    if (!size && (written.length > 31 || /^[xz]/.test(written))) throw this.giveUp();
    this.next();
    return {
      kind: 'constant',
      bits: [...written.padStart(width, /^[xz]/.test(written) ? written[0] : '0').slice(-width)].reverse().join(''),
    };
  }
}
