/** Word operators as gates. */
import { resize, type Logic, type Word } from '../import/logic';
import { FALSE, negate, TRUE, type Literal } from '../netlist/literal';

export function add(logic: Logic, a: Word, b: Word, carryIn = FALSE): { sum: Word; carries: Word; halves: Word } {
  const halves = a.map((bit, k) => logic.xor([bit, b[k]]));
  const carries: Word = [];
  const sum = halves.map((half, k) => {
    const carry = carries[k - 1] ?? carryIn;
    carries.push(logic.or([logic.and([a[k], b[k]]), logic.and([half, carry])]));
    return logic.xor([half, carry]);
  });
  return { sum, carries, halves };
}

export const subtract = (logic: Logic, a: Word, b: Word): Word => add(logic, a, b.map(negate), TRUE).sum;

export function negateWhen(logic: Logic, condition: Literal, word: Word): Word {
  return add(
    logic,
    word.map((bit) => logic.xor([bit, condition])),
    resize([], word.length),
    condition,
  ).sum;
}

/** For words of one width. */
export function isLess(logic: Logic, a: Word, b: Word, isSigned: boolean): Literal {
  const biased = (word: Word): Word => word.map((bit, k) => (isSigned && k === word.length - 1 ? negate(bit) : bit));
  return negate(add(logic, biased(a), biased(b).map(negate), TRUE).carries.at(-1) ?? TRUE);
}

export function multiply(logic: Logic, a: Word, b: Word): Word {
  return b.reduce(
    (sum, bit, shift) =>
      add(
        logic,
        sum,
        sum.map((_, k) => (k < shift ? FALSE : logic.and([a[k - shift], bit]))),
      ).sum,
    resize([], a.length),
  );
}

/** Truncating division of words of one width. */
export function divide(logic: Logic, a: Word, b: Word, isSigned: boolean): { quotient: Word; remainder: Word } {
  const [signA, signB] = [a, b].map((word) => (isSigned ? word[word.length - 1] : FALSE));
  const [dividend, divisor] = [negateWhen(logic, signA, a), [...negateWhen(logic, signB, b), FALSE]];
  const quotient: Word = [];
  let rest = resize([], a.length);
  for (let k = a.length - 1; k >= 0; k--) {
    const shifted = [dividend[k], ...rest];
    const { sum, carries } = add(logic, shifted, divisor.map(negate), TRUE);
    quotient[k] = carries[a.length];
    rest = logic.muxWord(quotient[k], sum, shifted).slice(0, a.length);
  }
  return {
    quotient: negateWhen(logic, logic.xor([signA, signB]), quotient),
    remainder: negateWhen(logic, signA, rest),
  };
}

/** Towards the low bits by an unsigned amount; `direction` -1 shifts the other way. */
export function shift(logic: Logic, word: Word, amount: Word, direction: 1 | -1, fill = FALSE): Word {
  return amount.reduce(
    (current, bit, k) =>
      logic.muxWord(
        bit,
        current.map((_, at) => current[at + direction * 2 ** k] ?? fill),
        current,
      ),
    word,
  );
}

/** The word at an index, of words that lie side by side. */
export function select(logic: Logic, words: Word, width: number, index: Word): Word {
  return index.reduceRight(
    (rest, bit) => logic.muxWord(bit, rest.slice(rest.length / 2), rest.slice(0, rest.length / 2)),
    resize(words, width * 2 ** index.length),
  );
}
