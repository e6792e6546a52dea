import { GateBuilder } from '../netlist/builder';
import { FALSE, isNegated, nodeOf, type Literal } from '../netlist/literal';
import type { GateKind, Instance, NamedNet, Netlist, Origin } from '../netlist/netlist';
import { error, unreadable, warning, type Diagnostic } from '../source/diagnostic';
import type { Span } from '../source/source-file';
import { listOf } from '../source/wording';
import { ASYNCHRONOUS } from './asynchronous';
import { resolveClocks, type ClockPin } from './clocks';
import { Logic } from './logic';
import { tidy } from './tidy';

export interface FlipFlop {
  next: Literal;
  /** Its rising edge is the active one. Without one, the design's implicit clock. */
  clock?: Literal;
  initial?: 0 | 1;
  /** Asynchronous sets, resets and loads, the strongest first. */
  overrides?: { when: Literal; value: Literal }[];
}

export interface Assembled {
  netlist: Netlist;
  warnings: Diagnostic[];
  withDontCares?(): Netlist;
}

/** Builds a netlist from a file whose nets may be read before they are driven. Each named net keeps a gate of its own. */
export class Assembler {
  readonly inputs: NamedNet[] = [];
  readonly outputs: NamedNet[] = [];
  readonly instances: Instance[];
  readonly warnings: Diagnostic[] = [];
  /** What a verdict about the design takes for granted. */
  readonly assumptions = new Set<string>();
  private readonly builder = new GateBuilder();
  private readonly origins: Origin[] = [];
  private readonly obstacles: Diagnostic[] = [];
  private readonly clocks: ClockPin[] = [];
  private readonly boxes: { nets: Literal[]; read: Literal[]; origin: number }[] = [];
  /** Where each net that has no driver yet was first named. */
  private readonly undriven = new Map<number, Span>();
  /** Gates that the file does not name, made for parts of an expression or a cell. */
  private readonly helpers = new Set<number>();

  /** The assumptions that give don't cares a value. */
  readonly resolutions = new Set<string>();
  private x?: Literal;

  constructor(
    private readonly name: string,
    readonly keepsX = false,
  ) {
    this.instances = [{ path: '', module: name, parent: -1 }];
  }

  origin(span: Span, instance: number, statement: string, role: Origin['role'] = 'cell'): number {
    return this.origins.push({ span, extent: span, instance, role, statement }) - 1;
  }

  /** A child instance, and the prefix of its nets' names. */
  enter(parent: number, name: string, module: string): { instance: number; prefix: string } {
    const path = parent === 0 ? name : `${this.instances[parent].path}.${name}`;
    return { instance: this.instances.push({ path, module, parent }) - 1, prefix: `${path}.` };
  }

  net(name: string, span: Span, isHelper = false): Literal {
    const net = this.builder.add('buffer', { name });
    this.undriven.set(nodeOf(net), span);
    if (isHelper) this.helpers.add(nodeOf(net));
    return net;
  }

  nameOf(net: Literal): string {
    return this.builder.gates[nodeOf(net)].name;
  }

  isDriven(net: Literal): boolean {
    return isNegated(net) || !this.undriven.has(nodeOf(net));
  }

  drive(net: Literal, kind: GateKind, fanin: Literal[], origin: number, isInverted = false): void {
    const gate = this.builder.gates[nodeOf(net)];
    if (this.isDriven(net)) {
      const first = this.origins[gate.origins[0]] as Origin | undefined;
      // A bus with several tri-state drivers is drawn, and refused, like one with one.
      if (gate.kind === 'opaque' && kind === 'opaque')
        return void (gate.fanin.push(...fanin), gate.origins.push(origin));
      const both = `${first?.statement ?? 'a constant'} and ${this.origins[origin].statement}`;
      throw unreadable(
        `the net '${gate.name}' has two drivers: ${both}`,
        this.origins[origin].span,
        first && [{ message: 'the other driver', span: first.span }],
      );
    }
    this.undriven.delete(nodeOf(net));
    gate.kind = kind;
    gate.fanin = fanin;
    gate.origins = [origin];
    if (isInverted) gate.isInverted = true;
  }

  assign(net: Literal, value: Literal, origin: number): void {
    this.drive(net, 'buffer', [value], origin);
  }

  /** A gate as a file names it, with any number of operands. */
  primitive(net: Literal, kind: GateKind, fanin: Literal[], origin: number, isInverted: boolean): void {
    const operands =
      kind === 'xor' && fanin.length > 2
        ? [this.logic(this.nameOf(net), origin).xor(fanin.slice(0, -1)), fanin[fanin.length - 1]]
        : fanin;
    this.drive(net, operands.length > 1 ? kind : 'buffer', operands, origin, isInverted);
  }

  /** An `inout` port, once the design is built. One that the design does not drive, such as a supply, is an input. */
  bidirectional(name: string, net: Literal, span: Span, position?: number): void {
    if (!this.isDriven(net)) return this.input(name, net, span, position);
    this.obstacle('a bidirectional port that it drives', span);
    this.output(name, net, span, position);
  }

  input(name: string, net: Literal, span: Span, position?: number): void {
    const origin = this.origin(span, 0, `input ${name}`, 'signal');
    this.drive(net, 'input', [], origin);
    this.inputs.push({ name, net, origin, position });
  }

  output(name: string, net: Literal, span: Span, position?: number): void {
    this.outputs.push({ name, net, origin: this.origin(span, 0, `output ${name}`, 'signal'), position });
  }

  /** Its gates are named after the stem: `y$1`, `y$2`. */
  logic(stem: string, origin: number): Logic {
    let made = 0;
    return new Logic((kind, fanin) => {
      const gate = this.builder.add(kind, { name: `${stem}$${++made}`, origin }, fanin);
      this.helpers.add(nodeOf(gate));
      return gate;
    }, this.keepsX);
  }

  /** An asynchronous override forces both what the register shows and what it keeps. */
  flipFlop(output: Literal, { next, clock, initial, overrides = [] }: FlipFlop, origin: number): void {
    const active = overrides.filter(({ when }) => when !== FALSE);
    const logic = this.logic(this.nameOf(output), origin);
    const overridden = (value: Literal): Literal =>
      active.reduceRight((rest, { when, value: forced }) => logic.mux(when, forced, rest), value);
    const register = active.length ? this.net(`${this.nameOf(output)}$reg`, this.origins[origin].span) : output;
    if (active.length) {
      this.assign(output, overridden(register), origin);
      this.assumptions.add(ASYNCHRONOUS);
    }
    this.drive(register, 'register', [overridden(next)], origin);
    this.builder.gates[nodeOf(register)].initial = initial;
    this.clocks.push({ register: nodeOf(register), clock, span: this.origins[origin].span });
  }

  /** Something that is drawn, but has no meaning tick by tick. */
  opaque(construct: string, outputs: Literal[], inputs: Literal[], origin: number): void {
    this.obstacle(construct, this.origins[origin].span);
    for (const output of outputs) this.drive(output, 'opaque', [...inputs], origin);
  }

  /** A cell of unknown function. It is taken to drive those of its nets that nothing else does, unless it is known to `read` them. */
  blackBox(type: string, nets: Literal[], origin: number, read: Literal[] = []): void {
    if (!nets.length) return;
    this.obstacle(`the black box '${type}', which no module or cell library defines`, this.origins[origin].span);
    this.boxes.push({ nets, read, origin });
  }

  obstacle(construct: string, span: Span): void {
    if (!this.obstacles.some(({ message }) => message === construct)) this.obstacles.push(error(construct, span));
  }

  /** A don't care in the source: 0, or with `keepsX` a constant of its own. */
  unknown(resolution = 'x is taken as 0'): Literal {
    this.assumptions.add(resolution);
    this.resolutions.add(resolution);
    if (!this.keepsX) return FALSE;
    this.x ??= this.builder.add('constant', { name: "1'bx" });
    this.builder.gates[nodeOf(this.x)].isUnknown = true;
    return this.x;
  }

  finish(): Assembled {
    const { gates } = this.builder;
    for (const { nets, read, origin } of this.boxes) {
      const inputs = nets.filter((net) => this.isDriven(net) || read.includes(net));
      const driven = new Set(nets.filter((net) => !this.isDriven(net) && !read.includes(net)));
      // A box that drives nothing still gets a gate, to be drawn by.
      if (!driven.size) driven.add(this.net(`box${origin}`, this.origins[origin].span));
      for (const net of driven) this.drive(net, 'opaque', inputs, origin);
      for (const net of driven) this.helpers.delete(nodeOf(net));
    }
    for (const id of this.undriven.keys()) {
      gates[id].fanin = [FALSE];
      this.helpers.add(id);
    }
    const { name, inputs, outputs, origins, instances } = this;
    const draft: Netlist = {
      name,
      gates,
      inputs,
      outputs,
      origins,
      instances,
      locals: [],
      constraints: [],
      isImported: true,
    };
    const dropped = resolveClocks(draft, this.clocks, (construct, span) => this.obstacle(construct, span));
    const { netlist, isKept } = tidy(draft, this.helpers, dropped);
    const floating = [...this.undriven].filter(([id]) => isKept(id));
    if (floating.length) {
      const names = listOf(floating.map(([id]) => `'${gates[id].name}'`));
      this.warnings.push(
        warning(`nothing drives ${names}, so ${floating.length > 1 ? 'they are' : 'it is'} taken as 0`, floating[0][1]),
      );
      this.assumptions.add('an undriven net is taken as 0');
    }
    return {
      netlist: { ...netlist, obstacles: this.obstacles, assumptions: [...this.assumptions] },
      warnings: this.warnings,
    };
  }
}

/** Builds a design with 0 for its don't cares, and again with `x` for them when that is asked for. */
export function assemble(name: string, build: (assembler: Assembler) => void): Assembled {
  const run = (assembler: Assembler): Assembled => (build(assembler), assembler.finish());
  const first = new Assembler(name);
  const [assembled, { resolutions }] = [run(first), first];
  const withDontCares = (): Netlist => ({
    ...run(new Assembler(name, true)).netlist,
    assumptions: assembled.netlist.assumptions?.filter((assumption) => !resolutions.has(assumption)),
  });
  return resolutions.size ? { ...assembled, withDontCares } : assembled;
}
