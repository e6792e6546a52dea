type Numbers = Int8Array | Uint8Array | Int32Array | Float64Array;

/** A longer array of the same type with the same start. */
export function grown<Kind extends Numbers>(array: Kind, length: number): Kind {
  const longer = new (array.constructor as new (length: number) => Kind)(length);
  longer.set(array);
  return longer;
}

/** A growing list of integers that allocates nothing once it is large enough. Hot loops read `items` directly. */
export class IntList {
  items = new Int32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, 2 * this.length);
    this.items[this.length++] = value;
  }

  pop(): number {
    return this.items[--this.length];
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
