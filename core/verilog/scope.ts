import type { Assembler } from '../import/assembler';
import { resize, type Logic, type Word } from '../import/logic';
import { FALSE, negate, negateIf, TRUE, type Literal } from '../netlist/literal';
import { unreadable } from '../source/diagnostic';
import type { Span } from '../source/source-file';
import { WIDEST } from './expression-parser';
import type { Expression, Range, VerilogModule } from './syntax';

const widthOf = (range?: Range): number => (range ? Math.abs(range[0] - range[1]) + 1 : 1);
const isOneBit = (operator: string): boolean => ['&&', '||', '==', '!='].includes(operator);

/** A statement's gates, and where it is. */
export interface Context {
  logic: Logic;
  span: Span;
}

/** The nets of one module instance, and the values of expressions over them. */
export class Scope {
  private readonly nets = new Map<string, Word>();

  constructor(
    readonly assembler: Assembler,
    readonly module: VerilogModule,
    readonly prefix: string,
  ) {}

  /** A port is its parent's net under another name, with no gate between. Bits that are not given are its own. */
  bind(port: string, bits: Word): void {
    this.nets.set(port, [...bits.slice(0, this.widthOfNet(port))]);
  }

  widthOfNet(name: string): number {
    return widthOf(this.module.declarations.get(name)?.range);
  }

  bitName(name: string, position: number): string {
    const range = this.module.declarations.get(name)?.range;
    return range && range[0] !== range[1] ? `${name}[${range[1] + position * Math.sign(range[0] - range[1])}]` : name;
  }

  /** A name that is not declared is a one-bit wire. */
  bitsOf({ name, range, start }: Expression & { kind: 'net' }): Word {
    const { module } = this;
    const declaration = module.declarations.get(name);
    const span = (): Span => module.spanAt(start, name.length);
    const [left, right] = declaration?.range ?? [0, 0];
    const [high, low] = (range ?? [left, right]).map((index) => (left >= right ? index - right : right - index));
    if (low < 0 || high < low || high > Math.abs(left - right) || (range && !declaration?.range)) {
      throw unreadable(
        declaration?.range
          ? `this selection does not fit '${name}', which is [${left}:${right}]`
          : `'${name}' is not declared as a bus`,
        span(),
      );
    }
    const bits = this.nets.get(name) ?? [];
    this.nets.set(name, bits);
    for (let k = low; k <= high; k++)
      bits[k] ??= this.assembler.net(this.prefix + this.bitName(name, k), declaration?.span ?? span());
    return bits.slice(low, high + 1);
  }

  /** The nets that an assignment or an output drives. */
  target(expression: Expression, span: Span): Word {
    if (expression.kind === 'net') return this.bitsOf(expression);
    if (expression.kind !== 'concatenation' || expression.times !== 1)
      throw unreadable('only a net, or a concatenation of nets, can be driven', span);
    return [...expression.parts].reverse().flatMap((part) => this.target(part, span));
  }

  /** The width that an expression has by itself. */
  width(expression: Expression): number {
    switch (expression.kind) {
      case 'net':
        return expression.range ? widthOf(expression.range) : this.widthOfNet(expression.name);
      case 'constant':
        return expression.bits.length;
      case 'concatenation':
        return expression.times * expression.parts.reduce((sum, part) => sum + this.width(part), 0);
      case 'unary':
        return expression.operator === '~' ? this.width(expression.operand) : 1;
      case 'binary':
        return isOneBit(expression.operator) ? 1 : this.widest(expression.operands);
      case 'choice':
        return this.widest([expression.then, expression.otherwise]);
    }
  }

  isTrue(expression: Expression, context: Context): Literal {
    return context.logic.or(this.value(expression, this.width(expression), context));
  }

  /** The low bits of an expression. For bitwise operators, that is what Verilog's rules on widths come to. */
  value(expression: Expression, width: number, context: Context): Word {
    const { logic, span } = context;
    const own = (inner: Expression): Word => this.value(inner, this.width(inner), context);
    switch (expression.kind) {
      case 'net':
        return resize(this.bitsOf(expression), width);
      case 'constant':
        return resize(
          Array.from(expression.bits.slice(0, width), (bit) => this.constant(bit, span)),
          width,
        );
      case 'concatenation': {
        if (this.width(expression) > WIDEST)
          throw unreadable(`this expression is wider than the limit of ${WIDEST} bits`, span);
        const once = [...expression.parts].reverse().flatMap(own);
        return resize(Array.from({ length: expression.times }, () => once).flat(), width);
      }
      case 'choice':
        return logic.muxWord(
          this.isTrue(expression.condition, context),
          this.value(expression.then, width, context),
          this.value(expression.otherwise, width, context),
        );
      case 'unary': {
        const { operator, operand } = expression;
        if (operator === '~') return this.value(operand, width, context).map(negate);
        return resize([negateIf(this.combine(operator, own(operand), logic), operator === '!')], width);
      }
      case 'binary': {
        const { operator, operands } = expression;
        if (operator === '&&' || operator === '||')
          return resize(
            [
              this.combine(
                operator,
                operands.map((operand) => this.isTrue(operand, context)),
                logic,
              ),
            ],
            width,
          );
        const words = operands.map((operand) =>
          this.value(operand, isOneBit(operator) ? this.widest(operands) : width, context),
        );
        if (isOneBit(operator)) return resize([negateIf(logic.equal(words[0], words[1]), operator === '!=')], width);
        return words[0].map((_, k) =>
          this.combine(
            operator,
            words.map((word) => word[k]),
            logic,
          ),
        );
      }
    }
  }

  private widest(expressions: Expression[]): number {
    return expressions.reduce((most, expression) => Math.max(most, this.width(expression)), 0);
  }

  private combine(operator: string, bits: Word, logic: Logic): Literal {
    return negateIf(
      operator.includes('&') ? logic.and(bits) : operator.includes('^') ? logic.xor(bits) : logic.or(bits),
      operator.includes('~'),
    );
  }

  private constant(bit: string, span: Span): Literal {
    if (bit === 'z') this.assembler.obstacle('a tri-state driver', span);
    return bit === '1' ? TRUE : bit === 'x' ? this.assembler.unknown() : FALSE;
  }
}
