import { FALSE, literalOf, negate, TRUE, type Literal } from './literal';

/** In `left`, marks a node that is not an AND: the constant, an input or a register. */
export const LEAF = -1;

/** An AIG's nodes as plain data, fit to be sent to another thread. A node comes after its operands. */
export interface AigNodes {
  size: number;
  left: Int32Array;
  right: Int32Array;
}

/** An and-inverter graph that orders, folds and shares its gates. It knows nothing of names or origins. */
export class Aig implements AigNodes {
  size = 1;
  left = new Int32Array(1024).fill(LEAF);
  right = new Int32Array(1024);
  /** Open addressing over node numbers, never more than half full. 0 is an empty slot. */
  private table = new Int32Array(2048);

  leaf(): Literal {
    if (this.size === this.left.length) this.grow();
    this.left[this.size] = LEAF;
    return literalOf(this.size++);
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === negate(b)) return FALSE;
    if (a === TRUE || a === b) return b;
    if (this.size === this.left.length) this.grow();
    const slot = this.slotOf(a, b);
    if (!this.table[slot]) {
      this.left[this.size] = a;
      this.right[this.size] = b;
      this.table[slot] = this.size++;
    }
    return literalOf(this.table[slot]);
  }

  or(a: Literal, b: Literal): Literal {
    return negate(this.and(negate(a), negate(b)));
  }

  xor(a: Literal, b: Literal): Literal {
    return this.or(this.and(a, negate(b)), this.and(negate(a), b));
  }

  andAll(operands: readonly Literal[]): Literal {
    return operands.reduce((result, operand) => this.and(result, operand), TRUE);
  }

  orAll(operands: readonly Literal[]): Literal {
    return operands.reduce((result, operand) => this.or(result, operand), FALSE);
  }

  private slotOf(a: Literal, b: Literal): number {
    const { table, left, right } = this;
    const mask = table.length - 1;
    const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (table[slot] && (left[table[slot]] !== a || right[table[slot]] !== b)) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const { left, right } = this;
    this.left = new Int32Array(2 * left.length);
    this.right = new Int32Array(2 * left.length);
    this.left.set(left);
    this.right.set(right);
    this.table = new Int32Array(4 * left.length);
    for (let node = 1; node < this.size; node++) {
      if (left[node] !== LEAF) this.table[this.slotOf(left[node], right[node])] = node;
    }
  }
}
