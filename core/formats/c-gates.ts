/** The gates of a netlist as C statements. Nets are numbered, and their names stand in comments. */
import { isComparison, isHostOperator, isHostType, type DataType } from '../netlist/data';
import type { HostRoutine } from '../netlist/host-code';
import { isConstant, isNegated, negate, nodeOf, type Literal } from '../netlist/literal';
import { isLogic, type Gate, type Netlist } from '../netlist/netlist';
import { scheduleOf, type Cycle } from '../netlist/schedule';
import { cLiteral, cType, isByPointer } from './c-names';
import { commentText, originComment } from './net-names';

const SYMBOLS: Record<string, string> = { and: '&', or: '|', xor: '^', '=': '==', '<>': '!=' };

export class CGates {
  /** Definitions at the top level of the file. */
  readonly storage: string[] = [];
  private readonly routines: Map<string, HostRoutine>;
  private cycles = 0;

  constructor(private readonly netlist: Netlist) {
    this.routines = new Map(netlist.host?.routines.map((routine) => [`${routine.kind} ${routine.name}`, routine]));
    netlist.gates.forEach(({ kind, type, operator }, id) => {
      if (id === 0 || operator === 'literal') return;
      this.storage.push(`static ${cType(type)} ${isHostType(type) ? '*' : ''}__g${id};${this.comment(id)}`);
      if (
        isByPointer(type) &&
        (kind === 'input' || kind === 'register' || operator === 'function' || operator === 'constant')
      )
        this.slot(type, `__s${id}`);
    });
  }

  /** A place for a value of its own. */
  slot(type: DataType | undefined, name: string): void {
    this.storage.push(type === 'string' ? `static char ${name}[STRLEN];` : `static ${cType(type)} ${name};`);
  }

  /** As a gate holds it. */
  net(literal: Literal): string {
    if (isConstant(literal)) return String(literal);
    const { operator, type, value = 0 } = this.netlist.gates[nodeOf(literal)];
    return `${isNegated(literal) ? '!' : ''}${operator === 'literal' ? cLiteral(type, value) : `__g${nodeOf(literal)}`}`;
  }

  /** As host code takes it. */
  argument(literal: Literal, type: DataType | undefined): string {
    const net = this.net(literal);
    if (type === 'string') return `__text(${net})`;
    return isHostType(type) ? `*__value_${cType(type)}(${net})` : net;
  }

  /** Copies a value, as host code gives or takes it, into a slot. */
  copy(type: DataType | undefined, slot: string, value: string): string {
    return type === 'string'
      ? `__copy(${slot}, ${value});`
      : isHostType(type)
        ? `_${cType(type)}(&${slot}, ${value});`
        : `${slot} = ${value};`;
  }

  /** A slot as a gate holds it. */
  held(type: DataType | undefined, slot: string): string {
    return isHostType(type) ? `&${slot}` : type === 'boolean' ? `!!${slot}` : slot;
  }

  /** Fills a slot from a net, which may be unset. */
  fill(type: DataType | undefined, slot: string, literal: Literal): string {
    const copy = this.copy(type, slot, this.argument(literal, type));
    return !isHostType(type) ? copy : isConstant(literal) ? '' : `if (${this.net(literal)}) ${copy}`;
  }

  /** The statements of one reaction, each after those that it reads. */
  statements(): string[] {
    return scheduleOf(this.netlist.gates).flatMap((step) =>
      typeof step === 'number' ? (this.statement(step) ?? []) : this.iterated(step),
    );
  }

  private comment(id: number): string {
    return ` /* ${commentText(this.netlist.gates[id].name)}${originComment(this.netlist, id, '-')} */`.replace(
      /(?<=\/\* .*)\/\*/g,
      '/ *',
    );
  }

  /** Host code must run once, so a gate of a cycle is computed only when what decides it is known. */
  private iterated({ gates: members }: Cycle): string[] {
    const flags = `__k${++this.cycles}`;
    const index = new Map(members.map((id, k) => [id, k]));
    const known = (literal: Literal): string =>
      index.has(nodeOf(literal)) ? `${flags}[${index.get(nodeOf(literal))}]` : '1';
    const isHigh = (literal: Literal): string => `(${known(literal)} && ${this.net(literal)})`;
    const condition = ({ kind, operator, type, fanin }: Gate): string => {
      if (operator === 'select')
        return `${known(fanin[0])} && (${this.net(fanin[0])} ? ${known(fanin[1])} : ${known(fanin[2])})`;
      const waits = !type && (operator === 'wait' || operator === 'after');
      const deciding = kind === 'or' ? fanin : kind === 'and' ? fanin.map(negate) : waits ? [negate(fanin[0])] : [];
      return [`(${fanin.map(known).join(' && ')})`, ...deciding.map(isHigh)].join(' || ');
    };
    const steps = members.map(
      (id) =>
        `  if (!${known(id << 1)} && (${condition(this.netlist.gates[id])})) { ${this.statement(id)} ${known(id << 1)} = __moves = 1; }`,
    );
    return [
      [
        `{ char ${flags}[${members.length}] = {0}, __moves; do {`,
        '  __moves = 0;',
        ...steps,
        '} while (__moves); }',
      ].join('\n  '),
    ];
  }

  private statement(id: number): string | undefined {
    const gate = this.netlist.gates[id];
    if (!isLogic(gate) || gate.operator === 'literal') return undefined;
    const isSensor = gate.operator === 'after' && gate.type;
    if (isSensor)
      return `if (${this.net(gate.fanin[1])}) { __sense${nodeOf(gate.fanin[0])}(); } __g${id} = ${this.net(gate.fanin[0])};`;
    return isHostOperator(gate.operator) ? this.hostStatement(gate, id) : `__g${id} = ${this.expression(gate)};`;
  }

  private expression({ kind, operator, type, fanin, isInverted }: Gate): string {
    const operands = fanin.map((operand) => this.net(operand));
    const [a, b, c] = operands;
    if (!operator) {
      const value = operands
        .map((operand) => (operands.length > 1 && operand[0] === '!' ? `(${operand})` : operand))
        .join(` ${SYMBOLS[kind]} `);
      return isInverted ? `!(${value})` : value;
    }
    if (operator === 'wait' || operator === 'after') return a;
    if (operator === 'select') return `${a} ? ${b} : ${c}`;
    if (operator === 'not') return `!${a}`;
    if (type === 'integer') {
      // Signed overflow is undefined in C.
      if (operator === '/' || operator === 'mod') return `__${operator === '/' ? 'quotient' : 'remainder'}(${a}, ${b})`;
      return operator === 'negate'
        ? `(integer)(0u - (unsigned)${a})`
        : `(integer)((unsigned)${a} ${operator} (unsigned)${b})`;
    }
    if (operator === 'negate') return `-${a}`;
    const own = isComparison(operator)
      ? fanin.map((operand) => this.netlist.gates[nodeOf(operand)].type).find(Boolean)
      : undefined;
    if (!isByPointer(own)) return `${a} ${SYMBOLS[operator] ?? operator} ${b}`;
    const compared = fanin.map((operand) => this.argument(operand, own)).join(', ');
    return `${operator === '=' ? '!!' : '!'}${own === 'string' ? '__same' : `_eq_${cType(own)}`}(${compared})`;
  }

  private hostStatement({ operator, type, value, fanin }: Gate, id: number): string {
    const [enable, ...given] = fanin;
    const gate = `__g${id}`;
    const result = (expression: string): string =>
      isByPointer(type)
        ? `${this.copy(type, `__s${id}`, expression)} ${gate} = ${this.held(type, `__s${id}`)};`
        : `${gate} = ${type === 'boolean' ? '!!' : ''}(${expression});`;
    if (operator === 'constant') return result(String(value));
    if (operator === 'result')
      return `${gate} = ${isConstant(given[0]) ? 0 : this.held(type, `__a${nodeOf(given[0])}_${value}`)};`;
    if (operator === 'returned') return `${gate} = ${this.held(type, `__r_${value}`)};`;
    const name = operator === 'task' ? this.netlist.host?.runs.find((run) => run.returnSignal === value)?.task : value;
    const { references = [], parameters = [] } = this.routines.get(`${operator} ${name}`) ?? {};
    const values = parameters.map((own, k) => this.argument(given[references.length + k], own));
    if (operator === 'function') return `if (${this.net(enable)}) { ${result(`${value}(${values.join(', ')})`)} }`;
    const slotted = operator === 'task' ? [...references, ...parameters] : references;
    const slots = slotted.map((own, k) => {
      if (operator === 'task') return `__t_${value}_${k}`;
      this.slot(own, `__a${id}_${k}`);
      return `__a${id}_${k}`;
    });
    const call =
      operator === 'task'
        ? ''
        : `${value}(${[...slots.map((slot, k) => (slotted[k] === 'string' ? slot : `&${slot}`)), ...values].join(', ')});`;
    return `if ((${gate} = ${this.net(enable)})) { ${[...slots.map((slot, k) => this.fill(slotted[k], slot, given[k])), call].filter(Boolean).join(' ')} }`;
  }
}
