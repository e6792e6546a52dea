/** Yosys's one-bit cells, such as `$_AND_` and `$_SDFFE_PN0P_`, which appear in its JSON, Verilog and BLIF. */
import type { CellPin, CellType } from './cells';

// prettier-ignore
const FUNCTIONS = new Map(Object.entries({
  BUF: 'A', NOT: '!A', AND: 'A&B', NAND: '!(A&B)', OR: 'A|B', NOR: '!(A|B)', XOR: 'A^B', XNOR: '!(A^B)',
  ANDNOT: 'A&!B', ORNOT: 'A|!B', MUX: 'A&!S|B&S', NMUX: '!(A&!S|B&S)', MUX4: '(A&!S|B&S)&!T|(C&!S|D&S)&T',
  AOI3: '!(A&B|C)', OAI3: '!((A|B)&C)', AOI4: '!(A&B|C&D)', OAI4: '!((A|B)&(C|D))',
}));

/** What each letter after the name sets: a pin's polarity, or `v`, the value of the reset. */
const LETTERS = new Map(
  Object.entries({
    DFF: 'CRv',
    DFFE: 'CRvE',
    SDFF: 'CRv',
    SDFFE: 'CRvE',
    SDFFCE: 'CRvE',
    DFFSR: 'CSR',
    DFFSRE: 'CSRE',
    ALDFF: 'CL',
    ALDFFE: 'CLE',
  }),
);

function pinsOf(inputs: Iterable<string>, output: string, text?: string): Map<string, CellPin> {
  return new Map<string, CellPin>([
    ...Array.from(inputs, (pin): [string, CellPin] => [pin, { direction: 'input' }]),
    [output, { direction: 'output', function: text }],
  ]);
}

function flipFlop(name: string, family: string, code: string): CellType {
  const letters = family === 'DFFE' && code.length === 2 ? 'CE' : (LETTERS.get(family) ?? '').slice(0, code.length);
  const active = (pin: string): string => (code[letters.indexOf(pin)] === 'N' ? `!${pin}` : pin);
  const value = code[letters.indexOf('v')] ?? '0';
  const enabled = (next: string): string =>
    letters.includes('E') ? `(${active('E')}&${next}|!${active('E')}&IQ)` : next;
  const reset = (next: string): string => (value === '1' ? `(${active('R')}|${next})` : `(!${active('R')}&${next})`);
  const isSynchronous = family.startsWith('S');
  const next = !isSynchronous ? enabled('D') : family === 'SDFFCE' ? enabled(reset('D')) : reset(enabled('D'));
  const forcedBy = { R: value, S: '1', L: 'AD' };
  const overrides = Object.entries(forcedBy).flatMap(([pin, forced]) =>
    letters.includes(pin) && !isSynchronous ? [{ when: active(pin), value: forced }] : [],
  );
  const pins = pinsOf(['D', ...letters.replace('v', ''), ...(letters.includes('L') ? ['AD'] : [])], 'Q', 'IQ');
  return { name, pins, flipFlop: { state: 'IQ', inverse: 'IQN', next, clock: active('C'), overrides } };
}

export function yosysGate(name: string): CellType | undefined {
  const [, family = '', code = ''] = /^\$_([A-Z]+\d?)_(?:([NP01]+)_)?$/.exec(name) ?? [];
  const text = FUNCTIONS.get(family);
  if (text) return { name, pins: pinsOf(new Set(text.match(/[A-Z]/g)?.sort()), 'Y', text) };
  if (LETTERS.has(family) && code) return flipFlop(name, family, code);
  if (family === 'TBUF') return { name, pins: pinsOf('AE', 'Y'), construct: 'a tri-state driver' };
  return /^(DLATCH|DLATCHSR|SR)$/.test(family)
    ? { name, pins: pinsOf('DERS', 'Q'), construct: 'a level-sensitive latch' }
    : undefined;
}
