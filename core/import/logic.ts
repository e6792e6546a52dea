import { foldOperands } from '../netlist/builder';
import { FALSE, isConstant, negate, negateIf, TRUE, type Literal } from '../netlist/literal';

/** Bits, least significant first. */
export type Word = Literal[];

/** Builds the gates of one statement or cell, folding constants as it goes. */
export class Logic {
  /** With `keepsX`, a choice between equal values has that value even where an `x` selects. */
  constructor(
    private readonly gate: (kind: 'and' | 'or' | 'xor', fanin: Literal[]) => Literal,
    private readonly keepsX = false,
  ) {}

  /** A term that a choice among these can be ORed with, since it adds nothing on 0s and 1s. */
  consensus(choices: readonly Literal[]): Literal {
    return this.keepsX ? this.and(choices) : FALSE;
  }

  and(operands: readonly Literal[]): Literal {
    const folded = foldOperands('and', operands);
    return typeof folded === 'number' ? folded : this.gate('and', folded);
  }

  or(operands: readonly Literal[]): Literal {
    const folded = foldOperands('or', operands);
    return typeof folded === 'number' ? folded : this.gate('or', folded);
  }

  xor(operands: readonly Literal[]): Literal {
    return operands.reduce(
      (a, b) =>
        isConstant(a) ? negateIf(b, a === TRUE) : isConstant(b) ? negateIf(a, b === TRUE) : this.gate('xor', [a, b]),
      FALSE,
    );
  }

  mux(select: Literal, ifHigh: Literal, ifLow: Literal): Literal {
    if (ifHigh === ifLow) return ifHigh;
    if (ifHigh === TRUE) return this.or([select, ifLow]);
    if (ifLow === TRUE) return this.or([negate(select), ifHigh]);
    return this.or([this.and([select, ifHigh]), this.and([negate(select), ifLow]), this.consensus([ifHigh, ifLow])]);
  }

  muxWord(select: Literal, ifHigh: Word, ifLow: Word): Word {
    return ifLow.map((bit, k) => this.mux(select, ifHigh[k], bit));
  }

  equal(a: Word, b: Word): Literal {
    return this.and(a.map((bit, k) => negate(this.xor([bit, b[k]]))));
  }
}

/** Cut or extended to a width. */
export function resize(word: Word, width: number, isSigned = false): Word {
  return Array.from({ length: width }, (_, k) => word[k] ?? (isSigned ? (word.at(-1) ?? FALSE) : FALSE));
}

export function constantWord(value: number, width: number): Word {
  return Array.from({ length: width }, (_, k) => (Math.floor(value / 2 ** k) % 2 ? TRUE : FALSE));
}
