import type { ModuleOutline } from '../import/hierarchy';
import type { Span } from '../source/source-file';

export type Range = [left: number, right: number];

export type Expression =
  | { kind: 'net'; name: string; range?: Range; start: number; end: number }
  /** `0`, `1`, `x` or `z` for each bit, least significant first. */
  | { kind: 'constant'; bits: string }
  | { kind: 'concatenation'; parts: Expression[]; times: number }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; operands: Expression[] }
  | { kind: 'choice'; condition: Expression; then: Expression; otherwise: Expression };

export type Statement =
  | { kind: 'block'; parts: Statement[] }
  | { kind: 'if'; condition: Expression; then: Statement; otherwise?: Statement; span: Span }
  | { kind: 'store'; target: Expression; value: Expression; span: Span };

export interface Connection {
  /** Absent in a connection by position. */
  pin?: string;
  /** Absent for an empty pin. */
  value?: Expression;
}

export type Item = { span: Span } & (
  | { kind: 'assign' | 'initial'; target: Expression; value: Expression }
  | { kind: 'instance'; type: string; isPrimitive: boolean; name?: string; connections: Connection[] }
  | { kind: 'always'; edges: { isRising: boolean; net: Expression }[]; body: Statement }
);

export interface Declaration {
  range?: Range;
  direction?: 'input' | 'output' | 'inout';
  span: Span;
}

export interface VerilogModule extends ModuleOutline {
  ports: string[];
  declarations: Map<string, Declaration>;
  items: Item[];
  /** The offsets just after the header, and of `endmodule`. */
  body: [start: number, end: number];
  spanAt(start: number, length: number): Span;
}
