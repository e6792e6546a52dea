import type { Design } from '../netlist/design';
import { nodeOf, type Literal } from '../netlist/literal';
import type { Gate, Netlist } from '../netlist/netlist';
import { equationOf, literalText } from '../netlist/origins';
import { valueIn } from '../simulate/simulator';
import type { Span } from '../source/source-file';
import { alignSources } from './align-sources';
import { faninAfter, matchGates, UNMATCHED } from './match-gates';

export type Side = 'before' | 'after';

export interface GateChange {
  change: 'added' | 'removed' | 'changed';
  /** An output changes when it is wired to another net. */
  kind: 'gate' | 'register' | 'output';
  name: string;
  before?: { gate: number; equation: string };
  after?: { gate: number; equation: string };
  /** The line behind the change: edited text where any leads to it, and else the gate's own statement. */
  place?: { side: Side; span: Span; isEdited: boolean };
  /** The first tick of the differing trace, from 0, in which the change shows on its own net. */
  firstEffect?: number;
}

export interface ChangeList {
  changes: GateChange[];
  /** For each gate of the new version, its old self. */
  partners: Int32Array;
  /** Whether most of the text is the same, so that an edited line means something. */
  isEdit: boolean;
}

/** A gate or an output port in one version. */
interface Element {
  id: number;
  gate: Pick<Gate, 'fanin' | 'origins'>;
  /** The net whose value tells of it: for a register, its next state. */
  net: Literal;
  equation: string;
}

function gateElement(netlist: Netlist, id: number): Element {
  const gate = netlist.gates[id];
  return { id, gate, net: gate.kind === 'register' ? gate.fanin[0] : id << 1, equation: equationOf(netlist, id) };
}

/**
 * The gates and registers that an edit adds, removes or changes. With the two designs' frames on a differing trace,
 * those that take effect come first, the earliest at the top.
 */
export function listChanges(designs: Record<Side, Design>, frames?: Record<Side, Uint8Array[]>): ChangeList {
  const netlists = { before: designs.before.netlist, after: designs.after.netlist };
  const alignment = alignSources(designs.before.sources, designs.after.sources);
  const { forward, backward } = matchGates(netlists.before, netlists.after, alignment);
  const edits = { before: alignment.removed, after: alignment.added };
  const partners = { before: forward, after: backward };
  const editedOrigins = { before: new Map<number, boolean>(), after: new Map<number, boolean>() };
  const isEdited = (side: Side, origin: number): boolean => {
    const { file, start, end } = netlists[side].origins[origin].span;
    const known =
      editedOrigins[side].get(origin) ??
      edits[side].some((word) => word.file === file && word.start < end && start < word.end);
    editedOrigins[side].set(origin, known);
    return known;
  };

  /** The operands of one version that the other does not have. */
  const ownOperands = (side: Side, own: Element, other?: Element): Literal[] => {
    const shared = new Set(other?.gate.fanin);
    const moved = faninAfter(own.gate, partners[side]);
    return own.gate.fanin.filter((_, k) => !shared.has(moved[k]));
  };

  const placeOf = (elements: Partial<Record<Side, Element>>): GateChange['place'] => {
    let fallback: GateChange['place'];
    for (const [side, other] of [
      ['after', 'before'],
      ['before', 'after'],
    ] as const) {
      const element = elements[side];
      if (!element) continue;
      const { gates, origins } = netlists[side];
      const operands = elements[other] ? ownOperands(side, element, elements[other]) : [];
      const edited = [...element.gate.origins, ...operands.flatMap((operand) => gates[nodeOf(operand)].origins)].find(
        (origin) => isEdited(side, origin),
      );
      if (edited !== undefined) return { side, span: origins[edited].span, isEdited: true };
      if (element.gate.origins.length)
        fallback ??= { side, span: origins[element.gate.origins[0]].span, isEdited: false };
    }
    return fallback;
  };

  const changes: GateChange[] = [];
  const report = (kind: GateChange['kind'], name: string, before?: Element, after?: Element): void => {
    const level = (side: Side, tick: number, element?: Element): number =>
      element && frames ? valueIn(frames[side][tick], element.net) : 0;
    const firstEffect =
      frames?.before.findIndex((_, tick) => level('before', tick, before) !== level('after', tick, after)) ?? -1;
    changes.push({
      change: !before ? 'added' : after ? 'changed' : 'removed',
      kind,
      name,
      before: before && { gate: before.id, equation: before.equation },
      after: after && { gate: after.id, equation: after.equation },
      place: placeOf({ before, after }),
      firstEffect: firstEffect < 0 ? undefined : firstEffect,
    });
  };
  const isRewired = (before: Element, after: Element): boolean =>
    ownOperands('before', before, after).length + ownOperands('after', after, before).length > 0;
  const kindOf = (gate: Gate): GateChange['kind'] => (gate.kind === 'register' ? 'register' : 'gate');

  netlists.after.gates.forEach((gate, id) => {
    const after = gateElement(netlists.after, id);
    if (backward[id] === UNMATCHED) return report(kindOf(gate), gate.name, undefined, after);
    const old = netlists.before.gates[backward[id]];
    const before = gateElement(netlists.before, backward[id]);
    if (
      old.kind !== gate.kind ||
      !old.isInverted !== !gate.isInverted ||
      old.initial !== gate.initial ||
      old.operator !== gate.operator ||
      !Object.is(old.value, gate.value) ||
      (gate.kind === 'operator' && String(faninAfter(old, forward)) !== String(gate.fanin)) ||
      isRewired(before, after)
    )
      report(kindOf(gate), gate.name, before, after);
  });
  netlists.before.gates.forEach(
    (gate, id) => forward[id] === UNMATCHED && report(kindOf(gate), gate.name, gateElement(netlists.before, id)),
  );
  const oldOutputs = new Map(netlists.before.outputs.map((port) => [port.name, port]));
  for (const port of netlists.after.outputs) {
    const [before, after] = [oldOutputs.get(port.name) ?? port, port].map(({ net, origin }, k): Element => {
      const equation = literalText(k ? netlists.after : netlists.before, net);
      return { id: nodeOf(net), gate: { fanin: [net], origins: origin === undefined ? [] : [origin] }, net, equation };
    });
    if (isRewired(before, after)) report('output', port.name, before, after);
  }
  const rank = ({ firstEffect, place }: GateChange): number => 2 * (firstEffect ?? 2 ** 40) + Number(!place?.isEdited);
  const isEdit = alignment.moved.size > alignment.added.length + alignment.removed.length;
  return { changes: changes.sort((a, b) => rank(a) - rank(b)), partners: backward, isEdit };
}

/** The line to look at first: the edited one whose change shows earliest in the differing trace. */
export function firstCause(changes: GateChange[]): GateChange | undefined {
  const effective = changes.filter(({ firstEffect, place }) => place && firstEffect !== undefined);
  return effective.find(({ place }) => place?.isEdited) ?? changes.find(({ place }) => place?.isEdited) ?? effective[0];
}
