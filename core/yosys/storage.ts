/** Yosys's flip-flops and memories. */
import type { FlipFlop } from '../import/assembler';
import { constantWord, type Word } from '../import/logic';
import { FALSE, negate, negateIf, TRUE, type Literal } from '../netlist/literal';
import { LIMITS } from '../source/limits';
import type { WordCell } from './cell';

const levelOf = (bit: string): 0 | 1 | undefined => (bit === '1' ? 1 : bit === '0' ? 0 : undefined);

export const isFlipFlop = (type: string): boolean => /^\$(ff|(a|al|s)?dffe?|sdffce|dffsre?)$/.test(type);

export function placeFlipFlop(cell: WordCell): void {
  const { logic, type } = cell;
  const outputs = cell.port('Q');
  const { length: width } = outputs;
  const enabled = (word: Word): Word => (cell.has('EN') ? logic.muxWord(cell.control('EN'), word, outputs) : word);
  const reset = (word: Word): Word =>
    cell.has('SRST') ? logic.muxWord(cell.control('SRST'), cell.constant('SRST_VALUE', width), word) : word;
  const next = type === '$sdffce' ? enabled(reset(cell.port('D', width))) : reset(enabled(cell.port('D', width)));
  const resetValue = cell.has('ARST') ? cell.constant('ARST_VALUE', width) : [];
  outputs.forEach((output, k) => {
    const overrides: FlipFlop['overrides'] = [];
    if (cell.has('ARST')) overrides.push({ when: cell.control('ARST'), value: resetValue[k] });
    if (cell.has('ALOAD')) overrides.push({ when: cell.control('ALOAD'), value: cell.port('AD', width)[k] });
    for (const [port, value] of [
      ['CLR', FALSE],
      ['SET', TRUE],
    ] as const) {
      if (cell.has(port))
        overrides.push({ when: negateIf(cell.port(port, width)[k], !cell.number(`${port}_POLARITY`, 1)), value });
    }
    cell.assembler.flipFlop(
      output,
      {
        next: next[k],
        clock: type === '$ff' ? undefined : cell.control('CLK'),
        initial: cell.initialOf(output),
        overrides,
      },
      cell.origin,
    );
  });
}

/** A memory becomes a register for each bit. Of two writes to one word in a tick, the later port wins. */
export function placeMemory(cell: WordCell, memoryName: string): void {
  const { assembler, logic, origin } = cell;
  const [size, width, addressWidth, offset, reads, writes] = [
    'SIZE',
    'WIDTH',
    'ABITS',
    'OFFSET',
    'RD_PORTS',
    'WR_PORTS',
  ].map((name) => cell.number(name));
  if (size * Math.max(1, width) * (4 + reads + 3 * writes) > LIMITS.gates)
    throw cell.fail('it expands past the limit on gates');
  const slice = (port: string, index: number, length: number, ports: number): Word =>
    cell.port(port, ports * length).slice(index * length, (index + 1) * length);
  const flag = (name: string, index: number): boolean => cell.bits(name, index + 1)[index] === '1';
  const clockOf = (side: string, index: number, ports: number): Literal =>
    negateIf(slice(`${side}_CLK`, index, 1, ports)[0], !flag(`${side}_CLK_POLARITY`, index));
  const hits = (address: Word): Literal[] =>
    Array.from({ length: size }, (_, word) =>
      offset + word < 2 ** addressWidth ? logic.equal(address, constantWord(offset + word, addressWidth)) : FALSE,
    );
  const writePorts = Array.from({ length: writes }, (_, port) => ({
    clock: clockOf('WR', port, writes),
    address: slice('WR_ADDR', port, addressWidth, writes),
    enables: slice('WR_EN', port, width, writes),
    data: slice('WR_DATA', port, width, writes),
  }));
  if (writePorts.some(({ clock }, port) => clock !== writePorts[0].clock || !flag('WR_CLK_ENABLE', port))) {
    return assembler.opaque(
      'a memory that is not written on one clock',
      cell.port('RD_DATA'),
      cell.port('RD_ADDR'),
      origin,
    );
  }

  if (offset < 0 || offset >= 2 ** 31)
    return assembler.opaque('a memory with negative addresses', cell.port('RD_DATA'), cell.port('RD_ADDR'), origin);

  const initial = cell.bits('INIT', size * width);
  const words = Array.from({ length: size }, (_, word) =>
    Array.from({ length: width }, (_, k) =>
      writes
        ? cell.net(`${memoryName}[${offset + word}]${width > 1 ? `[${k}]` : ''}`)
        : (levelOf(initial[word * width + k]) ?? assembler.unknown()),
    ),
  );
  const written = (old: Word, isHit: (port: number) => Literal): Word =>
    writePorts.reduce((current, { enables, data }, port) => {
      const gated = new Map([...new Set(enables)].map((enable) => [enable, logic.and([isHit(port), enable])]));
      return current.map((bit, k) => logic.mux(gated.get(enables[k]) ?? FALSE, data[k], bit));
    }, old);
  const writeHits = writePorts.map(({ address }) => hits(address));
  for (let word = 0; word < size && writes; word++) {
    written(words[word], (port) => writeHits[port][word]).forEach((next, k) => {
      assembler.flipFlop(
        words[word][k],
        { next, clock: writePorts[0].clock, initial: levelOf(initial[word * width + k]) },
        origin,
      );
    });
  }
  const outside = offset > 0 || size < 2 ** addressWidth ? assembler.unknown() : FALSE;

  for (let port = 0; port < reads; port++) {
    const [address, outputs] = [slice('RD_ADDR', port, addressWidth, reads), slice('RD_DATA', port, width, reads)];
    const chosen = hits(address);
    const missed = outside === FALSE ? FALSE : logic.and([outside, ...chosen.map(negate)]);
    let value = outputs.map((_, k) => logic.or([...words.map((word, at) => logic.and([chosen[at], word[k]])), missed]));
    if (!flag('RD_CLK_ENABLE', port)) {
      outputs.forEach((output, k) => assembler.assign(output, value[k], origin));
      continue;
    }
    const seesWrite = (write: number): boolean =>
      cell.type === '$mem' ? flag('RD_TRANSPARENT', port) : flag('RD_TRANSPARENCY_MASK', port * writes + write);
    value = written(value, (write) => (seesWrite(write) ? logic.equal(address, writePorts[write].address) : FALSE));
    const pin = (name: string): Literal => (cell.has(name) ? slice(name, port, 1, reads)[0] : FALSE);
    const constant = (name: string, when: Literal): Word =>
      when === FALSE ? outputs : cell.constant(name, reads * width).slice(port * width);
    const resets = logic.and([pin('RD_SRST'), flag('RD_CE_OVER_SRST', port) ? pin('RD_EN') : TRUE]);
    value = logic.muxWord(resets, constant('RD_SRST_VALUE', resets), logic.muxWord(pin('RD_EN'), value, outputs));
    const start = cell.type === '$mem' ? '' : cell.bits('RD_INIT_VALUE', reads * width).slice(port * width);
    const forced = constant('RD_ARST_VALUE', pin('RD_ARST'));
    outputs.forEach((output, k) => {
      assembler.flipFlop(
        output,
        {
          next: value[k],
          clock: clockOf('RD', port, reads),
          initial: levelOf(start[k]),
          overrides: [{ when: pin('RD_ARST'), value: forced[k] }],
        },
        origin,
      );
    });
  }
}
