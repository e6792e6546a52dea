/** Carries equations out on the text of a netlist. */
import { literalOf, nodeOf } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import { isLogic, registersOf, type Netlist } from '../netlist/netlist';
import { unreadable } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/source-file';
import { withInsertions, type Edit, type Range } from '../source/text-edits';
import { suggestion } from '../source/wording';
import { literalCount, substitute, type Expression } from '../synth/expression';
import { expressionOf } from '../synth/placing';
import { emptyCorrespondence, helpersOf, shownText, type Correspondence } from './correspondence';
import {
  expanded,
  formulaOf,
  formulaText,
  leftSideOf,
  nameFormula,
  OLD,
  type Assignment,
  type Equation,
  type Formula,
} from './equations';
import type { Additions, NetlistText } from './text/netlist-text';

/** A netlist with the file that it was read from. */
export interface SignedOff {
  source: SourceFile;
  netlist: Netlist;
  text: NetlistText;
}

export interface NetEdit {
  change: 'added' | 'rewired' | 'removed';
  kind: 'gate' | 'register' | 'output';
  name: string;
  before?: string;
  after?: string;
  /** What it adds to the size of the patch. */
  literals: number;
}

const SAFE_NAME = /^[A-Za-z_][\w$.[\]]*$/;

/** A name for a new net, which BLIF and Verilog both take as it is. */
export const plainName = (name: string): string => name.replace(/\W+/g, '_').replace(/^(?![A-Za-z])/, 'n');

/** The equations, with each register of the source that the netlist lacks replaced by its value, and with what that needs. */
function withOriginalStates(
  given: Equation[],
  isNet: (name: string) => boolean,
  correspondence: Correspondence,
  pool: NamePool,
): Equation[] {
  const { values, helpers, spares } = correspondence;
  const added = new Map<string, string>();
  const own = (formula: Formula): Formula => {
    for (const name of [...helpersOf(correspondence, formula), ...formula.names.filter((read) => spares.has(read))])
      if (!added.has(name)) added.set(name, pool.claim(plainName(name)));
    return { ...formula, names: formula.names.map((name) => added.get(name) ?? name) };
  };
  const equations = given.map((equation) => {
    if (equation.kind === 'register') return equation;
    const formula = expanded(equation.formula, (name) => {
      const value = name === OLD || isNet(name) ? undefined : values.get(name);
      return value && own(value);
    });
    return { ...equation, formula };
  });
  for (const [original, name] of added) {
    const [helper, spare] = [helpers.get(original), spares.get(original)];
    if (helper) equations.push({ kind: 'net', name, formula: own(helper) });
    if (spare)
      equations.push(
        { kind: 'register', name, initial: spare.initial },
        { kind: 'next', name, formula: own(spare.next) },
      );
  }
  return equations;
}

/** Whether the statement behind a net has a register in it. */
export function holdsState({ gates }: Netlist, text: NetlistText, id: number): boolean {
  const inside = new Set([id]);
  for (const member of inside)
    for (const operand of isLogic(gates[member]) ? gates[member].fanin.map(nodeOf) : [])
      if (operand && !text.hasNet(gates[operand].name)) inside.add(operand);
  return [...inside].some((member) => gates[member].kind === 'register');
}

class Patcher {
  readonly edits: NetEdit[] = [];
  private readonly changes: Edit[] = [];
  private readonly pool: NamePool;
  private readonly gates: Map<string, number>;
  private readonly additions: Additions;
  /** For an output that is driven apart from its net: that net's new name. */
  private readonly inner = new Map<string, string>();
  /** What the nets and registers that change now read. */
  private readonly reads = new Map<number, string[]>();
  private readonly roots: string[] = [];

  constructor(
    private readonly signedOff: SignedOff,
    private readonly correspondence: Correspondence,
  ) {
    this.pool = new NamePool(signedOff.text.names);
    this.gates = new Map(
      signedOff.netlist.gates.flatMap(({ name }, id) => (signedOff.text.hasNet(name) ? [[name, id]] : [])),
    );
    this.additions = { nets: [], registers: [], wires: [], fresh: (stem) => this.pool.claim(plainName(stem)) };
  }

  apply(given: Equation[]): string {
    const { source, text } = this.signedOff;
    const made = new Set<string>();
    const sides = new Map<string, Span | undefined>();
    for (const equation of given) {
      const { kind, name, span } = equation;
      const side = kind === 'register' || kind === 'net' ? name : `\0${leftSideOf(equation)}`;
      if (sides.has(side))
        throw unreadable(`${leftSideOf(equation)} is given twice`, span, [
          { message: 'the first time', span: sides.get(side) },
        ]);
      sides.set(side, span);
      if (kind !== 'register' && (kind !== 'net' || this.gates.has(name))) continue;
      if (this.pool.has(name) || !SAFE_NAME.test(name))
        throw unreadable(
          this.pool.has(name)
            ? `the netlist has a '${name}' already`
            : `a new name takes only letters, digits and _ $ . [ ]`,
          span,
        );
      made.add(this.pool.claim(name));
    }
    const equations = withOriginalStates(
      given,
      (name) => this.gates.has(name) || made.has(name),
      this.correspondence,
      this.pool,
    );
    for (const { kind, name } of equations.slice(given.length)) if (kind !== 'next') made.add(name);
    const assignments = equations.filter((equation) => equation.kind !== 'register');
    for (const { formula, span } of assignments) {
      const unknown = formula.names.find((name) => name !== OLD && !this.gates.has(name) && !made.has(name));
      if (unknown !== undefined)
        throw unreadable(
          `'${unknown}' is no net of the netlist, and no register of its source${suggestion(unknown, [...made, ...this.gates.keys(), ...this.correspondence.values.keys()])}`,
          span,
        );
    }
    for (const { kind, name } of assignments)
      if (kind === 'output') this.inner.set(name, this.additions.fresh(`${name}_inner`));
    const registers = new Map(
      equations.flatMap((equation) => (equation.kind === 'register' ? [[equation.name, equation]] : [])),
    );
    for (const equation of assignments) {
      const register = equation.kind === 'next' ? registers.get(equation.name) : undefined;
      if (register) this.addRegister(equation, register.initial);
      else if (equation.kind === 'next') this.rewireRegister(equation);
      else if (equation.kind === 'net' && made.has(equation.name)) this.addNet(equation);
      else if (equation.kind === 'net') this.redefine(equation);
    }
    for (const equation of assignments) if (equation.kind === 'output') this.splitOutput(equation);
    for (const { name, span } of registers.values())
      if (!this.additions.registers.some((register) => register.name === name))
        throw unreadable(`the register '${name}' needs an equation next(${name}) = …`, span);
    this.removeUnread();
    return withInsertions(source.text, this.changes, text.add(this.additions));
  }

  /** Over the nets of the file, through the gates that have no name there. */
  private formulaFor(expression: Expression): Formula {
    const { gates } = this.signedOff.netlist;
    const open = (node: number): Expression =>
      this.gates.get(gates[node].name) === node || !isLogic(gates[node])
        ? literalOf(node)
        : substitute(expressionOf(gates[node]), open);
    return formulaOf(substitute(expression, open), (node) => gates[node].name);
  }

  private record(
    change: NetEdit['change'],
    kind: NetEdit['kind'],
    name: string,
    before: Formula | string | undefined,
    after?: Formula,
    extra = 0,
  ): void {
    const isWire = kind === 'register' && typeof after?.value === 'number' && after.value === literalOf(1);
    const literals = extra + (after && !isWire ? literalCount(after.value) : 0);
    this.edits.push({
      change,
      kind,
      name,
      before: typeof before === 'object' ? formulaText(before) : before,
      after: after && formulaText(after),
      literals,
    });
  }

  private withOld({ formula, name, span }: Assignment, old?: Formula): Formula {
    if (!old && formula.names.includes(OLD)) throw unreadable(`'${name}' is new, so it has no old value`, span);
    return expanded(formula, (read) => (read === OLD ? old : undefined));
  }

  private drive(name: string, { value, names }: Formula, isNew: boolean): string {
    this.additions.nets.push({
      name,
      formula: { value, names: names.map((read) => this.inner.get(read) ?? read) },
      isNew,
    });
    return name;
  }

  /** A net with this value, for a register to read. */
  private netFor(register: string, formula: Formula): string {
    this.roots.push(...formula.names);
    if (formula.value === literalOf(1)) return this.inner.get(formula.names[0]) ?? formula.names[0];
    return this.drive(this.additions.fresh(`${register}_next`), formula, true);
  }

  private addNet(equation: Assignment): void {
    const formula = this.withOld(equation);
    this.roots.push(...formula.names);
    this.record('added', 'gate', this.drive(equation.name, formula, true), undefined, formula);
  }

  private addRegister(equation: Assignment, initial?: 0 | 1): void {
    const [{ name }, formula] = [equation, this.withOld(equation)];
    this.additions.registers.push({ name, next: this.netFor(name, formula), initial });
    this.record('added', 'register', name, undefined, formula, 1);
  }

  private rewireRegister(equation: Assignment): void {
    const { netlist, text } = this.signedOff;
    const { name, span } = equation;
    const ids = registersOf(netlist);
    const id = ids.find(
      (register) => netlist.gates[register].name === name || netlist.gates[register].name === `${name}$reg`,
    );
    if (id === undefined) {
      const value = shownText(this.correspondence, this.correspondence.values.get(name));
      const hint = suggestion(
        name,
        ids.map((register) => netlist.gates[register].name),
      );
      throw unreadable(
        value
          ? `the register '${name}' was optimised away, and reads as ${value}; 'register ${name} initially 0' adds it anew`
          : `the netlist has no register '${name}'${hint}`,
        span,
      );
    }
    const pin = text.pinOf(id);
    if (!pin)
      throw unreadable(`the input of the register '${name}' cannot be rewired by itself in this file`, span, [
        { message: 'it is made here', span: netlist.origins[netlist.gates[id].origins[0]].span },
      ]);
    const old = this.formulaFor(pin.value);
    const formula = this.withOld(equation, old);
    this.changes.push({ ...pin.text, becomes: text.spell(this.netFor(name, formula)) });
    if (pin.reader === id) this.reads.set(id, []);
    this.record('rewired', 'register', netlist.gates[id].name, old, formula, 1);
  }

  private driverOf({ name, span }: Assignment) {
    const [driver, id] = [this.signedOff.text.driverOf(name), this.gates.get(name) ?? 0];
    const isInput = this.signedOff.netlist.gates[id].kind === 'input';
    if (!driver)
      throw unreadable(
        isInput ? `'${name}' is an input` : `nothing in the top module drives '${name}' by itself, so it cannot be cut`,
        span,
      );
    return { driver, id };
  }

  private redefine(equation: Assignment): void {
    const { netlist, text } = this.signedOff;
    const { name } = equation;
    const { driver, id } = this.driverOf(equation);
    const gate = netlist.gates[id];
    const isRemovable = driver.statement && isLogic(gate) && !holdsState(netlist, text, id);
    const before = driver.isEquation ? this.formulaFor(expressionOf(gate)) : netlist.origins[gate.origins[0]].statement;
    if (isRemovable && !this.inner.has(name) && this.moveInput(equation, id, driver.statement)) return;
    const staysAsCell = !isRemovable || (!driver.isEquation && equation.formula.names.includes(OLD));
    const kept = staysAsCell ? this.additions.fresh(`${name}_old`) : undefined;
    const formula = this.withOld(equation, kept ? nameFormula(kept) : typeof before === 'object' ? before : undefined);
    if (kept) this.additions.wires.push(kept);
    this.changes.push(
      kept || !driver.statement
        ? { ...driver.name, becomes: text.spell(kept ?? '') }
        : { ...driver.statement, becomes: '' },
    );
    if (kept) this.roots.push(name, ...formula.names);
    else this.reads.set(id, formula.names);
    this.drive(this.inner.get(name) ?? name, formula, this.inner.has(name));
    this.record('rewired', 'gate', name, before, formula, Number(staysAsCell));
  }

  /** A gate that only reads another net in place of one stays where it is, as the cell that it is. Returns whether that is so. */
  private moveInput({ name, formula }: Assignment, id: number, { start = 0, end = 0 }: Partial<Range> = {}): boolean {
    const { netlist, text } = this.signedOff;
    const old = this.formulaFor(expressionOf(netlist.gates[id]));
    const places = old.names.flatMap((read, k) => (read === formula.names[k] ? [] : k));
    const [from, to] = [old.names[places[0]], formula.names[places[0]]];
    const ranges =
      places.length === 1 && to !== OLD && JSON.stringify(old.value) === JSON.stringify(formula.value)
        ? text.readsOf(from)
        : undefined;
    if (!ranges || this.inner.has(from)) return false;
    for (const range of ranges.filter((own) => own.start >= start && own.end <= end))
      this.changes.push({ ...range, becomes: text.spell(this.inner.get(to) ?? to) });
    this.reads.set(id, formula.names);
    this.edits.push({
      change: 'rewired',
      kind: 'gate',
      name,
      before: formulaText(old),
      after: formulaText(formula),
      literals: 1,
    });
    return true;
  }

  private splitOutput(equation: Assignment): void {
    const { netlist, text } = this.signedOff;
    const { name, span } = equation;
    if (!netlist.outputs.some((port) => port.name === name))
      throw unreadable(
        `the netlist has no output '${name}'${suggestion(
          name,
          netlist.outputs.map((port) => port.name),
        )}`,
        span,
      );
    const [{ driver }, reads, inner] = [this.driverOf(equation), text.readsOf(name), this.inner.get(name) ?? name];
    if (!reads)
      throw unreadable(`'${name}' is read as part of a bus, so its port cannot be driven apart from it`, span);
    const isRedefined = this.additions.nets.some((net) => net.name === inner);
    if (!isRedefined) this.additions.wires.push(inner);
    for (const range of isRedefined ? reads : [driver.name, ...reads])
      this.changes.push({ ...range, becomes: text.spell(inner) });
    const formula = this.withOld(equation, nameFormula(name));
    this.roots.push(...formula.names);
    this.drive(name, formula, false);
    this.record('rewired', 'output', name, nameFormula(name), formula, 1 + reads.length);
  }

  /** Takes out the gates that only the patched ones read. Those that nothing read before, such as spare cells, stay. */
  private removeUnread(): void {
    const { netlist, text } = this.signedOff;
    const { gates } = netlist;
    const idsOf = (names: string[]): number[] => names.flatMap((name) => this.gates.get(name) ?? []);
    const reach = (roots: number[], isPatched: boolean): Set<number> => {
      const found = new Set(roots);
      for (const id of found) {
        const own = isPatched ? this.reads.get(id) : undefined;
        for (const operand of own ? idsOf(own) : gates[id].fanin.map(nodeOf)) found.add(operand);
      }
      return found;
    };
    const sinks = [...netlist.outputs.map(({ net }) => nodeOf(net)), ...registersOf(netlist)];
    const before = reach(sinks, false);
    const statementOf = (id: number) =>
      before.has(id) && isLogic(gates[id]) && !holdsState(netlist, text, id)
        ? text.driverOf(gates[id].name)?.statement
        : undefined;
    const fixed = [...this.gates.values()].filter((id) => !statementOf(id));
    const after = reach([...sinks, ...fixed, ...this.reads.keys(), ...idsOf(this.roots)], true);
    for (const [name, id] of this.gates) {
      const statement = after.has(id) ? undefined : statementOf(id);
      if (!statement) continue;
      this.changes.push({ ...statement, becomes: '' });
      this.record('removed', 'gate', name, this.formulaFor(expressionOf(gates[id])));
    }
  }
}

/** With a correspondence, a formula may name the source's registers. */
export function applyEquations(
  signedOff: SignedOff,
  equations: Equation[],
  correspondence = emptyCorrespondence(),
): { text: string; edits: NetEdit[] } {
  const patcher = new Patcher(signedOff, correspondence);
  return { text: patcher.apply(equations), edits: patcher.edits };
}
