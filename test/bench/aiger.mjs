/** Builds a circuit and writes it as binary AIGER. It shares no code with the product, and merges no gates. */
export class Circuit {
  gates = [];
  outputs = [];

  constructor(inputs, registers) {
    this.inputs = Array.from({ length: inputs }, (_, k) => 2 * (1 + k));
    this.registers = Array.from({ length: registers }, (_, k) => 2 * (1 + inputs + k));
    this.next = this.registers.map(() => 0);
  }

  and(a, b) {
    const literal = 2 * (1 + this.inputs.length + this.registers.length + this.gates.length);
    this.gates.push([literal, Math.max(a, b), Math.min(a, b)]);
    return literal;
  }

  or(a, b) {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  mux(select, high, low) {
    return this.or(this.and(select, high), this.and(select ^ 1, low));
  }

  xor(a, b) {
    return this.mux(a, b ^ 1, b);
  }

  all(literals) {
    return literals.reduce((a, b) => this.and(a, b));
  }

  toAiger() {
    const { inputs, registers, gates, outputs, next } = this;
    const counts = [inputs.length + registers.length + gates.length, inputs.length, registers.length];
    const head = [`aig ${[...counts, outputs.length, gates.length].join(' ')}`, ...next, ...outputs, ''];
    const bytes = [];
    for (const [literal, a, b] of gates) {
      for (let delta of [literal - a, a - b]) {
        for (; delta > 127; delta >>= 7) bytes.push((delta & 127) | 128);
        bytes.push(delta);
      }
    }
    const names = [...inputs.map((_, k) => `i${k} in${k}`), ...outputs.map((_, k) => `o${k} out${k}`), ''];
    return Buffer.concat([Buffer.from(head.join('\n')), Buffer.from(bytes), Buffer.from(names.join('\n'))]);
  }
}
