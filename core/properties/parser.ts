import { requireKnownVersion } from '../formats/formula-parser';
import { unreadable } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/source-file';
import { listOf, suggestion } from '../source/wording';
import { FormulaReader } from './formula-parser';
import { derived } from './operators';
import {
  make,
  type Arc,
  type Diagram,
  type Event,
  type Formula,
  type Phase,
  type Property,
  type PropertyFile,
  type Wave,
} from './syntax';
import { diagramFormula, witnessFormula } from './timing/translation';
import { STATEMENTS } from './tokens';
import { constantOf } from './values';

export const PROPERTIES_VERSION = 1;

const ARCS = ['precedes', 'conflicts', 'leadsto'] as const;

class PropertyReader extends FormulaReader {
  private readonly file: PropertyFile = {
    source: this.source,
    signals: [],
    parameters: [],
    observers: [],
    diagrams: [],
    properties: [],
    programs: [],
    lengthWords: this.lengthWords,
  };
  private readonly declared = new Set<string>();

  read(): PropertyFile {
    while (this.token) {
      const word = this.token;
      if (!STATEMENTS.includes(word))
        throw this.expected(
          `an operator, or ${listOf(
            STATEMENTS.map((own) => `'${own}'`),
            'or',
          )}`,
        );
      this.advance();
      this.logic = 'linear';
      if (word === 'define') this.definition();
      else if (word === 'diagram') this.diagram();
      else if (word === 'observer') this.file.observers.push({ span: this.here(), path: this.name() });
      else if (word === 'parameter') this.parameter();
      else if (word === 'program') this.program();
      else if (['signal', 'register', 'output'].includes(word)) this.signals(word);
      else this.property(word as Property['role']);
    }
    return this.file;
  }

  /** Properties and programs have names of their own kind. */
  private fresh(kind = ''): { name: string; span: Span } {
    const [span, name] = [this.here(), this.name()];
    if (this.declared.has(kind + name)) throw unreadable(`'${name}' is declared twice`, span);
    this.declared.add(kind + name);
    return { name, span };
  }

  private definition(): void {
    const { name } = this.fresh();
    const parameters = this.take('(') ? this.list(() => this.name()) : [];
    if (parameters.length) this.expect(')');
    this.expect('=');
    const definition = { parameters, start: this.start, names: new Map(this.names), definitions: this.definitions };
    this.logic = undefined;
    this.formula();
    this.definitions = new Map(this.definitions).set(name, definition);
  }

  private parameter(): void {
    const { name, span } = this.fresh();
    this.expect('in');
    const values = this.list(() => constantOf(this.state()));
    if (values.some((value) => value < 1n)) throw unreadable('a width is 1 or more', this.from(span.start));
    this.file.parameters.push({ name, values });
    this.names.set(name, make('parameter', span, [], { name }));
  }

  private signals(word: string): void {
    const isRegister = word === 'register';
    const names = word === 'signal' ? this.list(() => this.fresh()) : [this.fresh()];
    const width = this.take(':') ? this.state(this.sum()) : undefined;
    if (word === 'output') this.expect('=');
    const value = word === 'output' ? this.state() : undefined;
    const initial = isRegister && this.take('initially') ? this.state() : undefined;
    if (isRegister) this.expect('next');
    const next = isRegister ? this.state() : undefined;
    this.file.signals.push(...names.map((own) => ({ ...own, width, initial, next, value })));
  }

  private program(): void {
    const named = this.fresh('property ');
    this.expect(':');
    this.logic = 'interval';
    this.file.programs.push({ ...named, formula: this.formula() });
  }

  private property(role: Property['role']): void {
    const named = this.fresh('property ');
    const given = role !== 'assume' && this.take('from') ? this.list(() => this.premise()) : [];
    this.expect(':');
    this.file.properties.push({ role, ...named, given, ...this.body(role === 'cover') });
  }

  private premise(): Property {
    const [span, name] = [this.here(), this.name()];
    const formula = this.names.get(name);
    const diagram = this.file.diagrams.find((own) => own.name === name);
    if (formula && diagram) return { role: 'assume', name, span, formula, diagram, isInterval: false, given: [] };
    throw unreadable(
      `there is no diagram '${name}' above${suggestion(
        name,
        this.file.diagrams.map((own) => own.name),
      )}`,
      span,
    );
  }

  /** A cover in linear logic asks for its formula in any tick. */
  private body(isCover: boolean): Pick<Property, 'formula' | 'isInterval' | 'diagram'> {
    const isInterval = this.take('interval');
    this.logic = isInterval ? 'interval' : 'linear';
    const formula = this.formula();
    const diagram = this.file.diagrams.find(({ name }) => this.names.get(name) === formula);
    if (!isCover || isInterval) return { formula, isInterval, diagram };
    return {
      formula: diagram ? witnessFormula(diagram) : make('eventually', formula.span, [formula]),
      isInterval,
      diagram,
    };
  }

  private diagram(): void {
    const named = this.fresh();
    const isInitial = this.take('initially');
    if (!isInitial && !this.take('always')) throw this.expected("'always' or 'initially'");
    const exit = isInitial ? this.clause('exit') : undefined;
    const [waves, arcs]: [Wave[], Arc[]] = [[], []];
    do {
      if (this.token === 'wave' || !waves.length) waves.push(this.wave(waves));
      else arcs.push(this.arc(waves));
    } while (this.token !== 'end');
    const diagram: Diagram = { ...named, isInitial, exit, waves, arcs, end: this.start };
    this.advance();
    this.file.diagrams.push(diagram);
    this.names.set(named.name, derived('diagram', named.span, [], diagramFormula(diagram)));
  }

  /** With the place of its text here, which for a definition's name is not the formula's. */
  private condition(): Formula {
    const { start } = this;
    const formula = this.state();
    return { ...formula, span: this.from(start) };
  }

  private clause(word: string): Formula | undefined {
    return this.take(word) ? this.condition() : undefined;
  }

  private wave(others: Wave[]): Wave {
    const { start } = this;
    this.expect('wave');
    const [place, name] = [this.here(), this.name()];
    if (others.some((other) => other.name === name) || !/^[A-Za-z_]\w*$/.test(name))
      throw unreadable('a wave needs a plain name of its own', place);
    this.expect(':');
    const phases = this.list((): Phase => {
      const [from, isDue, condition] = [this.start, this.take('must'), this.condition()];
      return { isDue, condition, stable: this.clause('while'), exit: this.clause('exit'), span: this.from(from) };
    });
    if (phases[0].isDue || phases[0].stable || phases[0].exit)
      throw unreadable('the first phase of a wave is part of the activation, and is a condition alone', phases[0].span);
    return { name, phases, span: this.from(start) };
  }

  private event(waves: Wave[]): Event {
    if (this.take('start')) return [0, 0];
    const [, name, index] = /^(\w+)\.(\d+)$/.exec(this.token) ?? [];
    if (!name) throw this.expected("'wave', 'end', or an event such as 'start' or 'req.1'");
    const wave = waves.findIndex((own) => own.name === name);
    if (!Number(index) || !waves[wave]?.phases[Number(index)])
      throw unreadable(`there is no event '${this.token}' above`, this.here());
    this.advance();
    return [wave, Number(index)];
  }

  private arc(waves: Wave[]): Arc {
    const [start, isWeak, from] = [this.start, this.take('weak'), this.event(waves)];
    const kind = ARCS.find((word) => this.take(word));
    if (!kind) throw this.expected("'precedes', 'conflicts' or 'leadsto'");
    const [to, span] = [this.event(waves), this.from(start)];
    if (!to[1] || (!from[1] && kind !== 'leadsto')) throw unreadable("'start' can only lead to an event", span);
    if (isWeak && kind === 'leadsto') throw unreadable("'leadsto' cannot be weak", span);
    if (from[0] === to[0] && from[1] >= to[1]) throw unreadable('an arc cannot go back along a wave', span);
    return { kind, from, to, isWeak, span };
  }
}

export function parseProperties(source: SourceFile): PropertyFile {
  requireKnownVersion(source, 'properties', PROPERTIES_VERSION);
  return new PropertyReader(source).read();
}
