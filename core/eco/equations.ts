/** Equations over named nets: what a patch is told in, what a user edits, and what a map stores. */
import { FormulaParser, PLAIN_NAME, requireKnownVersion } from '../formats/formula-parser';
import { isConstant, isNegated, literalOf, nodeOf } from '../netlist/literal';
import { SourceFile, type Span } from '../source/source-file';
import { substitute, type Expression } from '../synth/expression';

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

class EquationParser extends FormulaParser {
  private names: string[] = [];

  constructor(source: SourceFile) {
    super(source, KEYWORDS);
  }

  equations(): Equation[] {
    return this.lines(() => this.equation());
  }

  private equation(): Equation {
    const { start } = this;
    const kind = (['register', 'next', 'output'] as const).find((word) => this.take(word)) ?? 'net';
    const isBracketed = kind === 'next' || kind === 'output';
    if (isBracketed) this.expect('(');
    const name = this.name();
    if (isBracketed) this.expect(')');
    const span = (): Span => this.spanFrom(start);
    if (kind === 'register') {
      const initial = this.take('initially') ? (this.take('1') ? 1 : (this.expect('0'), 0)) : undefined;
      return { kind, name, initial, span: span() };
    }
    this.expect('=');
    this.names = [];
    return { kind, name, formula: formulaOf(this.operation(0, 0), (node) => this.names[node - 1]), span: span() };
  }

  protected atom(): Expression {
    return literalOf(this.names.push(this.take('old') ? OLD : this.name()));
  }
}

/** One equation a line. `%` starts a comment. */
export function parseEquations(source: SourceFile): Equation[] {
  requireKnownVersion(source, 'edits', VERSION);
  return new EquationParser(source).equations();
}

/** Nothing if the text is not one formula. */
export function parseFormula(text: string): Formula | undefined {
  const [equation, ...others] = new EquationParser(new SourceFile('', `x = ${text}`)).equations();
  return others.length || equation.kind === 'register' ? undefined : equation.formula;
}
