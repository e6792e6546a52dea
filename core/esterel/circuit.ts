import { FALSE, negate, TRUE, type Literal } from '../netlist/literal';
import type { NamedNet, Netlist } from '../netlist/netlist';
import { CircuitRules } from './circuit-rules';
import type { Completions } from './completion';
import type { OriginTable, Program, Signal } from './kernel';
import { Wiring } from './wiring';

export interface Circuit {
  /** Unswept: every meaning of a net is a buffer of its own. */
  netlist: Netlist;
  observed: number[];
  table: OriginTable;
}

function relationWire(wiring: Wiring, relation: Program['relations'][number], inputs: Map<Signal, Literal>): NamedNet {
  const { gates } = wiring;
  const label = (word: string) => wiring.label(relation.site, 'relation', undefined, word);
  const [first, ...rest] = relation.signals.map((signal) => inputs.get(signal) ?? FALSE);
  const terms: Literal[] = [];
  if (relation.kind === 'implication') terms.push(gates.or(label('implies'), [negate(first), rest[0]]));
  else {
    rest.reduce((earlier, input) => {
      terms.push(negate(gates.and(label('clash'), [earlier, input])));
      return gates.or(label('seen'), [earlier, input]);
    }, first);
  }
  const holds = label('holds');
  return { name: relation.site.statement, net: gates.add('and', holds, terms), origin: holds.origin };
}

/** The top level of the circuit: ports, relations and the boot register that starts the body. */
export function buildCircuit(program: Program, completions: Completions): Circuit {
  const wiring = new Wiring();
  const { gates, table } = wiring;
  const rules = new CircuitRules(wiring, completions);
  const named = (port: Signal, net: Literal): NamedNet => ({
    name: port.text,
    net,
    origin: table.of(port.site, 'signal'),
  });

  const inputs = new Map<Signal, Literal>();
  for (const port of program.ports) {
    if (port.kind !== 'output')
      inputs.set(port, gates.add('input', { name: port.text, origin: table.of(port.site, 'signal') }));
    const now = wiring.signalWire(port, port.kind === 'output' ? '' : '_status');
    gates.connect(now, inputs.get(port) ?? FALSE);
    let previous: Literal | undefined;
    const pre = (): Literal => {
      if (previous !== undefined) return previous;
      const register = wiring.register(port.site, 'pre', 'pre');
      register.set(now);
      return (previous = register.value);
    };
    wiring.signals.set(port, { now, pre });
  }

  const boot = gates.register({ name: 'boot', origin: table.of(program.site, 'boot') }, 1);
  gates.connect(boot, FALSE);
  wiring.boot = boot;
  const top = {
    go: boot,
    resume: TRUE,
    suspend: FALSE,
    kill: FALSE,
    selected: FALSE,
    isSurface: false,
    mayRestart: false,
  };
  rules.build(program.body, top);

  // A program that has terminated no longer echoes its `inputoutput` signals.
  const alive = gates.or(wiring.label(program.site, 'select', undefined, 'alive'), [
    boot,
    rules.selection(program.body),
  ]);
  const outputWire = (port: Signal): Literal => {
    const { now } = wiring.wiresOf(port);
    return port.kind === 'output' ? now : gates.and(wiring.label(port.site, 'signal', undefined, 'out'), [now, alive]);
  };
  const netlist: Netlist = {
    name: program.name,
    gates: gates.gates,
    inputs: [...inputs].map(([port, net]) => named(port, net)),
    outputs: program.ports.filter((port) => port.kind !== 'input').map((port) => named(port, outputWire(port))),
    constraints: program.relations.map((relation) => relationWire(wiring, relation, inputs)),
    locals: [...wiring.locals.values()],
    origins: table.origins,
    instances: program.instances,
  };
  return { netlist, observed: rules.observed, table };
}
