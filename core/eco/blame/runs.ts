/** Many runs at once, one in each bit of some words. */
import { nodeOf } from '../../netlist/literal';
import { registersOf, type Netlist } from '../../netlist/netlist';
import { scheduleOf } from '../../netlist/schedule';
import { RandomBits } from '../../verify/word-simulator';

/** For each tick, the words of each input in turn. */
export interface Stimulus {
  inputs: string[];
  words: number;
  ticks: Int32Array[];
}

/** A gate that is inverted, in the runs that each tick's words pick. */
export interface Upset {
  gate: number;
  masks: Int32Array[];
}

export const laneOf = (words: Int32Array, first: number, lane: number): number =>
  (words[first + (lane >> 5)] >>> lane) & 1;

/** A netlist in single wires. A cycle is right where it is constructive: see `unrollCycles`. */
export class LaneSimulator {
  /** A negative step clears the gate `~step`. */
  private readonly steps: Int32Array;
  private readonly registers: number[];

  constructor(readonly netlist: Netlist) {
    const passes = (step: ReturnType<typeof scheduleOf>[number]): number[] =>
      typeof step === 'number'
        ? [step]
        : [...step.cuts.map((cut) => ~cut), ...[0, ...step.cuts].flatMap(() => step.gates)];
    this.steps = Int32Array.from(scheduleOf(netlist.gates).flatMap(passes));
    this.registers = registersOf(netlist);
  }

  get size(): number {
    return this.steps.length;
  }

  /** Returns the words of these outputs in each tick. `watch` is shown those of all gates. */
  run(
    { inputs, words, ticks }: Stimulus,
    outputs: string[],
    watch?: (values: Int32Array, tick: number) => void,
    upset?: Upset,
  ): Int32Array[] {
    const { netlist, registers } = this;
    const { gates } = netlist;
    const values = new Int32Array(gates.length * words);
    const [places, nets] = [
      new Map(inputs.map((name, k) => [name, k * words])),
      new Map(netlist.outputs.map(({ name, net }) => [name, net])),
    ];
    const gather = (literals: number[]): Int32Array => {
      const gathered = new Int32Array(literals.length * words);
      literals.forEach((literal, k) => {
        for (let word = 0; word < words; word++)
          gathered[k * words + word] = values[(literal >> 1) * words + word] ^ -(literal & 1);
      });
      return gathered;
    };
    const [shown, next] = [outputs.map((name) => nets.get(name) ?? 0), registers.map((id) => gates[id].fanin[0])];
    let state = new Int32Array(registers.length * words).map(
      (_, at) => -(gates[registers[Math.floor(at / words)]].initial ?? 0),
    );
    return ticks.map((given, tick) => {
      for (const { name, net } of netlist.inputs)
        values.set(given.subarray(places.get(name), (places.get(name) ?? 0) + words), nodeOf(net) * words);
      registers.forEach((id, k) => values.set(state.subarray(k * words, (k + 1) * words), id * words));
      this.evaluate(values, words, upset?.gate ?? 0, upset?.masks[tick]);
      watch?.(values, tick);
      state = gather(next) as typeof state;
      return gather(shown);
    });
  }

  private evaluate(values: Int32Array, words: number, upset: number, mask?: Int32Array): void {
    const { steps } = this;
    const { gates } = this.netlist;
    const invert = (): void => mask?.forEach((word, k) => (values[upset * words + k] ^= word));
    if (gates[upset].kind === 'register') invert();
    for (let k = 0; k < steps.length; k++) {
      const id = steps[k];
      if (id < 0) {
        values.fill(0, ~id * words, (~id + 1) * words);
        continue;
      }
      const { kind, fanin, isInverted } = gates[id];
      for (let word = 0; word < words; word++) {
        let result = kind === 'and' ? -1 : 0;
        for (let pin = 0; pin < fanin.length; pin++) {
          const value = values[(fanin[pin] >> 1) * words + word] ^ -(fanin[pin] & 1);
          result = kind === 'and' ? result & value : kind === 'xor' ? result ^ value : result | value;
        }
        values[id * words + word] = isInverted ? ~result : result;
      }
      if (id === upset) invert();
    }
  }
}

/** For each run, the first tick in which two sets of outputs differ, or -1. */
export function firstDifferences(a: Int32Array[], b: Int32Array[], words: number): Int32Array {
  const first = new Int32Array(32 * words).fill(-1);
  const done = new Int32Array(words);
  a.forEach((own, tick) => {
    for (let at = 0; at < own.length; at++) {
      const word = at % words;
      for (let fresh = (own[at] ^ b[tick][at]) & ~done[word]; fresh; fresh &= fresh - 1)
        first[32 * word + 31 - Math.clz32(fresh & -fresh)] = tick;
      done[word] |= own[at] ^ b[tick][at];
    }
  });
  return first;
}

/** The first run is the trace. Half of the others are variations on it, and half are random, with inputs that are often, or seldom, present. */
export function runsAround(
  trace: string[][],
  inputs: string[],
  held: Map<string, 0 | 1>,
  words: number,
  length: number,
): Stimulus {
  const random = new RandomBits();
  const sparse = (halvings: number): number =>
    Array.from({ length: halvings }, () => random.word()).reduce((a, b) => a & b, -1);
  const leanings = Int32Array.from({ length: inputs.length * words }, () => random.word() | random.word());
  const ticks = Array.from({ length }, (_, tick) => {
    const present = new Set(trace[tick]);
    return leanings.map((leaning, at) => {
      const [name, word] = [inputs[Math.floor(at / words)], at % words];
      if (held.has(name)) return -(held.get(name) ?? 0);
      const free = random.word() & (~leaning | sparse(word % 4));
      if (tick >= trace.length || word >= words / 2) return free;
      return -Number(present.has(name)) ^ (sparse(2 + (word % 5)) & (word ? -1 : -2));
    });
  });
  return { inputs, words, ticks };
}

/** Only these runs, in this order. */
export function runsAmong({ inputs, words, ticks }: Stimulus, lanes: number[], length: number): Stimulus {
  const fewer = Math.ceil(lanes.length / 32);
  const picked = ticks.slice(0, length).map((given) => {
    const own = new Int32Array(inputs.length * fewer);
    inputs.forEach((_, k) =>
      lanes.forEach((lane, place) => (own[k * fewer + (place >> 5)] |= laneOf(given, k * words, lane) << place)),
    );
    return own;
  });
  return { inputs, words: fewer, ticks: picked };
}

export function traceOf({ inputs, words, ticks }: Stimulus, lane: number, last: number): string[][] {
  return ticks.slice(0, last + 1).map((given) => inputs.filter((_, k) => laneOf(given, k * words, lane)));
}
