import type { Assembler } from '../import/assembler';
import type { Logic, Word } from '../import/logic';
import type { Literal } from '../netlist/literal';
import type { Failure } from '../source/diagnostic';

/** One of Yosys's word-level cells, as it is being placed. */
export interface WordCell {
  type: string;
  name: string;
  assembler: Assembler;
  logic: Logic;
  origin: number;
  /** Fails if the port is missing, or has not the given width. */
  port(name: string, width?: number): Word;
  has(port: string): boolean;
  /** A parameter's bits as `0`, `1` or `x`, least significant first, at least `width` of them. */
  bits(name: string, width: number): string;
  number(name: string, fallback?: number): number;
  /** A parameter as constant nets. */
  constant(name: string, width: number): Word;
  /** A one-bit control port, negated if its `_POLARITY` says so. */
  control(port: string): Literal;
  net(name: string): Literal;
  initialOf(net: Literal): 0 | 1 | undefined;
  fail(message: string): Failure;
}
