import { Circuit } from './aiger.mjs';

/** A sum of two words. `restyled` builds each bit from other gates. */
function add(circuit, a, b, restyled) {
  const xor = (p, q) => (restyled ? circuit.and(circuit.or(p, q), circuit.and(p, q) ^ 1) : circuit.xor(p, q));
  let carry = 0;
  return a.map((bit, k) => {
    const half = xor(bit, b[k]);
    const sum = xor(half, carry);
    carry = restyled ? circuit.mux(half, carry, bit) : circuit.or(circuit.and(bit, b[k]), circuit.and(half, carry));
    return sum;
  });
}

/**
 * A pipeline whose stages add a word to its own rotation. `retimed` puts each stage's registers before its adder;
 * `faulty` flips an output on one value of the last stage's low 14 bits.
 */
function pipeline(width, stages, { restyled, retimed, faulty } = {}) {
  const circuit = new Circuit(width, width * stages);
  let word = circuit.inputs;
  for (let stage = 0; stage < stages; stage++) {
    const mix = (bits) =>
      add(
        circuit,
        bits,
        bits.map((_, k) => bits[(k + 1 + (stage % 7)) % width]),
        restyled,
      );
    const hold = (bits) =>
      bits.map((bit, k) => ((circuit.next[stage * width + k] = bit), circuit.registers[stage * width + k]));
    word = retimed ? mix(hold(word)) : hold(mix(word));
  }
  circuit.outputs = word.map((bit, k) => (faulty && k === 0 ? circuit.xor(bit, circuit.all(word.slice(0, 14))) : bit));
  return circuit;
}

/** A token that moves round a ring on request. Two stations never hold it at once. */
function ring(stations) {
  const circuit = new Circuit(1, stations);
  const holds = circuit.registers.map((register, k) => register ^ Number(k === 0));
  circuit.next = holds.map((own, k) => circuit.mux(circuit.inputs[0], holds.at(k - 1), own) ^ Number(k === 0));
  let [one, two] = [0, 0];
  for (const own of holds) [one, two] = [circuit.or(one, own), circuit.or(two, circuit.and(one, own))];
  circuit.outputs = [two];
  return circuit;
}

/** A counter that advances on one input word alone, and is bad when it is full. */
function lock(bits) {
  const circuit = new Circuit(24, bits);
  const step = circuit.all(circuit.inputs.map((input, k) => input ^ Number(k % 3 === 0)));
  circuit.next = add(circuit, circuit.registers, [step, ...Array(bits - 1).fill(0)]);
  circuit.outputs = [circuit.all(circuit.registers)];
  return circuit;
}

/** The generated cases. Two circuits are compared, and one is proved. */
export function* generatedCases() {
  for (const [width, stages] of [
    [32, 16],
    [64, 36],
  ]) {
    for (const [name, changes, expected] of [
      ['restyled', { restyled: true }, true],
      ['retimed', { restyled: true, retimed: true }, true],
      ['faulty', { restyled: true, faulty: true }, false],
    ]) {
      const circuits = [pipeline(width, stages), pipeline(width, stages, changes)];
      yield { name: `pipeline-${width}x${stages}-${name}`, circuits, expected };
    }
  }
  for (const stations of [32, 64]) yield { name: `ring-${stations}`, circuits: [ring(stations)], expected: true };
  for (const bits of [7, 9]) yield { name: `lock-${bits}`, circuits: [lock(bits)], expected: false };
}

/** A pipeline of a little over a million AND gates. */
export const millionGates = () => pipeline(256, 435);

/** A pipeline of a little over 10,000 AND gates. */
export const simulated = () => pipeline(32, 36);
