/** Yosys's combinational cells, as its manual's cell library defines them. */
import { constantWord, resize, type Word } from '../import/logic';
import { FALSE, negate, negateIf, TRUE } from '../netlist/literal';
import { add, divide, isLess, multiply, negateWhen, select, shift, subtract } from './arithmetic';
import type { WordCell } from './cell';

/** Wider than this, a product or a table would pass any limit on gates. */
const WIDEST_PRODUCT = 1024;
const WIDEST_INDEX = 20;

function shifted(cell: WordCell, width: number): Word {
  const { logic, type } = cell;
  const isSigned = cell.number('A_SIGNED') === 1 && type !== '$shiftx';
  const [a, b] = [resize(cell.port('A'), Math.max(width, cell.port('A').length), isSigned), cell.port('B')];
  if (type === '$shl' || type === '$sshl') return shift(logic, a, b, -1);
  if (type === '$shr' || type === '$sshr')
    return shift(logic, a, b, 1, type === '$sshr' && isSigned ? a[a.length - 1] : FALSE);
  const isNegative = cell.number('B_SIGNED') ? (b.at(-1) ?? FALSE) : FALSE;
  const reach = b.reduce((most, bit, k) => most + (bit === FALSE ? 0 : 2 ** k), 0);
  const { length } = cell.port('A');
  const fill =
    type === '$shiftx' && (reach + width > length || isNegative !== FALSE) ? cell.assembler.unknown() : FALSE;
  const filled = type === '$shiftx' ? a.map((bit, k) => (k < length ? bit : fill)) : a;
  return logic.muxWord(
    isNegative,
    isNegative === FALSE ? filled : shift(logic, filled, negateWhen(logic, TRUE, b), -1, fill),
    shift(logic, filled, b, 1, fill),
  );
}

function selected(cell: WordCell, width: number): Word | undefined {
  const { logic, type } = cell;
  const index = (port: string): Word => {
    if (cell.port(port).length > WIDEST_INDEX) throw cell.fail(`its index is wider than ${WIDEST_INDEX} bits`);
    return cell.port(port);
  };
  switch (type) {
    case '$mux':
      return logic.muxWord(cell.port('S', 1)[0], cell.port('B', width), cell.port('A', width));
    case '$bwmux':
      return cell.port('S', width).map((bit, k) => logic.mux(bit, cell.port('B', width)[k], cell.port('A', width)[k]));
    case '$pmux': {
      const [selects, cases] = [cell.port('S'), cell.port('B', width * cell.port('S').length)];
      const none = negate(logic.or(selects));
      return cell
        .port('A', width)
        .map((bit, k) =>
          logic.or([
            logic.and([none, bit]),
            ...selects.map((chosen, at) => logic.and([chosen, cases[at * width + k]])),
            logic.consensus([bit, ...selects.map((_, at) => cases[at * width + k])]),
          ]),
        );
    }
    case '$bmux':
      return select(logic, cell.port('A'), width, index('S'));
    case '$demux':
      return Array.from({ length: 2 ** index('S').length }, (_, at) =>
        logic.equal(index('S'), constantWord(at, index('S').length)),
      ).flatMap((chosen) => cell.port('A').map((bit) => logic.and([chosen, bit])));
    case '$lut':
      return select(logic, cell.constant('LUT', 2 ** index('A').length), 1, index('A'));
    case '$concat':
      return [...cell.port('A'), ...cell.port('B')];
    case '$slice':
      return cell.port('A').slice(cell.number('OFFSET'));
    default:
      return /^\$(s?sh[lr]|shiftx?)$/.test(type) ? shifted(cell, width) : undefined;
  }
}

/** The outputs of a combinational cell by port; nothing if it is not one that is known. */
export function computeCell(cell: WordCell): Record<string, Word> | undefined {
  const { logic, type } = cell;
  if (!cell.has('Y') || !cell.has('A')) return undefined;
  const width = cell.port('Y').length;
  const chosen = selected(cell, width);
  if (chosen) return { Y: chosen };
  const isSigned = cell.number('A_SIGNED') === 1 && (!cell.has('B') || cell.number('B_SIGNED') === 1);
  const operands = (size: number): [Word, Word] => [
    resize(cell.port('A'), size, isSigned),
    cell.has('B') ? resize(cell.port('B'), size, isSigned) : [],
  ];
  const [a, b] = operands(width);
  const full = (least = 1): [Word, Word] => operands(Math.max(least, cell.port('A').length, cell.port('B').length));
  const any = (port: string) => logic.or(cell.port(port));
  const bitwise = (gate: 'and' | 'or' | 'xor'): Word => a.map((bit, k) => logic[gate]([bit, b[k]]));
  const division = (): ReturnType<typeof divide> => {
    const [x, y] = full(width);
    const isDefined = any('B');
    const { quotient, remainder } = divide(logic, x, y, isSigned);
    const defined = (word: Word): Word =>
      isDefined === TRUE ? word : word.map((bit) => logic.mux(isDefined, bit, cell.assembler.unknown()));
    return { quotient: defined(quotient), remainder: defined(remainder) };
  };
  const rules: Record<string, (() => Word) | undefined> = {
    $pos: () => a,
    $buf: () => a,
    $not: () => a.map(negate),
    $neg: () => negateWhen(logic, TRUE, a),
    $and: () => bitwise('and'),
    $or: () => bitwise('or'),
    $xor: () => bitwise('xor'),
    $xnor: () => bitwise('xor').map(negate),
    $reduce_and: () => [logic.and(cell.port('A'))],
    $reduce_or: () => [any('A')],
    $reduce_bool: () => [any('A')],
    $reduce_xor: () => [logic.xor(cell.port('A'))],
    $reduce_xnor: () => [negate(logic.xor(cell.port('A')))],
    $logic_not: () => [negate(any('A'))],
    $logic_and: () => [logic.and([any('A'), any('B')])],
    $logic_or: () => [logic.or([any('A'), any('B')])],
    $add: () => add(logic, a, b).sum,
    $sub: () => subtract(logic, a, b),
    $mul: () => multiply(logic, a, b),
    $div: () => division().quotient,
    $mod: () => division().remainder,
  };
  if (/^\$(mul|div|mod|pow)$/.test(type) && Math.max(width, cell.port('A').length) > WIDEST_PRODUCT)
    throw cell.fail(`it is wider than ${WIDEST_PRODUCT} bits`);
  if (/^\$(eq|ne)x?$/.test(type)) return { Y: [negateIf(logic.equal(...full()), type[1] === 'n')] };
  if (/^\$[lg][te]$/.test(type)) {
    const [x, y] = type === '$lt' || type === '$ge' ? full() : full().reverse();
    return { Y: [negateIf(isLess(logic, x, y, isSigned), type[2] === 'e')] };
  }
  if (type === '$pow' && (!cell.number('B_SIGNED') || cell.port('B').at(-1) === FALSE)) {
    const base = resize(cell.port('A'), width, cell.number('A_SIGNED') === 1);
    const step = (power: Word, bit: number): Word =>
      multiply(logic, multiply(logic, power, power), logic.muxWord(bit, base, resize([TRUE], width)));
    return { Y: cell.port('B').reduceRight(step, resize([TRUE], width)) };
  }
  if (type === '$alu') {
    const { sum, carries, halves } = add(
      logic,
      a,
      b.map((bit) => logic.xor([bit, cell.port('BI', 1)[0]])),
      cell.port('CI', 1)[0],
    );
    return { Y: sum, X: halves, CO: carries };
  }
  const rule = type.startsWith('$') ? rules[type] : undefined;
  return rule && { Y: rule() };
}
