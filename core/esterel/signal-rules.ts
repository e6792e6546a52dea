/** The wires of signals: of each incarnation, and of a signal as a module sees it through its ports. */
import { FALSE, negate, TRUE, type Literal } from '../netlist/literal';
import type { Formal, Signal, Site } from './kernel';
import type { Memory, SignalWires, Wiring } from './wiring';

interface Emission {
  wire: Literal;
  value: Literal;
  site: Site;
}

function lazily(make: () => Literal): () => Literal {
  let made: Literal | undefined;
  return () => (made ??= make());
}

/** The value that emissions give a signal. Without `combine` the last wins, and a check tells that there were two. */
function gather(wiring: Wiring, signal: Signal, site: Site, emissions: Emission[], otherwise: Literal): Literal {
  const { gates } = wiring;
  const { type = 'boolean', combine } = signal;
  const label = (word: string) => wiring.label(site, 'data', undefined, word);
  let [seen, value] = [FALSE, otherwise];
  for (const emission of emissions) {
    const again = gates.and(wiring.label(site, combine ? 'data' : 'check', undefined, 'again'), [emission.wire, seen]);
    let given = emission.value;
    if (!combine)
      wiring.check(
        'emitted twice',
        again,
        `'${signal.text}' is emitted twice in one tick, and has no 'combine'`,
        emission.site,
      );
    else if (again !== FALSE)
      given = wiring.select(
        label('combined'),
        type,
        seen,
        wiring.apply(site, site.head, combine, type, [value, given], again),
        given,
      );
    value = wiring.select(label('given'), type, emission.wire, given, value);
    seen = gates.or(wiring.label(site, combine ? 'data' : 'check', undefined, 'seen'), [seen, emission.wire]);
  }
  return value;
}

/** What a valued signal keeps between ticks. All its incarnations share it, and the last to run has the last word. */
class SignalMemory implements Memory {
  readonly value: Literal;
  private next?: Literal;
  private isSet?: Literal;
  private readonly lives: { go: Literal; isSet: () => Literal }[] = [];

  constructor(
    private readonly wiring: Wiring,
    private readonly signal: Signal,
  ) {
    const { site, type } = signal;
    this.value = wiring.dataRegister({ name: `${site.name}_held`, origin: wiring.table.of(site, 'data') }, type);
  }

  wasSet(): Literal {
    const { site } = this.signal;
    return (this.isSet ??= this.wiring.dataRegister({
      name: `${site.name}_set`,
      origin: this.wiring.table.of(site, 'check'),
    }));
  }

  /** The first incarnation is the one that resumes, so it counts whether or not it starts. */
  keep(go: Literal, value: Literal, isSet: () => Literal): void {
    const { wiring, signal } = this;
    this.next =
      this.next === undefined
        ? value
        : wiring.select(wiring.label(signal.site, 'data', undefined, 'next'), signal.type, go, value, this.next);
    this.lives.push({ go, isSet });
  }

  close(): void {
    const { wiring, signal, next = FALSE, lives } = this;
    const { site, type, kind } = signal;
    wiring.gates.connect(this.value, next);
    if (kind === 'local' || (kind === 'input' && wiring.showsInputValues))
      wiring.words.push({ name: `${site.name}_value`, nets: [next], type, origin: wiring.table.of(site, 'signal') });
    if (this.isSet === undefined) return;
    const label = wiring.label(site, 'check', undefined, 'set_next');
    const first = lives[0].isSet();
    wiring.gates.connect(
      this.isSet,
      lives.slice(1).reduce((rest, { go, isSet }) => wiring.select(label, undefined, go, isSet(), rest), first),
    );
  }
}

export interface Lifetime {
  /** The scope starts. */
  go: Literal;
  /** Whether this copy of the scope can also be resumed. */
  resumes: boolean;
  initial: Literal;
  pre(): Literal;
}

/** One incarnation of a signal. `close` completes it, once all its emitters are built. */
export function incarnate(
  wiring: Wiring,
  signal: Signal,
  { go, resumes, initial, pre }: Lifetime,
  word = '',
): SignalWires & { close(): void } {
  const { gates } = wiring;
  const { site, type } = signal;
  const now = wiring.signalWire(signal, word);
  const emissions: Emission[] = [];
  const emit = (wire: Literal, value: Literal, from: Site): void => {
    gates.connect(now, wire);
    if (type && wire !== FALSE) emissions.push({ wire, value, site: from });
  };
  const plain = { status: () => now, pre, emit };
  if (!type) return { ...plain, value: () => FALSE, isSet: () => TRUE, close: () => undefined };

  const memory = wiring.memories.get(signal) ?? new SignalMemory(wiring, signal);
  wiring.memories.set(signal, memory);
  const previous = resumes
    ? wiring.select(wiring.label(site, 'data', undefined, 'before'), type, go, initial, memory.value)
    : initial;
  const value = wiring.operator(
    wiring.label(site, 'signal', undefined, signal.kind === 'output' ? 'value' : 'now'),
    'wait',
    type,
    [],
  );
  const label = (name: string) => wiring.label(site, 'check', undefined, name);
  const wasSet = lazily(() =>
    signal.initial ? TRUE : resumes ? gates.and(label('was_set'), [negate(go), memory.wasSet()]) : FALSE,
  );
  const isSet = lazily(() => gates.or(label('is_set'), [wasSet(), now]));
  return {
    ...plain,
    value: (isNow) => (isNow ? value : previous),
    isSet: (isNow) => (isNow ? isSet() : wasSet()),
    close() {
      // As in v5, the value is there only when every emitter has run or cannot.
      gates.connect(value, gather(wiring, signal, site, emissions, previous));
      for (const { wire } of emissions) gates.connect(value, wire);
      memory.keep(go, value, isSet);
    },
  };
}

/** A signal inside a module instance that keeps its ports. Each is made when it is first used. It has no checks. */
export function throughPorts(
  wiring: Wiring,
  signal: Signal,
  outer: SignalWires,
  module: Site,
  { text, direction }: Formal,
): SignalWires & { close(): void } {
  const port = (name: string, net: () => Literal, type?: Signal['type']) =>
    lazily(() => wiring.port('inport', module, name, net(), type));
  const [given, own] = direction === 'output' ? [`${text}_in`, text] : [text, `${text}_out`];
  const value = port(direction === 'sensor' ? text : `${given}_value`, () => outer.value(true), signal.type);
  const previous = port(`${text}_pre_value`, () => outer.value(false), signal.type);
  const emissions: Emission[] = [];
  return {
    status: port(given, outer.status),
    pre: port(`${text}_pre`, outer.pre),
    value: (isNow) => (isNow ? value() : previous()),
    isSet: () => TRUE,
    emit: (wire, word, site) => void (wire !== FALSE && emissions.push({ wire, value: word, site })),
    close() {
      if (!emissions.length) return;
      const site = { ...module, name: module.name + text };
      const any = wiring.gates.or(
        wiring.label(site, 'emit'),
        emissions.map(({ wire }) => wire),
      );
      const word =
        signal.type &&
        wiring.port('outport', module, `${own}_value`, gather(wiring, signal, site, emissions, FALSE), signal.type);
      outer.emit(wiring.port('outport', module, own, any), word ?? FALSE, site);
    },
  };
}
