/** As much of WebAssembly's binary format as the simulator writes: functions without parameters, on one memory. */

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: object };
};

export type ValueType = 'i32' | 'f32' | 'f64' | 'v128';

const TYPE_CODES = { i32: 0x7f, f32: 0x7d, f64: 0x7c, v128: 0x7b };
const LOADS = { i32: [0x28, 2], f32: [0x2a, 2], f64: [0x2b, 3], v128: [0xfd, 0x00, 4] };
const STORES = { i32: [0x36, 2], f32: [0x38, 2], f64: [0x39, 3], v128: [0xfd, 0x0b, 4] };
export const BYTES = { i32: 4, f32: 4, f64: 8, v128: 16 };
const PAGE_BYTES = 65536;

export const Op = {
  loop: [0x03, 0x40],
  end: [0x0b],
  repeatIf: [0x0d, 0],
  select: [0x1b],
  equal: [0x46],
  subtract: [0x6b],
  divide: [0x6d],
  remainder: [0x6f],
  or: [0x72],
  copy: [0xfc, 10, 0, 0],
  fill: [0xfc, 11, 0],
} as const;

export class Bytes {
  length = 0;
  private data = new Uint8Array(256);

  byte(value: number): this {
    this.reserve(1);
    this.data[this.length++] = value;
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    this.reserve(values.length);
    this.data.set(values, this.length);
    this.length += values.length;
    return this;
  }

  unsigned(value: number): this {
    for (; value > 127; value >>>= 7) this.byte((value & 127) | 128);
    return this.byte(value);
  }

  signed(value: number): this {
    for (; value > 63 || value < -64; value >>= 7) this.byte((value & 127) | 128);
    return this.byte(value & 127);
  }

  /** Other bytes, after their length. */
  sized(content: Bytes): this {
    return this.unsigned(content.length).bytes(content.view());
  }

  view(): Uint8Array {
    return this.data.subarray(0, this.length);
  }

  private reserve(more: number): void {
    if (this.length + more <= this.data.length) return;
    const larger = new Uint8Array(2 * (this.length + more));
    larger.set(this.data);
    this.data = larger;
  }
}

/** The body of one function. */
export class Code extends Bytes {
  private readonly locals: ValueType[] = [];

  /** Moves the top of the stack into a new local, and returns its number. */
  keep(type: ValueType): number {
    this.byte(0x21).unsigned(this.locals.length);
    return this.locals.push(type) - 1;
  }

  get(local: number): this {
    return this.byte(0x20).unsigned(local);
  }

  set(local: number): this {
    return this.byte(0x21).unsigned(local);
  }

  /** For `v128`, each 32 bits are the value. */
  constant(type: ValueType, value: number): this {
    if (type === 'i32') return this.byte(0x41).signed(value);
    if (type === 'v128') return this.bytes([0xfd, 0x0c]).bytes(new Uint8Array(new Int32Array(4).fill(value).buffer));
    return this.byte(type === 'f32' ? 0x43 : 0x44).bytes(
      new Uint8Array((type === 'f32' ? Float32Array : Float64Array).from([value]).buffer),
    );
  }

  load(type: ValueType, address: number): this {
    return this.constant('i32', 0).bytes(LOADS[type]).unsigned(address);
  }

  store(type: ValueType, address: number, pushValue: () => void): this {
    this.constant('i32', 0);
    pushValue();
    return this.bytes(STORES[type]).unsigned(address);
  }

  call(index: number): this {
    return this.byte(0x10).unsigned(index);
  }

  encoded(): Bytes {
    const runs: [amount: number, type: ValueType][] = [];
    for (const type of this.locals) {
      if (runs.at(-1)?.[1] === type) runs[runs.length - 1][0]++;
      else runs.push([1, type]);
    }
    const body = new Bytes().unsigned(runs.length);
    for (const [amount, type] of runs) body.unsigned(amount).byte(TYPE_CODES[type]);
    return body.bytes(this.view()).bytes(Op.end);
  }
}

/** A running module, with the functions of `exported` under those names. */
export function instantiate<Name extends string>(
  functions: Code[],
  exported: Record<Name, number>,
  memoryBytes: number,
): Record<Name, () => void> & { memory: { buffer: ArrayBuffer } } {
  const module = new Bytes().bytes([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  const section = <Item>(id: number, items: Item[], write: (bytes: Bytes, item: Item) => void): void => {
    const content = new Bytes().unsigned(items.length);
    for (const item of items) write(content, item);
    module.byte(id).sized(content);
  };
  section(1, [0], (bytes) => bytes.bytes([0x60, 0, 0]));
  section(3, functions, (bytes) => bytes.byte(0));
  section(5, [Math.ceil(memoryBytes / PAGE_BYTES)], (bytes, pages) => bytes.byte(1).unsigned(pages).unsigned(pages));
  section(7, [...Object.entries<number>(exported), ['memory', 0] as const], (bytes, [name, index]) =>
    bytes
      .sized(new Bytes().bytes(Array.from(name, (letter) => letter.charCodeAt(0))))
      .byte(name === 'memory' ? 2 : 0)
      .unsigned(index),
  );
  section(10, functions, (bytes, code) => bytes.sized(code.encoded()));
  return new WebAssembly.Instance(new WebAssembly.Module(module.view())).exports as ReturnType<
    typeof instantiate<Name>
  >;
}
