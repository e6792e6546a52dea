/**
 * Which line makes two nets differ, when the logic behind them shares no names? Both cones are run on variations of the
 * failing tick. Gates that behave like one in the other design are cleared. Of the lines that are left, the suspect is
 * the deepest whose gates, flipped one at a time, can repair every variation that fails.
 */
import { nodeOf, type Literal } from '../netlist/literal';
import { isLogic, type Gate, type Netlist } from '../netlist/netlist';
import { RandomBits } from '../verify/word-simulator';
import type { Side } from './changes';
import { UNMATCHED } from './match-gates';

const WORDS = 16;
/** Gates evaluated, each on all words, for the flips of one design. */
const EFFORT = 100_000;

/** The gates behind a net, up to registers and inputs, operands first. A cycle is left open where it closes. */
function coneOf({ gates }: Netlist, net: Literal): number[] {
  const [order, seen, path] = [[] as number[], new Set([nodeOf(net)]), [{ id: nodeOf(net), next: 0 }]];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const operand = isLogic(gates[top.id]) ? gates[top.id].fanin.at(top.next++) : undefined;
    if (operand === undefined) order.push(top.id) && path.pop();
    else if (seen.size < seen.add(nodeOf(operand)).size) path.push({ id: nodeOf(operand), next: 0 });
  }
  return order;
}

class Cone {
  readonly order: number[];
  private readonly places: Map<number, number>;
  /** For each gate of the order, where its operands' words start, with their polarity. */
  private readonly operands: number[][];
  readonly words: Int32Array;

  constructor(
    readonly netlist: Netlist,
    private readonly net: Literal,
    leafWord: (gate: number, word: number) => number,
  ) {
    this.order = coneOf(netlist, net);
    this.places = new Map(this.order.map((id, place) => [id, place]));
    this.operands = this.order.map((id) =>
      isLogic(netlist.gates[id])
        ? netlist.gates[id].fanin.map((operand) => (this.placeOf(nodeOf(operand)) << 1) | (operand & 1))
        : [],
    );
    this.words = new Int32Array(WORDS * this.order.length).map((_, at) =>
      this.operands[Math.floor(at / WORDS)].length ? 0 : leafWord(this.order[Math.floor(at / WORDS)], at % WORDS),
    );
    this.evaluate(this.words, 0);
  }

  placeOf(gate: number): number {
    return this.places.get(gate) ?? 0;
  }

  result(words = this.words): Int32Array {
    return words.slice(-WORDS).map((word) => word ^ -(this.net & 1));
  }

  wordsAt(place: number): Int32Array {
    return this.words.subarray(place * WORDS, (place + 1) * WORDS);
  }

  /** The same for a gate and its complement. */
  signature(place: number): string {
    const own = this.wordsAt(place);
    return own.map((word) => word ^ -(own[0] & 1)).join();
  }

  flipped(place: number): Int32Array {
    const words = this.words.slice();
    for (let k = 0; k < WORDS; k++) words[place * WORDS + k] ^= -1;
    this.evaluate(words, place + 1);
    return this.result(words);
  }

  private evaluate(words: Int32Array, from: number): void {
    for (let place = from; place < this.order.length; place++) {
      const { kind, isInverted }: Gate = this.netlist.gates[this.order[place]];
      const operands = this.operands[place];
      for (let k = 0; k < WORDS && operands.length; k++) {
        let word = kind === 'and' ? -1 : 0;
        for (const operand of operands) {
          const value = words[(operand >> 1) * WORDS + k] ^ -(operand & 1);
          word = kind === 'and' ? word & value : kind === 'or' ? word | value : word ^ value;
        }
        words[place * WORDS + k] = isInverted ? ~word : word;
      }
    }
  }
}

function suspectIn(own: Cone, other: Cone): number {
  const { gates, origins } = own.netlist;
  const target = own.order[own.order.length - 1];
  const [actual, wanted] = [own.result(), other.result()];
  // Signatures cannot see a lost inversion. So first: is there a gate whose flip repairs all and breaks nothing?
  for (let place = own.order.length - 1, left = EFFORT; place >= 0 && left > 0; left -= own.order.length - place--) {
    if (isLogic(gates[own.order[place]]) && own.flipped(place).every((word, k) => word === wanted[k]))
      return own.order[place];
  }
  const known = new Set(other.order.map((_, place) => other.signature(place)));
  const candidates = new Set([target]);
  const repairs = new Map<string, Int32Array>();
  let suspect = target;
  for (const id of candidates) {
    if (!isLogic(gates[id]) || candidates.size * own.order.length > EFFORT) break;
    const span = origins[gates[id].origins[0]]?.span;
    const line = span ? `${span.file}:${span.line}` : String(id);
    const repaired = repairs.get(line) ?? actual.map((word, k) => ~(word ^ wanted[k]));
    const wasComplete = repaired.every((word) => word === -1);
    own.flipped(own.placeOf(id)).forEach((word, k) => (repaired[k] |= ~(word ^ wanted[k])));
    repairs.set(line, repaired);
    if (!wasComplete && repaired.every((word) => word === -1)) suspect = id;
    for (const operand of gates[id].fanin.map(nodeOf))
      if (isLogic(gates[operand]) && !known.has(own.signature(own.placeOf(operand)))) candidates.add(operand);
  }
  return suspect;
}

export function suspectGates(
  netlists: Record<Side, Netlist>,
  partners: Int32Array,
  values: Record<Side, Uint8Array>,
  nets: Record<Side, Literal>,
): Record<Side, number> {
  const random = new RandomBits();
  // Only what both designs share can be varied. Half the words stay near the failing tick, and half roam.
  const variations = new Map<number, number[]>();
  const inputs = new Map(netlists.before.inputs.map(({ name, net }) => [name, nodeOf(net)]));
  const shared = partners.map((partner, id) =>
    partner !== UNMATCHED &&
    netlists.after.gates[id].kind === 'register' &&
    netlists.before.gates[partner].kind === 'register'
      ? partner
      : UNMATCHED,
  );
  for (const { name, net } of netlists.after.inputs) shared[nodeOf(net)] = inputs.get(name) ?? UNMATCHED;
  const isShared = new Set(shared);
  const variation = (gate: number, word: number): number => {
    if (gate === UNMATCHED || !isShared.has(gate)) return 0;
    const words =
      variations.get(gate) ??
      Array.from(
        { length: WORDS },
        (_, k) => random.word() & (k < WORDS / 2 ? random.word() & random.word() : -1) & ~Number(k === 0),
      );
    variations.set(gate, words);
    return words[word];
  };
  const before = new Cone(netlists.before, nets.before, (gate, word) => -values.before[gate] ^ variation(gate, word));
  const after = new Cone(
    netlists.after,
    nets.after,
    (gate, word) => -values.after[gate] ^ variation(shared[gate], word),
  );
  return { before: suspectIn(before, after), after: suspectIn(after, before) };
}
