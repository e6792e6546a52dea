import type { IToken } from 'chevrotain';
import { unreadable, type Note } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import type { SourceFile } from '../source/source-file';
import { count, suggestion } from '../source/wording';
import { StatementParser } from './statement-parser';
import type { Module, Relation, Routine } from './syntax';
import { describeToken, syntaxFailure } from './syntax-errors';
import { Identifier, Keyword, Mark, tokenize } from './tokens';

class ModuleParser extends StatementParser {
  constructor() {
    super();
    this.performSelfAnalysis();
  }

  private readonly relation = this.RULE('relation', (): Relation => {
    const first = this.LA(1);
    const signals = [this.SUBRULE(this.name)];
    const kind = this.OR<Relation['kind']>({
      ERR_MSG: "'#' or '=>'",
      DEF: [
        { ALT: () => (this.CONSUME(Mark.implies), signals.push(this.SUBRULE2(this.name)), 'implication') },
        {
          ALT: () => {
            this.AT_LEAST_ONE(() => (this.CONSUME(Mark.excludes), signals.push(this.SUBRULE3(this.name))));
            return 'exclusion';
          },
        },
      ],
    });
    return { kind, signals, span: this.spanFrom(first) };
  });

  private readonly routine = this.RULE('routine', (kind: Routine['kind']): Routine => {
    const name = this.SUBRULE(this.name);
    const first = this.SUBRULE(this.nameList);
    return this.OR<Routine>({
      ERR_MSG: kind === 'function' ? "':' and the type of the result" : "'(' and the value parameters",
      DEF: [
        {
          GATE: () => kind === 'function',
          ALT: () => (
            this.CONSUME(Mark.colon),
            { kind, name, references: [], parameters: first, result: this.SUBRULE2(this.name) }
          ),
        },
        {
          GATE: () => kind !== 'function',
          ALT: () => ({ kind, name, references: first, parameters: this.SUBRULE2(this.nameList) }),
        },
      ],
    });
  });

  private readonly declaration = this.RULE('declaration', (module: Omit<Module, 'body' | 'extent'>): void => {
    const add = <Item>(list: () => Item[], items: Item[]): void =>
      this.ACTION(() => items.forEach((item) => list().push(item)));
    const directions = ['input', 'output', 'inputoutput', 'return', 'sensor'] as const;
    this.OR([
      ...directions.map((direction, k) => ({
        ALT: () => {
          this.CONSUME(Keyword[direction]);
          const signals = this.subrule(k, this.signalDeclarations);
          this.ACTION(() => signals.forEach((signal) => module.ports.push({ ...signal, direction })));
        },
      })),
      ...(['function', 'procedure', 'task'] as const).map((kind, k) => ({
        ALT: () => {
          this.CONSUME(Keyword[kind]);
          this.list(10 + 2 * k, (index) =>
            add(() => module.routines, [this.subrule(index, this.routine, { ARGS: [kind] })]),
          );
        },
      })),
      { ALT: () => (this.CONSUME(Keyword.type), add(() => module.types, this.SUBRULE(this.names))) },
      {
        ALT: () => (
          this.CONSUME(Keyword.constant),
          add(() => module.constants, this.SUBRULE(this.typedNames, { ARGS: [Mark.equals] }))
        ),
      },
      {
        ALT: () => {
          this.CONSUME(Keyword.relation);
          this.list(1, (index) => add(() => module.relations, [this.subrule(index, this.relation)]));
        },
      },
    ]);
    this.CONSUME(Mark.semicolon);
  });

  private readonly module = this.RULE('module', (): Module => {
    const first = this.CONSUME(Keyword.module);
    const head = { name: this.SUBRULE(this.name), types: [], constants: [], routines: [], ports: [], relations: [] };
    this.CONSUME(Mark.colon);
    this.MANY(() => this.SUBRULE(this.declaration, { ARGS: [head] }));
    const body = this.SUBRULE(this.block);
    this.OR2({
      ERR_MSG: "'end module'",
      DEF: [
        { ALT: () => (this.CONSUME(Keyword.end), this.CONSUME2(Keyword.module)) },
        { ALT: () => this.CONSUME(Mark.period) },
      ],
    });
    return { ...head, body, extent: this.spanFrom(first) };
  });

  private readonly file = this.RULE('file', (): Module[] => {
    const modules: Module[] = [];
    this.AT_LEAST_ONE({ ERR_MSG: "'module'", DEF: () => modules.push(this.SUBRULE(this.module)) });
    return modules;
  });

  parse(source: SourceFile): Module[] {
    const { tokens } = tokenize(source.text);
    Object.assign(this, { source, depth: 0, open: [], input: tokens });
    const modules = this.file();
    if (!this.errors.length) return modules;
    const [{ token, message }] = this.errors;
    const previous: IToken | undefined = tokens[tokens.indexOf(token) - 1];
    const unclosed = this.open.findLast((keyword) => keyword !== token);
    const notes: Note[] = unclosed
      ? [{ message: `while reading this ${describeToken(unclosed)}`, span: this.spanOf(unclosed) }]
      : [];
    throw syntaxFailure(
      source,
      token,
      this.sharpen(message, token, previous, tokens.at(tokens.indexOf(token) + 1)),
      notes,
    );
  }

  /** The grammar only knows which token it missed; the usual slips deserve their own words. */
  private sharpen(message: string, token: IToken, previous?: IToken, next?: IToken): string {
    if (token.tokenType === Identifier && next?.tokenType === Mark.assign)
      return `expected ';' before ${describeToken(token)}`;
    if (token.tokenType === Identifier && next?.tokenType === Mark.equals && message.startsWith('expected a statement'))
      return `an assignment is written '${token.image} := …'`;
    if (token.tokenType === Identifier) return message + suggestion(token.image, Object.keys(Keyword));
    const closesBlock = /^expected '(end|\]|when|watching)/.test(message);
    if (
      closesBlock &&
      previous?.tokenType === Keyword.end &&
      /^\w+$/.test(token.image) &&
      this.spanOf(previous).line === this.spanOf(token).line
    ) {
      return `'end ${token.image}' does not close the statement that is open here`;
    }
    const isStatement = STATEMENT_KEYWORDS.test(token.image);
    return closesBlock && isStatement ? `expected ';' before ${describeToken(token)}` : message;
  }
}

const STATEMENT_KEYWORDS =
  /^(\[|nothing|pause|halt|emit|sustain|exit|loop|every|repeat|positive|present|await|abort|weak|suspend|trap|signal|run|if|var|call|exec|automaton)$/;

/** A count of the statements that need no `end`, which is far quicker than the parse that it may spare. */
function requireFewStatements(source: SourceFile): void {
  if (source.text.length < 4 * LIMITS.statements) return;
  let statements = 0;
  for (const { 1: keyword, index } of source.text.matchAll(
    /%\{[^]*?(?:\}%|$)|%.*|\b(nothing|pause|halt|emit|sustain|exit|run)\b/g,
  )) {
    if (keyword && ++statements > LIMITS.statements)
      throw unreadable(
        `the file passes the limit of ${count(LIMITS.statements, 'statement')}`,
        source.span(index, index + keyword.length),
      );
  }
}

let parser: ModuleParser | undefined;

/** The modules of a file. Throws a `Failure` at the first syntax error. */
export function parseModules(source: SourceFile): Module[] {
  requireFewStatements(source);
  return (parser ??= new ModuleParser()).parse(source);
}
