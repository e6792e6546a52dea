import { literalOf, negateIf, isNegated, nodeOf, type Literal } from '../../netlist/literal';
import { ProblemBuilder } from '../problem';
import { place, type Circuit, type Placed } from '../product';
import type { Cut } from './cuts-file';
import { startingIn, type Started, type States } from './states';

/** Two designs after their reboot. The states are those of a machine that keeps all registers. */
export interface Rebooted extends Circuit {
  states: States;
}

/**
 * Both designs with a free input in place of each cut, which stands for the first design's value there. So the first
 * design's real run is always among the runs, and whatever is true of it may be assumed.
 */
export class Cutting {
  readonly builder = new ProblemBuilder();
  readonly placed: Placed;
  /** The ports, then the cuts. */
  readonly inputs: string[];

  constructor(
    private readonly designs: Rebooted,
    cuts: Cut[],
  ) {
    const [own, theirs] = [new Map<number, Literal>(), new Map<number, Literal>()];
    this.placed = place(this.builder, designs, () => {
      for (const { before, after } of cuts) {
        const free = own.get(before) ?? this.builder.input();
        own.set(before, free);
        theirs.set(nodeOf(after), negateIf(free, isNegated(after)));
      }
      return [own, theirs];
    });
    this.inputs = [...designs.inputs, ...Array.from(own.keys(), (id) => designs.netlists[0].gates[id].name)];
  }

  /** A gate of the first design, as its readers see it. */
  value(gate: number): Literal {
    return this.placed.wire(0, literalOf(gate)).value;
  }

  /** That the two drivers of a cut differ, or that one is `x`. */
  mismatch({ before, after }: Cut): Literal {
    const { aig } = this.builder;
    const [own, theirs] = [this.placed.driver(0, before), this.placed.driver(1, nodeOf(after))];
    return aig.orAll([aig.xor(own.value, negateIf(theirs.value, isNegated(after))), own.taint, theirs.taint]);
  }

  finish(bads: Literal[], assumed: Literal[] = []): Started {
    const { problem, registers } = this.builder.finish(
      bads,
      this.builder.aig.andAll([this.placed.constraint, ...assumed]),
    );
    return startingIn(this.designs.states, problem, { registers });
  }
}
