import type { Label } from '../netlist/builder';
import type { DataType } from '../netlist/data';
import { FALSE, TRUE, type Literal } from '../netlist/literal';
import { answering, isWithin, type Point, type Step } from './history';
import type { Kernel, Variable } from './kernel';
import type { Wiring } from './wiring';

type Write = Pick<Step, 'wire' | 'value'> & { serial?: number };

/** One thing that is kept of a variable: its value, or whether it has one. */
class Track {
  readonly read: (point?: Point) => Literal;
  private register?: Literal;

  constructor(
    private readonly wiring: Wiring,
    private readonly variable: Variable,
    private readonly writes: Write[],
    private readonly type: DataType | undefined,
  ) {
    const writer = (point: Point & { kind: 'join' }): Point | undefined => {
      const thread = point.threads.find((stretch) => writes.some(({ serial = -1 }) => isWithin({ serial }, stretch)));
      return thread ? thread.point : point.entry;
    };
    this.read = answering({
      atStart: () => this.held(),
      needs: (point) =>
        point.kind === 'merge'
          ? point.from.map((edge) => edge.point)
          : point.kind === 'join'
            ? [writer(point)]
            : point.kind === 'step' && point.subject === variable
              ? []
              : [point.from],
      at: (point, earlier) => {
        if (point.kind === 'join') return earlier(writer(point));
        if (point.kind !== 'merge')
          return point.kind === 'step' && point.subject === variable ? this.written(point) : earlier(point.from);
        const values = point.from.map((edge) => earlier(edge.point));
        const otherwise = point.isExhaustive ? values[values.length - 1] : this.held();
        return point.from.reduce(
          (rest, { wire }, k) =>
            values[k] === otherwise ? rest : wiring.select(this.label('now'), type, wire, values[k], rest),
          otherwise,
        );
      },
    });
  }

  /** What the last tick left. */
  held(): Literal {
    return (this.register ??= this.wiring.dataRegister(this.label(''), this.type));
  }

  /** Completes the register, and returns what the tick leaves in it. The writes were made in the order in which they run. */
  close(): Literal {
    const { wiring, register, type } = this;
    if (register === undefined) return FALSE;
    const next = this.writes.reduce(
      (rest, write) => wiring.select(this.label('next'), type, write.wire, this.written(write), rest),
      register,
    );
    wiring.gates.connect(register, next);
    return next;
  }

  private written({ value }: Write): Literal {
    return this.type ? (value ?? FALSE) : value === undefined ? FALSE : TRUE;
  }

  private label(word: string): Label {
    const { site } = this.variable;
    const name = [site.name, this.type ? '' : 'set', word].filter(Boolean).join('_');
    return { name, origin: this.wiring.table.of(site, this.type ? 'data' : 'check') };
  }
}

/** Variables as gates: a register for the value between ticks, and within a tick a choice wherever paths meet. */
export class Variables {
  private readonly kept = new Map<Variable, { writes: Write[]; value: Track; isSet: Track }>();

  constructor(private readonly wiring: Wiring) {}

  value(variable: Variable, at: Literal): Literal {
    return this.of(variable).value.read(this.wiring.history.at(at));
  }

  isSet(variable: Variable, at: Literal): Literal {
    return variable.startsUnset ? this.of(variable).isSet.read(this.wiring.history.at(at)) : TRUE;
  }

  /** Returns the control wire after the assignment. */
  assign(variable: Variable, value: Literal | undefined, go: Literal, statement: Kernel): Literal {
    if (go === FALSE) return FALSE;
    const wire = this.wiring.gates.mark(this.wiring.label(statement.site, 'done'), go);
    this.of(variable).writes.push(this.wiring.history.step(wire, go, statement, variable, value));
    return wire;
  }

  /** For a variable that is only read in later ticks, as a counter is. */
  store(variable: Variable, value: Literal, wire: Literal): void {
    if (wire !== FALSE) this.of(variable).writes.push({ wire, value });
  }

  held(variable: Variable): Literal {
    return this.of(variable).value.held();
  }

  close(): void {
    for (const [variable, { value, isSet }] of this.kept) {
      const { site, type } = variable;
      value.held();
      isSet.close();
      this.wiring.words.push({
        name: site.name,
        nets: [value.close()],
        type,
        origin: this.wiring.table.of(site, 'data'),
      });
    }
  }

  private of(variable: Variable): { writes: Write[]; value: Track; isSet: Track } {
    const known = this.kept.get(variable);
    if (known) return known;
    const writes: Write[] = [];
    const track = (type?: DataType): Track => new Track(this.wiring, variable, writes, type);
    const made = { writes, value: track(variable.type), isSet: track() };
    this.kept.set(variable, made);
    return made;
  }
}
