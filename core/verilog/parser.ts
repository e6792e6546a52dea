import { unreadable } from '../source/diagnostic';
import type { SourceFile } from '../source/source-file';
import { ExpressionParser } from './expression-parser';
import type { Connection, Declaration, Expression, Statement, VerilogModule } from './syntax';

const DIRECTIONS = ['input', 'output', 'inout'];
const NET_TYPES = ['wire', 'reg', 'tri', 'trireg', 'supply0', 'supply1'];
const PRIMITIVE = /^(n?and|n?or|xn?or|not|buf|(buf|not)if[01]|r?[npc]mos|r?tran(if[01])?|pull(up|down))$/;

/** Modules made of nets, primitives, instances, continuous assignments and plain clocked blocks. */
class ModuleParser extends ExpressionParser {
  private module!: VerilogModule;

  modules(): VerilogModule[] {
    const modules: VerilogModule[] = [];
    do modules.push(this.parseModule());
    while (this.token);
    return modules;
  }

  private parseModule(): VerilogModule {
    const { start, source } = this;
    this.expect('module');
    const name = this.name();
    const spanAt = (at: number, length: number) => source.span(at, at + length);
    this.module = {
      name,
      span: this.spanFrom(start),
      size: 0,
      children: [],
      ports: [],
      declarations: new Map(),
      items: [],
      body: [0, 0],
      spanAt,
    };
    if (this.take('(') && !this.take(')')) {
      let kind: ReturnType<ModuleParser['declarationKind']> | undefined;
      this.module.ports = this.list(() => {
        if (DIRECTIONS.includes(this.token)) kind = this.declarationKind();
        return kind ? this.declare(kind) : this.name();
      });
      this.expect(')');
    }
    this.expect(';');
    const first = this.previousEnd;
    while (!this.take('endmodule')) this.item();
    this.module.body = [first, this.previousEnd - 'endmodule'.length];
    this.module.size = this.module.items.length;
    return this.module;
  }

  private declarationKind(): Pick<Declaration, 'direction' | 'range'> & { type: string } {
    const direction = DIRECTIONS.includes(this.token) ? (this.next() as Declaration['direction']) : undefined;
    return { direction, type: NET_TYPES.includes(this.token) ? this.next() : 'wire', range: this.range() };
  }

  private declare({ direction, type, range }: ReturnType<ModuleParser['declarationKind']>): string {
    const { start, module } = this;
    const name = this.name();
    const earlier = module.declarations.get(name);
    const span = this.spanFrom(start);
    if (earlier?.range && range && String(earlier.range) !== String(range))
      throw unreadable(`'${name}' is declared with two ranges`, span);
    module.declarations.set(name, {
      direction: direction ?? earlier?.direction,
      range: range ?? earlier?.range,
      span: earlier?.span ?? span,
    });
    const target: Expression = { kind: 'net', name, start, end: span.end };
    if (type.startsWith('supply'))
      module.items.push({
        kind: 'assign',
        target,
        value: { kind: 'constant', bits: type.slice(-1).repeat(1 + Math.abs(range ? range[0] - range[1] : 0)) },
        span,
      });
    else if (this.take('='))
      module.items.push({
        kind: type === 'reg' ? 'initial' : 'assign',
        target,
        value: this.expression(),
        span: this.spanFrom(start),
      });
    return name;
  }

  private skipDelay(): void {
    if (!this.take('#')) return;
    if (!this.take('(')) return void this.next();
    while (/^[\d:,]/.test(this.token)) this.next();
    this.expect(')');
  }

  private assignment(kind: 'assign' | 'initial'): void {
    const { start } = this;
    const target = this.operand();
    if (kind === 'assign' || !this.take('<=')) this.expect('=');
    this.module.items.push({ kind, target, value: this.expression(), span: this.spanFrom(start) });
  }

  private item(): void {
    const { token, start } = this;
    if (this.take('always')) return this.always(start);
    if (this.take('specify')) {
      while (!this.take('endspecify')) if (!this.next()) throw this.giveUp();
      return;
    }
    if (DIRECTIONS.includes(token) || NET_TYPES.includes(token)) {
      const kind = this.declarationKind();
      this.list(() => this.declare(kind));
    } else if (this.take('assign')) {
      this.skipDelay();
      this.list(() => this.assignment('assign'));
    } else if (this.take('initial')) this.assignment('initial');
    else if (token !== ';') this.instances(start);
    this.expect(';');
  }

  private instances(start: number): void {
    const isPrimitive = PRIMITIVE.test(this.token);
    const type = isPrimitive ? this.next() : this.name();
    if (isPrimitive) this.skipDelay();
    let from: number | undefined = start;
    this.list(() => {
      const at = from ?? this.start;
      from = undefined;
      const name = this.isName() ? this.name() : undefined;
      this.expect('(');
      const connections = this.token === ')' ? [] : this.list(() => this.connection());
      this.expect(')');
      const span = this.spanFrom(at);
      this.module.items.push({ kind: 'instance', type, isPrimitive, name, connections, span });
      if (!isPrimitive) this.module.children.push({ type, span });
    });
  }

  private connection(): Connection {
    const value = (): Expression | undefined =>
      this.token === ')' || this.token === ',' ? undefined : this.expression();
    if (!this.take('.')) return { value: value() };
    const pin = this.name();
    this.expect('(');
    const connection = { pin, value: value() };
    this.expect(')');
    return connection;
  }

  private always(start: number): void {
    const edges = [];
    this.expect('@');
    this.expect('(');
    do {
      const isRising = this.take('posedge');
      if (!isRising) this.expect('negedge');
      edges.push({ isRising, net: this.operand() });
    } while (this.take('or') || this.take(','));
    this.expect(')');
    const span = this.spanFrom(start);
    this.module.items.push({ kind: 'always', edges, body: this.statement(), span });
  }

  private statement(): Statement {
    return this.nested(() => {
      const { start } = this;
      if (this.take('begin')) {
        const parts: Statement[] = [];
        while (!this.take('end')) parts.push(this.statement());
        return parts.length === 1 ? parts[0] : { kind: 'block', parts };
      }
      if (this.take('if')) {
        this.expect('(');
        const condition = this.expression();
        this.expect(')');
        return {
          kind: 'if',
          condition,
          span: this.spanFrom(start),
          then: this.statement(),
          otherwise: this.take('else') ? this.statement() : undefined,
        };
      }
      const target = this.operand();
      this.expect('<=');
      this.skipDelay();
      const store: Statement = { kind: 'store', target, value: this.expression(), span: this.spanFrom(start) };
      this.expect(';');
      return store;
    });
  }
}

/** Throws `NotStructural` for anything beyond that. */
export function parseVerilog(source: SourceFile): VerilogModule[] {
  return new ModuleParser(source).modules();
}
