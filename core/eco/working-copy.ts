/** A netlist on its way to meeting a specification: its logic as it now is, with the values of every node on the oracle's patterns. */
import { asynchronousCone } from '../import/asynchronous';
import { FALSE, isConstant, literalOf, negateIf, nodeOf, type Literal } from '../netlist/literal';
import { fanoutsOf, isLogic, registersOf } from '../netlist/netlist';
import { buildExpression, leavesOf, literalCount, substitute, type Expression } from '../synth/expression';
import { expressionOf } from '../synth/placing';
import { holdsState, type SignedOff } from './apply-edits';
import type { Specification } from './specification';

/** Somewhere that a patch can put another function. */
export interface Point {
  kind: 'net' | 'next' | 'output';
  /** A gate of the netlist, or for a new register one of the new source. */
  gate: number;
  isNew?: boolean;
  /** In literals: what any change here costs, and what keeping the old function as a cell does. */
  overhead: number;
  /** The node that has the old function, if that cannot be written out. */
  old?: number;
}

export interface Sink {
  net: Literal;
  wanted: Literal;
  care: Literal;
}

/** The functions of the points that have changed, and of the nodes that were added for them. */
export type Patch = ReadonlyMap<number, Expression>;

export class WorkingCopy {
  readonly points = new Map<number, Point>();
  readonly sinks: Sink[] = [];
  /** The nodes that a formula can name. */
  readonly readable = new Set<number>();
  /** The nodes of the registers that are added, with their gates in the new source. */
  readonly added = new Map<number, number>();
  patch: Patch = new Map();
  /** The nodes that matter or can be read, each after its operands. */
  order: number[] = [];
  readers: number[][] = [];
  /** `words` for each node. */
  values = new Int32Array();
  /** By node, its literal in the oracle. */
  literals = new Int32Array();
  readonly words: number;
  private readonly originals: (Expression | undefined)[];
  private readonly leaves = new Map<number, Literal>();
  private readonly olds = new Set<number>();
  private readonly movable = new Set<number>();
  /** The functions that only read another net in place of one. */
  private readonly moves = new WeakSet<object>();
  private readonly fixedSize: number;
  private operands: number[][] = [];
  private simulatedAt = -1;

  constructor(
    { netlist, text }: SignedOff,
    readonly specification: Specification,
    added: number[],
  ) {
    const { oracle, care, inputs, outputs, registers, candidates } = specification;
    const { gates } = netlist;
    this.words = oracle.words;
    this.originals = gates.map((gate) => (isLogic(gate) ? expressionOf(gate) : undefined));
    for (const { name, net } of netlist.inputs) this.leaves.set(nodeOf(net), inputs.get(name) ?? FALSE);
    // Logic that reads a held input, such as a scan enable, has a use that the specification does not show.
    const fanouts = fanoutsOf(netlist);
    const spared = new Set([...this.leaves].flatMap(([id, literal]) => (isConstant(literal) ? [id] : [])));
    for (const id of spared) for (const reader of fanouts[id]) if (isLogic(gates[reader])) spared.add(reader);
    // A tick does not show what a glitch on an asynchronous reset would do, so none is cut into.
    const resets = asynchronousCone(netlist);
    const nextOf = new Map<number, Literal>();
    for (const id of registersOf(netlist)) {
      const [pin, held] = [text.pinOf(id), registers.get(id)];
      nextOf.set(id, gates[id].fanin[0]);
      if (held) this.leaves.set(id, held.value);
      if (!pin || spared.has(nodeOf(pin.value))) continue;
      const node = this.addNode(pin.value, { kind: 'next', gate: id, overhead: 1 });
      const fanin = gates[pin.reader].fanin.map((operand, k) =>
        k === pin.operand ? negateIf(literalOf(node), operand !== pin.value) : operand,
      );
      if (pin.reader === id) nextOf.set(id, fanin[0]);
      else this.originals[pin.reader] = expressionOf({ ...gates[pin.reader], fanin });
    }
    gates.forEach((gate, id) => {
      if (!id || !text.hasNet(gate.name) || spared.has(id)) return;
      const driver = isLogic(gate) && !resets.has(id) ? text.driverOf(gate.name) : undefined;
      this.readable.add(id);
      if (!driver) return;
      const old = driver.isEquation ? undefined : this.addNode(this.originals[id]);
      if (driver.statement && !holdsState(netlist, text, id)) this.movable.add(id);
      if (old) this.originals[id] = literalOf(old);
      this.points.set(id, { kind: 'net', gate: id, overhead: 0, old });
    });
    for (const [id, net] of nextOf)
      this.sinks.push({ net, wanted: registers.get(id)?.next ?? FALSE, care: care.registers });
    for (const { name, net } of netlist.outputs) {
      const reads = text.driverOf(name) && !spared.has(nodeOf(net)) ? text.readsOf(name) : undefined;
      const port = reads
        ? literalOf(this.addNode(net, { kind: 'output', gate: nodeOf(net), overhead: 2 + 2 * reads.length }))
        : net;
      this.sinks.push({ net: port, wanted: outputs.get(name) ?? FALSE, care: care.outputs });
    }
    for (const [id, { value, next }] of candidates) {
      if (!added.includes(id)) continue;
      const node = this.addNode(undefined);
      this.leaves.set(node, value);
      this.readable.add(node);
      this.added.set(node, id);
      this.sinks.push({
        net: literalOf(this.addNode(FALSE, { kind: 'next', gate: id, isNew: true, overhead: 1 })),
        wanted: next,
        care: care.registers,
      });
    }
    this.fixedSize = this.originals.length;
    this.use(this.patch);
  }

  /** Whether it is a gate that a patch has added. */
  isFresh(node: number): boolean {
    return node >= this.fixedSize;
  }

  /** A number for such a gate. */
  freshNode(patch: Patch): number {
    let node = this.fixedSize;
    for (const used of patch.keys()) node = Math.max(node, used + 1);
    return node;
  }

  functionOf(node: number, patch = this.patch): Expression | undefined {
    return patch.get(node) ?? this.originals[node];
  }

  /** With the gates that have no name written out. */
  opened(expression: Expression): Expression {
    return substitute(expression, (node) => {
      const inner =
        node < this.fixedSize && !this.readable.has(node) && !this.olds.has(node) ? this.originals[node] : undefined;
      return inner === undefined ? literalOf(node) : this.opened(inner);
    });
  }

  /** Whether a gate is as it was, and a statement of its own, whose inputs can be moved. */
  isMovable(node: number): boolean {
    return this.movable.has(node) && !this.patch.has(node);
  }

  /** The function that a gate had, also if it is a cell. */
  writtenOut(node: number): Expression {
    return this.opened(this.originals[this.points.get(node)?.old ?? node] ?? FALSE);
  }

  moved(reader: number, from: number, to: number): Expression {
    const expression = substitute(this.writtenOut(reader), (net) => literalOf(net === from ? to : net));
    if (typeof expression === 'object') this.moves.add(expression);
    return expression;
  }

  /** In literals. A register that only reads another net needs no gate. */
  costAt(node: number, expression: Expression | undefined): number {
    if (expression === undefined) return 0;
    if (typeof expression === 'object' && this.moves.has(expression)) return 1;
    const point = this.points.get(node);
    const isWire =
      point?.kind === 'next' && typeof expression === 'number' && !isConstant(expression) && (expression & 1) === 0;
    const keepsCell = point?.old !== undefined && leavesOf(expression).some((leaf) => nodeOf(leaf) === point.old);
    return (point?.overhead ?? 0) + Number(keepsCell) + (isWire ? 0 : Math.max(0.5, literalCount(expression)));
  }

  costOf(patch: Patch): number {
    return [...patch].reduce((sum, [node, expression]) => sum + this.costAt(node, expression), 0);
  }

  /** Makes a patch the current one, without the added gates that nothing reads. False, and no change, if it closes a loop. */
  use(given: Patch): boolean {
    const size = this.freshNode(given);
    const operands = Array.from({ length: size }, (_, node) => [
      ...new Set(leavesOf(this.functionOf(node, given) ?? FALSE).map(nodeOf)),
    ]);
    const [order, marks] = [[] as number[], new Uint8Array(size).fill(2, 0, 1)];
    const isLive = new Uint8Array(size);
    for (const [side, roots] of [this.sinks.map(({ net }) => nodeOf(net)), [...this.readable]].entries()) {
      for (const pending = [...roots]; pending.length;) {
        const node = pending.pop() ?? 0;
        if (node < 0) {
          marks[~node] = 2;
          isLive[~node] = Number(!side);
          order.push(~node);
        } else if (marks[node] === 1) return false;
        else if (!marks[node]) {
          marks[node] = 1;
          pending.push(~node, ...operands[node]);
        }
      }
    }
    // A change that nothing depends on any longer is no part of the patch.
    if ([...given.keys()].some((node) => !isLive[node]))
      return this.use(new Map([...given].filter(([node]) => isLive[node])));
    Object.assign(this, { patch: given, order, operands, readers: operands.map(() => []), simulatedAt: -1 });
    for (const node of order) for (const operand of operands[node]) this.readers[operand].push(node);
    this.literals = new Int32Array(size);
    return true;
  }

  operandsOf(node: number): number[] {
    return this.operands[node];
  }

  /** Brings `values` up to the patch and to the oracle's patterns. Returns whether they had fallen behind. */
  simulate(): boolean {
    const { oracle } = this.specification;
    if (this.simulatedAt === oracle.learnt) return false;
    this.simulatedAt = oracle.learnt;
    this.values = new Int32Array(this.operands.length * this.words);
    for (const [node, literal] of this.leaves) this.values.set(oracle.signature(literal), node * this.words);
    this.evaluate(this.values, this.order);
    return true;
  }

  evaluate(values: Int32Array, nodes: number[]): void {
    for (const node of nodes) {
      const expression = this.functionOf(node);
      if (expression !== undefined) evaluateInto(values, node * this.words, values, expression, this.words);
    }
  }

  /** The sinks' nets in the oracle, under the current patch. */
  build(): Literal[] {
    const { aig } = this.specification.oracle;
    const { literals } = this;
    for (const node of this.order)
      literals[node] =
        this.leaves.get(node) ?? buildExpression(aig, this.functionOf(node) ?? FALSE, (operand) => literals[operand]);
    return this.sinks.map(({ net }) => literals[nodeOf(net)] ^ (net & 1));
  }

  private addNode(expression: Expression | undefined, point?: Point): number {
    const node = this.originals.push(expression) - 1;
    if (point) this.points.set(node, point);
    else this.olds.add(node);
    return node;
  }
}

function evaluateInto(target: Int32Array, at: number, values: Int32Array, expression: Expression, words: number): void {
  const { kind, operands } = typeof expression === 'number' ? { kind: 'and', operands: [expression] } : expression;
  target.fill(kind === 'and' ? -1 : 0, at, at + words);
  for (const operand of operands) {
    const isLeaf = typeof operand === 'number';
    const source = isLeaf ? values : new Int32Array(words);
    const from = isLeaf ? (operand >> 1) * words : 0;
    const flip = isLeaf ? -(operand & 1) : 0;
    if (!isLeaf) evaluateInto(source, 0, values, operand, words);
    if (kind === 'and') for (let k = 0; k < words; k++) target[at + k] &= source[from + k] ^ flip;
    else if (kind === 'or') for (let k = 0; k < words; k++) target[at + k] |= source[from + k] ^ flip;
    else for (let k = 0; k < words; k++) target[at + k] ^= source[from + k] ^ flip;
  }
}
