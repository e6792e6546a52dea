import { unreadable, type Failure } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import type { SourceFile, Span } from '../source/source-file';
import { count, suggestion } from '../source/wording';
import { after, CALLS, derived, differ, implies, lengthIs, whileLoop } from './operators';
import { all, any, make, not, number, partsOf, type Formula, type Local, type PropertyFile } from './syntax';
import { KEYWORDS, NAME, TOKEN } from './tokens';
import { constantOf } from './values';

const PLAIN = new RegExp(`^${NAME.source}$`);
const BLANK = /(?:\s|%.*)*/y;
const REMAINDER = /^[ \t]*%[ \t]*(\d+[ \t]*(\n|$)|\(|\w+[ \t]*([=<>)+*-]|and\b|or\b))/;
const JOINING = ['<->', '->', 'implies', ';', 'or', 'xor', 'and', 'until', 'unless', 'when'];

/** A definition is read again at each use, in the logic of that place. */
export interface Definition {
  parameters: string[];
  start: number;
  names: Map<string, Formula>;
  definitions: Map<string, Definition>;
}

/** Formulas, from the loosest operator to the tightest. */
export class FormulaReader {
  protected token = '';
  protected start = 0;
  protected end = 0;
  /** Nothing while a definition is first read. */
  protected logic?: 'linear' | 'interval';
  /** Parameters, diagrams, arguments and locals. */
  protected names = new Map<string, Formula>();
  protected definitions = new Map<string, Definition>();
  protected readonly lengthWords: PropertyFile['lengthWords'] = [];
  private depth = 0;
  private work = 0;

  constructor(protected readonly source: SourceFile) {
    this.moveTo(0);
  }

  protected formula(): Formula {
    const { start } = this;
    const left = this.implication();
    if (!this.take('<->')) return left;
    const right = this.implication();
    return not(differ(this.from(start), left, right));
  }

  /** One that a single tick decides. */
  protected state(formula = this.formula()): Formula {
    if (!formula.isState) throw unreadable('a temporal formula cannot stand here', formula.span);
    return formula;
  }

  protected name(): string {
    const { token } = this;
    const isQuoted = /^"[^"\p{Cc}]+"$/u.test(token);
    if (!isQuoted && (!PLAIN.test(token) || KEYWORDS.includes(token))) throw this.expected('a name');
    this.advance();
    return isQuoted ? token.slice(1, -1) : token;
  }

  protected list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    return items;
  }

  protected take(token: string): boolean {
    return this.token === token && (this.advance(), true);
  }

  protected expect(token: string): void {
    if (!this.take(token)) throw this.expected(`'${token}'`);
  }

  protected expected(what: string): Failure {
    return unreadable(
      `expected ${what}, found ${this.token ? `'${this.token.slice(0, 40)}'` : 'the end'}`,
      this.here(),
    );
  }

  protected here(): Span {
    return this.source.span(this.start, this.start + this.token.length);
  }

  protected from(start: number): Span {
    return this.source.span(start, this.end);
  }

  protected moveTo(offset: number): void {
    this.end = BLANK.lastIndex = offset;
    const [blank] = BLANK.exec(this.source.text) ?? [''];
    if (offset && REMAINDER.test(blank) && /[\w)\]"]/.test(this.source.text[offset - 1])) {
      const at = offset + blank.indexOf('%');
      throw unreadable("'%' starts a comment; a remainder is written 'mod'", this.source.span(at, at + 1));
    }
    this.start = TOKEN.lastIndex = BLANK.lastIndex;
    this.token = TOKEN.exec(this.source.text)?.[0] ?? '';
  }

  protected advance(): void {
    this.spend(1);
    this.moveTo(this.start + this.token.length);
  }

  private spend(work: number): void {
    if ((this.work += work) > LIMITS.statements)
      throw unreadable(
        `the properties expand to more than the limit of ${count(LIMITS.statements, 'operator')}`,
        this.here(),
      );
  }

  private nested(read: () => Formula): Formula {
    if (++this.depth > LIMITS.nesting)
      throw unreadable(`this nests deeper than the limit of ${LIMITS.nesting}`, this.here());
    const formula = read();
    this.depth--;
    return formula;
  }

  private requireLogic(logic: 'linear' | 'interval', what: string, span = this.here()): void {
    if ((this.logic ?? logic) !== logic)
      throw unreadable(
        logic === 'interval'
          ? `'${what}' is of interval logic; start the property with 'interval'`
          : `'${what}' is not of interval logic`,
        span,
      );
  }

  private takeOf(logic: 'linear' | 'interval', token: string): boolean {
    if (this.token === token) this.requireLogic(logic, token);
    return this.take(token);
  }

  /** Other languages read `always a -> b` both ways, and the weaker reading would be proved without a word. */
  private unclear(word: string): Failure {
    return unreadable(`brackets must say whether '${word}' reaches past '${this.token}'`, this.here());
  }

  private readonly count = (formula?: Formula): number => {
    const value = formula && this.logic ? constantOf(formula) : 0n;
    if (value < 0n || value > LIMITS.boundTicks)
      throw unreadable(`this must be from 0 to the limit of ${LIMITS.boundTicks}`, formula?.span);
    this.spend(Number(value));
    return Number(value);
  };

  private implication(): Formula {
    const { start, token } = this;
    const left = this.sequence();
    if ((token === 'always' || token === 'never') && ['->', 'implies', '<->'].includes(this.token))
      throw this.unclear(token);
    if (!this.take('->') && !this.take('implies')) return left;
    const right = this.nested(() => this.implication());
    return implies(this.from(start), left, right);
  }

  private sequence(): Formula {
    const { start } = this;
    const left = this.joined('or', () => this.exclusive());
    if (!this.takeOf('interval', ';')) return left;
    const right = this.nested(() => this.sequence());
    return make('chop', this.from(start), [left, right]);
  }

  private exclusive(): Formula {
    const { start } = this;
    const left = this.joined('and', () => this.binary());
    if (!this.take('xor')) return left;
    const right = this.nested(() => this.exclusive());
    return differ(this.from(start), left, right);
  }

  private joined(word: 'and' | 'or', operand: () => Formula): Formula {
    const [start, operands] = [this.start, [operand()]];
    while (this.take(word)) operands.push(operand());
    return (word === 'and' ? all : any)(this.from(start), operands);
  }

  private bounds(): [number, number] | undefined {
    const { start } = this;
    if (!this.takeOf('linear', '[')) return undefined;
    const low = this.count(this.sum());
    const high = this.take('..') ? this.count(this.sum()) : low;
    this.expect(']');
    if (high < low) throw unreadable('this range is empty', this.from(start));
    return [low, high];
  }

  /** `goal` comes within the bounds, and `holding`, if any, holds until then. */
  private within([low, high]: [number, number], span: Span, goal: Formula, holding?: Formula): Formula {
    let formula = goal;
    for (let tick = high - 1; tick >= 0; tick--) {
      const later = all(span, [...(holding ? [holding] : []), after(1, formula, span)]);
      formula = tick >= low ? any(span, [goal, later]) : later;
    }
    return formula;
  }

  private binary(): Formula {
    const [start, left, word] = [this.start, this.prefixed(), this.token];
    if (this.takeOf('interval', '<-') || this.takeOf('interval', ':=')) {
      const args = [this.state(left), this.state(this.comparison())];
      const span = this.from(start);
      return all(span, [make('assign', span, args), ...(word === ':=' ? [lengthIs(1, span)] : [])]);
    }
    if (!['until', 'unless', 'when'].some((token) => this.takeOf('linear', token))) return left;
    const bounds = word === 'until' ? this.bounds() : undefined;
    const right = this.nested(() => this.binary());
    const invariant = word === 'when' && this.take('invariant') ? [this.state()] : [];
    const span = this.from(start);
    if (word !== 'when')
      return bounds ? this.within(bounds, span, right, left) : make(word as 'until' | 'unless', span, [left, right]);
    return derived(
      word,
      span,
      [left, right, ...invariant],
      make('unless', span, [not(right), all(span, [right, left])]),
    );
  }

  private prefixed(): Formula {
    const { start, token: word } = this;
    if (!['not', 'next', 'always', 'never', 'eventually'].includes(word)) return this.comparison();
    this.advance();
    const bounds = word === 'not' || word === 'never' ? undefined : this.bounds();
    const isBare = this.token !== '(';
    const operand = this.nested(() => this.prefixed());
    const span = this.from(start);
    if (word === 'not') return make(word, span, [operand]);
    if (
      (word === 'always' || word === 'never') &&
      JOINING.includes(this.token) &&
      (isBare || !['and', ';', '->', 'implies', '<->'].includes(this.token))
    )
      throw this.unclear(word);
    if (word === 'next' && bounds && bounds[0] !== bounds[1]) throw unreadable("'next' takes one number", span);
    if (word === 'next') return after(bounds?.[0] ?? 1, operand, span);
    if (word === 'eventually') return bounds ? this.within(bounds, span, operand) : make(word, span, [operand]);
    return bounds
      ? not(this.within(bounds, span, not(operand)))
      : make('always', span, [word === 'never' ? make('not', span, [operand]) : operand]);
  }

  private comparison(): Formula {
    const [start, left, word] = [this.start, this.sum(), this.token];
    if (!['=', '<>', '<', '<=', '>', '>='].some((token) => this.take(token))) return left;
    const args = [this.state(left), this.state(this.sum())];
    const compared = make(
      word === '=' || word === '<>' ? '=' : '<',
      this.from(start),
      word === '>' || word === '<=' ? args.reverse() : args,
    );
    return word.length > 1 ? not(compared) : compared;
  }

  protected sum(): Formula {
    return this.arithmetic(['+', '-'], () => this.arithmetic(['*', '/', 'mod'], () => this.power()));
  }

  private arithmetic(operators: Formula['op'][], operand: () => Formula): Formula {
    const { start, depth } = this;
    let left = operand();
    for (let op; (op = operators.find((token) => this.take(token))); this.depth++) {
      const args = [this.state(left), this.state(this.nested(operand))];
      left = make(op, this.from(start), args);
    }
    this.depth = depth;
    return left;
  }

  private power(): Formula {
    const { start } = this;
    const left = this.token === '-' ? number(0, this.here()) : this.nested(() => this.atom());
    const op = this.start === start ? '-' : '^';
    if (!this.take(op)) return left;
    const args = [this.state(left), this.state(this.nested(() => this.power()))];
    return make(op, this.from(start), args);
  }

  private atom(): Formula {
    const { start, token } = this;
    if (this.take('(')) {
      const inner = this.formula();
      this.expect(')');
      return inner;
    }
    if (this.take('true') || this.take('false')) return number(Number(token === 'true'), this.from(start));
    if (/^(\d{1,300}|0x[\da-f]{1,256}|0b[01]{1,1024})$/i.test(token))
      return (this.advance(), number(BigInt(token), this.from(start)));
    if (this.takeOf('linear', 'let')) return this.sampled(start);
    if (this.take('if') || this.takeOf('interval', 'while')) {
      const condition = this.formula();
      this.expect(token === 'if' ? 'then' : 'do');
      const body = this.joined('or', () => this.exclusive());
      if (token === 'while') return whileLoop(this.from(start), this.state(condition), body);
      this.expect('else');
      const otherwise = this.joined('or', () => this.exclusive());
      return make('if', this.from(start), [condition, body, otherwise]);
    }
    if (
      this.logic === 'interval' &&
      ['empty', 'more', 'skip'].some((word) => this.take(word)) &&
      this.lengthWords.push({ name: token, span: this.from(start) })
    )
      return token === 'more'
        ? not(lengthIs(0, this.from(start)))
        : lengthIs(Number(token === 'skip'), this.from(start));
    if (KEYWORDS.includes(token) || !/^["?\w]/.test(token)) throw this.expected('a formula');
    return this.named(start, token.startsWith('"'), this.name());
  }

  private named(start: number, isQuoted: boolean, name: string): Formula {
    const args = this.take('(') ? this.list(() => this.formula()) : [];
    if (args.length) this.expect(')');
    const span = this.from(start);
    const [bound, definition, call] = isQuoted
      ? []
      : [this.names.get(name), this.definitions.get(name), CALLS.get(name)];
    if (!args.length && bound?.meaning) this.requireLogic('linear', name, span);
    if (!args.length && (bound || !definition)) return bound ?? make('name', span, [], { name });
    const [least, most] = definition
      ? [definition.parameters.length, definition.parameters.length]
      : (call?.arity ?? []);
    if (least === undefined || most === undefined)
      throw unreadable(
        `'${name}' is not defined above${suggestion(name, [...this.definitions.keys(), ...CALLS.keys()])}`,
        span,
      );
    if (args.length < least || args.length > most)
      throw unreadable(
        `'${name}' takes ${most > least ? 'at least ' : ''}${count(least, 'argument')}${most > least && most < Infinity ? `, and at most ${most}` : ''}`,
        span,
      );
    if (definition) return this.expanded(definition, args);
    if (call?.isInterval) this.requireLogic('interval', name, span);
    const built = call?.build(args, span, this.count) ?? args[0];
    if (!call?.isInterval || ['stable', 'blk', 'del'].includes(name)) args.forEach((argument) => this.state(argument));
    if (['prev', 'rose', 'fell'].includes(name) && [...partsOf(args)].some(({ op }) => op === 'local'))
      throw unreadable('a sampled value has no past', span);
    return built;
  }

  private expanded({ parameters, start, names, definitions }: Definition, args: Formula[]): Formula {
    const outer = { end: this.end, names: this.names, definitions: this.definitions };
    Object.assign(this, {
      definitions,
      names: new Map([...names, ...parameters.map((name, k) => [name, args[k]] as const)]),
    });
    this.moveTo(start);
    const body = this.formula();
    Object.assign(this, outer).moveTo(outer.end);
    return body;
  }

  private sampled(start: number): Formula {
    const outer = this.names;
    this.names = new Map(outer);
    const locals = this.list((): Local => {
      const [span, name] = [this.here(), this.name()];
      this.expect('=');
      const local: Local = { name, span, first: this.state() };
      this.names.set(name, make('local', span, [], { locals: [local] }));
      if (this.take('then')) local.next = this.state();
      return local;
    });
    this.expect('in');
    const body = this.formula();
    this.names = outer;
    return make('let', this.from(start), [body], { locals });
  }
}
