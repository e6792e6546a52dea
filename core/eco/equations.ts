/** Equations over named nets: what a patch is told in, what a user edits, and what a map stores. */
import { FALSE, isConstant, isNegated, literalOf, nodeOf, TRUE, type Literal } from '../netlist/literal';
import { unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { SourceFile, type Span } from '../source/source-file';
import { gate, inverse, substitute, type Expression } from '../synth/expression';

/** Node k + 1 of `value` is the net `names[k]`. */
export interface Formula {
  value: Expression;
  names: string[];
}

/** `net` drives a net, `next` a register's data input, and `output` a port apart from the net of its name. */
export type Assignment = { kind: 'net' | 'next' | 'output'; name: string; formula: Formula; span?: Span };
export type Equation = Assignment | { kind: 'register'; name: string; initial?: 0 | 1; span?: Span };

/** In a formula, what its left side was before. No net can have this name. */
export const OLD = '\0old';

const VERSION = 1;
export const EDITS_HEADER = `% Latchwork edits ${VERSION}`;

const KEYWORDS = ['and', 'or', 'xor', 'not', 'old', 'next', 'output', 'register', 'initially'];
const NAME = /[A-Za-z_$][\w$.[\]]*/;
const PLAIN_NAME = new RegExp(`^${NAME.source}$`);
const TOKEN = new RegExp(String.raw`[^\S\n]*(?:%.*)?(${NAME.source}|"(?:[^"\\\n]|\\.)*"|\d\w*|[^]|$)`, 'y');
const OPERATORS = ['or', 'xor', 'and'] as const;

export function formulaOf(expression: Expression, nameOf: (node: number) => string): Formula {
  const nodes = new Map<string, number>();
  const value = substitute(expression, (node) => {
    const name = nameOf(node);
    if (!nodes.has(name)) nodes.set(name, nodes.size + 1);
    return literalOf(nodes.get(name) ?? 0);
  });
  return { value, names: [...nodes.keys()] };
}

export const nameFormula = (name: string): Formula => ({ value: literalOf(1), names: [name] });

/** With a formula in place of each name for which there is one. */
export function expanded({ value, names }: Formula, definitionOf: (name: string) => Formula | undefined): Formula {
  const all: string[] = [];
  const placed = names.map((name) => {
    const inner = definitionOf(name) ?? nameFormula(name);
    const offset = all.push(...inner.names) - inner.names.length;
    return substitute(inner.value, (node) => literalOf(node + offset));
  });
  return formulaOf(
    substitute(value, (node) => placed[node - 1]),
    (node) => all[node - 1],
  );
}

export const nameText = (name: string): string =>
  name === OLD ? 'old' : PLAIN_NAME.test(name) && !KEYWORDS.includes(name) ? name : JSON.stringify(name);

export function formulaText({ value, names }: Formula): string {
  const text = (expression: Expression, isInner: boolean): string => {
    if (typeof expression === 'number')
      return isConstant(expression)
        ? String(expression)
        : `${isNegated(expression) ? 'not ' : ''}${nameText(names[nodeOf(expression) - 1])}`;
    const joined = expression.operands.map((operand) => text(operand, true)).join(` ${expression.kind} `);
    return isInner ? `(${joined})` : joined;
  };
  return text(value, false);
}

export function leftSideOf({ kind, name }: Equation): string {
  return kind === 'net'
    ? nameText(name)
    : kind === 'register'
      ? `register ${nameText(name)}`
      : `${kind}(${nameText(name)})`;
}

export function equationText(equation: Equation): string {
  if (equation.kind !== 'register') return `${leftSideOf(equation)} = ${formulaText(equation.formula)}`;
  return `${leftSideOf(equation)}${equation.initial === undefined ? '' : ` initially ${equation.initial}`}`;
}

class EquationParser {
  private token = '';
  private start = 0;
  private names: string[] = [];

  constructor(private readonly source: SourceFile) {
    this.next();
  }

  equations(): Equation[] {
    const equations: Equation[] = [];
    while (this.token) {
      if (this.token !== '\n') equations.push(this.equation());
      if (this.token && !this.take('\n')) throw this.expected("'and', 'or', 'xor' or the end of the line");
    }
    return equations;
  }

  private equation(): Equation {
    const { start } = this;
    const kind = (['register', 'next', 'output'] as const).find((word) => this.take(word)) ?? 'net';
    const isBracketed = kind === 'next' || kind === 'output';
    if (isBracketed) this.expect('(');
    const name = this.name();
    if (isBracketed) this.expect(')');
    const span = (): Span =>
      this.source.span(start, start + this.source.text.slice(start, this.start).trimEnd().length);
    if (kind === 'register') {
      const initial = this.take('initially') ? (this.take('1') ? 1 : (this.expect('0'), 0)) : undefined;
      return { kind, name, initial, span: span() };
    }
    this.expect('=');
    this.names = [];
    return { kind, name, formula: formulaOf(this.operation(0, 0), (node) => this.names[node - 1]), span: span() };
  }

  private operation(level: number, depth: number): Expression {
    if (level === OPERATORS.length) return this.operand(depth);
    const operands = [this.operation(level + 1, depth)];
    while (this.take(OPERATORS[level])) operands.push(this.operation(level + 1, depth));
    return operands.length > 1 ? gate(OPERATORS[level], operands) : operands[0];
  }

  private operand(depth: number): Expression {
    if (depth > LIMITS.nesting) throw unreadable(`this nests deeper than the limit of ${LIMITS.nesting}`, this.place());
    if (this.take('not')) return inverse(this.operand(depth + 1));
    if (this.take('(')) {
      const inner = this.operation(0, depth + 1);
      this.expect(')');
      return inner;
    }
    const constant: Literal | undefined = this.take('0') ? FALSE : this.take('1') ? TRUE : undefined;
    return constant ?? literalOf(this.names.push(this.take('old') ? OLD : this.name()));
  }

  private name(): string {
    const { token } = this;
    const isQuoted = /^"(?:[^"\\\p{Cc}]|\\["\\])+"$/u.test(token);
    if (!isQuoted && (!PLAIN_NAME.test(token) || KEYWORDS.includes(token))) throw this.expected('a name');
    this.next();
    return isQuoted ? (JSON.parse(token) as string) : token;
  }

  private next(): void {
    TOKEN.lastIndex = this.start + this.token.length;
    this.token = TOKEN.exec(this.source.text)?.[1] ?? '';
    this.start = TOKEN.lastIndex - this.token.length;
  }

  private take(token: string): boolean {
    return this.token === token && (this.next(), true);
  }

  private expect(token: string): void {
    if (!this.take(token)) throw this.expected(`'${token}'`);
  }

  private place(): Span {
    return this.source.span(this.start, this.start + this.token.length);
  }

  private expected(what: string): Error {
    const found = this.token.trim() ? `'${this.token.slice(0, 40).replace(/\p{Cc}/gu, '?')}'` : 'the end of the line';
    return unreadable(`expected ${what}, found ${found}`, this.place());
  }
}

/** One equation a line. `%` starts a comment. */
export function parseEquations(source: SourceFile): Equation[] {
  const [header, version] = /^% Latchwork edits (\d+)/.exec(source.text) ?? [];
  if (header && Number(version) > VERSION)
    throw unreadable(
      `these edits have version ${version}, and this Latchwork reads version ${VERSION}; open them with a newer one`,
      source.span(0, header.length),
    );
  return new EquationParser(source).equations();
}

/** Nothing if the text is not one formula. */
export function parseFormula(text: string): Formula | undefined {
  const [equation, ...others] = new EquationParser(new SourceFile('', `x = ${text}`)).equations();
  return others.length || equation.kind === 'register' ? undefined : equation.formula;
}
